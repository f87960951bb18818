// Long histories of one input at 6,250 Hz, written by the product's own store.
import { existsSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { historySchema } from "../../../dist/config/schema/history.js";
import { historyFolder } from "../../../dist/history/files/folder.js";
import { Store } from "../../../dist/history/store.js";

export const SERIES = "Card0.AI.02.Sample";
export const RATE_HZ = 6250;
export const TICKS_PER_SAMPLE = 1600;
export const START = new Date("2025-01-01T00:00:00Z");
export const DAY_SECONDS = 86_400;
export const VOLTS_PER_CODE = 10 / 32_768;

/** As acquisition delivers them: 50 ms at a time. */
const SAMPLES_PER_BLOCK = 312;
const BLOCKS_PER_COMMIT = 2000;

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
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  fill(historyFolder(draft), seconds * RATE_HZ);
  renameSync(draft, folder);
  return folder;
}

function fill(folder, samples) {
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
