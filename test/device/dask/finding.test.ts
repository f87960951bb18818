// Finding the library, and what `probe` and `init` make of it, on PCs that are folders.
import { describe, expect, jest, test } from "@jest/globals";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runInit } from "../../../server/cli/init.js";
import { describeCards, matchCards } from "../../../server/cli/probe.js";
import { loadSettings } from "../../../server/config/load.js";
import { locateLibrary } from "../../../server/device/backends/dask/library.js";
import { NO_CARDS } from "../../../server/device/backends/linux/sysfs.js";
import type { Machine } from "../../../server/device/backends/machine.js";
import { windows } from "../../../server/platform/windows/windows.js";
import { installStandIn } from "../../support/dask.js";
import { scratchFolder } from "../../support/scratch.js";
import { fakeMachine } from "../linux/fake-machine.js";

/** The header of a 32-bit shared object for an i386, and nothing more. */
const ELF_32 = Buffer.concat([
  Buffer.from("7f454c460101010000000000000000000300030001000000", "hex"),
  Buffer.alloc(1000),
]);

function put(file: string, content: string | Buffer = ""): string {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

/** `files` are relative to its drive. */
function windowsPc(...files: string[]): Machine {
  const drive = scratchFolder();
  for (const file of files) put(path.join(drive, file));
  return { platform: windows, root: path.join(drive, "Windows"), mayUse: () => true };
}

function windowsPcWithLibrary() {
  const machine = windowsPc();
  const standIn = installStandIn(path.join(machine.root, "System32"));
  renameSync(standIn.library, path.join(machine.root, "System32/PCI-Dask64.dll"));
  return { machine, standIn };
}

async function init(machine: Machine, options: object = {}) {
  const config = path.join(scratchFolder(), "my plant/pci9111.yaml");
  const said = await runInit({ config, host: "127.0.0.1", dataDir: "data", ...options }, machine);
  return { said, text: readFileSync(config, "utf8"), settings: loadSettings(config) };
}

describe("on Windows", () => {
  test("the library in System32 is taken before any other", () => {
    const pc = windowsPc("ADLINK/DASK/Lib/PCI-Dask64.dll", "Windows/System32/PCI-Dask64.dll");
    expect(locateLibrary(undefined, pc).file).toMatch(/Windows\/System32\/PCI-Dask64.dll$/);
  });

  test.each(["PCIS-DASK", "DASK"])("one in ADLINK/%s is loaded only if it is named", (folder) => {
    const file = `ADLINK/${folder}/Lib/PCI-Dask64.dll`;
    const pc = windowsPc(file, "Windows/SysWOW64/PCI-Dask.dll");
    expect(locateLibrary(undefined, pc).problem).toMatch(/any user may .*copy it to .*System32/);
    const named = path.join(pc.root, "..", file);
    expect(locateLibrary(named, pc)).toEqual({ file: named });
  });

  test.each(["Windows/SysWOW64", "ADLINK/PCIS-DASK/Lib"])("a 32-bit one in %s is named", (at) => {
    const { problem } = locateLibrary(undefined, windowsPc(`${at}/PCI-Dask.dll`));
    expect(problem).toMatch(/Only the 32-bit library .*PCI-Dask.dll.*Install the 64-bit/);
  });

  test("neither the working folder nor PATH is searched", () => {
    const folder = path.dirname(put(path.join(scratchFolder(), "PCI-Dask64.dll")));
    jest.spyOn(process, "cwd").mockReturnValue(folder);
    jest.replaceProperty(process, "env", { ...process.env, PATH: folder });
    expect(locateLibrary(undefined, windowsPc()).problem).toMatch(/is not in .*System32/);
  });

  test("without the library, probe claims nothing about cards and init simulates one", async () => {
    const report = await describeCards(windowsPc());
    expect(report).toMatch(/^backend dask: not ready\n.*PCI-Dask64.dll.*Install the 64-bit/);
    expect(report).not.toMatch(/shows no PCI-9111|comedi/);
    const { said, text, settings } = await init(windowsPc());
    expect(text).not.toMatch(/[^\r]\n/);
    expect(settings.cards).toMatchObject([{ backend: "simulator" }]);
    expect(said).toMatch(/PCI-Dask64.dll[^]*simulated for now/);
    expect(text).not.toMatch(/comedi/);
  });

  test("with it, probe and init say so and open no card", async () => {
    const { machine, standIn } = windowsPcWithLibrary();
    expect(await describeCards(machine)).toMatch(/is usable\n.*System32[^]*probe --open/);
    const dataDir = String.raw`D:\new\table`;
    const { said, text, settings } = await init(machine, { model: "DG", dataDir });
    expect(settings.cards).toMatchObject([{ backend: "dask", model: "DG", index: 0 }]);
    expect(settings.cards[0].library).toBeUndefined();
    expect(text).toContain(`dataDir: '${dataDir}'`);
    expect(said).toMatch(/serve --config ".*my plant.pci9111.yaml"$/);
    expect((await init(machine)).text).toMatch(/model: HR #.*NOT DETECTED/);
    expect(matchCards(settings, machine)).toMatch(/^Card0 is index 0 of .*PCI-Dask64.dll, if/);
    expect(standIn.openings()).toBe(0);
  });
});

describe("on Linux", () => {
  test("probe and init do not mention a library that is not there", async () => {
    expect(await describeCards(fakeMachine([]))).toBe(NO_CARDS);
    const { said, text } = await init(fakeMachine([]));
    expect(said + text).not.toMatch(/dask|ADLINK/);
  });

  test("init takes the installed library only when told to", async () => {
    const machine = fakeMachine([]);
    const standIn = installStandIn(path.join(machine.root, "usr/lib"));
    const { library } = standIn;
    expect(await describeCards(machine)).toMatch(/shows no PCI-9111[^]*the library is usable/);
    expect((await init(machine)).said).toContain(`run init with --library ${library}`);
    const { settings } = await init(machine, { library });
    expect(settings.cards).toMatchObject([{ backend: "dask", library }]);
    expect(standIn.openings()).toBe(0);
  });

  test("probe names a library that is only there in 32 bits", async () => {
    const machine = fakeMachine([]);
    put(path.join(machine.root, "usr/lib/libpci_dask.so"));
    expect(await describeCards(machine)).toMatch(/not ready\n.*Only the 32-bit library/);
  });

  test.each([
    ["is 32-bit", ELF_32, /is 32-bit.*Install ADLINK's 64-bit/],
    ["is no library", "text", /cannot be loaded.*Install ADLINK's 64-bit/],
    ["does not exist", undefined, /does not exist. Give the path of libpci_dask64.so/],
  ])("a named library that %s gets the remedy, and no settings", async (_, content, remedy) => {
    const folder = scratchFolder();
    const [library, config] = [path.join(folder, "dask.so"), path.join(folder, "new.yaml")];
    if (content) put(library, content);
    expect(await describeCards(fakeMachine([]), library)).toMatch(remedy);
    await expect(init(fakeMachine([]), { library, config })).rejects.toThrow(remedy);
    expect(existsSync(config)).toBe(false);
  });
});
