import { describe, expect, test } from "@jest/globals";
import { once } from "node:events";
import { createConnection, createServer, type Socket } from "node:net";
import { ClientReverseConnect, OPCUAClient } from "node-opcua-client";
import { clientOptions, TestClient } from "../../support/client.js";
import { byHand } from "../../support/request.js";
import { freePort } from "../../support/scratch.js";
import { Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { hostServer } from "../../support/hosted-server.js";
import { CLOSED, useRig, userNamed } from "./rig.js";

const RAMP = "Card0.AI.00.Sample";

/** A link to the server that can lose the server's answers, and be cut. */
async function startLink(serverUrl: string) {
  const sockets: Socket[] = [];
  const link = { isLosing: false, lostBytes: 0 };
  const listener = createServer((near) => {
    const far = createConnection(Number(new URL(serverUrl).port), "127.0.0.1");
    near.pipe(far);
    far.on("data", (data) => (link.isLosing ? (link.lostBytes += data.length) : near.write(data)));
    for (const socket of [near, far]) sockets.push(socket.on("error", () => undefined));
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  return Object.assign(link, {
    url: `opc.tcp://127.0.0.1:${listener.address().port}`,
    cut() {
      listener.close();
      for (const socket of sockets) socket.destroy();
    },
  });
}

async function transfer(client, { id }: Subscriber) {
  const request = { subscriptionIds: [id], sendInitialValues: false };
  return (await client.request("TransferSubscriptions", request)).results[0];
}

let reverseUrl: string;
const rig = useRig(async () => {
  reverseUrl = `opc.tcp://127.0.0.1:${await freePort()}`;
  return hostServer({ ...CLOSED, server: { reverseConnect: [reverseUrl] } });
});

describe("reconnects", () => {
  test("the server calls a client that listens, and calls again after a cut", async () => {
    await rig().logged(/Cannot reach opc.tcp:\S+ \(ECONNREFUSED\). The server will keep trying/);
    for (const word of [1, 2]) {
      const listener = new ClientReverseConnect(reverseUrl);
      await listener.start();
      const serverCertificate = (await rig().endpoints())[0].serverCertificate;
      const options = clientOptions({ ...rig().scada.options, serverCertificate });
      const client = OPCUAClient.create(options);
      await client.connectReverse(listener);
      const called = new TestClient(client, await client.createSession(userNamed("operator")));
      expect(await called.write("Card0.DO.Word", word)).toBe("Good");
      expect(await called.write("Card0.AI.Gain", 2)).toBe("BadUserAccessDenied");
      await called.close();
      await listener.stop();
    }
    await rig().logged(/Reached the client at/);
  });

  test.each([
    ["still waits", 300_000],
    ["has timed out", 1000],
  ])(
    "a transfer and Republish deliver every sample when the old session %s",
    async (_, requestedSessionTimeout) => {
      const link = await startLink(rig().server.url);
      const options = {
        requestedSessionTimeout,
        applicationName: `cut ${requestedSessionTimeout}`,
      };
      const first = await rig().login("observer", options, link.url);
      const subscriber = await Subscriber.start(byHand(first), [RAMP]);
      while (subscriber.samples < 100) await subscriber.publish();
      const lastSeen = subscriber.taken.at(-1);

      link.isLosing = true;
      subscriber.publish().catch(() => undefined);
      await waitFor("an answer to be lost", () => link.lostBytes > 0);
      link.cut();
      if (requestedSessionTimeout === 1000) await rig().logged(/"cut 1000"\) timed out/);

      const stranger = byHand(await rig().login("engineer"));
      expect((await transfer(stranger, subscriber)).statusCode.name).toBe("BadUserAccessDenied");
      subscriber.client = byHand(await rig().login("observer"));
      const moved = await transfer(subscriber.client, subscriber);
      expect(moved.statusCode.name).toBe("Good");
      expect([...moved.availableSequenceNumbers]).toEqual([lastSeen + 1]);
      expect(subscriber.take(await subscriber.republish(lastSeen + 1))).not.toHaveLength(0);

      const reconnected = Date.now();
      let newest = 0;
      while (newest < reconnected) {
        newest = (await subscriber.publish()).values.at(-1)?.sourceTimestamp ?? newest;
      }
      expect(subscriber.breaks).toBe(0);
    },
  );
});
