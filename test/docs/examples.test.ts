import { expect, test } from "@jest/globals";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { packageFile } from "../../server/common/package.js";
import { loadSettings } from "../../server/config/load.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { connect } from "../support/client.js";
import { scratchFolder } from "../support/scratch.js";
import { hostServer } from "../support/hosted-server.js";
import { runCommand, simulatedCard, writeSettings } from "../support/server.js";
import { blocksOf, pages } from "./pages.js";

const pagesWith = (language: string) =>
  pages.filter(({ text }) => blocksOf(text, language).length > 0);

/** An example may be a whole file, or a part of the settings, of a card or of its signals. */
function completed(example) {
  const card = (changes: object) => ({
    cards: [{ model: "HR", backend: "simulator", ...changes }],
  });
  const [key] = Object.keys(example);
  if (Array.isArray(example)) return card({ inputs: example });
  if (/^\d+$/.test(key)) return card({ simulator: { signals: example } });
  return key in cardSchema.shape ? card(example) : { ...card({}), ...example };
}

/** A folder with the package's examples, and the files that the page shows. */
function folderFor(text: string): string {
  const folder = scratchFolder();
  cpSync(packageFile("config"), path.join(folder, "config"), { recursive: true });
  for (const block of blocksOf(text, "yaml")) {
    const [, name] = /^# (\S+\.yaml)$/m.exec(block) ?? [];
    if (name) writeFileSync(path.join(folder, name), block);
    const [table] = /[\w-]+\.csv/.exec(block) ?? [];
    if (table) writeFileSync(path.join(folder, table), blocksOf(text, "csv")[0]);
  }
  return folder;
}

test.each(pagesWith("yaml"))("the settings in $name are valid", async ({ text }) => {
  const folder = folderFor(text);
  for (const block of blocksOf(text, "yaml")) {
    const settings = await loadSettings(writeSettings(completed(parse(block)), folder));
    expect(settings.cards).not.toHaveLength(0);
  }
});

/** Serves on free ports, and returns once there is something to export. */
async function serve(settings, folder: string) {
  const server = await hostServer({ ...settings, server: {}, web: { port: 0 } }, { folder });
  const client = await connect(server.url);
  await client.until("Card0.Capture.Count", ({ value }) => value.value > 0);
  // A capture's count changes before it is on disk.
  const later = (await client.value("Card0.Acquisition.SamplesAcquired")) + 8000;
  await client.until("Card0.Acquisition.SamplesAcquired", ({ value }) => value.value > later);
  await client.close();
  return server;
}

const RUNNING = {
  cards: [
    simulatedCard({
      capture: { mode: "level", input: 0, level: 1, armed: true },
      simulator: { signals: { 0: { kind: "sine", amplitude: 5, frequencyHz: 5 } } },
    }),
  ],
};

/** One server for all the pages that take a running one for granted. */
let granted: ReturnType<typeof serve> | undefined;

test.each(pagesWith("sh"))("the commands in $name work", async ({ text }) => {
  const folder = folderFor(text);
  mkdirSync(path.join(folder, "bin"));
  symlinkSync(packageFile("dist/cli/main.js"), path.join(folder, "bin/pci9111"));
  const script = blocksOf(text, "sh").join("");
  const needsServer = /pci9111 (export|backup|cert)/.test(script) && !/pci9111 serve/.test(script);
  const dataDir = needsServer
    ? (await (granted ??= serve(RUNNING, scratchFolder()))).dataDir
    : "data";
  for (const [, name] of script.matchAll(/--config (\S+)/g)) {
    if (!existsSync(path.join(folder, name)))
      cpSync(writeSettings({ ...RUNNING, dataDir }), path.join(folder, name));
  }

  for (const line of script.replaceAll("\\\n", "").split("\n").filter(Boolean)) {
    const [, config] = /^pci9111 serve --config (\S+)/.exec(line) ?? [];
    if (config) {
      await serve(parse(readFileSync(path.join(folder, config), "utf8")), folder);
      continue;
    }
    const { code, stderr } = await runCommand(["-o", "pipefail", "-c", line], {
      command: "bash",
      cwd: folder,
      env: { PATH: `${folder}/bin:${process.env.PATH}` },
      input: "a password for the test\n",
    });
    expect(code === 0 ? line : `${line}\n${stderr}`).toBe(line);
  }
});
