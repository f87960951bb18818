// A real server whose whole data folder stops taking writes for a while.
import { expect, test } from "@jest/globals";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { constructEventFilter, AttributeIds, TimestampsToReturn } from "node-opcua-client";
import { packageFile } from "../../server/common/package.js";
import { openArchive } from "../../server/history/read-only.js";
import { Queries } from "../../server/history/reading/queries.js";
import { connect, sourceTicks, type TestClient } from "../support/client.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, startServer, type RunningServer } from "../support/server.js";
import { canMount, DISK_BYTES, onReadOnlyDisk, onSmallDisk } from "../support/small-disk.js";
import { waitFor } from "../support/wait.js";

const RAMP = "Card0.AI.00.Sample";
const settings = {
  history: { maxSize: "8MB" },
  cards: [
    simulatedCard({
      digitalOutputs: { initial: "last" },
      simulator: { signals: { 0: { kind: "counter" } } },
    }),
  ],
};

const canLimit = spawnSync("prlimit", ["--version"]).status === 0;

async function messagesOf(client: TestClient): Promise<string[]> {
  const messages: string[] = [];
  const item = await (
    await client.subscribe()
  ).monitor(
    { nodeId: "i=2253", attributeId: AttributeIds.EventNotifier },
    { filter: constructEventFilter(["Message"]), queueSize: 1000 },
    TimestampsToReturn.Both,
  );
  item.on("changed", ([message]) => messages.push(message.value.text));
  return messages;
}

const codeOf = ({ value }) => Math.round(value.value * 3276.8) & 0xffff;
const isGap = ({ statusCode }) => statusCode.name === "BadDataLost";

/** `dataDir` is the server's data folder, as this process reaches it. */
async function outlasts(server: RunningServer, dataDir: string, fail, repair) {
  const client = await connect(server.url);
  const messages = await messagesOf(client);
  const { values: live } = await client.monitor(RAMP);
  const moreSamples = (count: number, from = live.length) =>
    waitFor(`${count} samples`, () => live.length > from + count);
  const told = (text: string) => messages.filter((message) => message.includes(text));
  expect(await client.write("Card0.DO.Word", 1)).toBe("Good");
  await moreSamples(1500);

  fail();
  await waitFor("the event", () => told("History cannot be written").length > 0);
  expect(await client.value("Server.History.Recording")).toBe(false);
  expect(await client.value("Server.Alarms.Disk.Active")).toBe(true);
  expect(await client.write("Card0.DO.Word", 2)).toBe("Good");
  await client.until("Card0.Simulator.DO", ({ value }) => value.value === 2);
  await moreSamples(1500);
  expect(await client.status("Card0.AI.00.Value")).toBe("Good");
  const whileFailing = await client.history(RAMP);

  repair();
  await waitFor("the recovery", () => told("recorded again").length > 0);
  expect(await client.value("Server.History.Recording")).toBe(true);
  await moreSamples(1000);

  expect(told("History cannot be written")).toHaveLength(1);
  const [first] = live;
  expect(live.findIndex((sample, at) => codeOf(sample) !== (codeOf(first) + at) % 65_536)).toBe(-1);
  // Each sample's code is its number, so its time says what it must be.
  const stored = await client.history(RAMP);
  const numberOf = (entry) => Math.round(Number(sourceTicks(entry) - sourceTicks(stored[0])) / 1e4);
  const gap = stored.findIndex(isGap);
  const jumps = stored.filter(
    (entry, at) => at > 0 && numberOf(entry) > numberOf(stored[at - 1]) + 1,
  );
  expect(stored.filter(isGap)).toHaveLength(1);
  expect(
    stored.filter((entry) => !isGap(entry) && codeOf(entry) !== numberOf(entry) % 65_536),
  ).toEqual([]);
  expect(jumps).toEqual([stored[gap + 1]]);
  expect([whileFailing.length > 0, whileFailing.length]).toEqual([true, gap]);
  const output = await client.history("Card0.DO.Word");
  expect(output.map(({ value }) => value.value)).toEqual([0, 1, null, 2]);

  const logFile = path.join(dataDir, "logs", "pci9111.log");
  await waitFor("the log file to go on", () => readFileSync(logFile).includes("recorded again"));
  await client.close();
}

(canMount ? test : test.skip)(
  "a full disk leaves live data and outputs working, and is a gap (needs user namespaces)",
  async () => {
    const folder = scratchFolder();
    const main = packageFile("dist/cli/main.js");
    const command = onSmallDisk(path.join(folder, "data"), process.execPath, main);
    const server = await startServer(settings, { folder, command });
    const disk = `/proc/${server.child.pid}/root${server.dataDir}`;
    const filler = path.join(disk, "filler");
    const fill = () =>
      expect(() => writeFileSync(filler, Buffer.alloc(DISK_BYTES))).toThrow("ENOSPC");
    await outlasts(server, disk, fill, () => rmSync(filler));
    expect(await server.stop()).toBe(0);
  },
);

(canMount ? test : test.skip)(
  "a start on a read-only disk serves the relays, and records once it can (needs user namespaces)",
  async () => {
    const first = await startServer(settings);
    const writer = await connect(first.url);
    await writer.write("Card0.DO.Word", 5);
    await writer.close();
    expect(await first.stop()).toBe(0);

    const command = onReadOnlyDisk(
      first.dataDir,
      process.execPath,
      packageFile("dist/cli/main.js"),
    );
    const server = await startServer(settings, { folder: first.folder, command });
    const client = await connect(server.url);
    expect((await client.read("Card0.DO.Word")).value.value).toBe(0);
    await client.write("Card0.DO.Word", 2);
    await client.until("Card0.Simulator.DO", ({ value }) => value.value === 2);
    await client.until("Server.Alarms.Disk.Active", ({ value }) => value.value === true);

    const inside = [`--target=${server.child.pid}`, "--user", "--mount", "--preserve-credentials"];
    execFileSync("nsenter", [...inside, "mount", "-o", "remount,bind,rw", server.dataDir]);
    await client.until("Server.History.Recording", ({ value }) => value.value === true);
    await client.close();
    expect(await server.stop()).toBe(0);
  },
);

(canLimit ? test : test.skip)(
  "so does a disk that refuses every write (needs prlimit)",
  async () => {
    const server = await startServer(settings);
    const limitFiles = (size: string) => () =>
      execFileSync("prlimit", [`--pid=${server.child.pid}`, `--fsize=${size}:`]);
    await outlasts(server, server.dataDir, limitFiles("0"), limitFiles("unlimited"));
    expect(await server.stop()).toBe(0);

    const args = ["export", "--config", server.configFile, "--tag", "Card0.DO.Word", "--out", "-"];
    expect((await runCommand(args)).stdout).toMatch(/,1,good\r\n.*,gap\r\n.*,2,good\r\n/);
  },
);

test("files that are deleted beside a server raise the alarm, and a kill then loses no event", async () => {
  const first = await startServer(settings);
  const client = await connect(first.url);
  const messages = await messagesOf(client);
  const folder = path.join(first.dataDir, "history");
  for (const name of readdirSync(folder)) rmSync(path.join(folder, name));
  await client.until("Server.Alarms.Disk.Active", ({ value }) => value.value === true);
  await waitFor("the recovery", () => messages.some((text) => text.includes("recorded again")));
  await client.close();
  first.child.kill("SIGKILL");
  await once(first.child, "exit");

  const second = await startServer(settings, { folder: first.folder });
  expect(await second.stop()).toBe(0);
  const archive = openArchive(second.dataDir, () => undefined);
  const stored = new Queries(archive).readEvents({ limit: 99 }).map(({ message }) => message);
  archive.close();
  expect(stored).toContainEqual(expect.stringContaining("deleted or replaced"));
  expect(stored).toContainEqual(expect.stringMatching(/without a clean stop.* from 2\d+-/));
});
