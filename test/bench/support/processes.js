// Child processes and folders that end with the row that made them, and what they cost.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

const CLOCK_TICKS_PER_SECOND = 100;
const PATIENCE_MS = 300_000;

export const runFolder = mkdtempSync(path.join(tmpdir(), "pci9111-bench-"));
const cleanUps = [];

process.on("exit", () => {
  for (const pid of childPids()) process.kill(pid, "SIGKILL");
  rmSync(runFolder, { recursive: true, force: true, maxRetries: 5 });
});

export function afterRow(action) {
  cleanUps.push(action);
}

export async function cleanUp() {
  while (cleanUps.length > 0) await cleanUps.pop()();
}

export function scratchFolder() {
  const folder = mkdtempSync(path.join(runFolder, "row-"));
  afterRow(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Starts a program. `line` waits for a line of its output that matches, and gives the match. */
export function launch(command, args) {
  const child = spawn(command, args.map(String));
  let errors = "";
  child.stderr.on("data", (text) => (errors = (errors + text).slice(-4000)));
  const exited = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const stop = async (signal = "SIGTERM") => {
    child.kill(signal);
    await exited;
  };
  afterRow(() => stop("SIGKILL"));
  async function line(pattern) {
    for (let next; !(next = await lines.next()).done;) {
      if (pattern.test(next.value)) return pattern.exec(next.value);
    }
    throw new Error(`${command} ${args.join(" ")} ended early:\n${errors}`);
  }
  return { pid: child.pid, stop, line, say: (text) => child.stdin.write(`${text}\n`) };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function until(what, probe) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await probe())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(50);
  }
}

export function childPids() {
  const listed = readFileSync(`/proc/self/task/${process.pid}/children`, "utf8");
  return listed.split(" ").filter(Boolean).map(Number);
}

/** User and system time of all threads. */
export function cpuSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) / CLOCK_TICKS_PER_SECOND;
}

/** As `cpuSeconds`, to the nanosecond. It leaves out threads that have ended. */
export function exactCpuSeconds(pid) {
  const nanoseconds = (thread) =>
    parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8"));
  return (
    readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + nanoseconds(thread), 0) / 1e9
  );
}

/** The process's share of one core, in per cent, over the next seconds. */
export async function cpuPercent(pid, seconds) {
  const [before, start] = [cpuSeconds(pid), performance.now()];
  await sleep(seconds * 1000);
  return (100 * (cpuSeconds(pid) - before)) / ((performance.now() - start) / 1000);
}

/** Resident memory: `VmRSS` is the present figure, and `VmHWM` its peak. */
export function megabytes(pid, field = "VmRSS") {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1]) * 1024) / 1e6;
}

export function bytesBelow(folder, suffix = "") {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(suffix))
    .reduce((sum, name) => sum + statSync(path.join(folder, name)).size, 0);
}
