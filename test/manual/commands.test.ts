// Runs the `sh` blocks of each page, as a reader would.
import { expect, test } from "@jest/globals";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { packageFile } from "../../server/common/package.js";
import { folderFor, pagesWith } from "../docs/examples.js";
import { blocksOf } from "../docs/pages.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, writeSettings } from "../support/server.js";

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
