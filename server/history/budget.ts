import type { HistorySettings } from "../config/schema/history.js";
import type { EventSeries } from "./history.js";

/** Each tier has its own files, age limit and share of `maxSize`. */
export const TIERS = [
  "samples",
  "live",
  "thinned",
  "states",
  "events",
  "activity",
  "audit",
  "captures",
] as const;
export type Tier = (typeof TIERS)[number];

/** The part of `maxSize` that a tier is sure of. Room that one leaves unused goes to the others in proportion. */
export const SHARES: Readonly<Record<Tier, number>> = {
  samples: 0.61,
  live: 0.08,
  thinned: 0.15,
  states: 0.04,
  events: 0.04,
  activity: 0.02,
  audit: 0.02,
  captures: 0.04,
};

export const EVENT_TIERS = {
  "#events": "events",
  "#activity": "activity",
  "#audit": "audit",
} as const satisfies Record<EventSeries, Tier>;

const TIERS_OF_EVENTS = new Set<Tier>(Object.values(EVENT_TIERS));

export function holdsEvents(tier: Tier): boolean {
  return TIERS_OF_EVENTS.has(tier);
}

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

/** Bytes on disk, with summaries and SQLite's own overhead. */
const BYTES_PER_SAMPLE = { smooth: 1.0, noise: 2.15 };
const BYTES_PER_BLOCK = 16;
const BYTES_PER_VALUE = 8;
const BYTES_PER_THINNED_VALUE = 14;
const SERIES_PER_INPUT = 4;

/** A record of 700 or 400 bytes of JSON, in a chunk of its own as when they come minutes apart. */
const BYTES_PER_RECORD = { events: 1100, audit: 600 };
const EMPTY_FILE_BYTES = 7000;

/** How many alarms or audit records are kept at the least, whatever else fills the store. */
export function leastRecords(
  tier: keyof typeof BYTES_PER_RECORD,
  settings: HistorySettings,
): number {
  const usable = shareBytes(tier, settings) * (1 - EMPTY_FILE_BYTES / fileSizeLimit(settings));
  return Math.floor(usable / BYTES_PER_RECORD[tier]);
}

/** What one card records. */
export interface Load {
  readonly inputs: number;
  readonly scanRateHz: number;
  readonly liveIntervalMs: number;
}

export interface Lifetimes {
  readonly samplesMs: number;
  /** At the live interval. */
  readonly liveValuesMs: number;
  /** At one a minute. */
  readonly thinnedValuesMs: number;
}

/** How far back history will reach: at least as for `noise`, and about as for `smooth` signals. */
export function estimateLifetimes(
  settings: HistorySettings,
  loads: readonly Load[],
  signals: keyof typeof BYTES_PER_SAMPLE,
): Lifetimes {
  const perMs = { samples: 0, live: 0, thinned: 0 };
  for (const { inputs, scanRateHz, liveIntervalMs } of loads) {
    const scans = scanRateHz / 1000;
    const intervals = Math.min(scans, 1 / liveIntervalMs);
    const minutes = Math.min(intervals, 1 / THINNED_INTERVAL_MS);
    perMs.samples += inputs * (scans * BYTES_PER_SAMPLE[signals] + intervals * BYTES_PER_BLOCK);
    perMs.live += inputs * SERIES_PER_INPUT * intervals * BYTES_PER_VALUE;
    perMs.thinned += inputs * SERIES_PER_INPUT * minutes * BYTES_PER_THINNED_VALUE;
  }
  // A tier whose age limit needs less than its share leaves the rest to those after it.
  const tiers = ["samples", "live", "thinned"] as const;
  const need = (tier: keyof typeof perMs) => perMs[tier] * ageLimitMs(tier, settings);
  const lasts = { samples: 0, live: 0, thinned: 0 };
  let room = settings.maxSize - 2 * fileSizeLimit(settings);
  let shares = SHARES.samples + SHARES.live + SHARES.thinned;
  for (const tier of tiers.toSorted((a, b) => need(a) / SHARES[a] - need(b) / SHARES[b])) {
    const offered = (room * SHARES[tier]) / shares;
    lasts[tier] = Math.min(ageLimitMs(tier, settings), offered / perMs[tier]);
    room -= Math.min(offered, need(tier));
    shares -= SHARES[tier];
  }
  const thinnedValuesMs = Math.min(settings.keepValues, lasts.live + lasts.thinned);
  return { samplesMs: lasts.samples, liveValuesMs: lasts.live, thinnedValuesMs };
}
