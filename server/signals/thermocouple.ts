import { ITS_90, type ThermocoupleType } from "./its90.js";
import type { Curve, Span } from "./curve.js";

export type { ThermocoupleType };
export const THERMOCOUPLE_TYPES = ["B", "E", "J", "K", "N", "R", "S", "T"] as const;

/** A cold junction outside this range, in °C, means that its sensor has failed. */
export const JUNCTION_RANGE: Span = [-40, 125];

/** The ranges of NIST's inverse functions, in °C. Below them a type hardly responds. */
export const THERMOCOUPLE_RANGES: Readonly<Record<ThermocoupleType, Span>> = {
  B: [250, 1820],
  E: [-200, 1000],
  J: [-210, 1200],
  K: [-200, 1372],
  N: [-200, 1300],
  R: [-50, 1768.1],
  S: [-50, 1768.1],
  T: [-200, 400],
};

/** The ITS-90 reference function: the voltage against a junction at 0 °C. */
export function thermocoupleMillivolts(type: ThermocoupleType, celsius: number): number {
  const piece = ITS_90[type].find(({ upTo }) => celsius <= upTo) ?? ITS_90[type].at(-1);
  if (!piece) return NaN;
  const [height, sharpness, centre] = piece.exponential ?? [0, 0, 0];
  const polynomial = piece.coefficients.reduceRight((sum, c) => sum * celsius + c, 0);
  return polynomial + height * Math.exp(sharpness * (celsius - centre) ** 2);
}

/** Temperatures at evenly spaced voltages, from the bottom of a type's range to the top. */
interface Inverse {
  readonly millivolts: Span;
  readonly celsius: Float64Array;
}

// With this many steps, straight lines between them stay within 0.001 °C of the function.
const STEPS = 4096;
const inverses = new Map<ThermocoupleType, Inverse>();

function invert(type: ThermocoupleType): Inverse {
  const emf = (celsius: number) => thermocoupleMillivolts(type, celsius);
  const [coldest, hottest] = THERMOCOUPLE_RANGES[type];
  const [low, high] = [emf(coldest), emf(hottest)];
  let estimate = coldest;
  const celsius = Float64Array.from({ length: STEPS + 1 }, (_, step) => {
    const wanted = low + ((high - low) * step) / STEPS;
    // Newton's method, starting from the step before.
    for (let round = 0; round < 3; round++) {
      const here = emf(estimate);
      estimate += ((wanted - here) * 0.01) / (emf(estimate + 0.01) - here);
    }
    return estimate;
  });
  return { millivolts: [low, high], celsius };
}

/** Volts at the card to °C. Cheap to make, since a measured junction needs one for each block. */
export function thermocoupleCurve(type: ThermocoupleType, junction: number, gain: number): Curve {
  const inverse = inverses.get(type) ?? invert(type);
  inverses.set(type, inverse);
  const junctionWorks = junction >= JUNCTION_RANGE[0] && junction <= JUNCTION_RANGE[1];
  const junctionMillivolts = junctionWorks ? thermocoupleMillivolts(type, junction) : 0;
  const low = ((inverse.millivolts[0] - junctionMillivolts) * gain) / 1000;
  const high = ((inverse.millivolts[1] - junctionMillivolts) * gain) / 1000;
  const stepsPerVolt = STEPS / (high - low);
  const at = (volts: number) => {
    const position = Math.min(Math.max((volts - low) * stepsPerVolt, 0), STEPS);
    const step = Math.min(Math.floor(position), STEPS - 1);
    const below = inverse.celsius[step] ?? NaN;
    return below + ((inverse.celsius[step + 1] ?? NaN) - below) * (position - step);
  };
  const working: Span = junctionWorks ? [low, high] : [Infinity, Infinity];
  return { at, isLinear: false, nominal: [low, high], working };
}
