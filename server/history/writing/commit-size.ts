// Keeps commits and the catalog in proportion to `maxSize`, which matters in a small store.
import type { HistoryLimits } from "../../config/schema/history.js";
import { BYTES_PER, holdsEvents, TAIL_SHARE } from "../budget.js";
import type { Chunk } from "../format/runs.js";
import type { Series } from "./series.js";

const COMMITS_RECALLED = 64;
/**
 * A stall enlarges this many commits, and the forecast ignores them. Reserving space for another
 * stall would delete as much history again.
 */
const COMMITS_OF_A_STALL = 2;
/** As a part of `maxSize`. More samples than this in one commit are a backlog. */
const LARGEST_BATCH = 1 / 8;

/** What the entries of the series' open chunk take, at most. */
function openBytes({ tier, head }: Series): number {
  const count = head.open?.count ?? 0;
  if (tier === "samples")
    return count * BYTES_PER.sample.noise + (head.open?.runs.length ?? 0) * BYTES_PER.block;
  return count * (holdsEvents(tier) ? BYTES_PER.record.events : BYTES_PER.value);
}

/** The size of the series' tails, including the one that the next commit adds. */
function tailBytes(series: Series): number {
  return openBytes(series) + (series.tails.length + 1) * BYTES_PER.tail;
}

/** If the tails would exceed their share, closes the larger open chunks so that they are sealed. */
export function closeLargestHeads(all: Iterable<Series>, limits: HistoryLimits): void {
  const open = [...all].filter(({ head }) => head.open);
  const budget = TAIL_SHARE * limits.maxSize;
  if (open.reduce((sum, series) => sum + tailBytes(series), 0) <= budget) return;
  for (const series of open) if (tailBytes(series) > budget / open.length) series.head.close();
}

/**
 * Cuts a backlog of samples into batches, oldest first, each with its part of every series. If the
 * backlog were in one file, retention could only delete all of it at once.
 */
export function splitBacklog<Item extends { series: string; chunk: Chunk }>(
  items: readonly Item[],
  { maxSize }: HistoryLimits,
): Item[][] {
  const counts = new Map<string, number>();
  const placed = items.map((item) => {
    const before = counts.get(item.series) ?? 0;
    counts.set(item.series, before + item.chunk.count);
    return { item, before };
  });
  const bytes = BYTES_PER.sample.noise * items.reduce((sum, { chunk }) => sum + chunk.count, 0);
  const parts = Math.ceil(bytes / (LARGEST_BATCH * maxSize));
  const batches = Array.from({ length: parts }, (): Item[] => []);
  for (const { item, before } of placed) {
    batches[Math.floor((parts * before) / (counts.get(item.series) ?? 1))]?.push(item);
  }
  return batches.filter((batch) => batch.length > 0);
}

/** Estimates how much the next commit makes the files grow, unless it follows a stall. */
export class CommitForecast {
  private recent: number[] = [];

  /** `growth` is that of the last commit. */
  next(growth: number, all: Iterable<Series>): number {
    this.recent = [growth, ...this.recent].slice(0, COMMITS_RECALLED);
    const usual = this.recent.toSorted((a, b) => b - a)[COMMITS_OF_A_STALL] ?? 0;
    // All may be sealed at once. A chunk lands in a log and in its file, and its tails in a log.
    let sealing = 0;
    for (const series of all) {
      if (!series.head.open) continue;
      sealing += 2 * (openBytes(series) + BYTES_PER.chunk + BYTES_PER.extent) + tailBytes(series);
    }
    return usual + sealing;
  }
}
