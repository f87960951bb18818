// One interlock: its state, its points and its alarm.
import type { Reconfigure } from "../alarms/definition.js";
import { addOffNormalAlarm } from "../alarms/line-alarm.js";
import type { AlarmList } from "../alarms/list.js";
import { subjectOf } from "../alarms/subject.js";
import { Refusal } from "../common/errors.js";
import { reasonOf, type Quality } from "../common/quality.js";
import { textOf, type InterlockRule } from "../config/formulas/formula.js";
import type { OffNormalAlarmSettings } from "../config/schema/alarms.js";
import type { OutputHold } from "../device/card.js";
import { formulaSeries, tagSeries } from "../history/tag-series.js";
import type { Point, Semantics } from "../tags/point.js";
import { ConditionJudge } from "./judge.js";

export type InterlockState = OutputHold["state"];

export interface Surroundings {
  readonly list: AlarmList;
  /**
   * Called when the state changes. After a reset, it resolves once the latch file is saved. A trip
   * never waits for the disk.
   */
  onChange(interlock: Interlock, before: InterlockState): Promise<void>;
  catchUp(cards: readonly string[]): Promise<void>;
}

export function storedNameOf({ tag }: InterlockRule): string {
  return formulaSeries(tag, "line");
}

function semanticsOf(rule: InterlockRule): Semantics {
  const { name: label, description = `Trips when ${textOf(rule)}` } = rule.settings;
  return { label, description, states: ["Normal", "Tripped"] };
}

export class Interlock {
  readonly judge: ConditionJudge;
  readonly point: Point<"Boolean">;
  /** Why it is tripped, as a sentence without its full stop. Empty while it is not. */
  cause = "";
  private readonly causePoint: Point<"String">;
  private readonly reconfigureAlarm: Reconfigure<OffNormalAlarmSettings>;

  /** With a `cause`, it starts tripped. */
  constructor(
    public rule: InterlockRule,
    public state: InterlockState,
    private readonly surroundings: Surroundings,
    cause = "",
  ) {
    const { tag } = rule;
    const { list } = surroundings;
    this.cause = cause;
    list.registry.addRoot(tag);
    this.point = list.registry.scope("").point(tag, "Boolean", {
      ...{ history: "values", series: tagSeries(tag), storedAs: storedNameOf(rule) },
      initial: state === "starting" ? undefined : state === "tripped",
      semantics: semanticsOf(rule),
    });
    const scope = list.registry.scope(tag);
    const apply = (isPressed: boolean) => (isPressed ? this.reset() : undefined);
    scope.point("Reset", "Boolean", { initial: false, write: { role: "operator", apply } });
    this.causePoint = scope.point("Cause", "String", { initial: cause });
    this.reconfigureAlarm = addOffNormalAlarm(list, this.point, `${tag}.Alarm`, this.alarmSettings);
    const owner = list.owner.child();
    scope.owner.own(() => owner.release());
    const listener = {
      trip: this.tripBy.bind(this),
      clear: this.clear.bind(this),
      catchUp: () => surroundings.catchUp(this.rule.sources.cards),
    };
    this.judge = new ConditionJudge(this.timing, listener, owner);
  }

  get isLatched(): boolean {
    return this.state === "tripped" && this.rule.settings.latch;
  }

  /** Whether a reset would succeed now. */
  get isReadyToReset(): boolean {
    return this.isLatched && this.judge.verdict === "false";
  }

  reconfigure(next: InterlockRule): void {
    this.rule = next;
    this.judge.timing = this.timing;
    this.point.describe(semanticsOf(next));
    this.reconfigureAlarm(this.alarmSettings);
  }

  trip(cause: string): void {
    if (this.state !== "tripped") void this.become("tripped", cause);
  }

  private get timing() {
    const { settings, badForMs, sources } = this.rule;
    return { delayMs: settings.delayMs, badForMs, lagMs: sources.lagMs };
  }

  private get alarmSettings(): OffNormalAlarmSettings {
    const { severity, message } = this.rule.settings;
    const outputs = this.rule.targets.map(({ name }) => name).join(", ");
    const own = `${subjectOf(this.point).title} has tripped: ${this.cause}. It holds ${outputs}.`;
    return { normal: false, delayMs: 0, severity, message: message ?? own };
  }

  private tripBy(verdict: "true" | "unknown", quality: Quality): void {
    if (this.state === "tripped") return;
    const condition = textOf(this.rule);
    this.trip(
      verdict === "true" ? condition : `${condition} could not be evaluated (${reasonOf(quality)})`,
    );
  }

  private clear(): void {
    if (this.state !== "armed" && !this.isLatched) void this.become("armed", "");
  }

  private reset(): Promise<void> | undefined {
    const { tag } = this.rule;
    const { verdict } = this.judge;
    if (this.isReadyToReset) return this.become("armed", "");
    if (verdict === "false") return undefined;
    const obstacle = verdict === "true" ? "is still true" : "cannot be evaluated";
    const message = `${tag} cannot be reset: its condition, ${textOf(this.rule)}, ${obstacle}.`;
    throw new Refusal("invalidState", message);
  }

  /** Sets the outputs (through `onChange`) before it updates the points and the alarm. */
  private become(state: InterlockState, cause: string): Promise<void> {
    const before = this.state;
    [this.state, this.cause] = [state, cause];
    const saved = this.surroundings.onChange(this, before);
    this.causePoint.set(cause);
    if (state === "tripped") this.reconfigureAlarm(this.alarmSettings);
    this.point.set(state === "tripped");
    return saved;
  }
}
