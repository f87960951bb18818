// How long history lasts under given settings. The figures are what `check` promises.
import type { HistoryLimits } from "../config/schema/history.js";
import {
  ageLimitMs,
  BYTES_PER,
  CHUNK_LIMITS,
  COMMIT_INTERVAL_MS,
  EMPTY_FILE_BYTES,
  FILES_PER_AGE_LIMIT,
  fileSizeLimit,
  LARGEST_LIVE_FILE,
  mostRuns,
  shareBytes,
  SHARES,
  TAIL_SHARE,
  THINNED_INTERVAL_MS,
} from "./budget.js";

const LIVE_SERIES_PER_INPUT = 4;
/** A card's lines, words and outputs, and its part of the events. */
const OTHER_SERIES_PER_CARD = 50;
/** With less room in the catalog for each series, chunks are so short that overhead outweighs data. */
const LEAST_TAIL_BYTES = 1200;
/** History should hold twice the samples of the longest stall that the card's ring can buffer. */
const LEAST_SAMPLES_MS = 60_000;
/** The part of a small `maxSize` that is left for samples after the overhead. */
const SURE_SAMPLE_SHARE = 0.4;
const STEADY_TIERS = ["samples", "live", "thinned"] as const;
const STEADY_SHARE = SHARES.samples + SHARES.live + SHARES.thinned;

type Signals = keyof typeof BYTES_PER.sample;
type Rates = Record<(typeof STEADY_TIERS)[number], number>;

/** How many alarms or audit records are kept at the least, whatever else fills the store. */
export function leastRecords(tier: keyof typeof BYTES_PER.record, limits: HistoryLimits): number {
  const usable = shareBytes(tier, limits) * (1 - EMPTY_FILE_BYTES / fileSizeLimit(limits));
  return Math.floor(usable / BYTES_PER.record[tier]);
}

/** What one card records. With no inputs, it is what the formulas that follow no input record. */
export interface Load {
  readonly inputs: number;
  readonly scanRateHz: number;
  readonly liveIntervalMs: number;
  /** The calculated signals that have a value for each live interval. */
  readonly calculated?: number;
  /** The calculated signals and interlocks that store a value for each change. */
  readonly states?: number;
}

export interface Lifetimes {
  readonly samplesMs: number;
  /** At the live interval. */
  readonly liveValuesMs: number;
  /** At one a minute. */
  readonly thinnedValuesMs: number;
}

function liveSeriesOf({ inputs, calculated = 0 }: Load): number {
  return inputs * LIVE_SERIES_PER_INPUT + calculated;
}

function seriesCount(loads: readonly Load[]): number {
  return loads.reduce((sum, load) => {
    const { inputs, states = 0 } = load;
    return sum + inputs + liveSeriesOf(load) + states + (inputs > 0 ? OTHER_SERIES_PER_CARD : 0);
  }, 0);
}

/** A group of series that are alike. `bytes` and `chunks` are per series and per millisecond. */
interface Flow {
  readonly series: number;
  readonly bytes: number;
  readonly chunks: number;
}

function flowsOf(load: Load, limits: HistoryLimits, signals: Signals, tailRoom: number) {
  const scans = load.scanRateHz / 1000;
  const intervals = Math.min(scans, 1 / load.liveIntervalMs);
  const commits = Math.min(intervals, 1 / COMMIT_INTERVAL_MS);
  const blockBytes = (signals: Signals) =>
    scans * BYTES_PER.sample[signals] + intervals * BYTES_PER.block;
  /** A chunk ends when it is full or old, or when its tails outgrow their room. */
  const chunks = (tier: keyof Rates, bytes: number, entries: number) =>
    Math.max(
      entries,
      intervals / mostRuns(limits),
      1 / Math.min(CHUNK_LIMITS.openMs, ageLimitMs(tier, limits) / FILES_PER_AGE_LIMIT),
      Math.min(commits, (bytes + commits * BYTES_PER.tail) / tailRoom),
    );
  const valueBytes = intervals * BYTES_PER.value;
  return {
    samples: {
      series: load.inputs,
      bytes: blockBytes(signals),
      chunks: chunks("samples", blockBytes("noise"), scans / CHUNK_LIMITS.samples),
    },
    live: {
      series: liveSeriesOf(load),
      bytes: valueBytes,
      chunks: chunks("live", valueBytes, 0),
    },
    minutes: Math.min(intervals, 1 / THINNED_INTERVAL_MS),
  };
}

/** The bytes that a tier takes in a millisecond, and how many files of `fileBytes` it begins. */
function tierRate(flows: readonly Flow[], fileBytes: number): { bytes: number; files: number } {
  const sum = (of: (flow: Flow) => number) =>
    flows.reduce((total, flow) => total + flow.series * of(flow), 0);
  const content = sum(({ bytes, chunks }) => bytes + chunks * BYTES_PER.chunk);
  // A file may outgrow its limit, but takes at least a chunk of each series before it does.
  const mostChunks = Math.max(...flows.map(({ series, chunks }) => (series > 0 ? chunks : 0)));
  const files = Math.min(content / fileBytes, mostChunks);
  const extents = sum(({ chunks }) => Math.min(chunks, files));
  return { bytes: content + extents * BYTES_PER.extent + files * EMPTY_FILE_BYTES, files };
}

function ratesOf(limits: HistoryLimits, loads: readonly Load[], signals: Signals): Rates {
  const tailRoom = (TAIL_SHARE * limits.maxSize) / seriesCount(loads);
  const flows = loads.map((load) => flowsOf(load, limits, signals, tailRoom));
  const fileBytes = fileSizeLimit(limits);
  const samples = tierRate(
    flows.map(({ samples }) => samples),
    fileBytes,
  );
  const live = tierRate(
    flows.map(({ live }) => live),
    Math.min(fileBytes, LARGEST_LIVE_FILE),
  );
  // Each file of live values leaves a chunk of each series, with at least one value.
  const thinnedFlows = flows.map(({ live: { series, chunks }, minutes }) => {
    const thinned = Math.min(chunks, live.files);
    return { series, bytes: (minutes + thinned) * BYTES_PER.thinnedValue, chunks: thinned };
  });
  return {
    samples: samples.bytes,
    live: live.bytes,
    thinned: tierRate(thinnedFlows, fileBytes).bytes,
  };
}

/** The space for segment files, after the catalog, the logs and the reserve for the next commit. */
function roomForFiles(limits: HistoryLimits, loads: readonly Load[], rates: Rates): number {
  const fullChunks = seriesCount(loads) * CHUNK_LIMITS.entries * BYTES_PER.tail;
  const tails = Math.min(TAIL_SHARE * limits.maxSize, fullChunks);
  const commit = (rates.samples + rates.live) * COMMIT_INTERVAL_MS;
  const logs = Math.min(2 * fileSizeLimit(limits), 8e6);
  // The tails need their own space, and sealing them may briefly need four times as much again.
  return Math.max(0, limits.maxSize - 2 * fileSizeLimit(limits) - logs - 5 * (tails + commit));
}

/**
 * How far back history will reach. `noise` gives the worst case, with events, lines and captures
 * filling their shares. `smooth` gives the usual case, with few of those.
 */
export function estimateLifetimes(
  limits: HistoryLimits,
  loads: readonly Load[],
  signals: Signals,
): Lifetimes {
  const rates = ratesOf(limits, loads, signals);
  // Each tier of events keeps its share of `maxSize`, plus one file.
  const others = (1 - STEADY_SHARE) * limits.maxSize + 3 * fileSizeLimit(limits);
  let room = Math.max(0, roomForFiles(limits, loads, rates) - (signals === "noise" ? others : 0));
  // A tier whose age limit needs less than its share leaves the rest to those after it.
  const need = (tier: keyof Rates) =>
    rates[tier] * ageLimitMs(tier, limits) * (1 + 1 / FILES_PER_AGE_LIMIT);
  const lasts = { samples: 0, live: 0, thinned: 0 };
  let shares = STEADY_SHARE;
  for (const tier of STEADY_TIERS.toSorted((a, b) => need(a) / SHARES[a] - need(b) / SHARES[b])) {
    const offered = (room * SHARES[tier]) / shares;
    lasts[tier] = Math.min(ageLimitMs(tier, limits), offered / rates[tier]);
    room -= Math.min(offered, need(tier));
    shares -= SHARES[tier];
  }
  const thinnedValuesMs = Math.min(limits.keepValues, lasts.live + lasts.thinned);
  return { samplesMs: lasts.samples, liveValuesMs: lasts.live, thinnedValuesMs };
}

/** The least `maxSize` that suits these cards, in whole megabytes. */
export function leastSize(loads: readonly Load[]): number {
  const samplesPerMs = loads.reduce((sum, load) => sum + (load.inputs * load.scanRateHz) / 1000, 0);
  const forSamples = (samplesPerMs * BYTES_PER.sample.noise * LEAST_SAMPLES_MS) / SURE_SAMPLE_SHARE;
  const forCatalog = (seriesCount(loads) * LEAST_TAIL_BYTES) / TAIL_SHARE;
  return 1e6 * Math.ceil(Math.max(forSamples, forCatalog) / 1e6);
}
