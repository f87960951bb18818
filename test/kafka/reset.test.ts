import { expect, test } from "@jest/globals";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";

test("a broker that resets each connection during the login does not stop the server", async () => {
  let resets = 0;
  const broker = createServer((socket) => {
    socket.on("error", () => undefined);
    socket.once("data", () => {
      socket.resetAndDestroy();
      resets++;
    });
  });
  await once(broker.listen(0, "127.0.0.1"), "listening");
  const kafka = {
    brokers: [`127.0.0.1:${(broker.address() as AddressInfo).port}`],
    sasl: { mechanism: "SCRAM-SHA-256", username: "plant", passwordVariable: "SECRET" },
  };
  const server = await startServer({ kafka }, { env: { SECRET: "a test secret" } });
  await waitFor("several attempts", () => resets >= 3 || server.child.exitCode !== null);
  expect(await server.stop()).toBe(0);
  broker.close();
});
