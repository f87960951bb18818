import { steadyNow, TICKS_PER_MS, type SteadyTime } from "../common/time.js";
import { LIMIT_NAMES, type LimitName, type Limits } from "../config/schema/alarms.js";
import { hides, type Clipping } from "./clipping.js";

export type Level = -2 | -1 | 0 | 1 | 2;

export const LEVELS: Readonly<Record<LimitName, Level>> = {
  lowLow: -2,
  low: -1,
  high: 1,
  highHigh: 2,
};

export function limitAt(level: Level): LimitName | undefined {
  return LIMIT_NAMES.find((name) => LEVELS[name] === level);
}

/** A level on the other side counts as more severe, since it is a different fault. */
export function isMoreSevere(level: Level, than: Level): boolean {
  return level !== 0 && (level * than < 0 || Math.abs(level) > Math.abs(than));
}

/** An interruption of the values up to this long counts towards a delay. A longer one pauses it. */
const SHORT_BREAK = 10_000 * TICKS_PER_MS;

export interface LevelRules {
  readonly deadband: number;
  /** How long a limit must stay exceeded to trip. */
  readonly delayMs: number;
  /** How long the value must stay inside the deadband to clear. */
  readonly holdMs: number;
}

/** The peak since the value crossed a limit, including the delay before the alarm became active. */
export interface Excursion {
  readonly level: Level;
  peak: number;
  isClipped: boolean;
}

interface Threshold extends Excursion {
  readonly name: LimitName;
  limit: number;
  isTripped: boolean;
  /** When the value first crossed the limit; the delay runs from here. NaN if it has not. */
  since: SteadyTime;
}

/** Follows one value against its limits. Each limit has its own delay, so none resets another's. */
export class LevelJudge {
  /** The excursion of the level that was last evaluated; undefined at level 0. */
  excursion: Excursion | undefined;
  private readonly thresholds: Threshold[];
  private lastValueTime: SteadyTime = -Infinity;
  /** Set while values are missing. */
  private breakStart: SteadyTime | undefined;

  /** `level` is the alarm's level before a restart. */
  constructor(
    limits: Limits,
    private rules: LevelRules,
    level: Level = 0,
  ) {
    this.thresholds = LIMIT_NAMES.flatMap((name) => {
      const limit = limits[name];
      const isTripped = level / LEVELS[name] >= 1;
      return limit === undefined
        ? []
        : [
            {
              name,
              level: LEVELS[name],
              limit,
              isTripped,
              since: NaN,
              peak: NaN,
              isClipped: false,
            },
          ];
    });
  }

  setLimits(limits: Limits): void {
    for (const threshold of this.thresholds)
      threshold.limit = limits[threshold.name] ?? threshold.limit;
  }

  /** A delay that is running goes on from where it began. */
  setRules(rules: LevelRules): void {
    this.rules = rules;
  }

  /** When a limit will trip or clear if the value stays as it is; Infinity if none will. */
  get dueTime(): SteadyTime {
    const waiting = this.thresholds.filter(({ since }) => !Number.isNaN(since));
    return Math.min(...waiting.map((threshold) => threshold.since + this.waitOf(threshold)));
  }

  /** Whether a clipped value leaves it unknown which side of some limit the signal is on. */
  isInDoubt(clipping: Clipping | undefined): boolean {
    return this.thresholds.some(({ limit }) => hides(clipping, limit));
  }

  /** The level after a value. A limit beyond the point of clipping keeps its state. */
  judge(value: number, time: SteadyTime, clipping?: Clipping, mayClear = true): Level {
    if (this.breakStart !== undefined) this.endBreak(time - this.breakStart);
    this.lastValueTime = time;
    let shown: Threshold | undefined;
    for (const threshold of this.thresholds) {
      notePeak(threshold, value, clipping);
      const isHeld = hides(clipping, threshold.limit) || (threshold.isTripped && !mayClear);
      if (!isHeld) this.follow(threshold, value, time);
      // During `holdMs`, both sides can be active. The outer level is shown; in a tie, the high
      // one.
      const isFurther = Math.abs(threshold.level) >= Math.abs(shown?.level ?? 0);
      if (threshold.isTripped && isFurther) shown = threshold;
    }
    this.excursion = shown;
    return shown?.level ?? 0;
  }

  /** Values are missing from `time` on. No delay restarts, or a loose wire could hide an alarm. */
  interrupt(time: SteadyTime): void {
    // A Bad reading's timestamp may be from before a jump of the system clock.
    this.breakStart ??= Math.max(Math.min(time, steadyNow()), this.lastValueTime);
  }

  private endBreak(length: number): void {
    this.breakStart = undefined;
    if (length > SHORT_BREAK) for (const threshold of this.thresholds) threshold.since += length;
  }

  private waitOf({ isTripped }: Threshold): number {
    return Math.round((isTripped ? this.rules.holdMs : this.rules.delayMs) * TICKS_PER_MS);
  }

  private follow(threshold: Threshold, value: number, time: SteadyTime): void {
    const excess = (value - threshold.limit) * Math.sign(threshold.level);
    const wouldChange = threshold.isTripped ? excess <= -this.rules.deadband : excess > 0;
    if (!wouldChange) {
      threshold.since = NaN;
      return;
    }
    if (!(threshold.since <= time)) threshold.since = time;
    if (time - threshold.since >= this.waitOf(threshold)) {
      threshold.isTripped = !threshold.isTripped;
      threshold.since = NaN;
    }
  }
}

function notePeak(threshold: Threshold, value: number, clipping: Clipping | undefined): void {
  const { level, isTripped, since, peak } = threshold;
  const hasCrossed = isTripped || !Number.isNaN(since);
  if (hasCrossed && (value - peak) * level <= 0) return;
  threshold.peak = value;
  threshold.isClipped = clipping?.side === (level > 0 ? "high" : "low");
}
