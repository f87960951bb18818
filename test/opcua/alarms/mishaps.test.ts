// Alarms on a server that has crashed, or that runs short of something.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../../server/common/package.js";
import { makeCertificate } from "../../security/pki.js";
import { connect, type TestClient } from "../../support/client.js";
import { freePort, scratchFolder } from "../../support/scratch.js";
import { hostServer } from "../../support/hosted-server.js";
import { simulatedCard, startServer } from "../../support/server.js";
import { canMount, onSmallDisk } from "../../support/small-disk.js";
import { alarmOf, holdInput, readTwins } from "./inputs.js";
import { acknowledge, ID, openPanel, type Panel, type Shown } from "./panel.js";

const plant = (limitOf8: number) =>
  simulatedCard({
    acquisition: { lastInput: 9, scanRateHz: 500, liveIntervalMs: 20 },
    inputs: [7, 8, 9].map((input) => ({ input, alarms: { high: input === 8 ? limitOf8 : 5 } })),
  });

describe("after a crash", () => {
  let client: TestClient;
  let panel: Panel;
  let unacknowledged: Shown;

  async function watch({ url }: { url: string }) {
    client = await connect(url);
    panel = await openPanel(client);
  }

  beforeAll(async () => {
    const server = await startServer({ cards: [plant(5)] });
    await watch(server);
    for (const volts of [6, 0]) {
      await holdInput(client, 7, volts);
      unacknowledged = await panel.next(alarmOf(7));
    }
    await client.write(`${alarmOf(9)}.ShelveSeconds`, 3600);
    // A write of a limit answers once the alarms' file is on disk.
    for (const input of [8, 9]) await client.write(`${alarmOf(input)}.HighLimit`, 7);
    await client.close();
    await server.stop("SIGKILL");

    const own = await makeCertificate("Plant", { daysLeft: 5 });
    const folder = scratchFolder();
    const certificate = { file: path.join(folder, "own.der"), key: path.join(folder, "own.pem") };
    writeFileSync(certificate.file, own.certificate.raw);
    writeFileSync(certificate.key, own.keyPem, { mode: 0o600 });
    const settings = {
      security: { anonymous: "operator", allowUnencrypted: true, certificate },
      kafka: { brokers: [`127.0.0.1:${await freePort()}`], maxLagSeconds: 0.5 },
      cards: [plant(6)],
    };
    await watch(await hostServer(settings, { folder: server.folder }));
  });

  test("an unacknowledged alarm is still there, under its old EventId", async () => {
    const retained = await panel.refresh();
    expect(retained.find(({ name }) => name === alarmOf(7))).toMatchObject({
      active: false,
      acked: false,
    });
    expect(await client.value(`${alarmOf(7)}.Unacknowledged`)).toBe(true);
    expect(await acknowledge(client, unacknowledged)).toBe("Good");
    expect((await panel.refresh()).map(({ name }) => name)).not.toContain(alarmOf(7));
  });

  test("shelving and written limits hold, unless the settings' limits have changed", async () => {
    expect(await readTwins(client, alarmOf(9), ["HighLimit", "Shelved"])).toEqual([7, true]);
    expect(await client.value(`${alarmOf(8)}.HighLimit`)).toBe(6);
  });

  test("an operator may not write a limit", async () => {
    for (const limit of ["HighLimit", "Condition.HighLimit"]) {
      expect(await client.write(`${alarmOf(9)}.${limit}`, 1)).toBe("BadUserAccessDenied");
    }
  });

  test("a certificate with 5 days left, and a broker that is away, each raise an alarm", async () => {
    await client.until("Server.Alarms.Kafka.Active", ({ value }) => value.value === true);
    const retained = await panel.refresh();
    const shown = (key: string) => retained.find(({ name }) => name === `Server.Alarms.${key}`);
    expect(shown("Kafka")).toMatchObject({ type: ID.systemOffNormal, acked: false });
    expect(shown("Certificate")).toMatchObject({
      type: ID.certificateExpiration,
      active: true,
      message: expect.stringMatching(/own\.der expires on \d{4}-\d\d-\d\d\. Get a new one/),
    });
    const expiry = await client.value("Server.Alarms.Certificate.Condition.ExpirationDate");
    expect(Math.round((expiry - Date.now()) / 86_400_000)).toBe(5);
  });
});

test("a write that cannot be saved for `initial: last` acts, and raises an alarm", async () => {
  const dataDir = scratchFolder();
  const cards = [simulatedCard({ digitalOutputs: { initial: "last" } })];
  const client = await connect((await hostServer({ dataDir, cards })).url);
  const seen = () =>
    Promise.all(
      ["Card0.Simulator.DO", "Server.Alarms.SavedState.Active"].map((path) => client.value(path)),
    );
  const folder = path.join(dataDir, "outputs");
  await client.write("Card0.DO.Word", 1);
  rmSync(folder, { recursive: true });
  writeFileSync(folder, "");
  expect(await client.write("Card0.DO.Word", 2)).toBe("Good");
  expect(await seen()).toEqual([2, true]);
  rmSync(folder);
  await client.write("Card0.DO.Word", 3);
  expect(await seen()).toEqual([3, false]);
  await client.close();
});

(canMount ? test : test.skip)("a small disk raises an alarm (needs user namespaces)", async () => {
  const dataDir = scratchFolder();
  const command = onSmallDisk(dataDir, process.execPath, packageFile("dist/cli/main.js"));
  const cramped = await connect((await startServer({ dataDir }, { command })).url);
  await cramped.until("Server.Alarms.Disk.Active", ({ value }) => value.value === true);
  const retained = await (await openPanel(cramped)).refresh();
  await cramped.close();
  expect(retained).toMatchObject([
    {
      name: "Server.Alarms.Disk",
      type: ID.systemOffNormal,
      message: expect.stringMatching(/full/),
    },
  ]);
});
