// The formula functions that use every sample in a window, with the quality of their result.
import { isBad, Quality, worse } from "../common/quality.js";
import type { Measure } from "../signals/formula/expression.js";
import { ACCELERATIONS, SPECTRAL } from "../signals/formula/functions.js";
import { power } from "../signals/waveform/power.js";
import type { Waveform } from "../signals/waveform/waveform.js";
import { bad, resultOf, type Value } from "./value.js";

export interface Samples {
  /** Of the measure's inputs, in their order. */
  readonly waveforms: readonly [Waveform, Waveform?];
  /** How much later the second input is converted than the first, in scans. */
  readonly lag: number;
  readonly quality: Quality;
  readonly isEvenlySpaced: boolean;
}

export function measure(of: Measure, samples: Samples): Value {
  const [waveform] = samples.waveforms;
  const [, highHz = 0] = of.bandHz ?? [];
  if (isBad(samples.quality)) return bad(samples.quality);
  // A client has lowered the scan rate too far. 0.501 allows for the pacer's rounding of the rate.
  if (highHz > 0.501 * waveform.rateHz) return bad(Quality.configurationError);
  const isInDoubt = !samples.isEvenlySpaced && SPECTRAL.includes(of.name);
  const quality = worse(samples.quality, isInDoubt ? Quality.subNormal : Quality.good);
  return resultOf(figureOf(of, samples), quality);
}

function figureOf({ name, inputs, bandHz = [0, 0] }: Measure, { waveforms, lag }: Samples): number {
  const [waveform, second] = waveforms;
  if (name === "power") return second && Math.abs(lag) < 1 ? power(waveform, second, lag) : NaN;
  if (name === "band") return waveform.band(...bandHz);
  if (name !== "velocity") return waveform[name]();
  return waveform.integratedBand(...bandHz) * (ACCELERATIONS.get(inputs[0].unit ?? "") ?? NaN);
}
