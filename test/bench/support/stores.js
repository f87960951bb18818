// Long histories of one input, written by the product's own store.
import { existsSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { historySchema } from "../../../dist/config/schema/history.js";
import { historyFolder } from "../../../dist/history/files/folder.js";
import { Store } from "../../../dist/history/store.js";

export const SERIES = "Card0.AI.02.Sample";
export const LIVE_SERIES = "Card0.AI.02.Value";
export const RATE_HZ = 6250;
export const TICKS_PER_SAMPLE = 1600;
export const START = new Date("2025-01-01T00:00:00Z");
export const DAY_SECONDS = 86_400;
export const YEAR_SECONDS = 365 * DAY_SECONDS;
export const VOLTS_PER_CODE = 10 / 32_768;

/** As acquisition delivers them: 50 ms at a time. */
const SAMPLES_PER_BLOCK = 312;
const BLOCKS_PER_COMMIT = 2000;
const VALUES_PER_COMMIT = 600_000;
/** Live values are thinned after 30 days. */
const UNTHINNED_FROM_MS = (YEAR_SECONDS - 29 * DAY_SECONDS) * 1000;

/** 5 V at 50 Hz with a few codes of noise. The pattern repeats after 160 s. */
const PATTERN = new Int16Array(1_000_000);
for (let index = 0, seed = 9111; index < PATTERN.length; index++) {
  seed = (seed * 48_271) % 2_147_483_647;
  const sine = Math.sin((2 * Math.PI * 50 * index) / RATE_HZ);
  PATTERN[index] = Math.round(16_384 * sine) + (seed % 9) - 4;
}

const codeAt = (index) => PATTERN[index % PATTERN.length];
export const voltsAt = (index) => codeAt(index) * VOLTS_PER_CODE;

export function firstSeconds(seconds) {
  return { startTime: START, endTime: new Date(START.getTime() + seconds * 1000) };
}

/** A data folder below `parent` with that much history. One that is there already is reused. */
export function dataFolderWith(seconds, parent) {
  const folder = path.resolve(parent, `history-${seconds}s`);
  return madeOnce(folder, (history) => fillSamples(history, seconds * RATE_HZ));
}

/** The same with a year of the input's live values, which retention has thinned as they aged. */
export function dataFolderWithYear(parent) {
  return madeOnce(path.resolve(parent, "history-year"), fillYear);
}

function madeOnce(folder, fill) {
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  fill(historyFolder(draft));
  renameSync(draft, folder);
  return folder;
}

function fillSamples(folder, samples) {
  const pacing = { origin: BigInt(START.getTime()) * 10_000n, period: TICKS_PER_SAMPLE };
  const timeOf = (index) => pacing.origin + BigInt(index * TICKS_PER_SAMPLE);
  const conversion = { bits: 16, gain: 1, unit: "V" };
  const store = new Store({ folder, settings: historySchema.parse({}) }, pacing.origin);
  for (let first = 0, blocks = 1; first < samples; first += SAMPLES_PER_BLOCK, blocks++) {
    const codes = new Int16Array(Math.min(SAMPLES_PER_BLOCK, samples - first));
    for (let index = 0; index < codes.length; index++) codes[index] = codeAt(first + index);
    const block = { pacing, first, stride: 1, codes };
    store.record({ kind: "samples", series: SERIES, block, conversion, junction: NaN });
    if (blocks % BLOCKS_PER_COMMIT === 0) store.tidy(store.commit(timeOf(first)));
  }
  store.close(timeOf(samples));
}

/** A daily swing with noise. Those that would be thinned anyway come only once a minute. */
export function* liveValues(fromMs, toMs) {
  const stepAt = (ms) => (ms < UNTHINNED_FROM_MS ? 60_000 : 100);
  const first = Math.ceil(fromMs / stepAt(fromMs)) * stepAt(fromMs);
  for (let ms = first; ms < toMs; ms += stepAt(ms)) {
    const swing = 5 * Math.sin((2 * Math.PI * ms) / (1000 * DAY_SECONDS));
    yield { ms, value: swing + voltsAt(ms / 100) / 1000 };
  }
}

function fillYear(folder) {
  let milliseconds = 0;
  const uptime = () => ({ boot: "a year", milliseconds });
  const now = () => BigInt(START.getTime() + milliseconds) * 10_000n;
  const store = new Store({ folder, settings: historySchema.parse({}), uptime }, now());
  let [count, committedMs] = [0, 0];
  for (const { ms, value } of liveValues(0, YEAR_SECONDS * 1000)) {
    milliseconds = ms;
    const reading = { time: now(), value, quality: 0 };
    store.record({ kind: "value", series: LIVE_SERIES, thinning: "mean", ...reading });
    if (++count < VALUES_PER_COMMIT && ms - committedMs < DAY_SECONDS * 1000) continue;
    store.tidy(store.commit(now()));
    [count, committedMs] = [0, ms];
  }
  store.close(now());
}
