// A store with a seeded past: gaps, changes of unit, a tag that moves, and clipped and failed values.
// Its first era is thinned and has lost its samples. Its second is whole.
import { Quality } from "../../server/common/quality.js";
import type { Ticks } from "../../server/common/time.js";
import { formulaSeries } from "../../server/history/tag-series.js";
import type { Conversion } from "../../server/signals/conversion.js";
import { SECOND, seeded, START, StoreRig, VOLTS } from "../history/store-rig.js";
import { simulatedCard } from "../support/server.js";

const STEP = 2n * SECOND;
const STEPS_PER_ERA = 180;
const INPUTS = [0, 1, 2, 3];
const SCANS_PER_STEP = 10;
export const SCAN = STEP / BigInt(SCANS_PER_STEP);
export const SECOND_ERA = START + BigInt(STEPS_PER_ERA + 15) * STEP;
export const END = SECOND_ERA + BigInt(STEPS_PER_ERA) * STEP;
const DAY_MS = 86_400_000;
const [ZONE, HOT] = [formulaSeries("Zone", "input"), formulaSeries("Hot", "line")];
const STATES = ["Card0.DO.01", "Card0.DI.02", "Card0.AO.Value", HOT];
const PERCENT: Conversion = {
  ...VOLTS,
  unit: "%",
  scale: { kind: "linear", volts: [0, 10], to: [0, 100] },
};

export const PLANT = {
  cards: [
    simulatedCard({
      inputs: [{ input: 1, tag: "TT-1" }],
      digitalOutputs: { lines: [{ line: 1, tag: "XY-1" }] },
      analogOutput: { tag: "FV-1" },
    }),
  ],
  calculated: [
    { tag: "Zone", unit: "V", formula: "2 * TT-1" },
    { tag: "Hot", formula: "TT-1 > 5" },
  ],
};

export const SAMPLES = INPUTS.map((input) => `Card0.AI.0${input}.Sample`);
export const LINES = ["XY-1", "Card0.DI.02", "Hot"];
export const STEPPED = [...LINES, "FV-1"];
export const SLOPED = ["TT-1", "Zone", "Card0.AI.00.Value", "Card0.AI.02.Max"];

export class RandomPlant {
  private readonly rig = new StoreRig();
  readonly dataDir = this.rig.dataDir;
  private readonly random: () => number;
  private readonly series = new Set<string>();
  /** All signals that have a unit change it together. */
  private readonly units = [{ from: START, unit: "V" }];
  private taggedInput = 1;

  constructor(seed: number) {
    this.random = seeded(seed);
    this.recordEra(START);
    this.age();
    this.recordEra(SECOND_ERA);
    this.rig.close();
  }

  unitAt(time: Ticks): string {
    return (this.units.findLast(({ from }) => from <= time) ?? this.units[0]).unit;
  }

  changesUnitWithin(from: Ticks, to: Ticks): boolean {
    return this.units.slice(1).some((change) => from < change.from && change.from < to);
  }

  private recordEra(start: Ticks): void {
    const pick = () => 1 + Math.floor((STEPS_PER_ERA - 1) * this.random());
    const [gaps, unitChanges, move] = [[pick(), pick()], [pick(), pick()], pick()];
    let resumesAt = 0;
    for (let step = 0; step < STEPS_PER_ERA; step++) {
      this.rig.now = start + BigInt(step) * STEP;
      if (step === move) this.taggedInput = 3 - this.taggedInput;
      if (step === 0 || step === move) this.recordTags();
      if (gaps.includes(step) && step > resumesAt) {
        this.recordGap();
        resumesAt = step + (this.random() < 0.5 ? 1 : 40);
      }
      if (step < resumesAt) continue;
      const hasNewUnit = unitChanges.includes(step);
      if (hasNewUnit) this.units.push({ from: this.rig.now, unit: this.unit === "V" ? "%" : "V" });
      this.recordInputs();
      for (const series of STATES) this.recordState(series, step === resumesAt || hasNewUnit);
    }
    this.rig.now = start + BigInt(STEPS_PER_ERA) * STEP;
    this.recordGap();
  }

  private get unit(): string {
    return this.units.at(-1)!.unit;
  }

  private recordTags(): void {
    const signals = { "XY-1": "Card0.DO.01", "FV-1": "Card0.AO", Zone: ZONE, Hot: HOT };
    this.rig.tags({ ...signals, "TT-1": `Card0.AI.0${this.taggedInput}` });
  }

  private recordGap(): void {
    for (const series of this.series) {
      const delay = (BigInt(Math.max(0, SAMPLES.indexOf(series))) * SCAN) / 4n;
      this.rig.store.record({ kind: "gap", series, time: this.rig.now + delay });
    }
  }

  private recordInputs(): void {
    const pacing = { origin: this.rig.now, period: Number(SCAN) / INPUTS.length };
    const code = () => (this.random() < 0.002 ? 32_767 : 1 + Math.floor(30_000 * this.random()));
    for (const input of INPUTS) {
      const codes = Int16Array.from({ length: SCANS_PER_STEP }, code);
      const block = {
        input,
        pacing,
        first: input,
        stride: INPUTS.length,
        codes,
        bits: 16,
        gain: 1,
      };
      this.series.add(SAMPLES[input]);
      this.rig.samples(block, SAMPLES[input], this.unit === "V" ? VOLTS : PERCENT);
      this.recordLive(`Card0.AI.0${input}.Value`, "mean");
    }
    this.recordLive("Card0.AI.02.Max", "max");
    this.recordLive(ZONE, "mean");
  }

  private recordLive(series: string, thinning: "mean" | "max"): void {
    const luck = this.random();
    const quality = luck < 0.005 ? Quality.sensorFailure : luck < 0.01 ? Quality.clippedHigh : 0;
    this.series.add(series);
    this.rig.value(series, { value: 10 * this.random() - 2, quality }, thinning, {
      unit: this.unit,
    });
  }

  private recordState(series: string, isDue: boolean): void {
    if (!isDue && this.random() > 0.04) return;
    const time = this.rig.now + (isDue ? 0n : BigInt(Math.floor(Number(STEP) * this.random())));
    const isOutput = series === "Card0.AO.Value";
    const value = isOutput ? 10 * this.random() : Math.round(this.random());
    this.series.add(series);
    this.rig.value(series, { value, time }, undefined, isOutput ? { unit: this.unit } : {});
  }

  /** Lets 40 days of running time pass, which is beyond the default `keepSamples` and `thinAfter`. */
  private age(): void {
    const { rig } = this;
    rig.close();
    rig.uptime = { ...rig.uptime, milliseconds: 40 * DAY_MS };
    rig.open();
    const isAged = (series: string) =>
      STATES.includes(series) || rig.read(series).length < STEPS_PER_ERA / 4;
    while (![...this.series].every(isAged)) rig.commit();
  }
}
