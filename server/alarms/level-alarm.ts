import { clippingOf, isDoubtful } from "./clipping.js";
import { LevelJudge, limitAt, type Level, type LevelRules } from "./level.js";
import { Refusal } from "../common/errors.js";
import { sampleOffset, sampleTime, steadyOriginOf } from "../common/samples.js";
import { isGood } from "../common/quality.js";
import type { SteadyTime, Ticks } from "../common/time.js";
import {
  LIMIT_NAMES,
  limitProblems,
  type LevelAlarmSettings,
  type LimitName,
  type Limits,
} from "../config/schema/alarms.js";
import type { Converter } from "../signals/conversion.js";
import type { Point } from "../tags/point.js";
import type { Reconfigure } from "./definition.js";
import { limitOutOfOrder } from "./limit-order.js";
import type { AlarmList, ListedAlarm } from "./list.js";
import { normalMessage, type Finding } from "./state.js";
import { subjectOf } from "./subject.js";
import { areEqual, clashOfLimits, limitsIn, survivingLimits } from "./written-limits.js";

/** An `everySample` alarm lasts at least this long, so an HMI shows it and noise cannot flood. */
const SAMPLE_HOLD_MS = 1000;

export const LIMIT_NODES: Readonly<Record<LimitName, string>> = {
  lowLow: "LowLowLimit",
  low: "LowLimit",
  high: "HighLimit",
  highHigh: "HighHighLimit",
};
const BEYOND: Readonly<Record<LimitName, string>> = {
  lowLow: "below its low-low",
  low: "below its low",
  high: "above its high",
  highHigh: "above its high-high",
};

/** Adds `Alarm` to the signal of any numeric point. With `everySample`, the signal must have samples. */
export function addLevelAlarm(
  list: AlarmList,
  value: Point,
  settings: LevelAlarmSettings,
): Reconfigure<LevelAlarmSettings> {
  const alarm = list.registry.edit(() => new LevelAlarm(list, value, settings));
  alarm.judgeNow();
  return (next) => alarm.reconfigure(next);
}

function rulesOf({ deadband, delayMs, everySample }: LevelAlarmSettings): LevelRules {
  return { deadband, delayMs, holdMs: everySample ? SAMPLE_HOLD_MS : 0 };
}

/** Four levels, with limits that an engineer can write. */
class LevelAlarm {
  readonly judgeNow: () => void;
  private readonly path: string;
  private readonly entry: ListedAlarm;
  private readonly judge: LevelJudge;
  private readonly limitPoints: Partial<Record<LimitName, Point<"Double">>> = {};
  private limits: Limits;
  /** The level last evaluated. The alarm may be held at another level while it chatters. */
  private level: Level | undefined;

  constructor(
    private readonly list: AlarmList,
    private readonly value: Point,
    private settings: LevelAlarmSettings,
  ) {
    const input = settings.everySample ? value.sibling("Sample") : value;
    if (!input) throw new Error(`${value.path} has no samples for everySample to check`);
    const source = value.signalPath;
    const path = (this.path = `${source}.Alarm`);
    this.limits = this.recallLimits();

    const { name, tag, title } = subjectOf(value);
    const kind = { type: "level", input, limits: this.limitPoints } as const;
    const severity = settings.severity.high;
    this.entry = list.add({ path, source, name, tag, severity, kind }, title);
    for (const limit of LIMIT_NAMES) {
      if (settings[limit] !== undefined) this.limitPoints[limit] = this.addLimit(limit);
    }
    this.judge = new LevelJudge(this.limits, rulesOf(settings), this.entry.alarm.state.level);
    if (!this.isWordedAsNow(this.entry.alarm.state)) this.entry.renewWording();

    this.judgeNow = this.watchLiveValue();
    if (settings.everySample) this.watchSamples(input);
  }

  /** The new settings must have the same set of limits, and the same `everySample`. */
  reconfigure(settings: LevelAlarmSettings): void {
    this.settings = settings;
    this.limits = this.recallLimits();
    for (const name of LIMIT_NAMES) this.limitPoints[name]?.set(this.limits[name] ?? NaN);
    this.judge.setLimits(this.limits);
    this.judge.setRules(rulesOf(settings));
    this.list.rename(this.entry, subjectOf(this.value));
    this.level = undefined;
    this.judgeNow();
  }

  private get unit(): string {
    return this.value.semantics.unit ?? "";
  }

  private recallLimits(): Limits {
    const { log } = this.list.owner;
    const kept = this.list.memory.limitsOf(this.path);
    const configured = limitsIn(this.settings);
    if (!kept) return configured;
    const surviving = survivingLimits(kept, configured, this.unit);
    const limits = clashOfLimits(surviving, this.settings) ? configured : surviving;
    const written = LIMIT_NAMES.filter((name) => kept.written[name] !== kept.configured[name]);
    const replaced = written.filter((name) => limits[name] !== kept.written[name]);
    if (replaced.length > 0) {
      log.warn(
        `The settings of ${this.path} have changed, and replace the limits that a client wrote: ${replaced.join(", ")}.`,
      );
    } else {
      log.info(`${this.path} keeps the limits that a client wrote: ${JSON.stringify(limits)}`);
    }
    const isCurrent = kept.unit === this.unit && areEqual(kept.configured, configured);
    if (replaced.length > 0 || !isCurrent) void this.remember(limits);
    return limits;
  }

  private remember(written: Limits): Promise<void> {
    const configured = limitsIn(this.settings);
    return this.list.memory.keepLimits(
      this.path,
      areEqual(written, configured) ? undefined : { unit: this.unit, configured, written },
    );
  }

  private addLimit(name: LimitName): Point<"Double"> {
    const apply = async (limit: number): Promise<void> => {
      const saved = this.setLimit(name, limit);
      point.set(limit);
      await saved;
    };
    const point = this.list.registry.scope(this.path).point(LIMIT_NODES[name], "Double", {
      initial: this.limits[name],
      write: { role: "engineer", apply },
    });
    const describe = () => point.describe({ unit: this.unit, range: this.value.semantics.range });
    describe();
    this.entry.owner.listen(this.value.semanticChanges, describe);
    return point;
  }

  private setLimit(name: LimitName, limit: number): Promise<void> {
    const written = { ...this.limits, [name]: limit };
    if (!Number.isFinite(limit))
      throw new Refusal("outOfRange", `A limit must be a finite number; got ${limit}.`);
    const { deadband } = this.settings;
    if (limitProblems(written, deadband).length > 0)
      throw new Refusal("outOfRange", limitOutOfOrder(written, name, deadband, this.unit));
    this.limits = written;
    this.judge.setLimits(written);
    return this.remember(written);
  }

  private watchLiveValue(): () => void {
    const { alarm, owner } = this.entry;
    let converter: Converter | undefined;
    const sample = this.value.sibling("Sample");
    if (sample) owner.listen(sample.runs, (run) => (converter = run.converter));
    return this.list.gate.follow(this.value, owner, (reading, steadyTime, isRepeat) => {
      const { value, quality, time } = reading;
      // After a reload, the value at which the input clips is unknown until the next samples.
      const isUnclear = sample !== undefined && isRepeat && !isGood(quality);
      const isInDoubt = !sample && isDoubtful(quality);
      const clipping = converter && clippingOf(converter, quality);
      alarm.setQuality(quality, time, isUnclear || isInDoubt || this.judge.isInDoubt(clipping));
      if (this.settings.everySample || isUnclear) return;
      if (typeof value !== "number") {
        this.judge.interrupt(steadyTime);
        return;
      }
      const level = this.judge.judge(value, steadyTime, clipping, !isInDoubt);
      this.report(level, value, time, steadyTime);
      this.notePeak();
    });
  }

  private watchSamples(sample: Point): void {
    const { owner } = this.entry;
    owner.listen(sample.changes, () => this.judge.interrupt(sample.steadyTime));
    owner.listen(sample.runs, ({ block, converter }) => {
      const origin = steadyOriginOf(block);
      const [firstGood, lastGood] = converter.goodCodes;
      for (let index = 0; index < block.codes.length; index++) {
        const code = block.codes[index] ?? 0;
        const value = converter.value(code);
        const steadyTime = origin + sampleOffset(block, index);
        if (Number.isNaN(value)) {
          this.judge.interrupt(steadyTime);
          continue;
        }
        const isValid = code >= firstGood && code <= lastGood;
        const clipping = isValid ? undefined : clippingOf(converter, converter.quality(code));
        const level = this.judge.judge(value, steadyTime, clipping);
        if (level !== this.level) this.report(level, value, sampleTime(block, index), steadyTime);
        this.notePeak();
      }
    });
  }

  private report(level: Level, value: number, time: Ticks, steadyTime: SteadyTime): void {
    if (level === this.level) return;
    this.level = level;
    this.entry.report(this.finding(level, value), time, steadyTime);
  }

  private notePeak(): void {
    const { excursion } = this.judge;
    if (excursion && Number.isFinite(excursion.peak)) this.entry.alarm.reach(excursion, this.unit);
  }

  private finding(level: Level, value: number): Finding {
    const { settings } = this;
    const name = subjectOf(this.value).title;
    const limit = limitAt(level);
    if (!limit) return { level, severity: settings.severity.high, message: normalMessage(name) };
    const reading = this.amount(Number(value.toPrecision(5)));
    const message = settings.message?.[limit] ?? `${this.breachOf(limit)}: ${reading}.`;
    return { level, severity: settings.severity[limit], message };
  }

  /** Whether a saved message still has the right name, limit and unit. Its reading is ignored. */
  private isWordedAsNow({ level, message }: Finding): boolean {
    const limit = limitAt(level);
    if (!limit) return true;
    const own = this.settings.message?.[limit];
    return own === undefined ? message.startsWith(`${this.breachOf(limit)}: `) : message === own;
  }

  private breachOf(limit: LimitName): string {
    const name = subjectOf(this.value).title;
    return `${name} is ${BEYOND[limit]} limit of ${this.amount(this.limits[limit])}`;
  }

  private amount(number: number | undefined): string {
    return `${String(number)} ${this.unit}`.trim();
  }
}
