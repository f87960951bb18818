// The server under soak: the real command, with default limits, in a folder that goes at exit.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { stringify } from "yaml";
import { probeIn } from "../support/held.js";
import { rampCard } from "../support/subscriber.js";

export const HEAP_CAP_MB = 512;
const COMMAND = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export async function startServer(timing) {
  const folder = mkdtempSync(path.join(tmpdir(), "pci9111-soak-"));
  const config = ["--config", path.join(folder, "settings.yaml")];
  const security = { anonymous: "observer", allowUnencrypted: true };
  writeFileSync(config[1], stringify({ server: { port: 0 }, security, cards: [rampCard(timing)] }));

  const probe = probeIn(folder);
  const nodeArgs = [...probe.nodeArgs, `--max-old-space-size=${HEAP_CAP_MB}`];
  const child = spawn(process.execPath, [...nodeArgs, COMMAND, "serve", ...config], {
    env: { ...process.env, ...probe.env },
  });
  const exited = once(child, "close").then(([code, signal]) => code ?? signal);
  let log = "";
  child.stderr.on("data", (text) => (log = (log + text).slice(-3000)));
  process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));
  process.on("exit", () => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  let url;
  for await (const line of createInterface(child.stdout)) {
    if ((url = /opc\.tcp:\S+/.exec(line)?.[0])) break;
  }
  if (!url) throw new Error(`The server did not start:\n${log}`);
  return {
    url,
    folder,
    run: (words, input) =>
      execFileSync(process.execPath, [COMMAND, ...words, ...config], { input }),
    held: () => probe.heldBy(child),
    peakResidentMB() {
      const [, kibibytes] = /VmHWM:\s*(\d+)/.exec(
        readFileSync(`/proc/${child.pid}/status`, "utf8"),
      );
      return Math.round((kibibytes * 1024) / 1e6);
    },
    logTail: () => log,
    stop() {
      child.kill();
      return exited;
    },
  };
}
