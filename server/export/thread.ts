import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { packageFile } from "../common/package.js";
import type { Job } from "./job.js";
import { STOPPED, type Piece, type WorkerData } from "./pieces.js";

/** An export in a thread of its own, which gets ahead of its reader by a few megabytes at most. */
export class ExportThread {
  private readonly backlog = new Int32Array(new SharedArrayBuffer(4));
  private readonly messages: AsyncIterable<unknown[]>;
  private readonly exited: Promise<void>;

  constructor(dataDir: string, job: Job) {
    const workerData: WorkerData = { dataDir, job, backlog: this.backlog };
    const worker = new Worker(packageFile("dist/export/worker.js"), { workerData });
    this.messages = on(worker, "message", { close: ["exit"] });
    // After `pieces` has returned, an error would have no listener and would end the process.
    worker.on("error", () => undefined);
    this.exited = new Promise((resolve) => worker.once("exit", () => resolve()));
  }

  /** Ends when the thread does. Unless it was stopped, the last piece is `done` or a refusal. */
  async *pieces(): AsyncGenerator<Piece> {
    for await (const [message] of this.messages) {
      const piece = message as Piece;
      const size = "bytes" in piece ? piece.bytes.length : 0;
      yield piece;
      Atomics.sub(this.backlog, 0, size);
      Atomics.notify(this.backlog, 0);
    }
  }

  /** Asks the thread to end. Terminating it while it is inside SQLite would crash the process. */
  stop(): Promise<void> {
    Atomics.store(this.backlog, 0, STOPPED);
    Atomics.notify(this.backlog, 0);
    return this.exited;
  }
}
