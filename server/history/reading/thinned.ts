// The periods in which a series has only one value a minute.
import { TICKS_PER_MS } from "../../common/time.js";
import { THINNED_INTERVAL_MS } from "../budget.js";
import type { Span } from "../history.js";
import { compareTimes } from "./slices.js";
import type { Track } from "./track.js";

const MINUTE = BigInt(THINNED_INTERVAL_MS * TICKS_PER_MS);

export function thinnedSpans(tracks: readonly Track[]): Span[] {
  const inOrder = tracks.toSorted((a, b) => compareTimes(a.first, b.first));
  const spans: Span[] = [];
  inOrder.forEach(({ first, last, isThinned }, at) => {
    if (!isThinned) return;
    // The last value stands for the time until the next, or else for the rest of its minute.
    const next = inOrder[at + 1]?.first ?? last - (last % MINUTE) + MINUTE;
    const to = next > last ? next : last + 1n;
    const open = spans.at(-1);
    if (!open || open.to < first) spans.push({ from: first, to });
    else if (to > open.to) spans[spans.length - 1] = { from: open.from, to };
  });
  return spans;
}
