// The entries that the store adds by itself, so that no stored value seems to last longer than it did.
import type { Ticks } from "../../common/time.js";
import { holdsEvents } from "../budget.js";
import { gapRun, valueRun, type Run } from "../format/runs.js";
import type { Series } from "./series.js";

/** Marks the first entry that the series missed while nothing was being recorded. */
export function markOutage({ head, tier }: Series, alive: Ticks, now: Ticks): void {
  const { last, due } = head.ending;
  if (last === null || holdsEvents(tier) || tier === "captures") return;
  // A line that changes now and then is known for as long as the server was alive.
  let missed = alive;
  if (due !== null && (tier === "samples" || (tier === "live" && due < alive))) missed = due;
  // At a slow pace, recording may resume before the next entry was due.
  if (missed > now) missed = now;
  head.appendGap(missed > last ? missed : last + 1n);
}

/** What stays true of a series until its next entry, if anything does: a gap, or a line's state. */
export function heldAt({ head, tier, held }: Series, time: Ticks): Run | undefined {
  if (head.ending.isGap) return gapRun(time);
  return held && tier === "states" ? valueRun(time, held.value, held.quality) : undefined;
}

/**
 * After the clock was set back, entries from before the step lie in the future. The last of them
 * would seem to hold from then on, so when `time` passes it, what really holds is recorded again.
 */
export function closeOverlap(series: Series, time: Ticks): void {
  const { latest, ending } = series.head;
  if (latest === null || ending.last === null || ending.last >= latest || time <= latest) return;
  const run = heldAt(series, latest + 1n);
  if (run) series.head.append(run);
}
