// Cuts a signal's history wherever its unit changes, or the detail in which it is stored.
import { earliest, latest, type Ticks } from "../common/time.js";
import type { History, Span, UnitChange } from "./history.js";
import { EARLIEST, LATEST } from "./reading/series-view.js";
import { compareTimes } from "./reading/slices.js";
import { unitsBetween } from "./reading/units.js";
import type { Basis } from "./trend-rows.js";

export interface TrendSource {
  readonly series: string;
  readonly isStepped: boolean;
  /** The present unit. It is used where history has not stored the unit. */
  readonly unit?: string | undefined;
  /** The series that are drawn where the samples have expired. They are kept for longer. */
  readonly extremes?: { readonly min: string; readonly max: string } | undefined;
}

export interface Stretch extends Span {
  readonly unit: string;
  readonly basis: Basis;
  /** Both are the signal's own series, unless its extremes replace expired samples. */
  readonly lowSeries: string;
  readonly highSeries: string;
  /** The stretch before it was cut to the range. */
  readonly whole: Span;
}

export function contains({ from, to }: Span, time: Ticks): boolean {
  return from <= time && time < to;
}

/** Whether an entry stands for all the time until the next, and not for a moment. */
export function isHeld(basis: Basis): boolean {
  return basis !== "samples" && basis !== "values";
}

export function isThinned(basis: Basis): boolean {
  return basis === "minuteExtremes" || basis === "minuteValues";
}

/** The stretches that cover the range, in time order. */
export async function stretchesOf(
  history: History,
  source: TrendSource,
  range: Span,
): Promise<Stretch[]> {
  const { series, extremes } = source;
  const ownStart = await startOfSamples(history, source, range);
  const stretches: Stretch[] = [];
  if (extremes && range.from < ownStart) {
    const kept = { lowSeries: extremes.min, highSeries: extremes.max };
    const bases = ["liveExtremes", "minuteExtremes"] as const;
    stretches.push(...(await cut(history, source, kept, bases, { from: EARLIEST, to: ownStart })));
  }
  if (range.to > ownStart) {
    const kept = { lowSeries: series, highSeries: series };
    const bases = [ownBasis(source), "minuteValues"] as const;
    stretches.push(...(await cut(history, source, kept, bases, { from: ownStart, to: LATEST })));
  }
  return stretches
    .map((each) => ({
      ...each,
      from: latest(each.from, range.from),
      to: earliest(each.to, range.to),
    }))
    .filter(({ from, to }) => from < to);
}

function ownBasis({ extremes, isStepped }: TrendSource): Basis {
  if (extremes) return "samples";
  return isStepped ? "states" : "values";
}

/** The time from which the series itself is drawn. Before it, its extremes are. */
async function startOfSamples(history: History, source: TrendSource, range: Span): Promise<Ticks> {
  const { series, extremes } = source;
  if (!extremes) return EARLIEST;
  const oldest = history.oldestOf(series);
  if (oldest !== undefined && oldest <= range.from) return oldest;
  // A tag that is assigned during a live interval has one extreme from before its first sample, so
  // a single older extreme does not show that samples have expired.
  const older = await history.read(extremes.min, { to: oldest ?? LATEST, limit: 2 });
  return older.offsets.length > 1 ? (oldest ?? LATEST) : EARLIEST;
}

async function cut(
  history: History,
  source: TrendSource,
  kept: Pick<Stretch, "lowSeries" | "highSeries">,
  [asRecorded, asThinned]: readonly [Basis, Basis],
  span: Span,
): Promise<Stretch[]> {
  const mayBeThinned = asRecorded !== "samples" && asRecorded !== "states";
  const thinnable = mayBeThinned ? [...new Set([kept.lowSeries, kept.highSeries])] : [];
  const units = await history.unitsOf(kept.lowSeries);
  const thinned = (await Promise.all(thinnable.map((each) => history.thinnedSpansOf(each)))).flat();
  const edges = edgesIn(span, units, thinned);
  return edges.map((from, at) => {
    const whole = { from, to: edges[at + 1] ?? span.to };
    const unit = unitsBetween(units, from)[0] ?? units[0]?.unit ?? source.unit ?? "";
    const basis = thinned.some((each) => contains(each, from)) ? asThinned : asRecorded;
    return { ...whole, ...kept, whole, unit, basis };
  });
}

function edgesIn(span: Span, units: readonly UnitChange[], thinned: readonly Span[]): Ticks[] {
  const changes = units.slice(1).map(({ from }) => from);
  const inner = [...changes, ...thinned.flatMap(({ from, to }) => [from, to])];
  return [...new Set([span.from, ...inner.filter((time) => contains(span, time))])].sort(
    compareTimes,
  );
}
