// Windows lets a backup tool lock a file. Exit code 2 would stop the service until someone came.
import { expect, jest, test } from "@jest/globals";
import fs from "node:fs";
import path from "node:path";
import { loadSettings } from "../../server/config/load.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard, writeSettings } from "../support/server.js";

function settingsWhoseFileFails(name: string, code: string): string {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, "inputs.csv"), "input,name\n0,Level\n");
  fs.writeFileSync(path.join(folder, "replay.csv"), "time,volts\n0,1\n0.1,2\n");
  const simulator = { signals: { 0: { kind: "replay", file: "replay.csv" } } };
  const file = writeSettings(
    { cards: [simulatedCard({ inputs: "inputs.csv", simulator })] },
    folder,
  );
  const { openSync } = fs;
  jest.spyOn(fs, "openSync").mockImplementation((opened, ...rest) => {
    if (path.basename(String(opened)) === name) throw Object.assign(new Error(code), { code });
    return openSync(opened, ...rest);
  });
  return file;
}

function failureOf(file: string): unknown {
  try {
    return loadSettings(file);
  } catch (error) {
    return error;
  }
}

test.each(["settings.yaml", "inputs.csv", "replay.csv"])("a locked %s is worth a retry", (name) => {
  expect(failureOf(settingsWhoseFileFails(name, "EBUSY"))).toMatchObject({
    exitCode: 1,
    message: expect.stringContaining(`${name} is locked by another program`),
  });
});

test("settings that are closed to this user name the remedy", () => {
  expect(failureOf(settingsWhoseFileFails("settings.yaml", "EPERM"))).toMatchObject({
    exitCode: 2,
    message: expect.stringContaining("Run as administrator"),
  });
});
