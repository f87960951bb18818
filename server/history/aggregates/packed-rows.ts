// Results leave the history thread as columns. As objects, copying them would take longer than
// computing them.
import type { Result } from "./interval.js";

export interface PackedRows {
  /** The number of results in each row. */
  readonly width: number;
  readonly times: BigInt64Array;
  readonly values: Float64Array;
  readonly hasValue: Uint8Array;
  readonly qualities: Uint32Array;
}

export function packRows(rows: readonly Result[][]): PackedRows {
  const width = rows[0]?.length ?? 0;
  const count = width * rows.length;
  const [times, values] = [new BigInt64Array(count), new Float64Array(count)];
  const [hasValue, qualities] = [new Uint8Array(count), new Uint32Array(count)];
  let at = 0;
  for (const row of rows) {
    for (const { time, value, quality } of row) {
      times[at] = time;
      values[at] = value ?? 0;
      hasValue[at] = value === null ? 0 : 1;
      qualities[at++] = quality;
    }
  }
  return { width, times, values, hasValue, qualities };
}

export function unpackRows({ width, times, values, hasValue, qualities }: PackedRows): Result[][] {
  const rows: Result[][] = [];
  for (let start = 0; start < times.length; start += width) {
    const row: Result[] = [];
    for (let at = start; at < start + width; at++) {
      const value = hasValue[at] ? (values[at] ?? 0) : null;
      row.push({ time: times[at] ?? 0n, value, quality: qualities[at] ?? 0 });
    }
    rows.push(row);
  }
  return rows;
}
