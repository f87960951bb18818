import { clippingOf } from "./clipping.js";
import { LevelJudge, limitAt, type Level } from "./level.js";
import { Refusal } from "../common/errors.js";
import { sampleOffset, sampleTime, steadyOriginOf } from "../common/samples.js";
import { now, type SteadyTime, type Ticks } from "../common/time.js";
import {
  LIMIT_NAMES,
  limitProblems,
  type LevelAlarmSettings,
  type LimitName,
  type Limits,
} from "../config/schema/alarms.js";
import type { Converter } from "../signals/conversion.js";
import type { Point } from "../tags/point.js";
import type { AlarmList, ListedAlarm } from "./list.js";
import { normalMessage, type Finding } from "./state.js";

/** An alarm on every sample lasts this long at least, so a screen shows it and noise cannot flood. */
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

function areEqual(limits: Limits, others: Limits): boolean {
  return LIMIT_NAMES.every((name) => limits[name] === others[name]);
}

/** Adds `Alarm` to the signal of any numeric point. With `everySample`, the signal must have samples. */
export function addLevelAlarm(list: AlarmList, value: Point, settings: LevelAlarmSettings): void {
  list.registry.edit(() => new LevelAlarm(list, value, settings));
}

/** Four levels, with limits that an engineer can write. */
class LevelAlarm {
  private readonly path: string;
  private readonly name: string;
  private readonly unit: string;
  private readonly configured: Limits;
  private readonly entry: ListedAlarm;
  private readonly judge: LevelJudge;
  private limits: Limits;
  /** As last judged. The alarm may be held at another level while it chatters. */
  private level: Level | undefined;

  constructor(
    private readonly list: AlarmList,
    private readonly value: Point,
    private readonly settings: LevelAlarmSettings,
  ) {
    const { deadband, delayMs, everySample, severity } = settings;
    const given = LIMIT_NAMES.filter((name) => settings[name] !== undefined);
    const input = everySample ? value.sibling("Sample") : value;
    if (!input) throw new Error(`${value.path} has no samples for everySample to judge`);
    const source = value.signalPath;
    this.path = `${source}.Alarm`;
    this.name = value.signalLabel ?? source;
    this.unit = this.value.semantics.unit ?? "";
    this.configured = Object.fromEntries(given.map((name) => [name, settings[name]]));
    this.limits = this.recallLimits();

    const limits: Partial<Record<LimitName, Point<"Double">>> = {};
    const kind = { type: "level", input, limits } as const;
    this.entry = list.add({
      path: this.path,
      source,
      name: this.name,
      severity: severity.high,
      kind,
    });
    for (const name of given) limits[name] = this.addLimit(name);
    const holdMs = everySample ? SAMPLE_HOLD_MS : 0;
    const { level } = this.entry.alarm.state;
    this.judge = new LevelJudge(this.limits, { deadband, delayMs, holdMs }, level);

    this.watchLiveValue();
    if (everySample) this.watchSamples(input);
  }

  /** What a client wrote holds until the limits or the unit are changed in the settings. */
  private recallLimits(): Limits {
    const { memory } = this.list;
    const { log } = this.list.owner;
    const kept = memory.limitsOf(this.path);
    if (!kept) return this.configured;
    const isCurrent = kept.unit === this.unit && areEqual(kept.configured, this.configured);
    if (isCurrent && limitProblems(kept.written, this.settings.deadband).length === 0) {
      log.info(
        `${this.path} keeps the limits that a client wrote: ${JSON.stringify(kept.written)}`,
      );
      return kept.written;
    }
    log.warn(
      `The settings of ${this.path} have changed, and replace the limits that a client wrote.`,
    );
    void memory.keepLimits(this.path, undefined);
    return this.configured;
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
      throw new Refusal("outOfRange", `A limit is a finite number; got ${limit}.`);
    const [problem] = limitProblems(written, this.settings.deadband);
    if (problem) {
      throw new Refusal(
        "outOfRange",
        `The limits must stay in order: for ${problem.name}, ${problem.message}.`,
      );
    }
    const { unit, configured } = this;
    this.limits = written;
    this.judge.setLimits(written);
    return this.list.memory.keepLimits(
      this.path,
      areEqual(written, configured) ? undefined : { unit, configured, written },
    );
  }

  private watchLiveValue(): void {
    const { alarm, owner } = this.entry;
    alarm.setQuality(this.value.reading.quality, now());
    let converter: Converter | undefined;
    const sample = this.value.sibling("Sample");
    if (sample) owner.listen(sample.runs, (run) => (converter = run.converter));
    owner.listen(this.value.changes, ({ value, quality, time }) => {
      const clipping = converter && clippingOf(converter, quality);
      alarm.setQuality(quality, time, this.judge.isInDoubt(clipping));
      if (this.settings.everySample) return;
      const { steadyTime } = this.value;
      if (typeof value !== "number") this.judge.interrupt(steadyTime);
      else this.report(this.judge.judge(value, steadyTime, clipping), value, time, steadyTime);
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
        const isGood = code >= firstGood && code <= lastGood;
        const clipping = isGood ? undefined : clippingOf(converter, converter.quality(code));
        const level = this.judge.judge(value, steadyTime, clipping);
        if (level !== this.level) this.report(level, value, sampleTime(block, index), steadyTime);
      }
    });
  }

  private report(level: Level, value: number, time: Ticks, steadyTime: SteadyTime): void {
    if (level === this.level) return;
    this.level = level;
    this.entry.report(this.finding(level, value), time, steadyTime);
  }

  private finding(level: Level, value: number): Finding {
    const { name, unit, limits, settings } = this;
    const limit = limitAt(level);
    if (!limit) return { level, severity: settings.severity.high, message: normalMessage(name) };
    const amount = (number: number | undefined) => `${String(number)} ${unit}`.trim();
    const reading = amount(Number(value.toPrecision(5)));
    const message = `${name} is ${BEYOND[limit]} limit of ${amount(limits[limit])}: ${reading}.`;
    return { level, severity: settings.severity[limit], message };
  }
}
