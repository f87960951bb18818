import { isGood } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import { AGGREGATES, type Aggregate, type AggregateName } from "./catalog.js";
import { Interval, resultOfBound, type Result } from "./interval.js";
import { TREND_AGGREGATES, type TrendAggregateName } from "./of-trends.js";
import { PieceReader } from "./piece-reader.js";
import { Signal, type Interpretation, type SummaryReader } from "./signal.js";
import { Status } from "./status.js";

export type { SummaryReader } from "./signal.js";

interface Limited extends Interpretation {
  /** The most rows to compute. */
  readonly limit: number;
}

/** Aggregates over consecutive intervals. An end before the start runs backwards. */
export interface ProcessedQuery extends Limited {
  readonly kind: "processed";
  /** Several aggregates of the same intervals cost little more than one. */
  readonly aggregates: readonly (AggregateName | TrendAggregateName)[];
  readonly start: Ticks;
  readonly end: Ticks;
  /** The width of an interval; 0 for one that spans the range. */
  readonly interval: Ticks;
}

/** The value at each of some times: the entry there, or else a bounding value. */
export interface AtTimeQuery extends Limited {
  readonly kind: "atTime";
  readonly times: BigInt64Array;
  readonly useSimpleBounds: boolean;
}

export type Query = ProcessedQuery | AtTimeQuery;

/** The first rows of what a query asks for, and at least one. `remainderOf` gives the rest. */
export interface Answer {
  /** For each interval, the result of each aggregate; or for each time, its one value. */
  readonly rows: Result[][];
}

const ALL_AGGREGATES = { ...AGGREGATES, ...TREND_AGGREGATES };

/** A query returns its rows so far after this long, so that other reads are not kept waiting. */
const SLICE_MS = 8;
const SLICE_ROWS = 2000;
/** The intervals that are summed up in one pass, during which recording has to wait. */
const BATCH_ROWS = 125;

export function runQuery(reader: SummaryReader, query: Query): Answer {
  const deadline = performance.now() + SLICE_MS;
  if (query.kind === "atTime") {
    return { rows: rowsUntil(deadline, valuesAt(new Signal(reader, query), query)) };
  }
  const pieces = new PieceReader(reader);
  const signal = new Signal(pieces, query);
  const aggregates: Aggregate[] = query.aggregates.map((name) => ALL_AGGREGATES[name]);
  const withAreas = aggregates.some(({ uses }) => uses === "areas");
  const withBounds = aggregates.some(({ uses }) => uses !== "entries");
  const rows: Result[][] = [];
  for (const batch of batchesOf(signal, query)) {
    pieces.cutAt({ times: cutsOf(batch, withBounds), withAreas });
    // The costly pass is done, so give its rows a new deadline instead of wasting it.
    const computed = rowsUntil(performance.now() + SLICE_MS, rowsOf(batch, aggregates));
    rows.push(...computed);
    if (computed.length < batch.length || performance.now() > deadline) break;
  }
  return { rows };
}

function rowsUntil(deadline: number, source: Iterable<Result[]>): Result[][] {
  const rows: Result[][] = [];
  for (const row of source) {
    rows.push(row);
    if (performance.now() > deadline) break;
  }
  return rows;
}

/** What is left of a query after some rows, whatever its limit; undefined if nothing is. */
export function remainderOf<Q extends Query>(query: Q, rows: number): Q | undefined {
  if (query.kind === "atTime") {
    return rows < query.times.length ? { ...query, times: query.times.subarray(rows) } : undefined;
  }
  const { start, end, interval } = query;
  const span = end > start ? end - start : start - end;
  const done = BigInt(rows) * (interval === 0n ? span : interval);
  return done < span ? { ...query, start: end > start ? start + done : start - done } : undefined;
}

/** Asks for slice after slice, until the query or its limit is used up, or `isLate` says so. */
export async function collectRows(
  ask: (query: Query) => Promise<Answer>,
  query: Query,
  isLate: () => boolean = () => false,
): Promise<Result[][]> {
  const rows: Result[][] = [];
  while (rows.length < query.limit && !isLate()) {
    const rest = remainderOf(query, rows.length);
    if (!rest) break;
    const limit = Math.min(query.limit - rows.length, SLICE_ROWS);
    // Copy the times: sending a view to the history thread would clone its whole buffer.
    const slice = rest.kind === "atTime" ? { ...rest, times: rest.times.slice(0, limit) } : rest;
    rows.push(...(await ask({ ...slice, limit })).rows);
  }
  return rows;
}

function* valuesAt(signal: Signal, query: AtTimeQuery): Generator<Result[]> {
  for (const time of query.times.subarray(0, query.limit)) {
    const entry = signal.entryHolding(time);
    if (entry?.time === time) yield [entry];
    else {
      const bound = query.useSimpleBounds
        ? signal.simpleBound(time)
        : signal.interpolatedBound(time);
      const result = resultOfBound(bound);
      const mixesUnits = !signal.stepped && signal.reader.mixesUnits?.(time, time, "sloped");
      yield doubtIfMixed(signal, [mixesUnits ? doubted(result) : result], time, time + 1n);
    }
  }
}

function* batchesOf(signal: Signal, query: ProcessedQuery): Generator<Interval[]> {
  const direction = query.end > query.start ? 1n : -1n;
  let batch: Interval[] = [];
  let start = query.start;
  for (let count = 0; count < query.limit && start !== query.end; count++) {
    const left = (query.end - start) * direction;
    const isShort = left < query.interval;
    const end = isShort || query.interval === 0n ? query.end : start + query.interval * direction;
    if (batch.push(new Interval(signal, start, end, isShort)) === BATCH_ROWS) {
      yield batch;
      batch = [];
    }
    start = end;
  }
  if (batch.length > 0) yield batch;
}

function cutsOf(batch: readonly Interval[], withBounds: boolean): BigInt64Array {
  const cuts = new Set<Ticks>();
  for (const { from, to, early, late } of batch) {
    cuts.add(from).add(to);
    // A bound looks at the entries on both sides of an edge, and at any that lies right on it.
    if (withBounds) for (const edge of [early, late]) cuts.add(edge).add(edge + 1n);
  }
  return BigInt64Array.from(cuts).sort();
}

function* rowsOf(batch: readonly Interval[], aggregates: Aggregate[]): Generator<Result[]> {
  for (const interval of batch) {
    const row = aggregates.map((aggregate) => {
      const isOutside = interval.isBeforeData || (interval.isAfterData && !aggregate.extrapolates);
      if (isOutside) return interval.noData();
      const result = aggregate.compute(interval);
      return mixesUnits(interval, aggregate) ? doubted(result) : result;
    });
    yield doubtIfMixed(interval.signal, row, interval.early, interval.late);
  }
}

/**
 * Makes results Uncertain where timestamps overlap because the clock was set back. A value that is
 * computed from both recording periods is one that the signal never had.
 */
function doubtIfMixed(
  { stepped, reader }: Signal,
  row: Result[],
  from: Ticks,
  to: Ticks,
): Result[] {
  if (stepped || !reader.isPassedTwice?.(from, to)) return row;
  return row.map(doubted);
}

/** A count, a duration or a quality is the same in any unit. */
function mixesUnits(interval: Interval, { type, takesBoolean, uses }: Aggregate): boolean {
  if (takesBoolean && type !== "source") return false;
  const { signal, from, to, early, late } = interval;
  if (uses === "entries") return signal.reader.mixesUnits?.(from, to, "entries") ?? false;
  return signal.reader.mixesUnits?.(early, late, signal.stepped ? "stepped" : "sloped") ?? false;
}

function doubted(result: Result): Result {
  const { quality } = result;
  return isGood(quality) ? { ...result, quality: Status.subNormal | quality } : result;
}
