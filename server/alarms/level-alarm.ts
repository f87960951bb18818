import { isDeepStrictEqual } from "node:util";
import type { Alarm, Finding } from "./alarm.js";
import { LevelJudge, limitAt, sinceEpoch, type Level } from "./level.js";
import { Refusal } from "../common/errors.js";
import { sampleOffset, sampleTime } from "../common/samples.js";
import { now, type Ticks } from "../common/time.js";
import {
  LIMIT_NAMES,
  limitProblems,
  type LevelAlarmSettings,
  type LimitName,
  type Limits,
} from "../config/schema/alarms.js";
import type { Point } from "../tags/point.js";
import { normalMessage, type AlarmList } from "./list.js";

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

/** One analog input's four levels, with limits that an engineer can write. */
export class LevelAlarm {
  private readonly path: string;
  private readonly name: string;
  private readonly value: Point;
  private readonly unit: string;
  private readonly configured: Limits;
  private readonly alarm: Alarm;
  private readonly judge: LevelJudge;
  private limits: Limits;

  constructor(
    private readonly list: AlarmList,
    source: string,
    private readonly settings: LevelAlarmSettings,
  ) {
    const { deadband, delayMs, everySample, severity } = settings;
    const given = LIMIT_NAMES.filter((name) => settings[name] !== undefined);
    this.path = `${source}.Alarm`;
    this.name = list.registry.labels.get(source) ?? source;
    this.value = list.pointAt(`${source}.Value`);
    this.unit = this.value.semantics.unit ?? "";
    this.configured = Object.fromEntries(given.map((name) => [name, settings[name]]));
    this.limits = this.recallLimits();

    const limits: Partial<Record<LimitName, Point<"Double">>> = {};
    const input = everySample ? `${source}.Sample` : this.value.path;
    const kind = { type: "level", input, limits } as const;
    this.alarm = list.add({
      path: this.path,
      source,
      name: this.name,
      severity: severity.high,
      kind,
    });
    for (const name of given) limits[name] = this.addLimit(name);
    const holdMs = everySample ? SAMPLE_HOLD_MS : 0;
    this.judge = new LevelJudge(this.limits, { deadband, delayMs, holdMs }, this.alarm.state.level);

    this.watchLiveValue();
    if (everySample) this.watchSamples(list.pointAt(input));
  }

  /** What a client wrote holds until the limits or the unit are changed in the settings. */
  private recallLimits(): Limits {
    const { memory, log } = this.list;
    const kept = memory.limitsOf(this.path);
    if (!kept) return this.configured;
    const isCurrent =
      kept.unit === this.unit && isDeepStrictEqual(kept.configured, this.configured);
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
    this.value.semanticChanges.subscribe(describe);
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
      isDeepStrictEqual(written, configured) ? undefined : { unit, configured, written },
    );
  }

  private watchLiveValue(): void {
    this.alarm.setQuality(this.value.reading.quality, now());
    this.value.changes.subscribe(({ value, quality, time }) => {
      this.alarm.setQuality(quality, time);
      if (typeof value !== "number") this.judge.interrupt();
      else if (!this.settings.everySample)
        this.report(this.judge.judge(value, sinceEpoch(time)), value, time);
    });
  }

  private watchSamples(sample: Point): void {
    sample.runs.subscribe(({ block, converter }) => {
      const origin = sinceEpoch(block.pacing.origin);
      let index = 0;
      for (const code of block.codes) {
        const value = converter.value(code);
        const level = this.judge.judge(value, origin + sampleOffset(block, index));
        if (level !== this.alarm.state.level && !Number.isNaN(value))
          this.report(level, value, sampleTime(block, index));
        index++;
      }
    });
  }

  private report(level: Level, value: number, time: Ticks): void {
    if (level !== this.alarm.state.level) this.alarm.report(this.finding(level, value), time);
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
