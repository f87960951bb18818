// A page of history's values, encoded straight from the store's columns.
import { DataType, type TimestampsToReturn } from "node-opcua";
import type { Reading } from "../../common/reading.js";
import type { EntryRun } from "../../history/aggregates/summary.js";
import { DataValueEncoder, mostBytesPerValue } from "./data-value.js";
import { dateTimeOf } from "./date-time.js";

export interface ValueFormat {
  readonly type: "Double" | "Int32" | "Boolean" | "StatusCode";
  readonly timestamps: TimestampsToReturn;
}

/** How many values are sure to fit in some bytes, whatever their type and quality. */
export function valuesFitting(bytes: number, { timestamps }: ValueFormat): number {
  return Math.max(0, Math.floor(bytes / mostBytesPerValue(timestamps)));
}

export class ValueWriter {
  count = 0;
  private readonly encoder: DataValueEncoder;
  private readonly dataType: DataType;

  constructor(
    { type, timestamps }: ValueFormat,
    private readonly capacity: number,
  ) {
    this.dataType = DataType[type];
    this.encoder = new DataValueEncoder(capacity * mostBytesPerValue(timestamps));
    // The server is the source of its values, so the two timestamps are the same.
    this.encoder.useTimestamps(timestamps);
  }

  get room(): number {
    return this.capacity - this.count;
  }

  write({ time, value, quality }: Reading<number>): void {
    this.encoder.scalar(value ?? 0, this.dataType, quality, dateTimeOf(time));
    this.count++;
  }

  /** Writes the first `count` entries of a run. */
  writeRun(run: EntryRun, count: number): void {
    this.encoder.run(run, count, this.dataType, dateTimeOf(run.origin));
    this.count += count;
  }

  page(): { kind: "values"; count: number; bytes: Uint8Array } {
    return { kind: "values", count: this.count, bytes: this.encoder.bytes };
  }
}
