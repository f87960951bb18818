// The entries that history adds by itself, so that no stored value seems to last longer than it
// did.
import { Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import { holdsEvents } from "../budget.js";
import { gapRun, valueRun } from "../format/runs.js";
import type { SeriesReader } from "../history.js";
import type { Series } from "./series.js";

/** Adds a gap at the first entry that the series missed while nothing was being recorded. */
export function markOutage({ head, tier }: Series, alive: Ticks, now: Ticks): void {
  const { last, due } = head.ending;
  if (last === null || holdsEvents(tier) || tier === "captures") return;
  // A line records only changes, so its state is known up to the last time the server was alive.
  let missed = tier === "states" ? alive : (due ?? last);
  if (tier === "live" && missed > alive) missed = alive;
  // At a slow pace, recording may resume before the next entry was due.
  if (tier !== "states" && missed > now && now > last) missed = now;
  head.appendGap(missed > last ? missed : last + 1n);
}

/** Records again what a line or an output holds, unless it is in a gap. */
export function restate({ head, tier, held }: Series, time: Ticks): void {
  if (!held || tier !== "states" || head.ending.isGap) return;
  head.append(valueRun(time, held.value, held.quality));
}

/**
 * After the clock was set back, older entries have timestamps in the future. Once the clock reaches
 * them, they would read as the signal's value. For those before `time`, this records the true state
 * or a gap after them.
 */
export function closeOverlap(series: Series, time: Ticks, read: () => SeriesReader): void {
  const { latest, ending, cleared } = series.head;
  if (latest === null || ending.last === null || ending.last >= latest) return;
  if (cleared && (cleared.next === null || cleared.next >= time)) return;
  if (ending.isGap) {
    if (time > latest) endOlderEntries(series, latest, read());
  } else if (series.tier === "states") overruleOlderStates(series, ending.last, time, read());
}

/** Ends the older entries with a gap. An earlier release recorded none at a jump of the clock. */
function endOlderEntries({ head }: Series, latest: Ticks, stored: SeriesReader): void {
  if (stored.before(latest + 1n)?.quality !== Quality.dataLost) head.append(gapRun(latest + 1n));
  head.cleared = { until: latest, next: null };
}

/**
 * Records the present state at the time of each older entry that differs. Where entries have the
 * same time, the last recorded one applies, so the older state lasts no time at all.
 */
function overruleOlderStates(series: Series, last: Ticks, time: Ticks, stored: SeriesReader): void {
  const { head, held } = series;
  let until = head.cleared && head.cleared.until > last ? head.cleared.until : last;
  let next = stored.atOrAfter(until + 1n);
  for (; next && next.time < time; next = stored.atOrAfter(until + 1n)) {
    until = next.time;
    if (!isSameState(stored.before(until + 1n), held)) restate(series, until);
  }
  head.cleared = { until, next: next?.time ?? null };
}

function isSameState(older: Reading<number> | undefined, held: Series["held"]): boolean {
  return older?.quality === held?.quality && older?.value === held?.value;
}
