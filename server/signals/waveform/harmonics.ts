// Finds a fundamental, and its distortion, among the tones of a spectrum.
import { LOBE, type Spectrum, type Tone } from "./spectrum.js";

/** Below this, the lobes of neighbouring harmonics overlap. */
const FEWEST_CYCLES = 2 * LOBE + 1;
/** The noise floor is measured over this many cycles per window on each side of a tone. */
const FLOOR_SPAN = 24;
/** How far the strongest tone, and any other, must stand above the floor, as ratios of power. */
const STRONGEST_OVER_FLOOR = 100;
const OTHER_OVER_FLOOR = 15;
/** Tones with less than this part of the strongest one's power are ignored. */
const WEAKEST_TONE = 0.01;
/** A fundamental and its harmonics hold at least this part of the power of all tones. */
const LEAST_SHARE = 2 / 3;
/** As in IEEE 519. */
const HIGHEST_HARMONIC = 50;

/** The fundamental in cycles per window, or NaN if no tone is clearly that. */
export function findFundamental(spectrum: Spectrum): number {
  const tones = findTones(spectrum);
  if (tones.length === 0 || isUndersampled(tones, spectrum.rate)) return NaN;
  const strongest = tones.reduce((best, tone) => (tone.power > best.power ? tone : best));
  const order = orderOf(strongest, tones, spectrum.rate);
  const estimate = strongest.cycles / order;
  if (estimate < FEWEST_CYCLES) return NaN;
  const harmonics = tones.filter((tone) => isHarmonic(tone, estimate));
  if (powerOf(harmonics) < LEAST_SHARE * powerOf(tones)) return NaN;
  return fitFundamental(harmonics, estimate);
}

/** The RMS of the harmonics over that of the fundamental. */
export function distortion(spectrum: Spectrum, fundamental: number): number {
  const highest = Math.min(HIGHEST_HARMONIC, Math.floor((spectrum.rate / 2 - 1) / fundamental));
  if (!(fundamental >= FEWEST_CYCLES && highest >= 2)) return NaN;
  const { power } = spectrum.toneNear(fundamental);
  // A frequency that moves smears each harmonic out of its lobe, which would understate them.
  const reach = Math.min(fundamental / 2, 3 * LOBE);
  if (power < 0.95 * spectrum.power(fundamental - reach, fundamental + reach)) return NaN;
  let harmonics = 0;
  for (let order = 2; order <= highest; order++) {
    harmonics += spectrum.toneNear(order * fundamental).power;
  }
  return Math.sqrt(harmonics / power);
}

/** The peaks that stand out of the noise, lowest first. */
function findTones(spectrum: Spectrum): Tone[] {
  const { bins, step } = spectrum;
  const top = highestBin(bins);
  const floor = floorAround(spectrum, top * step);
  if ((bins[top] ?? 0) <= STRONGEST_OVER_FLOOR * floor) return [];
  const least = Math.max(WEAKEST_TONE * (bins[top] ?? 0), OTHER_OVER_FLOOR * floor);
  const tones: Tone[] = [];
  for (let bin = 0; bin < bins.length; bin++) {
    const power = bins[bin] ?? 0;
    if (power < least || power <= (bins[bin - 1] ?? 0) || power < (bins[bin + 1] ?? 0)) continue;
    tones.push(spectrum.toneNear(bin * step));
  }
  return tones;
}

function highestBin(bins: Float32Array): number {
  let top = 0;
  for (let bin = 1; bin < bins.length; bin++) if ((bins[bin] ?? 0) > (bins[top] ?? 0)) top = bin;
  return top;
}

/** Uses the higher of the two sides, or the edge of filtered noise would look like a tone. */
function floorAround(spectrum: Spectrum, cycles: number): number {
  const below = spectrum.median(cycles - LOBE - FLOOR_SPAN, cycles - LOBE);
  const above = spectrum.median(cycles + LOBE, cycles + LOBE + FLOOR_SPAN);
  // Few bins lie below a low tone, and noise may leave them all low by chance.
  return Math.max(below * Math.max(1, (FLOOR_SPAN / cycles) ** 2), above);
}

/** Pulses narrower than a sample are often missed, and fill the spectrum evenly with aliases. */
function isUndersampled(tones: Tone[], rate: number): boolean {
  const upperHalf = tones.filter((tone) => tone.cycles > rate / 4);
  return tones.length > 10 && powerOf(upperHalf) > 0.4 * powerOf(tones);
}

/** Which harmonic a tone is, found by stepping down through the tones that divide it. */
function orderOf(tone: Tone, tones: Tone[], rate: number): number {
  const below = tones.filter(({ cycles }) => cycles < tone.cycles);
  const divisor = below.findLast((lower) => {
    const order = Math.round(tone.cycles / lower.cycles);
    const fundamental = tone.cycles / order;
    if (order < 2 || order > HIGHEST_HARMONIC) return false;
    if (Math.abs(fundamental - lower.cycles) > 0.3 || isAlias(lower, tone, rate)) return false;
    if (order <= 7) return !isUnevenness(lower, tone, tones);
    // A tone far below, such as hum, divides this one by chance unless harmonics lie between.
    return below.filter((other) => isHarmonic(other, fundamental)).length >= order / 3;
  });
  return divisor ? Math.round(tone.cycles / divisor.cycles) * orderOf(divisor, tones, rate) : 1;
}

/**
 * Whether a weak tone below a pulse train's fundamental comes from sampling. Narrow pulses, which
 * have a strong second harmonic, are sampled with uneven widths, and that makes such tones.
 */
function isUnevenness(tone: Tone, train: Tone, tones: Tone[]): boolean {
  const second = tones.find(({ cycles }) => Math.abs(cycles - 2 * train.cycles) < 1);
  return (second?.power ?? 0) > train.power / 2 && tone.power < train.power / 10;
}

/** Whether a tone has the frequency and low power of an alias of a square wave's sharp edges. */
function isAlias(tone: Tone, train: Tone, rate: number): boolean {
  const largest = Math.min(0.7, (3 * train.cycles) / rate);
  if (tone.power > largest ** 2 * train.power) return false;
  return [rate, 2 * rate, 3 * rate].some((multiple) => {
    const harmonic = Math.round(multiple / train.cycles) * train.cycles;
    return Math.abs(Math.abs(multiple - harmonic) - tone.cycles) < 1;
  });
}

function isHarmonic({ cycles }: Tone, fundamental: number): boolean {
  const order = Math.round(cycles / fundamental);
  return order >= 1 && Math.abs(cycles - order * fundamental) < 0.4 + 0.05 * order;
}

function powerOf(tones: Tone[]): number {
  return tones.reduce((sum, tone) => sum + tone.power, 0);
}

/** Least squares, weighted by power. In noise, the harmonics of pulses tell more than the first. */
function fitFundamental(harmonics: Tone[], estimate: number): number {
  let moment = 0;
  let weight = 0;
  for (const { cycles, power } of harmonics) {
    const order = Math.round(cycles / estimate);
    moment += power * order * cycles;
    weight += power * order * order;
  }
  return moment / weight;
}
