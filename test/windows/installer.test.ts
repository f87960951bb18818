// The MSI under Wine: first install, refusals, upgrades and removal.
import { afterEach, beforeEach, expect } from "@jest/globals";
import * as fs from "node:fs";
import { packageFile } from "../../server/common/package.js";
import { connect } from "../support/client.js";
import { freePort } from "../support/scratch.js";
import { simulatedCard } from "../support/server.js";
import { longTest } from "../support/tier.js";
import {
  buildMsi,
  install,
  msiexec,
  PROGRAM_FOLDER,
  serviceLog,
  serviceStatus,
  SETTINGS_FILE,
  SETTINGS_FOLDER,
  uninstall,
} from "./msi.js";
import { logged, PATIENCE_MS, placeSettings, stopService, urlOfServer } from "./service-rig.js";
import { Wine } from "./wine.js";

const SERVICE_KEY = "HKLM\\System\\CurrentControlSet\\Services\\pci9111";
const EVENT_SOURCE_KEY =
  "HKLM\\System\\CurrentControlSet\\Services\\EventLog\\Application\\pci9111";
const ENVIRONMENT_KEY = "HKLM\\System\\CurrentControlSet\\Control\\Session Manager\\Environment";

let wine: Wine;
beforeEach(() => void (wine = new Wine()));
afterEach(() => wine.close());

const wineTest = (name: string, body: () => Promise<void>) => longTest(name, body, PATIENCE_MS);
const read = (file: string) => fs.readFileSync(wine.linuxPath(file), "utf8");
const exists = (file: string) => fs.existsSync(wine.linuxPath(file));
const registry = async (key: string) => (await wine.run("reg", ["query", key])).stdout;

/** Windows puts them in every user's menu, and Wine in the one user's. */
function menuEntries(): string[] {
  return fs
    .readdirSync(wine.linuxPath("C:\\users"), { recursive: true, encoding: "utf8" })
    .flatMap((file) => /Start Menu\/Programs\/(PCI-9111.*)/.exec(file)?.[1] ?? [])
    .sort();
}

async function refusalOf(msi: string): Promise<string> {
  const { succeeded, log } = await msiexec(wine, "/i", msi);
  expect(succeeded).toBe(false);
  return log;
}

wineTest("a first install writes settings that serve a simulated card on loopback", async () => {
  expect((await msiexec(wine, "/i", await buildMsi())).succeeded).toBe(true);
  await logged(wine, /Started the server/);
  await stopService(wine);
  const settings = read(SETTINGS_FILE);
  const example = fs.readFileSync(packageFile("config/windows/pci9111.yaml"), "utf8");
  expect(settings).toBe(example.replaceAll("\n", "\r\n"));
  // Wine keeps only Linux's modes. It shows that others have no rights, and not who inherits what.
  expect(fs.statSync(wine.linuxPath(SETTINGS_FOLDER)).mode & 0o007).toBe(0);

  const [port, webPort] = [await freePort(), await freePort()];
  const onFreePorts = settings.replace("4840", `${port}`).replace("8111", `${webPort}`);
  fs.writeFileSync(wine.linuxPath(SETTINGS_FILE), onFreePorts);
  wine.powerCycle();
  await wine.succeed("cmd", ["/c", "exit"]);
  await logged(wine, new RegExp(`http://127.0.0.1:${webPort}`));
  const client = await connect(`opc.tcp://127.0.0.1:${port}`);
  const level = await client.until("LT-101", (value) => value.statusCode.isGood());
  expect(level.value.value).toBeGreaterThan(10);
  expect(await client.write("XY-130", true)).toBe("Good");
  expect(await client.write("Card0.Acquisition.Running", false)).toBe("BadUserAccessDenied");
  expect(await (await fetch(`http://127.0.0.1:${webPort}/`)).text()).toContain("<html");
  await client.client.disconnect();
});

wineTest(
  "an install adds the service, the menu and the command; removal keeps the data",
  async () => {
    const msi = await buildMsi();
    const pathBefore = await registry(ENVIRONMENT_KEY);
    placeSettings(wine);
    await install(wine, msi);
    await urlOfServer(wine);

    const service = await registry(SERVICE_KEY);
    expect(service).toContain(`"${PROGRAM_FOLDER}\\pci9111-service.exe" run`);
    expect(service).toMatch(/ObjectName +REG_SZ +LocalSystem/);
    expect(Number(/PreshutdownTimeout +REG_DWORD +(\w+)/.exec(service)![1])).toBeGreaterThan(
      60_000,
    );
    expect(await registry(EVENT_SOURCE_KEY)).toContain(`${PROGRAM_FOLDER}\\pci9111-service.exe`);
    expect(menuEntries()).toEqual([
      "PCI-9111 OPC UA server",
      "PCI-9111 OPC UA server/Edit PCI-9111 settings.lnk",
      "PCI-9111 OPC UA server/PCI-9111 administrator's prompt.lnk",
      "PCI-9111 OPC UA server/PCI-9111 console.url",
    ]);
    const compiled = fs.readdirSync(wine.linuxPath(`${PROGRAM_FOLDER}\\dist\\libraries\\compiled`));
    expect(compiled).toContainEqual(expect.stringMatching(/^node-opcua\.cjs\.v22\./));
    expect(await wine.succeed("cmd", ["/c", "pci9111", "--version"])).toMatch(/^\d+\.\d+\.\d+/);

    const settings = read(SETTINGS_FILE);
    await uninstall(wine, msi);
    expect(serviceLog(wine)).toMatch(/Stopping\.[^]*The server has stopped\./);
    expect(await serviceStatus(wine)).toBeUndefined();
    expect(exists(PROGRAM_FOLDER)).toBe(false);
    expect(menuEntries()).toEqual([]);
    // Wine leaves the separator behind.
    expect((await registry(ENVIRONMENT_KEY)).replace(/;(?=\s)/, "")).toBe(pathBefore);
    expect(await registry(EVENT_SOURCE_KEY)).not.toContain("pci9111-service.exe");
    expect(read(SETTINGS_FILE)).toBe(settings);
    expect(fs.readdirSync(wine.linuxPath(`${SETTINGS_FOLDER}\\data\\history`))).not.toEqual([]);

    expect((await msiexec(wine, "/i", msi)).succeeded).toBe(true);
    await urlOfServer(wine, 2);
    expect(read(SETTINGS_FILE)).toBe(settings);
  },
);

wineTest("a later build of one version replaces every file, and none goes back", async () => {
  const [older, newer] = [new Date("2026-01-01"), new Date("2026-01-02")];
  const script = wine.linuxPath(`${PROGRAM_FOLDER}\\dist\\cli\\tags.js`);
  placeSettings(wine);
  await install(wine, await buildMsi("1.2.3", older));
  await urlOfServer(wine);
  const [settings, code] = [read(SETTINGS_FILE), fs.readFileSync(script, "utf8")];
  fs.writeFileSync(script, "// Newer than the package's, which Windows would keep by default.");

  await install(wine, await buildMsi("1.2.3", newer));
  await urlOfServer(wine, 2);
  expect(serviceLog(wine)).toMatch(/The server has stopped\.[^]*Started the server/);
  expect(fs.readFileSync(script, "utf8")).toBe(code);
  expect(read(SETTINGS_FILE)).toBe(settings);

  for (const msi of [await buildMsi("1.2.3", older), await buildMsi("1.2.2", newer)]) {
    expect(await refusalOf(msi)).toMatch(/LaunchConditions\. Return value [^1]/);
  }
  // Nor does the same MSI again disturb the server.
  await install(wine, await buildMsi("1.2.3", newer));
  expect(serviceLog(wine).match(/Stopping the service/g)).toHaveLength(1);

  // One removal takes all, so the upgrade has left no second product behind.
  await uninstall(wine, await buildMsi("1.2.3", newer));
  expect(exists(PROGRAM_FOLDER)).toBe(false);
});

wineTest("neither broken settings nor an absent card undo an install or an upgrade", async () => {
  placeSettings(wine, { cards: [simulatedCard({ modle: "HR" })] });
  await install(wine, await buildMsi());
  await logged(wine, /exit code 2/);
  placeSettings(wine, { cards: [simulatedCard({ backend: "dask" })] });
  await install(wine, await buildMsi("100.0.0"));
  await logged(wine, /PCI-Dask64\.dll[^]*?It is started again/, 2);
  expect(await serviceStatus(wine)).toMatchObject({ state: "RUNNING" });
});

// An upgrade takes the same way on Windows. Wine does not tell the old release that it is being
// upgraded, so there the service is removed and made anew.
wineTest("an install leaves a service off that was turned off", async () => {
  // Wine's sc cannot change a start type, so the service is made with it.
  await wine.succeed("sc", ["create", "pci9111", "binPath=", "C:\\old.exe", "start=", "demand"]);
  await install(wine, await buildMsi());
  expect(await serviceStatus(wine)).toMatchObject({ state: "STOPPED" });
  expect(await registry(SERVICE_KEY)).toContain(PROGRAM_FOLDER);
  expect(serviceLog(wine)).toContain("Not started: the start type is not Automatic.");
});

wineTest("a repair restores a file, and starts the service again", async () => {
  const msi = await buildMsi();
  placeSettings(wine);
  await install(wine, msi);
  await urlOfServer(wine);
  fs.rmSync(wine.linuxPath(`${PROGRAM_FOLDER}\\dist\\cli\\serve.js`));
  expect((await msiexec(wine, "/i", msi, "REINSTALL=ALL")).succeeded).toBe(true);
  await urlOfServer(wine, 2);
  expect(serviceLog(wine)).toContain("The server has stopped.");
});

wineTest("Windows 8.1 is refused", async () => {
  await wine.succeed("winecfg", ["-v", "win81"]);
  expect(await refusalOf(await buildMsi())).toMatch(/LaunchConditions\. Return value [^1]/);
  expect(exists(PROGRAM_FOLDER)).toBe(false);
});

const PLANTED: Record<string, (folder: string) => void> = {
  "the installer did not create it": () => placeSettings(wine),
  "ordinary users can change it": (folder) => {
    placeSettings(wine);
    fs.chmodSync(folder, 0o777);
  },
  "it is a link to another place": (folder) => {
    fs.symlinkSync(fs.mkdtempSync(wine.linuxPath("C:\\elsewhere")), folder);
  },
  "it is not a folder": (folder) => fs.writeFileSync(folder, ""),
};

for (const [flaw, plant] of Object.entries(PLANTED)) {
  wineTest(`a settings folder is refused if ${flaw}`, async () => {
    plant(wine.linuxPath(SETTINGS_FOLDER));
    const log = await refusalOf(await buildMsi());
    expect(log).toContain(`cannot trust ${SETTINGS_FOLDER}, because ${flaw}. Rename it`);
    expect(await serviceStatus(wine)).toBeUndefined();
    expect(serviceLog(wine)).toBe("");
  });
}
