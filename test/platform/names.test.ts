import { expect, test } from "@jest/globals";
import fs from "node:fs";
import path from "node:path";
import { LastOutputs } from "../../server/device/outputs/last-outputs.js";
import { backUp } from "../../server/history/backup.js";
import { windows } from "../../server/platform/windows/windows.js";
import { Accounts } from "../../server/security/accounts.js";
import { StoreRig } from "../history/store-rig.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

const password = { password: "correct horse" };
const rolesIn = async (dataDir: string) =>
  Object.fromEntries(
    (await new Accounts(dataDir).list()).accounts.map(({ name, role }) => [name, role]),
  );

test("accounts get files that Windows can hold, and answer only to their exact names", async () => {
  const dataDir = scratchFolder();
  const accounts = new Accounts(dataDir);
  await accounts.save("bob", "observer", password);
  await accounts.save("Bob", "engineer", password);
  await accounts.save("com1.a", "operator", password);
  expect(fs.readdirSync(accounts.folder)).toEqual(["bob.json", "~Bob.json", "~com1.a.json"]);
  expect(await accounts.find("BOB")).toBeUndefined();

  await accounts.remove("bob");
  await accounts.save("Bob", "observer", password);
  expect(await rolesIn(dataDir)).toEqual({ Bob: "observer", "com1.a": "operator" });
});

test("an earlier release's files stay in use, and a backup gives them portable names", async () => {
  const rig = new StoreRig();
  rig.close();
  const { dataDir } = rig;
  for (const folder of ["accounts", "outputs"]) fs.mkdirSync(path.join(dataDir, folder));
  const roles = { AUX: "observer", Bob: "engineer", bob: "operator" };
  for (const [name, role] of Object.entries(roles)) {
    const file = path.join(dataDir, "accounts", `${name}.json`);
    fs.writeFileSync(file, JSON.stringify({ version: 1, role }));
  }
  const levels = { volts: 0, digital: 5, extended: 0, extendedMode: "output" } as const;
  fs.writeFileSync(
    path.join(dataDir, "outputs/AUX.json"),
    JSON.stringify({ version: 1, ...levels }),
  );
  expect(new LastOutputs(dataDir, "AUX", memoryLog()).load()).toEqual(levels);
  expect(await rolesIn(dataDir)).toEqual(roles);
  await new LastOutputs(dataDir, "Nul", memoryLog()).save(levels);
  expect(fs.readdirSync(path.join(dataDir, "outputs"))).toEqual(["AUX.json", "~Nul.json"]);

  const backup = scratchFolder();
  backUp(dataDir, backup, () => undefined);
  const names = fs.readdirSync(path.join(backup, "accounts"));
  expect(names).toEqual(["Bob.json", "~AUX.json", "~bob.json"]);
  expect(await rolesIn(backup)).toEqual(roles);
});

test("an account that an earlier release has stored a second time does not outlast its removal", async () => {
  const accounts = new Accounts(scratchFolder());
  await accounts.save("aux", "engineer", password);
  fs.copyFileSync(path.join(accounts.folder, "~aux.json"), path.join(accounts.folder, "aux.json"));
  await accounts.remove("aux");
  expect(await accounts.find("aux")).toBeUndefined();
});

test.each([
  [String.raw`C:\ProgramData\a.yaml`, String.raw`C\ProgramData\a.yaml`],
  [String.raw`\\nas\plant\a.yaml`, String.raw`nas\plant\a.yaml`],
  [String.raw`\\?\D:\a.yaml`, String.raw`D\a.yaml`],
  [String.raw`\\?\UNC\nas\plant\a.yaml`, String.raw`nas\plant\a.yaml`],
])("%s goes into a backup as %s", (file, expected) => {
  expect(windows.files.withoutRoot(file)).toBe(expected);
});

test.each([
  [String.raw`C:\pci9111\a.yaml`, String.raw`C:\pci9111\a.yaml`],
  [String.raw`C:\R&D Süd\a.yaml`, String.raw`"C:\R&D Süd\a.yaml"`],
  ["C:\\My data\\", '"C:\\My data\\\\"'],
])("%s is pasted on Windows as %s", (word, expected) => {
  expect(windows.shellWord(word)).toBe(expected);
});
