import type { HistorySettings } from "../config/schema/history.js";
import type { EventSeries } from "./history.js";

/** A tier is one kind of stored data. Each has its own files, age limit and share of `maxSize`. */
export const TIERS = [
  "samples",
  "live",
  "thinned",
  "states",
  "events",
  "activity",
  "audit",
  "batches",
  "captures",
] as const;
export type Tier = (typeof TIERS)[number];

/** Each tier's guaranteed part of `maxSize`. Unused space goes to the other tiers in proportion. */
export const SHARES: Readonly<Record<Tier, number>> = {
  samples: 0.6,
  live: 0.08,
  thinned: 0.15,
  states: 0.04,
  events: 0.04,
  activity: 0.02,
  audit: 0.02,
  batches: 0.01,
  captures: 0.04,
};

export const EVENT_TIERS = {
  "#events": "events",
  "#activity": "activity",
  "#audit": "audit",
  "#batches": "batches",
} as const satisfies Record<EventSeries, Tier>;

const TIERS_OF_EVENTS = new Set<Tier>(Object.values(EVENT_TIERS));

export function holdsEvents(tier: Tier): boolean {
  return TIERS_OF_EVENTS.has(tier);
}

/** What each tier holds, in a message. */
export const TIER_CONTENTS: Readonly<Record<Tier, string>> = {
  samples: "samples",
  live: "live values",
  thinned: "thinned values",
  states: "states of lines and outputs",
  events: "alarms",
  activity: "routine events",
  audit: "audit records",
  batches: "batch records",
  captures: "captures",
};

export function shareBytes(tier: Tier, { maxSize }: HistorySettings): number {
  return SHARES[tier] * maxSize;
}

export const THINNED_INTERVAL_MS = 60_000;

export function ageLimitMs(tier: Tier, settings: HistorySettings): number {
  if (tier === "samples") return settings.keepSamples;
  if (tier === "captures") return settings.keepCaptures;
  return tier === "live" ? Math.min(settings.thinAfter, settings.keepValues) : settings.keepValues;
}

/** Retention drops whole files, so this is also the step in which disk use falls. */
export function fileSizeLimit({ maxSize }: HistorySettings): number {
  return Math.min(maxSize / 64, 4e9);
}

/** A file covers at most 1/16 of its tier's age limit, so data outlives the limit by up to that. */
export const FILES_PER_AGE_LIMIT = 16;
/** A file of live values is thinned series by series, each in one go. */
export const LARGEST_LIVE_FILE = 64e6;
export const EMPTY_FILE_BYTES = 7000;

/** This, a live interval and the time of a commit add up to the 1 s that a crash may lose. */
export const COMMIT_INTERVAL_MS = 400;
/** The part of `maxSize` that the catalog may take for entries that are not yet sealed. */
export const TAIL_SHARE = 1 / 16;
/** Larger chunks pack better; smaller ones leave less to decode at the edges of an interval. */
export const CHUNK_LIMITS = { samples: 8000, entries: 512, events: 64, openMs: 600_000 } as const;

/** The most runs in a chunk. Tails are larger than chunks, so a small `maxSize` allows fewer. */
export function mostRuns({ maxSize }: HistorySettings): number {
  return Math.min(CHUNK_LIMITS.entries, Math.ceil(maxSize / 32_000));
}

/** On disk, with SQLite's own overhead. */
export const BYTES_PER = {
  sample: { smooth: 1.0, noise: 2.15 },
  block: 16,
  value: 8,
  thinnedValue: 11,
  /**
   * An alarm has 700 bytes of JSON, and an audit record 400. Each is assumed to have a chunk of its
   * own, as when they come minutes apart.
   */
  record: { events: 1100, audit: 600 },
  /** The overhead of a tail (one row), a chunk (header, summaries) and an extent (three rows). */
  tail: 70,
  chunk: 300,
  extent: 200,
} as const;
