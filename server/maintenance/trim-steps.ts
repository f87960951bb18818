import type { Trimmer } from "../config/schema/simulator.js";
import { outputCode, outputVolts } from "../device/outputs/analog.js";
import type { Bench, Measurement } from "./bench.js";

/** What AI0 is wired to. */
export type Hookup = "ground" | "reference" | "analogOutput";

export interface TrimStep {
  readonly trimmer: Trimmer;
  readonly adjusts: string;
  readonly hookup: Hookup;
  /** What the reading is. */
  readonly shows: string;
  /** Where the step goes beyond what the manual confirms. */
  readonly caveat?: string;
  /** The D/A code to hold during the step. */
  readonly outputCode?: number;
  readonly target: number;
  readonly tolerance: number;
  measure(): Promise<Measurement>;
}

const CONVERSIONS = 64;
/** Two codes of an HR. A smaller difference is lost in noise. */
const FINEST_VOLTS = 0.0006;
/** Near full scale, yet far enough below it for the A/D to show an excess. */
const HIGH_OUTPUT_CODE = 4032;
const UNCONFIRMED = "the manual names this trimmer, but this procedure is inferred.";

function toleranceOf(bench: Bench): number {
  return Math.max(bench.stepVolts, FINEST_VOLTS);
}

export function inputSteps(
  bench: Bench,
  referenceVolts: number,
): readonly [amplifier: TrimStep, offset: TrimStep, fullScale: TrimStep] {
  const read = (gain: number) => bench.measure(0, gain, CONVERSIONS);
  const common = {
    hookup: "ground",
    shows: "AI0 at gain 1",
    caveat: UNCONFIRMED,
    target: 0,
    tolerance: toleranceOf(bench),
    measure: () => read(1),
  } as const;
  return [
    {
      ...common,
      trimmer: "VR5",
      adjusts: "amplifier offset",
      shows: "the converter's input at gain 16, minus its input at gain 1",
      // The converter's own offset is the same at both gains, and so drops out.
      async measure() {
        const [low, high] = [await read(1), await read(16)];
        return { volts: high.volts * 16 - low.volts, clipped: low.clipped || high.clipped };
      },
    },
    { ...common, trimmer: "VR3", adjusts: "A/D offset" },
    {
      ...common,
      trimmer: "VR4",
      adjusts: "A/D full scale",
      hookup: "reference",
      target: referenceVolts,
    },
  ];
}

/** The A/D, once it is trimmed, serves as the voltmeter. */
export function outputSteps(bench: Bench): readonly [offset: TrimStep, fullScale: TrimStep] {
  const { range } = bench.settings.analogOutput;
  const common = { hookup: "analogOutput", shows: "the D/A pin, read through AI0" } as const;
  return [
    {
      ...common,
      trimmer: "VR2",
      adjusts: "D/A offset",
      caveat:
        range === "bipolar"
          ? "the manual is known to give this step only for JP1 unipolar."
          : undefined,
      outputCode: outputCode(0, range),
      target: 0,
      tolerance: 2 * FINEST_VOLTS,
      measure: () => bench.measure(0, 16, CONVERSIONS),
    },
    {
      ...common,
      trimmer: "VR1",
      adjusts: "D/A full scale",
      caveat: `the manual trims at code 4095; this step uses ${HIGH_OUTPUT_CODE}, which AI0 can read.`,
      outputCode: HIGH_OUTPUT_CODE,
      target: outputVolts(HIGH_OUTPUT_CODE, range),
      tolerance: Math.max(bench.stepVolts, 2 * FINEST_VOLTS),
      measure: () => bench.measure(0, 1, CONVERSIONS),
    },
  ];
}

export function isInTolerance(step: TrimStep, reading: Measurement): boolean {
  return !reading.clipped && Math.abs(reading.volts - step.target) <= step.tolerance;
}
