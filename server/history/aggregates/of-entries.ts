// The aggregates that look at the raw entries of an interval, and at no bounds.
import { isGood } from "../../common/quality.js";
import type { Interval, Result } from "./interval.js";
import { Bit, Status, withBits } from "./status.js";
import { Severity, severityOf, type Summary } from "./summary.js";

export type Side = "min" | "max";

export function average(interval: Interval): Result {
  const good = interval.entries?.good;
  if (!good) return interval.noData();
  const status = interval.statusByCount();
  // Part 13 gives Average no Partial bit.
  const quality = withBits(status, Bit.calculated);
  return { time: interval.start, value: status === Status.bad ? null : good.mean, quality };
}

/** False if the true extreme may be hidden by a Bad entry, or by a more extreme Uncertain one. */
function isExtremeCertain({ entries, signal }: Interval, side: Side): boolean {
  const accepted = signal.accepted(entries);
  return (
    accepted?.count === entries?.count && accepted?.[side].value === entries?.good?.[side].value
  );
}

export function extreme(interval: Interval, side: Side, atActualTime: boolean): Result {
  const found = interval.entries?.good?.[side];
  if (!found) return interval.noData();
  const isCertain = isExtremeCertain(interval, side);
  const time = atActualTime ? found.time : interval.start;
  const origin = isCertain && time === found.time ? Bit.raw : Bit.calculated;
  const bits = origin | (found.count > 1 ? Bit.multiple : 0);
  return interval.result(found.value, isCertain ? Status.good : Status.subNormal, bits, time);
}

export function range(interval: Interval): Result {
  const good = interval.entries?.good;
  if (!good) return interval.noData();
  const isCertain = isExtremeCertain(interval, "min") && isExtremeCertain(interval, "max");
  const status = isCertain ? Status.good : Status.subNormal;
  return interval.calculated(good.max.value - good.min.value, status);
}

export function count(interval: Interval): Result {
  return interval.calculated(interval.entries?.good?.count ?? 0, interval.statusByCount());
}

export function transitions(interval: Interval): Result {
  const { entries, signal } = interval;
  const accepted = signal.accepted(entries);
  if (!entries || !accepted) return interval.calculated(0, interval.statusByCount());
  const previous = signal.acceptedBefore(entries.first.time);
  const opening = previous?.value === accepted.first.value ? 0 : 1;
  return interval.calculated(opening + accepted.transitions, interval.statusByCount());
}

export function edgeEntry(interval: Interval, edge: "first" | "last"): Result {
  const entry = interval.entries?.[edge];
  if (!entry) return interval.noData();
  return interval.result(entry.value, entry.quality, Bit.raw, entry.time);
}

export function delta(interval: Interval): Result {
  const { entries } = interval;
  if (!entries?.good) return interval.noData();
  const isWhole = isGood(entries.first.quality) && isGood(entries.last.quality);
  const { first, last } = entries.good;
  return interval.calculated(last.value - first.value, isWhole ? Status.good : Status.subNormal);
}

export function worstQuality(interval: Interval, entries: Summary | undefined): Result {
  if (!entries) return interval.noData();
  const better = severityOf(entries.worst) === Severity.bad ? entries.usable : entries.good;
  // Several Good entries are the normal case, which the published examples leave unmarked.
  const isMultiple = entries.count - (better?.count ?? 0) > 1;
  const bits = Bit.calculated | (isMultiple ? Bit.multiple : 0);
  return interval.result(entries.worst, Status.good, bits);
}

export function spread(
  interval: Interval,
  measure: "variance" | "deviation",
  of: "sample" | "population",
): Result {
  const { entries } = interval;
  if (!entries?.good) return interval.noData();
  const { squares, count } = entries.good;
  const variance = squares / (of === "sample" ? Math.max(1, count - 1) : count);
  const status = count === entries.count ? Status.good : Status.subNormal;
  return interval.calculated(measure === "variance" ? variance : Math.sqrt(variance), status);
}
