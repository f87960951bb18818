// Chooses the file to delete or thin when history is too large.
import type { HistoryLimits } from "../../config/schema/history.js";
import { EMPTY_FILE_BYTES, holdsEvents, shareBytes, SHARES, TIERS, type Tier } from "../budget.js";
import type { Archive } from "../files/archive.js";
import type { SegmentRow } from "../files/catalog.js";

/**
 * As a part of `maxSize`. A larger file of events, as from before `maxSize` was lowered, may always
 * be deleted, or it would displace everything else.
 */
const LARGEST_KEPT_FILE = 1 / 8;

export interface SizedFile {
  readonly row: SegmentRow;
  readonly bytes: number;
}

/** Oldest first. */
export function sizedFiles(archive: Archive): SizedFile[] {
  return [...archive.segments.values()].map((row) => ({ row, bytes: archive.sizeOf(row) }));
}

/** Of all tiers, unless one is given. */
export function bytesOf(files: readonly SizedFile[], tier?: Tier): number {
  return files.reduce((sum, { row, bytes }) => sum + (!tier || row.tier === tier ? bytes : 0), 0);
}

/** The oldest file of the tier that is furthest over its share. */
export function firstToGo(
  files: readonly SizedFile[],
  limits: HistoryLimits,
): SizedFile | undefined {
  const fullness = (tier: Tier) => bytesOf(files, tier) / SHARES[tier];
  for (const tier of TIERS.toSorted((a, b) => fullness(b) - fullness(a))) {
    const [oldest, ...newer] = files.filter(({ row }) => row.tier === tier);
    if (oldest && mayGo(oldest, newer, limits)) return oldest;
  }
  return undefined;
}

/** A tier of events keeps its whole share of records, however many files they are spread over. */
function mayGo(oldest: SizedFile, newer: readonly SizedFile[], limits: HistoryLimits): boolean {
  const { tier } = oldest.row;
  if (!holdsEvents(tier) || oldest.bytes > LARGEST_KEPT_FILE * limits.maxSize) return true;
  return bytesOf(newer) - newer.length * EMPTY_FILE_BYTES >= shareBytes(tier, limits);
}
