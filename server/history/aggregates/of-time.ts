// The aggregates that use bounding values, most of which weigh values by time.
import { isGood } from "../../common/quality.js";
import { TICKS_PER_MS, TICKS_PER_SECOND, type Ticks } from "../../common/time.js";
import { bitOfBound, type Interval, type Result } from "./interval.js";
import type { Side } from "./of-entries.js";
import { missing } from "./signal.js";
import { Bit, Status } from "./status.js";
import { areaBetween } from "./summary.js";

type Integral = "average" | "total";

function integralOf(kind: Integral, area: number, ticks: number): number {
  return area / (kind === "average" ? ticks : TICKS_PER_SECOND);
}

/** TimeAverage and Total: always sloped, and bridging whatever is Bad. */
export function bridgedIntegral(interval: Interval, kind: Integral): Result {
  const { signal, entries, early, late } = interval;
  const opening = signal.interpolatedBound(early, false);
  const closing = signal.interpolatedBound(late, false);
  const inner = signal.accepted(entries);
  const from = opening.value === null ? inner?.first : { time: early, value: opening.value };
  if (!from || from.time === late || closing.value === null) return interval.noData();

  const to = { time: late, value: closing.value };
  const area = inner
    ? areaBetween(from, inner.first) + inner.bridgedArea + areaBetween(inner.last, to)
    : areaBetween(from, to);
  const isSound = [opening.quality, entries?.worst ?? Status.good, closing.quality].every(isGood);
  const value = integralOf(kind, area, Number(late - from.time));
  return interval.calculated(value, isSound ? Status.good : Status.subNormal);
}

/** TimeAverage2 and Total2: stepped or sloped as the series is, and leaving out what is Bad. */
export function simpleIntegral(interval: Interval, kind: Integral): Result {
  const curve = interval.withSimpleBounds();
  if (!curve.usable?.duration) return interval.noData();
  const accepted = interval.signal.accepted(curve);
  if (!accepted?.duration) return interval.calculated(null, Status.bad);
  const area = interval.signal.stepped ? accepted.steppedArea : accepted.slopedArea;
  const value = integralOf(kind, area, accepted.duration);
  return interval.calculated(value, interval.statusByTime(curve));
}

/** The extremes of an interval and its simple bounds, and the status that they share. */
function boundedExtremes(interval: Interval) {
  const { signal } = interval;
  const curve = interval.withSimpleBounds();
  // A stepped series reaches its late bound only once the interval is over.
  const candidates = signal.stepped ? interval.opened((time) => signal.simpleBound(time)) : curve;
  return { extremes: signal.accepted(candidates), status: interval.statusByTime(curve) };
}

export function boundedExtreme(interval: Interval, side: Side, atActualTime: boolean): Result {
  const { extremes, status } = boundedExtremes(interval);
  if (!extremes) return interval.noData();
  if (status === Status.bad) return interval.calculated(null, status);
  const { start, end, signal } = interval;
  const { time, value, count } = extremes[side];
  const multiple = count > 1 ? Bit.multiple : 0;
  const origin = time === start || time === end ? bitOfBound(signal.simpleBound(time)) : Bit.raw;
  if (!atActualTime) {
    const isMoved = origin === Bit.raw && time !== start;
    return interval.result(value, status, (isMoved ? Bit.calculated : origin) | multiple);
  }
  if (time !== end) return interval.result(value, status, origin | multiple, time);
  // The end is not part of the interval, so its bound is stamped one tick inside (5.4.2.4).
  const effectiveEnd = start < end ? end - 1n : end + 1n;
  return interval.result(value, status, Bit.interpolated | multiple, effectiveEnd);
}

export function boundedRange(interval: Interval): Result {
  const { extremes, status } = boundedExtremes(interval);
  if (!extremes || status === Status.bad) return interval.noData();
  return interval.calculated(extremes.max.value - extremes.min.value, status);
}

export function durationInState(interval: Interval, state: "zero" | "nonZero"): Result {
  const curve = interval.withSimpleBounds();
  const { duration = 0, zeroDuration = 0 } = curve.good ?? {};
  const ticks = state === "zero" ? zeroDuration : duration - zeroDuration;
  return interval.calculated(ticks / TICKS_PER_MS, interval.statusByTime(curve));
}

/** How long the series was Good, or Bad. Each entry's quality holds until the next entry. */
export function timeInQuality(
  interval: Interval,
  quality: "good" | "bad",
  unit: "ms" | "percent",
): Result {
  const { signal, width } = interval;
  const curve = interval.closed((time: Ticks) => ({
    ...(signal.entryHolding(time) ?? missing(time)),
    time,
  }));
  const notBad = signal.accepted(curve)?.duration ?? 0;
  const ticks = quality === "good" ? (curve.good?.duration ?? 0) : width - notBad;
  return interval.calculated(unit === "ms" ? ticks / TICKS_PER_MS : (100 * ticks) / width);
}

export function startBound(interval: Interval): Result {
  const bound = interval.signal.simpleBound(interval.start);
  return interval.result(bound.value, bound.quality, bitOfBound(bound));
}

export function endBound(interval: Interval): Result {
  const { value, quality } = interval.signal.simpleBound(interval.end);
  return interval.result(value, quality, value === null ? Bit.raw : Bit.calculated);
}

export function deltaBounds(interval: Interval): Result {
  const from = interval.signal.simpleBound(interval.start);
  const to = interval.signal.simpleBound(interval.end);
  if (from.value === null || to.value === null)
    return interval.result(null, Status.noData, Bit.raw);
  const isSound = isGood(from.quality) && isGood(to.quality);
  return interval.calculated(to.value - from.value, isSound ? Status.good : Status.subNormal);
}
