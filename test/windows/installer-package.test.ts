// What the MSI and the zip archive hold. Nothing here needs Wine.
import { expect, test } from "@jest/globals";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { scratchFolder } from "../support/scratch.js";
import { longTest } from "../support/tier.js";
import { buildMsi, buildZip } from "./msi.js";
import { PATIENCE_MS } from "./service-rig.js";

const BUNDLE = packageFile("server/setup/windows/bundle.js");

function output(command: string, ...args: string[]): string {
  return execFileSync(command, args, { encoding: "utf8", maxBuffer: 1e8 });
}

function table(msi: string, name: string): Record<string, string>[] {
  const lines = output("msiinfo", "export", msi, name).split("\r\n").slice(0, -1);
  const [columns, , , ...rows] = lines.map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(columns!.map((column, at) => [column, row[at]!])));
}

function properties(msi: string): Record<string, string> {
  return Object.fromEntries(table(msi, "Property").map((row) => [row.Property, row.Value]));
}

function filesOfMsi(msi: string): string[] {
  return output("msiextract", "--list", msi)
    .split("\n")
    .flatMap((line) => /pci9111-opcua\/(.*)/.exec(line)?.[1] ?? []);
}

test(
  "the MSI is for the whole PC and 64 bits, and lets nothing kill the server or restart the PC",
  async () => {
    const msi = await buildMsi();
    expect(output("msiinfo", "suminfo", msi)).toMatch(/^Template: x64;1033$/m);
    expect(properties(msi)).toMatchObject({
      ALLUSERS: "1",
      MSIRESTARTMANAGERCONTROL: "Disable",
      REBOOT: "ReallySuppress",
      REINSTALLMODE: "amus",
      // Every release so far has this one.
      UpgradeCode: "{C41F7E52-8A93-4D6B-B0E7-5D2A91116F38}",
    });
    const is64Bit = (row: Record<string, string>) => Number(row.Attributes) & 256;
    expect(table(msi, "Component").filter((row) => !is64Bit(row))).toEqual([]);
  },
  PATIENCE_MS,
);

// Wine enforces none of these rules of Windows Installer.
test(
  "the MSI's actions come in the order, and with the rights, that Windows needs",
  async () => {
    const msi = await buildMsi();
    const order = table(msi, "InstallExecuteSequence")
      .sort((a, b) => Number(a.Sequence) - Number(b.Sequence))
      .map((row) => row.Action);
    const wanted = [
      ...["FindRelatedProducts", "AppSearch", "LaunchConditions", "InstallInitialize"],
      ...["UndoRelease", "Release", "TearDown", "RemoveFiles", "InstallFiles"],
      ...["Adopt", "UndoFirstSetUp", "UndoSetUp", "SetUp", "InstallFinalize"],
    ];
    expect(order.filter((action) => wanted.includes(action!))).toEqual(wanted);
    expect(order[order.indexOf("InstallInitialize") + 1]).toBe("RemoveExistingProducts");
    // 1 is a DLL; 3072 defers it and runs it as LocalSystem; 256 is at rollback; 64 may fail.
    const calls = table(msi, "CustomAction").filter((row) => row.Source === "Actions");
    expect(Object.fromEntries(calls.map((row) => [row.Action, Number(row.Type)]))).toEqual({
      ...{ Adopt: 3073, SetUp: 3073, Release: 3073, TearDown: 3073 },
      ...{ UndoFirstSetUp: 3393, UndoSetUp: 3393, UndoRelease: 3393 },
    });
  },
  PATIENCE_MS,
);

test(
  "the package holds the licences, and nothing that was compiled for Linux",
  async () => {
    const files = filesOfMsi(await buildMsi());
    const licences = ["mingw-w64", "gcc-runtime", "gpl-3", "packages"];
    expect(files).toEqual(
      expect.arrayContaining([
        ...["LICENSE", "runtime/LICENSE", "dist/libraries/NOTICES.txt"],
        ...licences.map((name) => `licences/${name}.txt`),
      ]),
    );
    expect(files.filter((file) => /\.(node|exe|dll|so)$|\/compiled\//.test(file)).sort()).toEqual([
      "native/build/Release/pci9111.node",
      "node_modules/better-sqlite3/prebuilds/win32-x64.node",
      "pci9111-service.exe",
      "pci9111.exe",
      "runtime/node.exe",
    ]);
    // Windows has room for 259 characters, and the folder in Program Files takes 31.
    expect(files.filter((file) => file.length > 160)).toEqual([]);
  },
  PATIENCE_MS,
);

longTest(
  "the zip has the MSI's files, and the text of each package's licence",
  async () => {
    const zip = await buildZip();
    const files = output("zipinfo", "-1", zip).match(/(?<=^pci9111-opcua\/).*[^/\n]$/gm)!;
    expect(files.sort()).toEqual(filesOfMsi(await buildMsi()).sort());

    const read = (file: string) => output("unzip", "-p", zip, `pci9111-opcua/${file}`);
    expect(read("runtime/LICENSE")).toMatch(/^Node\.js is licensed for use as follows/);
    expect(read("licences/gcc-runtime.txt")).toContain("GCC RUNTIME LIBRARY EXCEPTION");
    expect(read("licences/mingw-w64.txt")).toContain("winpthreads");
    const notices = read("licences/packages.txt").split(`\n${"-".repeat(80)}\n`);
    const packages = files.flatMap(
      (file) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? [],
    );
    for (const name of new Set([...packages, "node-addon-api", "node-api-headers"])) {
      const notice = notices.find((text) => text.startsWith(`${name} `)) ?? `${name} has none`;
      expect(notice).toMatch(/Permission (is hereby|to use)|Apache License|Redistribution and use/);
    }
  },
  PATIENCE_MS,
);

longTest(
  "each build is a product of its own to Windows",
  async () => {
    const builds = [
      await buildMsi(),
      await buildMsi("100.0.0"),
      await buildMsi(undefined, new Date("2020-01-01")),
    ];
    const packageCode = (msi: string) => /\{.*\}/.exec(output("msiinfo", "suminfo", msi))![0];
    const codes = builds.flatMap((msi) => [properties(msi).ProductCode, packageCode(msi)]);
    expect(new Set(codes).size).toBe(6);
    expect(properties(builds[1]!).ProductVersion).toBe("100.0.0");
  },
  PATIENCE_MS,
);

test("the build names the Debian packages of the tools that are missing", () => {
  const env = { PATH: scratchFolder() };
  const { status, stderr } = spawnSync(process.execPath, [BUNDLE], { env, encoding: "utf8" });
  expect(stderr).toContain("sudo apt install g++-mingw-w64-x86-64-posix wixl msitools zip");
  expect(status).toBe(1);
});

test.each(["1.2", "256.0.0", "1.0.0-beta"])("the build refuses the version %s", (version) => {
  const args = [BUNDLE, scratchFolder(), "--version", version];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stderr).toContain("Expected three numbers, up to 255.255.65535");
  expect(status).toBe(1);
});

test("on Windows, a checkout's build points to the package", () => {
  const poser = path.join(scratchFolder(), "windows.cjs");
  writeFileSync(poser, `Object.defineProperty(process, "platform", { value: "win32" });`);
  const args = ["--require", poser, packageFile("server/setup/build.js")];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stderr).toContain("Install the MSI, or unpack the zip archive.");
  expect(readFileSync(packageFile(/docs\/[\w-]+\.md/.exec(stderr)![0]), "utf8")).toContain("MSI");
  expect(status).toBe(1);
});
