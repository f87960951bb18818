import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { stringify } from "yaml";
import { packageFile } from "../../server/common/package.js";
import { placeKey } from "./keys.js";
import { scratchFolder } from "./scratch.js";
import { waitFor } from "./wait.js";

const running = new Set<ChildProcess>();
atEndOfFile(() =>
  Promise.all([...running].map((child) => child.kill("SIGKILL") && once(child, "exit"))),
);

export interface RunOptions {
  /** Options for node itself, such as `--import` of a module that shifts the clock. */
  nodeArgs?: string[];
  env?: Record<string, string>;
  cwd?: string;
  /** Of the user and its group. */
  uid?: number;
  /** An installed `pci9111` to run in place of this checkout's. */
  command?: string;
}

/** Starts the real `pci9111` command. `exited` gives its exit code, or the signal that ended it. */
export function spawnCommand(args: string[], options: RunOptions = {}) {
  const nodeArgs = [...(options.nodeArgs ?? []), packageFile("dist/cli/main.js")];
  const child = spawn(
    options.command ?? process.execPath,
    options.command ? args : [...nodeArgs, ...args],
    {
      env: { ...process.env, ...options.env },
      cwd: options.cwd,
      uid: options.uid,
      gid: options.uid,
    },
  );
  running.add(child);
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const exited = once(child, "close").then(([code, signal]) => {
    running.delete(child);
    return (code ?? signal) as number | string;
  });
  return { child, output, exited };
}

export async function runCommand(args: string[], options: RunOptions & { input?: string } = {}) {
  const { child, output, exited } = spawnCommand(args, options);
  child.stdin.end(options.input);
  const code = await exited;
  return { code, ...output };
}

/** A simulated HR named Card0 that scans four inputs at 1 kHz, unless `changes` say otherwise. */
export function simulatedCard(changes: object = {}) {
  const acquisition = { lastInput: 3, scanRateHz: 1000 };
  return { name: "Card0", model: "HR", backend: "simulator", acquisition, ...changes };
}

/** Writes settings for an open server on a free port, and returns the file's path. */
export function writeSettings(settings: Record<string, unknown>, folder = scratchFolder()): string {
  const file = path.join(folder, "settings.yaml");
  const complete = {
    dataDir: "data",
    security: { anonymous: "engineer", allowUnencrypted: true },
    cards: [simulatedCard()],
    ...settings,
    server: { host: "127.0.0.1", port: 0, ...(settings.server as object) },
  };
  writeFileSync(file, stringify(complete, { aliasDuplicateObjects: false }));
  return file;
}

export interface ServeOptions extends RunOptions {
  /** That of an earlier server, to restart on the same data. */
  folder?: string;
  /** The server makes its own key, as at a user's first start, in place of the tests' common one. */
  makesKey?: boolean;
  patienceMs?: number;
}

/** A folder with the settings and, unless the server is to make its own, a key. */
export function prepareFolder(settings: Record<string, unknown>, options: ServeOptions) {
  const folder = options.folder ?? scratchFolder();
  const configFile = writeSettings(settings, folder);
  const dataDir = path.join(folder, "data");
  if (!options.makesKey) placeKey("server", path.join(dataDir, "certificates/own/private-key.pem"));
  return { folder, configFile, dataDir };
}

/** Runs `pci9111 serve`. A test that needs no process of its own takes the quicker `hostServer`. */
export async function startServer(
  settings: Record<string, unknown> = {},
  options: ServeOptions = {},
) {
  const { folder, configFile, dataDir } = prepareFolder(settings, options);
  const { child, output, exited } = spawnCommand(["serve", "--config", configFile], options);
  const [url] = await waitFor(
    "the server's URL",
    () => {
      if (!running.has(child)) throw new Error(`The server exited:\n${output.stderr}`);
      return /opc\.tcp:\/\/\S+(?=\s)/.exec(output.stdout);
    },
    options.patienceMs ?? 110_000,
  );
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return exited;
  };
  return {
    url,
    folder,
    configFile,
    dataDir,
    child,
    output,
    exited,
    stop,
  };
}

export type RunningServer = Awaited<ReturnType<typeof startServer>>;
