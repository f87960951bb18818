import { randomBytes } from "node:crypto";
import type { PagedRead } from "./read.js";

export const TOKEN_BYTES = 16;
/** A read keeps its request's times or filter, so their total size is limited too. */
const MAX_KEPT_BYTES = 1_000_000;

export interface SuspendedRead {
  readonly read: PagedRead;
  readonly nodeId: string;
  /** The type of the variable's values. */
  readonly type?: string | undefined;
  /** Its share of the size of the request that began it. */
  readonly keptBytes: number;
}

/** One session's unfinished reads. Each token is good for one use. */
export class ContinuationPoints {
  // A Map keeps the order of insertion, so the first is the oldest.
  private readonly reads = new Map<string, SuspendedRead>();
  private keptBytes = 0;

  constructor(private readonly capacity: number) {}

  /** Undefined if the token is unknown, used up, or belongs to another node. */
  take(token: Buffer, nodeId: string): SuspendedRead | undefined {
    const key = token.length === TOKEN_BYTES ? token.toString("hex") : "";
    const suspended = this.reads.get(key);
    if (suspended?.nodeId !== nodeId) return undefined;
    this.drop(key, suspended);
    return suspended;
  }

  /**
   * Gives tokens to the unfinished reads of one request, in order, up to the capacity. The
   * continuation points of earlier requests are released to make room, oldest first (Part 4, 7.9).
   */
  issue<Read extends SuspendedRead>(unfinished: readonly Read[]): Map<Read, Buffer> {
    const admitted = unfinished.slice(0, this.capacity);
    if (admitted.length === 0) return new Map();
    for (const { keptBytes } of admitted) this.keptBytes += keptBytes;
    for (const [key, suspended] of this.reads) {
      const hasRoom = this.reads.size + admitted.length <= this.capacity;
      if (hasRoom && this.keptBytes <= MAX_KEPT_BYTES) break;
      this.drop(key, suspended);
    }
    const tokens = new Map(admitted.map((suspended) => [suspended, randomBytes(TOKEN_BYTES)]));
    for (const [{ read, nodeId, type, keptBytes }, token] of tokens) {
      this.reads.set(token.toString("hex"), { read, nodeId, type, keptBytes });
    }
    return tokens;
  }

  private drop(key: string, suspended: SuspendedRead): void {
    this.reads.delete(key);
    this.keptBytes -= suspended.keptBytes;
  }
}
