import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { open, writeFile } from "node:fs/promises";
import path from "node:path";
import { SettingsReader } from "../../../server/app/reload/reader.js";
import { loadSettings } from "../../../server/config/load.js";
import { scratchFolder } from "../../support/scratch.js";
import { simulatedCard, writeSettings } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";

/** Settings whose list of inputs is a FIFO, so that the test decides when a read of it ends. */
function withSlowList() {
  const folder = scratchFolder();
  const inForce = loadSettings(writeSettings({}, folder));
  const file = writeSettings({ cards: [simulatedCard({ inputs: "list.csv" })] }, folder);
  const list = path.join(folder, "list.csv");
  execFileSync("mkfifo", [list]);
  return { task: { file, inForce }, folder, list };
}
const ONE_ROW = "input,unit\n1,bar\n";

test("a disk that hangs fails the reload, and takes no second thread until it answers", async () => {
  const { task, folder, list } = withSlowList();
  const reader = new SettingsReader(2000);
  const hung = reader.read(task);
  // This resolves once the thread has opened the list, and keeps it waiting for the content.
  const writer = await open(list, "w");
  await expect(hung).rejects.toThrow("not read within 2 s");
  await expect(reader.read(task)).rejects.toThrow("an earlier reload is still reading");

  await writer.close();
  writeSettings({}, folder);
  const reading = await waitFor("a reading", () => reader.read(task).catch(() => undefined));
  expect(reading).toMatchObject({ changes: [] });
});

test("a list that is valid but grows while it is read is refused", async () => {
  const { task, folder, list } = withSlowList();
  const reading = new SettingsReader().read(task);
  const writer = await open(list, "w");
  writeFileSync(path.join(folder, "whole.csv"), `${ONE_ROW}2,bar\n`);
  renameSync(path.join(folder, "whole.csv"), list);
  await writeFile(writer, ONE_ROW);
  await writer.close();
  expect(await reading).toEqual({
    problems: [expect.stringContaining("changed while they were being read")],
  });
});

test("settings that came through a pipe are not waited for a second time", async () => {
  const { task, list } = withSlowList();
  expect(await new SettingsReader().read({ ...task, file: list })).toEqual({
    problems: [expect.stringContaining("is a pipe")],
  });
});
