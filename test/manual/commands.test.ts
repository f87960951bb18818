// Runs the `sh` blocks of each page, as a reader would.
import { test } from "@jest/globals";
import { cpSync, existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { folderFor, pagesWith } from "../docs/examples.js";
import { blocksOf } from "../docs/pages.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard, writeSettings } from "../support/server.js";
import { linesOf, terminalIn } from "./terminal.js";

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

// The walk-throughs have steps in the console too, so walk-throughs.test.ts follows them.
const PAGES = pagesWith("sh").filter(({ name }) => !name.startsWith("docs/walk-"));

test.each(PAGES)("the commands in $name work", async ({ text }) => {
  const folder = folderFor(text);
  const terminal = terminalIn(folder);
  const script = blocksOf(text, "sh").join("");
  const needsServer = /pci9111 (export|backup|cert)/.test(script) && !/pci9111 serve/.test(script);
  const dataDir = needsServer
    ? (await (granted ??= serve(RUNNING, scratchFolder()))).dataDir
    : "data";
  for (const [, name] of script.matchAll(/--config (\S+)/g)) {
    if (!existsSync(path.join(folder, name)))
      cpSync(writeSettings({ ...RUNNING, dataDir }), path.join(folder, name));
  }

  for (const line of linesOf(script)) {
    const [, config] = /^pci9111 serve --config (\S+)/.exec(line) ?? [];
    if (config) {
      await serve(parse(readFileSync(path.join(folder, config), "utf8")), folder);
      continue;
    }
    await terminal.run(line);
  }
});
