// The rates that the pacer really gives.
import { scannedInputs, type Scan } from "./schema/acquisition-rules.js";
import type { AcquisitionSettings } from "./schema/acquisition.js";
import type { Backend } from "./schema/card.js";

const PACER_CLOCK_HZ = 2_000_000;
const MIN_DIVISOR = 2;
const MAX_DIVISOR = 65_535;
/** The converter needs 10 µs from one trigger to the next. */
const MIN_PRODUCT = 20;
/** In ticks. A period above `exactUpTo` is oversampled, with a pacer period in the given range. */
const OVERSAMPLING = { exactUpTo: 3906, longest: 780, shortest: 100, shortestInScan: 220 };
/** In ticks. The pacer's period may be this long if it then gives the wanted period exactly. */
const LONGEST_EXACT_PACER = 1000;
/** The fewest conversions that ADLINK's driver, or the kernel's, hands over. */
export const DRIVER_BLOCK = 512;
/** How long blocks last, at most: see native/dask/run_plan.cpp and native/card/oversampling.h. */
const BLOCK_MS: Partial<Record<Backend, { fast: number; oversampled: number }>> = {
  dask: { fast: 135, oversampled: 260 },
  comedi: { fast: 0, oversampled: 200 },
};
const LONGEST_BLOCK_MS = 1000;

export type Divisors = readonly [first: number, second: number];
type Timing = Scan & Pick<AcquisitionSettings, "clock" | "scanRateHz">;
interface TimedCard {
  readonly backend: Backend;
  readonly acquisition: Timing;
}

/** The counts for counters 1 and 2 whose rate is closest to the one given, the smaller first. */
function closestDivisors(conversionsPerSecond: number): Divisors {
  const product = Math.max(MIN_PRODUCT, PACER_CLOCK_HZ / conversionsPerSecond);
  const lastFirst = Math.min(MAX_DIVISOR, Math.ceil(Math.sqrt(product)));
  let best: Divisors = [MAX_DIVISOR, MAX_DIVISOR];
  let leastError = Infinity;
  for (let first = MIN_DIVISOR; first <= lastFirst && leastError > 0; first++) {
    for (const near of [Math.floor(product / first), Math.ceil(product / first)]) {
      const second = Math.min(MAX_DIVISOR, Math.max(first, near));
      const error = Math.abs(1 / (first * second) - 1 / product);
      if (first * second < MIN_PRODUCT || error >= leastError) continue;
      best = [first, second];
      leastError = error;
    }
  }
  return best;
}

/** As `closestDivisors`, among those that ADLINK's library makes: the first is a power of two. */
function closestDaskDivisors(conversionsPerSecond: number): Divisors {
  const product = Math.max(MIN_PRODUCT, PACER_CLOCK_HZ / conversionsPerSecond);
  let first = MIN_DIVISOR;
  while (Math.floor(product / first) > MAX_DIVISOR) first *= 2;
  const faster = Math.floor(product / first);
  const errorOf = (second: number) => Math.abs(1 / (first * second) - 1 / product);
  if (errorOf(faster) <= errorOf(faster + 1)) return [first, faster];
  return faster < MAX_DIVISOR ? [first, faster + 1] : [2 * first, (faster + 1) / 2];
}

export function divisorsFor(backend: Backend, conversionsPerSecond: number): Divisors {
  return (backend === "dask" ? closestDaskDivisors : closestDivisors)(conversionsPerSecond);
}

/**
 * The period that `dask` gives a run, in ticks of the pacer's clock. A slow run is a faster one of
 * which only some conversions are kept. This mirrors native/dask/run_plan.cpp, so that
 * settings can be checked without the addon; test/device/dask/rates.test.ts compares the two.
 */
function oversampledTicks(wanted: number, inputs: number): number {
  if (wanted <= OVERSAMPLING.exactUpTo) return wanted;
  for (let pacer = OVERSAMPLING.longest; pacer <= LONGEST_EXACT_PACER; pacer += 2) {
    if ((wanted - pacer) % (pacer * inputs) === 0) return wanted;
  }
  const shortest = inputs > 1 ? OVERSAMPLING.shortestInScan : OVERSAMPLING.shortest;
  let best = 0;
  for (let pacer = OVERSAMPLING.longest; pacer >= shortest; pacer -= 2) {
    const scan = pacer * inputs;
    const ticks = pacer + scan * Math.round((wanted - pacer) / scan);
    if (Math.abs(ticks - wanted) < Math.abs(best - wanted)) best = ticks;
  }
  return best;
}

export function conversionRate(timing: Timing): number {
  return timing.scanRateHz * scannedInputs(timing).length;
}

/** Scans a second. The external clock's is not known beforehand; the setting stands in for it. */
export function achievedScanRate(card: TimedCard): number {
  const timing = card.acquisition;
  if (timing.clock !== "pacer") return timing.scanRateHz;
  const [first, second] = divisorsFor(card.backend, conversionRate(timing));
  const inputs = scannedInputs(timing).length;
  const ticks = card.backend === "dask" ? oversampledTicks(first * second, inputs) : first * second;
  return PACER_CLOCK_HZ / (ticks * inputs);
}

/** How long a sample may wait in the driver for its block to fill, at most. */
export function blockDelayMs(card: TimedCard): number {
  const timing = card.acquisition;
  const bounds = BLOCK_MS[card.backend];
  if (bounds === undefined || timing.clock === "software") return 0;
  const blockMs = (1000 * DRIVER_BLOCK) / conversionRate(timing);
  const isOversampled = timing.clock === "pacer" && blockMs > LONGEST_BLOCK_MS + 1;
  if (isOversampled) return bounds.oversampled;
  // With a slow external clock, samples that wait longer than the longest block count as missing.
  return Math.ceil(Math.min(Math.max(blockMs, bounds.fast), LONGEST_BLOCK_MS));
}
