// The slips of a first day: each message must lead to the remedy.
import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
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

test.each(["check", "user list", "support --out report.zip"])(
  "%s without --config names the file it ignores",
  async (line) => {
    const cwd = folderWith({ "compose.yaml": "services: {}", "oven.yaml": plant("simulator") });
    expect(await runCommand(line.split(" "), { cwd })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^No --config was given, so this ignores oven\.yaml\..*\n$/),
    });
  },
);

test("beside no settings file, a command needs no --config", async () => {
  const cwd = folderWith({ "compose.yaml": "services: {}", "binary.yml": "\0\0\0" });
  expect(await runCommand(["check"], { cwd })).toMatchObject({ code: 0, stderr: "" });
});

const INTERLOCK = "interlocks: [{ tag: Hot, when: Card0.DI.00, set: { Card0.DO.00: false } }]";
const TOTAL = "calculated: [{ tag: Used, formula: total(Card0.AI.00) }]";

test.each([
  ["serve", "a real card", plant("comedi")],
  ["selftest", "a real card", plant("pci")],
  ["calibrate", "a real card", plant("pci")],
  ["serve", "a latch", plant("simulator") + INTERLOCK],
  ["serve", "a total", plant("simulator") + TOTAL],
])("%s without --config leaves alone the data folder of %s", async (command, _, settings) => {
  const cwd = folderWith({ "oven.yaml": settings });
  const { code, stderr } = await runCommand([command], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain("data folder of oven.yaml. Add --config oven.yaml");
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

test("an export does not replace the I/O list", async () => {
  const list = "Tag,I/O Type,Channel\nZS-1,DI,0\n";
  const settings = "cards: [{ model: HR, backend: simulator, signals: list.csv }]";
  const cwd = folderWith({ "oven.yaml": settings, "list.csv": list });
  const line = "export --config oven.yaml --events --out ./list.csv";
  const { code, stderr } = await runCommand(line.split(" "), { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining("part of the settings")]);
  expect(readFileSync(path.join(cwd, "list.csv"), "utf8")).toBe(list);
});

test("one tab is one problem", () => {
  const text = "cards:\n  - model: HR\n\tbackend: simulator\n    gain: 2\n    name: Oven\n";
  expect(complaintOf(() => readSettings(text))).toMatch(/^1 problem.*\n +line 3 +a tab/);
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
