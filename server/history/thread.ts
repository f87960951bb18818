import { Worker } from "node:worker_threads";
import { UserError } from "../common/errors.js";
import { packageFile } from "../common/package.js";
import type { Ticks } from "../common/time.js";
import { BatchWriter } from "./batch.js";
import type { Entry } from "./entry.js";
import { OPENING, type Reply, type Report, type Request, type WorkerOptions } from "./protocol.js";

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** The main thread's handle on the history thread. */
export class StoreThread {
  readonly opened: Promise<Report>;
  readonly exited: Promise<void>;
  /** Why it ended, once it has. */
  ended: Error | undefined;
  private readonly worker: Worker;
  private readonly waiters = new Map<number, Waiter>();
  private readonly batches = new BatchWriter();
  private lastId = OPENING;

  constructor(workerData: WorkerOptions) {
    this.worker = new Worker(packageFile("dist/history/worker.js"), {
      workerData,
      // Its objects are few and short-lived, and the default would let them take 48 MB.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    this.opened = this.replyTo(OPENING);
    this.worker.on("message", (reply: Reply) => this.receive(reply));
    this.worker.on("error", (error) => this.end(error));
    this.worker.on("exit", (code) => this.end(new Error(`it exited with code ${code}`)));
    this.exited = new Promise((resolve) => this.worker.once("exit", () => resolve()));
  }

  record(entries: readonly Entry[], now: Ticks): void {
    this.tell({ kind: "record", batch: this.batches.write(entries), now });
  }

  tell(request: Request): void {
    this.worker.postMessage(request);
  }

  ask<Result>(request: (id: number) => Request): Promise<Result> {
    if (this.ended) return Promise.reject(this.ended);
    const id = ++this.lastId;
    this.tell(request(id));
    return this.replyTo(id);
  }

  private replyTo<Result>(id: number): Promise<Result> {
    return new Promise((resolve, reject) => this.waiters.set(id, { resolve, reject }));
  }

  private receive(reply: Reply): void {
    const waiter = this.waiters.get(reply.id);
    this.waiters.delete(reply.id);
    if ("result" in reply) waiter?.resolve(reply.result);
    else waiter?.reject(reply.isUserError ? new UserError(reply.error) : new Error(reply.error));
  }

  private end(error: Error): void {
    this.ended ??= error;
    for (const waiter of this.waiters.values()) waiter.reject(this.ended);
    this.waiters.clear();
  }
}
