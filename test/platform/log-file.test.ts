import { expect, jest, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { LogFile } from "../../server/app/log-file.js";
import { scratchFolder } from "../support/scratch.js";
import { failure } from "./as-windows.js";

/** Logs a letter a line, two lines to a file, while nothing can rename or delete the files `held`. */
async function filesAfter(letters: string, held: string[] = [], folder = scratchFolder()) {
  for (const name of ["rename", "unlink"] as const) {
    const change = fs[name] as (...files: unknown[]) => Promise<void>;
    jest.spyOn(fs, name).mockImplementation(async (...files: unknown[]) => {
      if (files.some((file) => held.includes(path.basename(String(file))))) throw failure("EBUSY");
      await change(...files);
    });
  }
  const log = new LogFile(path.join(folder, "a.log"), { fileBytes: 4, filesKept: 4 });
  for (const letter of letters) await new Promise((done) => log.write(`${letter}\n`, done));
  await new Promise((done) => log.end(done));
  jest.restoreAllMocks();
  const textOf = (name: string) => readFileSync(path.join(folder, name), "utf8");
  const names = readdirSync(folder);
  return Object.fromEntries(names.map((name) => [name, textOf(name).replaceAll("\n", "")]));
}

test.each([[[]], [["a.log"]]])("the oldest file makes way, with %j held open", async (held) => {
  expect(await filesAfter("abcdefghi", held)).toEqual({
    "a.log": "i",
    "a1.log": "gh",
    "a2.log": "ef",
    "a3.log": "cd",
  });
});

test.each([
  ["a2.log", { "a1.log": "ij", "a2.log": "cd", "a3.log": "gh" }],
  ["a3.log", { "a1.log": "ij", "a2.log": "gh", "a3.log": "ab" }],
])("the rotation goes around %s while it is held open", async (held, older) => {
  const folder = scratchFolder();
  await filesAfter("abcdef", [], folder);
  expect(await filesAfter("ghijk", [held], folder)).toEqual({ "a.log": "k", ...older });
});

test("with every file held open no line is lost, and the rotation catches up", async () => {
  const folder = scratchFolder();
  const all = await filesAfter("abcdef", [], folder);
  expect(await filesAfter("ghij", Object.keys(all), folder)).toEqual({ ...all, "a.log": "ghij" });
  expect(await filesAfter("kl", [], folder)).toMatchObject({ "a.log": "l", "a1.log": "ghijk" });
});
