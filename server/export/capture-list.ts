// What --capture names: numbers, ranges of them, last and all.
import { UserError } from "../common/errors.js";
import type { StoredCaptureInfo } from "../history/history.js";
import { counted } from "./output.js";
import type { TimeRange } from "./selection.js";

/** Whether the list can mean only one capture, which is written without a column for its number. */
export function isOneCapture([first = "", second]: readonly string[]): boolean {
  return second === undefined && first !== "all" && !first.includes("-");
}

/** Those of `stored` that are named and were triggered in the range, in the order of their numbers. */
export function pickCaptures(
  given: readonly string[],
  stored: readonly StoredCaptureInfo[],
  { from, to }: TimeRange,
  warn: (message: string) => void,
): StoredCaptureInfo[] {
  const sorted = stored.toSorted((a, b) => a.id - b.id);
  const inside = sorted.filter(({ triggerTime }) => from <= triggerTime && triggerTime < to);
  const picked = new Set(
    given.flatMap((text) => {
      if (text === "all") return inside;
      return text === "last" ? inside.slice(-1) : numbered(text, sorted, warn);
    }),
  );
  const found = inside.filter((capture) => picked.has(capture));
  if (found.length > 0) return found;
  throw new UserError(
    "None of those captures was triggered in that time range; --list-captures shows them.",
  );
}

function numbered(
  text: string,
  stored: readonly StoredCaptureInfo[],
  warn: (message: string) => void,
): StoredCaptureInfo[] {
  const [, first, last = first] = /^(\d+)(?: *- *(\d+))?$/.exec(text) ?? [];
  const found = stored.filter(({ id }) => id >= Number(first) && id <= Number(last));
  const held = `${stored[0]?.id ?? 0}-${stored.at(-1)?.id ?? 0}`;
  if (found.length === 0) {
    throw new UserError(
      `--capture: got ${JSON.stringify(text)}; expected last, or a number that --list-captures shows, all, or a range within ${held}`,
      2,
    );
  }
  const missing = Number(last) - Number(first) + 1 - found.length;
  if (missing > 0)
    warn(`History is missing ${counted(missing, "capture")} of ${text}; it holds ${held}.`);
  return found;
}
