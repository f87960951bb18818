// The zip archive under Wine: the launcher, and the service's host. What Wine cannot send to a
// service is in test/native/host.
import { afterEach, beforeEach, expect } from "@jest/globals";
import * as fs from "node:fs";
import { connect } from "../support/client.js";
import { installStandIn } from "../support/dask.js";
import { simulatedCard } from "../support/server.js";
import { longTest } from "../support/tier.js";
import { waitFor } from "../support/wait.js";
import { serviceLog, serviceStatus, SETTINGS_FILE, SETTINGS_FOLDER } from "./msi.js";
import {
  logged,
  PATIENCE_MS,
  placeSettings,
  serviceStopped,
  stopService,
  unpackZip,
  urlOfServer,
  watchEventLog,
} from "./service-rig.js";
import { Wine } from "./wine.js";

const PARENT = "C:\\Prüfstand 3 (Süd) & Łódź";

let wine: Wine;
let program: string;
let events: () => string[];
beforeEach(async () => {
  wine = new Wine();
  events = await watchEventLog(wine);
  program = await unpackZip(wine, PARENT);
}, PATIENCE_MS);
afterEach(() => wine.close());

const wineTest = (name: string, body: () => Promise<void>) => longTest(name, body, PATIENCE_MS);
const host = (command: string) => wine.run(`${program}\\pci9111-service.exe`, [command]);
const kill = (id: string) => wine.succeed("taskkill", ["/f", "/pid", id]);

async function setUp(): Promise<void> {
  for (const command of ["adopt", "setup"]) expect(await host(command)).toMatchObject({ code: 0 });
}

/** For what the real server must never do, or what only shows from inside. */
function replaceServer(code: string): void {
  fs.writeFileSync(wine.linuxPath(`${program}\\dist\\cli\\main.js`), code);
}

/** A service on the stand-in, with a relay that a client has switched on. */
async function serviceWithRelayOn() {
  const card = installStandIn(wine.linuxPath("C:\\stand-in"), { target: "windows" });
  const library = wine.windowsPath(card.library);
  placeSettings(wine, { cards: [simulatedCard({ backend: "dask", library })] });
  await setUp();
  const client = await connect(await urlOfServer(wine));
  expect(await client.write("Card0.DO.Word", 5)).toBe("Good");
  await client.client.disconnect();
  expect(card.outputs().digital).toBe(5);
  return card;
}

wineTest("the launcher passes arguments, input and the exit code on as they are", async () => {
  const launcher = `${program}\\pci9111.exe`;
  const settings = `${PARENT}\\my settings.yaml`;
  fs.copyFileSync(
    wine.linuxPath(`${program}\\config\\windows\\pci9111.yaml`),
    wine.linuxPath(settings),
  );
  expect(await wine.succeed(launcher, ["tags", "--config", settings])).toContain("LT-101");
  expect(await wine.run(launcher, ["check", "--config", `${PARENT}\\absent.yaml`])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`${PARENT}\\absent.yaml`),
  });

  replaceServer(`import { readFileSync } from "node:fs";
    console.log(JSON.stringify([...process.argv.slice(2), readFileSync(0, "utf8")]));
    process.exitCode = 37;`);
  const args = ["two words", 'a "quote"', "", "%PATH% & ^", "C:\\a folder\\", "°C", "*"];
  const { code, stdout } = await wine.run(launcher, args, { input: "typed" });
  expect([code, JSON.parse(stdout)]).toEqual([37, [...args, "typed"]]);
});

// Whether Node aborts without one depends on an earlier call's error code, so the title is checked.
wineTest("the launcher gives a title to a console that has none", async () => {
  replaceServer("console.log(`[${process.title}]`);");
  const { screen, exited } = wine.startInConsole(`${program}\\pci9111.exe`, []);
  expect(await exited).toBe(0);
  expect(screen()).toContain("[pci9111]");
});

wineTest("Ctrl-C stops a server in a console safely", async () => {
  const card = installStandIn(wine.linuxPath("C:\\stand-in"), { target: "windows" });
  const library = wine.windowsPath(card.library);
  const digitalOutputs = { initial: 5, safe: 2 };
  placeSettings(wine, { cards: [simulatedCard({ backend: "dask", library, digitalOutputs })] });
  const serve = ["serve", "--config", SETTINGS_FILE];
  const { child, screen, exited } = wine.startInConsole(`${program}\\pci9111.exe`, serve);
  const isSettled = () => screen().includes("opc.tcp") || child.exitCode !== null;
  await waitFor("the server to start", isSettled, PATIENCE_MS / 2);
  expect(screen()).toContain("opc.tcp");
  expect(card.outputs().digital).toBe(5);
  child.stdin.write("\x03");
  expect(await exited).toBe(0);
  expect(card.outputs().digital).toBe(2);
});

wineTest("every module finds what it imports, though the packages have been trimmed", async () => {
  const runsByItself = /^(cli\/main|web\/browser\/|libraries\/)|(worker|-thread)\.js$/;
  const modules = fs
    .readdirSync(wine.linuxPath(`${program}\\dist`), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".js") && !runsByItself.test(file));
  expect(modules.length).toBeGreaterThan(100);
  replaceServer(`import { createRequire } from "node:module";
    for (const file of ${JSON.stringify(modules)}) await import("../" + file);
    await import("@platformatic/kafka");
    for (const name of ["fflate", "@rgrove/parse-xml"]) createRequire(import.meta.url)(name);
    console.log("All loaded");`);
  expect(await wine.succeed(`${program}\\pci9111.exe`)).toBe("All loaded\n");
});

wineTest("no package is loaded from C:\\node_modules, in any thread", async () => {
  fs.mkdirSync(wine.linuxPath("C:\\node_modules"));
  fs.mkdirSync(wine.linuxPath("C:\\node_modules\\optional"));
  fs.writeFileSync(wine.linuxPath("C:\\node_modules\\optional\\index.js"), "");
  replaceServer(`import { createRequire } from "node:module";
    import { isMainThread, Worker } from "node:worker_threads";
    for (const load of [createRequire(import.meta.url), (name) => import(name)]) {
      try { await load("optional"); console.log("loaded"); } catch { console.log("refused"); }
    }
    if (isMainThread) new Worker(import.meta.filename);`);
  const plain = await wine.succeed(`${program}\\runtime\\node.exe`, [
    `${program}\\dist\\cli\\main.js`,
  ]);
  expect(plain).toBe("loaded\n".repeat(4));
  expect(await wine.succeed(`${program}\\pci9111.exe`)).toBe("refused\n".repeat(4));
});

wineTest("removing the service sets the safe outputs, and keeps the settings", async () => {
  const card = await serviceWithRelayOn();
  expect(await host("remove")).toMatchObject({ code: 0 });
  expect(card.outputs().digital).toBe(0);
  expect(await serviceStatus(wine)).toBeUndefined();
  expect(fs.existsSync(wine.linuxPath(SETTINGS_FILE))).toBe(true);
  expect(events()).toEqual([]);
  expect(await host("remove")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`No service runs from ${program}`),
  });
});

wineTest("a server that is killed is started again, and the event log says so", async () => {
  const card = await serviceWithRelayOn();
  await kill(await logged(wine, /Started the server as process (\d+)/));
  await urlOfServer(wine, 2);
  expect(card.outputs().digital).toBe(0);
  expect(events()).toEqual([expect.stringContaining("It is started again in 2 s.")]);
  expect(await serviceStatus(wine)).toEqual({ state: "RUNNING", exitCode: 0 });
});

wineTest("if the host is killed, the server sets the safe outputs and makes way", async () => {
  const card = await serviceWithRelayOn();
  await kill(await logged(wine, /The service host runs as process (\d+)/));
  await waitFor("the safe outputs", () => card.outputs().digital === 0);
  // Windows does this by itself. Wine ignores failure actions, and still lists the host as running.
  await wine.succeed("net", ["start", "pci9111"]);
  await urlOfServer(wine, 2);
  const log = fs.readFileSync(
    wine.linuxPath(`${SETTINGS_FOLDER}\\data\\logs\\pci9111.log`),
    "utf8",
  );
  expect(log).toContain("Stopping.");
  expect(log).not.toMatch(/Z error /);
});

wineTest("a mistake in the settings stops the service, and both logs name it", async () => {
  placeSettings(wine, { histroy: {} });
  await setUp();
  expect(await serviceStopped(wine)).toEqual({ state: "STOPPED", exitCode: 2 });
  expect(serviceLog(wine)).toMatch(/histroy.*did you mean "history"/);
  expect(serviceLog(wine).match(/Started the server/g)).toHaveLength(1);
  expect(events()).toEqual([expect.stringMatching(/Correct the settings.*histroy/)]);

  placeSettings(wine);
  await wine.succeed("net", ["start", "pci9111"]);
  await urlOfServer(wine);
});

wineTest("the service does not start on settings that ordinary users can change", async () => {
  placeSettings(wine);
  await setUp();
  await stopService(wine);
  const before = serviceLog(wine);
  fs.chmodSync(wine.linuxPath(SETTINGS_FILE), 0o666);
  await wine.run("net", ["start", "pci9111"]);
  expect(await serviceStopped(wine)).toEqual({ state: "STOPPED", exitCode: 2 });
  expect(events().at(-1)).toMatch(/cannot trust .*pci9111\.yaml, because ordinary users/);
  expect(serviceLog(wine)).toBe(before);
});

wineTest("setup refuses a program folder that ordinary users can change", async () => {
  fs.chmodSync(wine.linuxPath(program), 0o777);
  expect(await host("setup")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(
      `cannot trust ${program}, because ordinary users can change it`,
    ),
  });
  expect(await serviceStatus(wine)).toBeUndefined();
});

wineTest("the service's log stays small, whatever the server prints", async () => {
  replaceServer(`for (let line = 0; line < 100_000; line++) console.log("x".repeat(99));
    console.log("The end");
    process.stdin.resume();`);
  await setUp();
  await logged(wine, /The end/);
  const folder = wine.linuxPath(SETTINGS_FOLDER);
  const logs = fs.readdirSync(folder).filter((name) => name.endsWith(".log"));
  expect(logs.sort()).toEqual(["service.log", "service.old.log"]);
  for (const name of logs) expect(fs.statSync(`${folder}/${name}`).size).toBeLessThan(2.2e6);
});

wineTest(
  "a server that does not stop is left running, and the service is not removed",
  async () => {
    replaceServer(`console.log("Deaf"); setInterval(() => undefined, 1000);`);
    await setUp();
    await logged(wine, /Deaf/);
    expect(await host("remove")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("The server does not stop."),
    });
    expect(await serviceStatus(wine)).toEqual({ state: "STOPPED", exitCode: 3 });
    expect(events()).toEqual([expect.stringContaining("is left running")]);
    // This fails unless the process is still there.
    await kill(await logged(wine, /Started the server as process (\d+)/));
  },
);
