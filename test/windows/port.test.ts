import { beforeAll, expect, jest, test } from "@jest/globals";
import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { Accounts } from "../../server/security/accounts.js";
import { parquetRows } from "../export/rig.js";
import { connect, type TestClient } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, writeSettings } from "../support/server.js";
import { longTest } from "../support/tier.js";
import { waitFor } from "../support/wait.js";
import { MAIN, WindowsPc } from "./port-rig.js";

jest.setTimeout(600_000);

let pc: WindowsPc;
beforeAll(() => {
  pc = new WindowsPc();
});

const counter = { simulator: { signals: { 0: { kind: "counter" } } } };
const card = (changes: object = {}) =>
  simulatedCard({ ...counter, digitalOutputs: { initial: 1, safe: 6 }, ...changes });
const valuesOf = async (client: TestClient, tag: string) =>
  (await client.history(tag)).map(({ value }) => value.value);
const isPrivate = (entry: string) => (fs.statSync(entry).mode & 0o007) === 0;

/** The counter's codes in each run of the server, from history. */
async function runsOf(client: TestClient, tag: string): Promise<number[][]> {
  const runs: number[][] = [[]];
  for (const volts of await valuesOf(client, tag)) {
    if (volts === null) runs.push([]);
    else runs.at(-1)!.push(Math.round((volts * 32768) / 10) & 0xffff);
  }
  return runs.filter((run) => run.length > 0);
}
const isUnbroken = (run: number[]) => run.every((code, index) => code === index % 0x10000);

async function untilRecorded(url: string, tag: string): Promise<TestClient> {
  const client = await connect(url);
  await client.until(tag, ({ value }) => value.value > 1500);
  return client;
}

test("every command works beside a server, whose backup then serves on Linux", async () => {
  const settings = { cards: [card()], web: { host: "127.0.0.1", port: 0 } };
  const { config, folder, dataDir } = pc.site(settings, { makesKey: true });
  const inFolder = { cwd: folder };
  const command = (...args: string[]) => pc.succeed([...args, "--config", config], inFolder);
  const server = await pc.serve(config);
  const client = await untilRecorded(server.url, "Card0.AI.00.Code");

  const [page] = await server.untilOutput(/http:\/\/\S+(?=\s)/);
  expect((await fetch(new URL("/views/overview/overview.js", page))).status).toBe(200);

  const add = ["user", "add", "Zoé", "--role", "operator", "--config", config];
  await pc.succeed(add, { input: "correct horse\r\n" });
  expect(await command("user", "list")).toBe("Zoé  operator  password\n");
  expect(await command("cert", "list")).toContain("certificate.der");
  // Wine keeps a file's permissions in its mode.
  const secrets = ["accounts", "accounts/Zoé.json", "certificates/own/private-key.pem"];
  expect(secrets.filter((name) => !isPrivate(path.join(dataDir, name)))).toEqual([]);

  writeSettings({ ...settings, cards: [card({ inputs: [{ input: 0, tag: "TT-1" }] })] }, folder);
  const otherSpelling = config.toUpperCase().replaceAll("\\", "/");
  expect(await pc.succeed(["reload", "--config", otherSpelling])).toContain("TT-1");
  await client.until("TT-1", ({ statusCode }) => statusCode.isGood());
  expect(await command("tags", "--named")).toContain("TT-1");
  expect(await command("check")).not.toMatch(/may not|Cannot/);

  await command("export", "--input", "0", "--out", "Größe 1.csv");
  const csv = path.join(folder, "Größe 1.csv");
  const exported = fs.readFileSync(csv, "utf8");
  expect(exported.split("\n").length).toBeGreaterThan(500);
  await command("export", "--input", "0", "--local-time", "--out", "run.parquet");
  const records = await parquetRows(fs.readFileSync(path.join(folder, "run.parquet")));
  expect(records.length).toBeGreaterThan(500);
  const closeExcel = await pc.hold("owner", [csv]);
  const again = ["export", "--input", "0", "--out", "Größe 1.csv", "--config", config];
  expect(await pc.pci9111(again, inFolder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Cannot replace Größe 1\.csv: it is open in another program/),
  });
  await closeExcel();
  expect(fs.readFileSync(csv, "utf8")).toBe(exported);

  const second = await pc.pci9111(["serve", "--config", config]);
  expect(second).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Another server/) });

  // To another drive, Z:.
  const restored = scratchFolder();
  const backup = path.join(restored, "data");
  await command("backup", "--out", pc.wine.windowsPath(backup));
  expect(isPrivate(backup)).toBe(true);
  const copyOfSettings = path.join(backup, "settings-backup/C", path.basename(folder));
  expect(fs.readdirSync(copyOfSettings)).toEqual(["settings.yaml"]);

  await client.close();
  expect(await server.stop()).toBe(0);
  expect(server.stderr()).toContain(`with its data in ${pc.wine.windowsPath(dataDir)}`);
  expect(server.stderr()).not.toMatch(/ error |chmod|private key|may not|cannot reach/);
  expect(fs.readFileSync(path.join(dataDir, "logs/pci9111.log"), "utf8")).toBe(server.stderr());
  expect((await pc.pci9111(["reload", "--config", config])).stderr).toMatch(/^No server is run/);

  const onLinux = await hostServer({ cards: [card()] }, { folder: restored });
  const reader = await connect(onLinux.url);
  const [fromWindows] = await runsOf(reader, "Card0.AI.00.Sample");
  expect(fromWindows.length).toBeGreaterThan(1500);
  expect(isUnbroken(fromWindows)).toBe(true);
  expect(await new Accounts(backup).names()).toEqual(["Zoé"]);
  await reader.close();
  await onLinux.stop();
});

test("a data folder from Linux outlasts a kill and a stop on Windows, and goes back", async () => {
  const digitalOutputs = { initial: "last", safe: 6 };
  const settings = { cards: [card({ name: "AUX", digitalOutputs })] };
  const first = await hostServer(settings);
  let client = await untilRecorded(first.url, "AUX.AI.00.Code");
  await client.write("AUX.DO.Word", 9);
  await client.close();
  await first.stop();
  const accounts = new Accounts(first.dataDir);
  await accounts.save("bob", "observer", { password: "correct horse" });
  await accounts.save("Bob", "engineer", { password: "correct horse" });

  const { config, dataDir } = pc.site(settings);
  fs.cpSync(first.dataDir, dataDir, { recursive: true });
  expect(await pc.succeed(["user", "list", "--config", config])).toMatch(
    /^bob +observer.*\nBob +engineer/,
  );
  const killed = await pc.serve(config);
  client = await untilRecorded(killed.url, "AUX.AI.00.Code");
  expect(await client.value("AUX.DO.Word")).toBe(9);
  await client.write("AUX.DO.Word", 3);
  await client.close();
  await killed.kill();

  const restarted = await pc.serve(config);
  client = await untilRecorded(restarted.url, "AUX.AI.00.Code");
  expect(await client.value("AUX.DO.Word")).toBe(3);
  await client.close();
  expect(await restarted.stop()).toBe(0);
  expect(restarted.stderr()).toContain("The last run ended without a clean stop");
  expect(restarted.stderr()).not.toMatch(/ error |There is no card|damaged/);

  const folder = scratchFolder();
  fs.cpSync(dataDir, path.join(folder, "data"), { recursive: true });
  const last = await hostServer(settings, { folder });
  client = await connect(last.url);
  const runs = await runsOf(client, "AUX.AI.00.Sample");
  expect(runs.slice(0, 3).map(isUnbroken)).toEqual([true, true, true]);
  expect((await valuesOf(client, "AUX.DO.Word")).slice(-4)).toEqual([3, 6, null, 3]);
  await client.close();
  await last.stop();
  expect(last.output.stderr).not.toMatch(/ error |clean stop|damaged/);
});

test("retention and the log's rotation go on while other programs have their files open", async () => {
  const acquisition = { lastInput: 0, scanRateHz: 2000 };
  const settings = { cards: [card({ acquisition })], history: { keepSamples: "10s" } };
  const { config, dataDir } = pc.site(settings);
  const [logs, history] = ["logs", "history"].map((name) => path.join(dataDir, name));
  const log = path.join(logs, "pci9111.log");
  fs.mkdirSync(logs);
  fs.writeFileSync(log, `${"old".padEnd(999)}\n`.repeat(10_000));
  const closeViewer = await pc.hold("reader", [log]);
  const server = await pc.serve(config);

  const segments = () => fs.readdirSync(history).filter((name) => /^samples-\d+\.db$/.test(name));
  await waitFor("a finished file", () => segments().length > 1);
  const held = segments().at(-2)!;
  const closeExport = await pc.hold("reader", [path.join(history, held)]);
  const next = segments().find((name) => name > held)!;
  await waitFor("a newer file to go", () => !segments().includes(next));
  expect(segments()).toContain(held);
  await closeExport();
  await waitFor("the held file to go", () => !segments().includes(held));
  expect(await server.stop()).toBe(0);
  await closeViewer();

  expect(server.stderr()).not.toMatch(/ error |History cannot|are missing from/);
  expect(fs.readdirSync(logs)).toEqual(["pci9111.log", "pci91111.log"]);
  const older = fs.readFileSync(path.join(logs, "pci91111.log"), "utf8");
  expect(older.slice(10_000_000) + fs.readFileSync(log, "utf8")).toBe(server.stderr());
});

test("the precise clock and Kafka's checksum work there", async () => {
  const before = Date.now();
  const output = await pc.script(`
    const { now, msFromTicks } = await built("common/time.js");
    await built("kafka/producer.js");
    const { crc32c } = await built("../node_modules/@platformatic/kafka/dist/protocol/crc32c.js");
    console.log(JSON.stringify([msFromTicks(now()), crc32c(Buffer.from("123456789"))]));`);
  const [time, checksum] = JSON.parse(output);
  expect(time).toBeGreaterThan(before);
  expect(time).toBeLessThan(Date.now());
  // The check value of CRC-32C.
  expect(checksum).toBe(0xe3069283);
});

longTest("a trip is latched across a kill while another program has its file open", async () => {
  const cards = [
    card({
      digitalOutputs: {
        lines: [
          { line: 0, tag: "A" },
          { line: 1, tag: "B" },
        ],
      },
    }),
  ];
  const { config, dataDir } = pc.site({
    cards,
    interlocks: [{ tag: "Trip", when: "A", set: { B: false } }],
  });
  const first = await pc.serve(config);
  const file = path.join(dataDir, "interlocks.json");
  await waitFor("the file", () => fs.existsSync(file));
  const release = await pc.hold("reader", [file]);
  let client = await connect(first.url);
  await client.until("Trip", ({ value }) => value.value === false);
  await client.write("A", true);
  await waitFor("the failure", () => /every latching interlock starts/.test(first.stderr()));
  await client.close();
  await first.kill();
  await release();

  const second = await pc.serve(config);
  client = await connect(second.url);
  expect([await client.value("A"), await client.value("Trip")]).toEqual([false, true]);
  await client.close();
  await second.stop();
});

longTest("a full pipe holds up neither the clients nor the stop", async () => {
  const { config, dataDir } = pc.site({ cards: [card()] });
  const server = await pc.serve(config, "unread");
  const client = await connect(server.url);
  // Each write is logged. The pipe and its reader's buffer hold less than this.
  const log = path.join(dataDir, "logs/pci9111.log");
  for (let word = 0; fs.statSync(log).size < 300_000; word++) {
    expect(await client.write("Card0.DO.Word", word % 0x10000)).toBe("Good");
  }
  await client.close();
  expect(await server.stop()).toBe(0);
});

longTest.each([
  [1, "Fast.AI.00.Sample"],
  [2, "Fast.AI.00.Sample"],
  [3, "TT-101"],
])("a store of format %i exports as it does on Linux", async (format, tag) => {
  const { config, configFile, dataDir } = pc.site({});
  fs.cpSync(packageFile(`test/history/fixtures/store-v${format}`), dataDir, { recursive: true });
  const args = ["export", "--tag", tag, "--out", "-", "--config"];
  const onLinux = await runCommand([...args, configFile]);
  expect(onLinux.stderr).toMatch(/^Wrote [1-9]/m);
  expect((await pc.succeed([...args, config])) === onLinux.stdout).toBe(true);
});

longTest("certificates are renewed, trusted and rejected, and accounts removed", async () => {
  const { config, folder, dataDir } = pc.site({});
  const command = (...args: string[]) => pc.succeed([...args, "--config", config], { cwd: folder });
  const inFolder = (name: string) => fs.readdirSync(path.join(dataDir, name));
  await command("cert", "renew");
  fs.copyFileSync(path.join(dataDir, "certificates/own/certificate.der"), `${folder}/Gerät.der`);
  await command("cert", "trust", "Gerät.der");
  expect(inFolder("certificates/trusted")).toHaveLength(1);
  await command("cert", "reject", "Gerät.der");
  expect(inFolder("certificates/trusted")).toEqual([]);

  await command("user", "add", "CON", "--role", "observer", "--certificate", "Gerät.der");
  expect(inFolder("accounts")).toEqual(["~CON.json"]);
  expect((await pc.pci9111(["user", "remove", "con", "--config", config])).code).toBe(1);
  await command("user", "remove", "CON");
  expect(inFolder("accounts")).toEqual([]);
});

longTest("an export ends quietly when its reader leaves", async () => {
  const { config, dataDir } = pc.site({});
  fs.cpSync(packageFile("test/history/fixtures/store-v1"), dataDir, { recursive: true });
  const args = [MAIN, "export", "--tag", "Fast.AI.00.Sample", "--out", "-", "--config", config];
  const output = await pc.script(`
    import { spawn } from "node:child_process";
    const command = spawn(process.execPath, ${JSON.stringify(args)});
    command.stderr.pipe(process.stdout);
    command.stdout.once("data", () => command.stdout.destroy());
    command.on("close", (code) => console.log(code));`);
  expect(output).toBe("0\n");
});
