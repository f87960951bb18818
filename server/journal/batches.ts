// Reads the batches back from the journal.
import { UserError } from "../common/errors.js";
import { isoFromTicks, type Ticks } from "../common/time.js";
import type { HistoryReader } from "../history/history.js";
import { batchOf, type Batch } from "./batch-events.js";
import { eventsIn } from "./reading.js";

export type { Batch };

const MOST_NAMED = 5;

type Store = Pick<HistoryReader, "readEvents">;

export interface BatchRange {
  readonly from?: Ticks | undefined;
  readonly to?: Ticks | undefined;
  readonly limit: number;
}

/**
 * The batches that overlap the range, newest first. For the next page, give the last one's `from`
 * as `to`.
 */
export async function readBatches(store: Store, { from, to, limit }: BatchRange): Promise<Batch[]> {
  const found: Batch[] = [];
  for await (const batch of batchesBefore(store, to)) {
    if (from !== undefined && batch.to !== undefined && batch.to <= from) {
      // The clock was set back during this batch, so the batches after it have earlier times.
      if (batch.to < batch.from) continue;
      break;
    }
    if (found.length >= limit || found.push(batch) >= limit) break;
  }
  return found;
}

/** By its name, or else by its number or as `last`. `#7` is number 7, whatever the names are. */
export async function findBatch(store: Store, given: string): Promise<Batch> {
  const wanted = given.trim();
  const number = Number(/^#?(\d+)$/.exec(wanted)?.[1]);
  const named: Batch[] = [];
  let [newest, numbered]: [Batch?, Batch?] = [];
  for await (const batch of batchesBefore(store, undefined)) {
    // Compare numbers, not times, since the clock may have been set back.
    if (batch.number > (newest?.number ?? 0)) newest = batch;
    if (batch.number === number) numbered ??= batch;
    if (numbered && wanted.startsWith("#")) return numbered;
    if (batch.name === wanted && named.push(batch) > MOST_NAMED) break;
  }
  if (named.length > 1) throw ambiguous(wanted, named);
  const found = named[0] ?? (wanted === "last" ? newest : numbered);
  if (found) return found;
  const hint = newest
    ? `Give a name, a number or last. The newest is ${newest.number}, ${JSON.stringify(newest.name)}.`
    : "It has no batches at all. To begin one, write a name to Server.Batch.Name.";
  throw new UserError(`History holds no batch ${JSON.stringify(given)}. ${hint}`, 2);
}

function ambiguous(name: string, named: readonly Batch[]): UserError {
  const listed = named
    .slice(0, MOST_NAMED)
    .map(({ number, from }) => `"#${number}" from ${isoFromTicks(from).slice(0, 19)}Z`);
  const more = named.length > MOST_NAMED ? ", or an older one" : "";
  return new UserError(
    `Several batches are named ${JSON.stringify(name)}. Give a number in place of the name, with its quotes: ${listed.join(", ")}${more}.`,
    2,
  );
}

/** The batches that began before `end`, newest first. */
async function* batchesBefore(store: Store, end: Ticks | undefined): AsyncGenerator<Batch> {
  const to = end === undefined ? undefined : await pastBatchAt(store, end);
  const seen = new Set<string>();
  let later: Batch | undefined;
  for await (const record of eventsIn(store, "#batches", { to, newestFirst: true })) {
    const recorded = batchOf(record);
    const key = `${recorded.number} ${recorded.from}`;
    if (seen.has(key)) continue;
    seen.add(key);
    // If the record of a batch's end was lost in a crash, the start of the next batch is its end.
    const next = later && later.number > recorded.number ? later : undefined;
    const batch = { ...recorded, to: recorded.to ?? next?.from };
    later = batch;
    if (end === undefined || batch.from < end) yield batch;
  }
}

/** A time after the last record of the batch that ran at `time`. */
async function pastBatchAt(store: Store, time: Ticks): Promise<Ticks | undefined> {
  for await (const record of eventsIn(store, "#batches", { from: time })) {
    if (batchOf(record).from >= time) return record.time + 1n;
  }
  return undefined;
}
