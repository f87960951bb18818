// The slips of a first day: each message must lead to the remedy.
import { expect, test } from "@jest/globals";
import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { complaintOf, readSettings } from "../config/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand } from "../support/server.js";

function folderWith(files: Record<string, string>) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  return folder;
}

const plant = (backend: string) => `cards: [{ model: HR, backend: ${backend} }]\n`;

test.each(["check", "user list"])("%s without --config names the file it ignores", async (line) => {
  const cwd = folderWith({ "compose.yaml": "services: {}", "oven.yaml": plant("simulator") });
  expect(await runCommand(line.split(" "), { cwd })).toMatchObject({
    code: 0,
    stderr: "No --config was given, so this uses the built-in simulation, not oven.yaml.\n",
  });
});

test("beside no settings file, a command needs no --config", async () => {
  const cwd = folderWith({ "compose.yaml": "services: {}", "binary.yml": "\0\0\0" });
  expect(await runCommand(["check"], { cwd })).toMatchObject({ code: 0, stderr: "" });
});

test("the built-in simulation does not record into a real card's data folder", async () => {
  const cwd = folderWith({ "oven.yaml": plant("comedi") });
  const { code, stderr } = await runCommand(["serve"], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain("real card in oven.yaml. Add --config oven.yaml");
  expect(readdirSync(cwd)).toEqual(["oven.yaml"]);
});

test.each([
  ["check oven.yaml", /unexpected "oven.yaml"\. Put --config before/],
  ["export --batch Heat 12 --events -o -", /unexpected "12"\. Put quotes/],
  ["user add Anna Berg --role operator", /unexpected "Berg"\. Put quotes/],
  ["user list all", /unexpected "all"/],
])("%s names the stray word", async (line, message) => {
  const { code, stderr } = await runCommand(line.split(" "), { cwd: scratchFolder() });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each(["check", "reload"])("%s in the wrong folder names that folder", async (command) => {
  const cwd = scratchFolder();
  const { stderr } = await runCommand([command, "--config", "oven.yaml"], { cwd });
  expect(stderr).toContain(cwd);
  expect(stderr).toMatch(/there is no such file/i);
});

const CARD = "cards:\n  - model: HR\n    backend: simulator # no card";
const BLOCK = "interlocks:\n  - tag: Hot\n    when: Card0.DI.00\n    set: { Card0.DO.00: false }\n";
const indented = (spaces: number) => BLOCK.replace(/^(?=.)/gm, " ".repeat(spaces));

test.each([
  ["indented by 2", `${CARD}\n${indented(2)}`],
  ["indented by 4", `${CARD}\n${indented(4)}`],
  ["with only its heading indented", `${CARD}\n    ${BLOCK}`],
  ["pasted onto the end of a comment", CARD + BLOCK],
])("a top-level section %s is sent to the left margin", (_, text) => {
  expect(complaintOf(() => readSettings(`${CARD}\n${BLOCK}`))).toBe("");
  expect(complaintOf(() => readSettings(text))).toContain("at the left margin");
});
