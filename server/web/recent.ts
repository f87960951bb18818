import type { Owner } from "../common/owner.js";
import { msFromTicks, now } from "../common/time.js";
import type { Unsubscribe } from "../common/topic.js";
import type { Point } from "../tags/point.js";
import type { RecentBin } from "./protocol.js";

export const RECENT_MS = 60_000;
const BIN_MS = 500;

/** The last minute of one signal, as the extremes of each half second. */
export class RecentExtremes {
  readonly stop: Unsubscribe;
  private readonly bins: RecentBin[] = [];
  /** The value of a stepped signal, which lasts until its next change. */
  private held: number | null = null;

  constructor(value: Point, owner: Owner) {
    const [min, max] = [value.sibling("Min"), value.sibling("Max")];
    const [low, high] = min && max ? [min, max] : [value, value];
    let { unit } = value.semantics;
    const take = (ms: number): void => {
      // What was measured in another unit cannot be drawn on the same axis.
      if (unit !== value.semantics.unit) [this.bins.length, this.held] = [0, null];
      ({ unit } = value.semantics);
      this.hold(ms);
      this.add(ms, numberOf(low.reading.value), numberOf(high.reading.value));
      if (value.isStepped) this.held = numberOf(value.reading.value);
    };
    // An interval's Min is published before its Max.
    this.stop = owner.listen(high.changes, ({ time }) => take(msFromTicks(time)));
    take(msFromTicks(now()));
  }

  binsUntil(ms: number): readonly RecentBin[] {
    this.hold(ms);
    return this.bins.map(([time, low, high]) => [time, shortened(low), shortened(high)]);
  }

  /** Fills each bin up to `ms`, or a step would be drawn as a slope. */
  private hold(ms: number): void {
    const { held } = this;
    if (held === null) return;
    const since = Math.max(this.bins.at(-1)?.[0] ?? ms, ms - RECENT_MS);
    for (let time = since + BIN_MS; time < ms; time += BIN_MS) this.add(time, held, held);
    this.add(ms, held, held);
  }

  private add(time: number, low: number | null, high: number | null): void {
    const { bins } = this;
    const start = Math.floor(time / BIN_MS) * BIN_MS;
    const last = bins.at(-1);
    if (last && start < last[0] - RECENT_MS / 10) bins.length = 0; // The clock has stepped back.
    if (low === null || high === null) {
      if (last?.[1] !== null) bins.push([start, null, null]);
    } else if (last?.[0] === start && last[1] !== null && last[2] !== null) {
      last[1] = Math.min(last[1], low);
      last[2] = Math.max(last[2], high);
    } else {
      bins.push([start, low, high]);
    }
    while ((bins[1]?.[0] ?? start) < start - RECENT_MS) bins.shift();
  }
}

function numberOf(value: unknown): number | null {
  return typeof value === "number" || typeof value === "boolean" ? Number(value) : null;
}

/** Seven digits are more than the converter has, and halve what is sent. */
function shortened(value: number | null): number | null {
  return value === null ? null : Number(value.toPrecision(7));
}
