import { now, TICKS_PER_MS, type Ticks } from "../common/time.js";
import { LIMIT_NAMES, type LimitName, type Limits } from "../config/schema/alarms.js";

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

const EPOCH = now();

/** A time for `judge`. Ticks since 1970 are too many for a number, but not those since the start. */
export function sinceEpoch(time: Ticks): number {
  return Number(time - EPOCH);
}

export interface LevelRules {
  readonly deadband: number;
  /** How long a limit must stay exceeded to trip. */
  readonly delayMs: number;
  /** How long the value must stay inside the deadband to clear. */
  readonly holdMs: number;
}

interface Threshold {
  readonly name: LimitName;
  readonly level: Level;
  limit: number;
  isTripped: boolean;
  /** When the value first crossed the limit; the delay runs from here. NaN if it has not. */
  since: number;
}

/** Follows one value against its limits. Each limit has its own delay, so none resets another's. */
export class LevelJudge {
  private readonly thresholds: Threshold[];

  /** `level` is where the alarm stood before a restart. */
  constructor(
    limits: Limits,
    private readonly rules: LevelRules,
    level: Level = 0,
  ) {
    this.thresholds = LIMIT_NAMES.flatMap((name) => {
      const limit = limits[name];
      const isTripped = level / LEVELS[name] >= 1;
      return limit === undefined
        ? []
        : [{ name, level: LEVELS[name], limit, isTripped, since: NaN }];
    });
  }

  setLimits(limits: Limits): void {
    for (const threshold of this.thresholds)
      threshold.limit = limits[threshold.name] ?? threshold.limit;
  }

  /** The level after a value. `time` counts ticks from any fixed origin. NaN changes nothing. */
  judge(value: number, time: number): Level {
    let level: Level = 0;
    for (const threshold of this.thresholds) {
      this.follow(threshold, value, time);
      // While they hold, both sides can be tripped. The further one shows; of equals, the high one.
      const isFurther = Math.abs(threshold.level) >= Math.abs(level);
      if (threshold.isTripped && isFurther) level = threshold.level;
    }
    return level;
  }

  /** Says that values are missing, so a wait that has begun does not count. */
  interrupt(): void {
    for (const threshold of this.thresholds) threshold.since = NaN;
  }

  private follow(threshold: Threshold, value: number, time: number): void {
    const { deadband, delayMs, holdMs } = this.rules;
    const excess = (value - threshold.limit) * Math.sign(threshold.level);
    const wouldChange = threshold.isTripped ? excess <= -deadband : excess > 0;
    if (!wouldChange) {
      threshold.since = NaN;
      return;
    }
    // The wait also begins again if the clock has stepped back.
    if (!(threshold.since <= time)) threshold.since = time;
    if (time - threshold.since >= (threshold.isTripped ? holdMs : delayMs) * TICKS_PER_MS) {
      threshold.isTripped = !threshold.isTripped;
      threshold.since = NaN;
    }
  }
}
