import type { Ticks } from "../common/time.js";

export interface Sink {
  /** The caller may use the bytes again as soon as this returns. */
  append(bytes: Uint8Array): void;
  overwriteStart(bytes: Uint8Array): void;
}

/** Receives an export's bytes, progress and warnings. Any call may throw to end the export. */
export interface Output extends Sink {
  /** The part that is done, from 0 to 1. Every long loop calls this often. */
  progress(part: number): void;
  warn(message: string): void;
  /** A time as the file writes it, for a message. */
  readonly timeText: (time: Ticks) => string;
}

export interface Exported {
  /** Rows or frames. */
  readonly count: number;
  /** Gaps, or for intervals the rows that a gap touches. Absent where no gap can occur. */
  readonly gaps?: number;
}

/** How far a time lies from `first` to `last`, from 0 to 1. */
export function partOf(time: Ticks, first: Ticks, last: Ticks): number {
  return last > first ? Math.min(1, Math.max(0, Number(time - first) / Number(last - first))) : 0;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
