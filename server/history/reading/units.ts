// The units that a series had over time.
import type { Ticks } from "../../common/time.js";
import type { Reach } from "../aggregates/signal.js";
import type { UnitChange } from "../history.js";
import { compareTimes } from "./slices.js";
import type { Track } from "./track.js";

/** Where entries in two units overlap, as after the clock was set back, the unit is "A or B". */
export function unitChanges(
  tracks: readonly Track[],
  unitOf = (track: Track) => track.caption?.unit,
): UnitChange[] {
  const edges = tracks.flatMap((track) => {
    const unit = unitOf(track);
    if (unit === undefined) return [];
    return [
      { time: track.first, unit, step: 1 },
      { time: track.last + 1n, unit, step: -1 },
    ];
  });
  edges.sort((a, b) => compareTimes(a.time, b.time));
  const running = new Map<string, number>();
  const changes: UnitChange[] = [];
  edges.forEach(({ time, unit, step }, at) => {
    const count = (running.get(unit) ?? 0) + step;
    if (count > 0) running.set(unit, count);
    else running.delete(unit);
    if (running.size === 0 || edges[at + 1]?.time === time) return;
    const units = [...running.keys()].join(" or ");
    if (units !== changes.at(-1)?.unit) changes.push({ from: time, unit: units });
  });
  return changes;
}

/** The units in effect from `first` to `last`. There is none before the first change. */
export function unitsBetween(changes: readonly UnitChange[], first: Ticks, last = first): string[] {
  const start = Math.max(0, countUpTo(changes, first) - 1);
  return [...new Set(changes.slice(start, countUpTo(changes, last)).map(({ unit }) => unit))];
}

/** The times of the last entry before a change of unit, and of the first after it. */
export interface UnitSeam {
  readonly last: Ticks;
  readonly first: Ticks;
}

export function unitSeams(tracks: readonly Track[]): UnitSeam[] {
  // Most series keep one unit, and every query of aggregates asks.
  if (tracks.every(({ caption }) => caption?.unit === tracks[0]?.caption?.unit)) return [];
  return unitChanges(tracks)
    .slice(1)
    .map(({ from: first }) => {
      const ends = tracks.filter((track) => track.first < first).map(({ last }) => last);
      const latest = ends.reduce((a, b) => (a > b ? a : b));
      return { last: latest < first ? latest : first - 1n, first };
    });
}

export function crosses({ last, first }: UnitSeam, from: Ticks, to: Ticks, reach: Reach): boolean {
  if (reach === "entries") return from <= last && first < to;
  return from < first && (reach === "stepped" ? first < to : last < to);
}

function countUpTo(changes: readonly UnitChange[], time: Ticks): number {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((changes[middle]?.from ?? time) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
