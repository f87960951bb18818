// The history thread. Only this thread waits for the disk, and it puts recording before any read.
import {
  parentPort,
  receiveMessageOnPort,
  workerData,
  type MessagePort,
} from "node:worker_threads";
import { LEAST_DISCARDED_BYTES } from "../common/discard.js";
import { messageOf, UserError } from "../common/errors.js";
import type { Ticks } from "../common/time.js";
import type { HistorySettings } from "../config/schema/history.js";
import { BatchReader } from "./batch.js";
import type { BlockPage, Page } from "./history.js";
import { OPENING, type Reply, type Request, type WorkerOptions } from "./protocol.js";
import { Store } from "./store.js";

type Query = Extract<Request, { kind: "query" }>;
type Commit = Extract<Request, { kind: "commit" | "close" }>;

const YIELD_INTERVAL_MS = 50;

class Dispatcher {
  private readonly queries: Query[] = [];
  private readonly batches = new BatchReader();
  private commits: Commit[] = [];
  private closing: Commit | undefined;
  private untidyBytes: number | undefined;
  private lastCatchUp = 0;
  /**
   * The time of the last request. A commit uses this, because its own time may be from before a
   * jump of the clock, while later entries are from after the jump.
   */
  private now: Ticks = 0n;

  constructor(
    private readonly port: MessagePort,
    private readonly store: Store,
  ) {}

  /** Works until nothing is left to do. */
  serve(request: Request): void {
    this.accept(request);
    for (;;) {
      this.catchUp(true);
      const query = this.queries.shift();
      if (!query) break;
      this.answer(query);
    }
    if (!this.closing) return;
    this.store.close(this.closing.now);
    this.reply({ id: this.closing.id, result: this.store.report() });
    this.port.close();
  }

  private accept(request: Request): void {
    this.now = request.now;
    if (request.kind === "record")
      for (const entry of this.batches.read(request.batch)) this.store.record(entry);
    else if (request.kind === "query") this.queries.push(request);
    else if (request.kind === "limits") this.store.changeLimits(request.settings);
    else if (request.kind === "checkLimits") this.checkLimits(request.id, request.settings);
    else if (request.kind === "close") this.closing = request;
    else this.commits.push(request);
  }

  /** Handles all waiting messages. One commit answers all the requests for a commit among them. */
  private catchUp(mayTidy: boolean): void {
    for (let next; (next = receiveMessageOnPort(this.port));) this.accept(next.message as Request);
    const latest = this.commits.at(-1);
    if (latest) {
      const bytes = this.store.commit(this.now, false, latest.knownUntil);
      this.untidyBytes = Math.max(this.untidyBytes ?? 0, bytes);
    }
    if (mayTidy && this.untidyBytes !== undefined) {
      this.store.tidy(this.untidyBytes);
      this.untidyBytes = undefined;
    }
    for (const { id } of this.commits) this.reply({ id, result: this.store.report() });
    this.commits = [];
    this.lastCatchUp = performance.now();
  }

  private answer({ id, method, parameters }: Query): void {
    const yieldToRecording = () => {
      if (performance.now() - this.lastCatchUp > YIELD_INTERVAL_MS) this.catchUp(false);
    };
    try {
      this.store.advance(this.now);
      const result = this.store.query(
        (queries) => Reflect.apply(queries[method].bind(queries), undefined, parameters) as unknown,
        yieldToRecording,
      );
      this.port.postMessage({ id, result } satisfies Reply, buffersOf(method, result));
    } catch (error) {
      this.reply(failure(id, error));
    }
  }

  private checkLimits(id: number, settings: HistorySettings): void {
    try {
      this.reply({ id, result: this.store.problemsWith(settings) });
    } catch (error) {
      this.reply(failure(id, error));
    }
  }

  private reply(reply: Reply): void {
    this.port.postMessage(reply);
  }
}

/** The buffers of a result that are transferred to the main thread instead of being copied. */
function buffersOf(method: Query["method"], result: unknown): ArrayBuffer[] {
  if (method === "read") return [(result as Page).offsets.buffer as ArrayBuffer];
  if (method !== "readBlocks") return [];
  const buffers = (result as BlockPage).blocks.flatMap(({ value }) => value?.buffer ?? []);
  return buffers.filter(({ byteLength }) => byteLength >= LEAST_DISCARDED_BYTES) as ArrayBuffer[];
}

function failure(id: number, error: unknown): Reply {
  return { id, error: messageOf(error), isUserError: error instanceof UserError };
}

export function serveStore(port: MessagePort, options: WorkerOptions): void {
  try {
    const store = new Store(options, options.now);
    const dispatcher = new Dispatcher(port, store);
    port.on("message", (request: Request) => dispatcher.serve(request));
    port.postMessage({ id: OPENING, result: store.report() } satisfies Reply);
  } catch (error) {
    port.postMessage(failure(OPENING, error));
  }
}

if (parentPort) serveStore(parentPort, workerData as WorkerOptions);
