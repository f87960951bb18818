// Runs one job for `ExportThread`. It waits while its bytes are not taken.
import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../common/errors.js";
import { withArchiveAsync } from "../history/read-only.js";
import { runJob } from "./job.js";
import type { Piece, WorkerData } from "./pieces.js";

const MOST_BACKLOG_BYTES = 2e6;
const PROGRESS_EVERY_MS = 200;

const { dataDir, job, backlog } = workerData as WorkerData;
let reportedAt = performance.now();

class Stopped extends Error {}

function waitForRoom(): void {
  for (let bytes; (bytes = Atomics.load(backlog, 0)) < 0 || bytes > MOST_BACKLOG_BYTES;) {
    if (bytes < 0) throw new Stopped();
    Atomics.wait(backlog, 0, bytes);
  }
}

function send(piece: Piece): void {
  parentPort?.postMessage(piece);
}

function sendBytes(kind: "bytes" | "start", given: Uint8Array): void {
  waitForRoom();
  const bytes = new Uint8Array(given);
  Atomics.add(backlog, 0, bytes.length);
  parentPort?.postMessage({ kind, bytes } satisfies Piece, [bytes.buffer]);
}

function progress(part: number): void {
  waitForRoom();
  if (performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
  reportedAt = performance.now();
  send({ kind: "progress", part });
}

function warnOfDamage(): void {
  // The file is not named, because any observer can export. The history thread logs its name.
  send({
    kind: "warning",
    message: "A history file is damaged, and the damaged part appears as a gap.",
  });
}

try {
  const outcome = await withArchiveAsync(dataDir, warnOfDamage, (archive) =>
    runJob(archive, job, {
      append: (bytes) => sendBytes("bytes", bytes),
      overwriteStart: (bytes) => sendBytes("start", bytes),
      progress,
      warn: (message) => send({ kind: "warning", message }),
    }),
  );
  send({ kind: "done", outcome });
} catch (error) {
  if (error instanceof UserError) send({ kind: "refusal", message: error.message });
  else if (!(error instanceof Stopped)) throw error;
}
