// The points of one calculated signal.
import { isBad, isGap, Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import { LEAST_CLOCK_STEP, ticksAtSteady, type SteadyTime, type Ticks } from "../common/time.js";
import { textOf, type Calculation } from "../config/formulas/formula.js";
import { formulaSeries, tagSeries, type SignalKind } from "../history/tag-series.js";
import { hasTotal } from "../signals/formula/expression.js";
import { unitOf } from "../signals/units.js";
import type { Point, Semantics } from "../tags/point.js";
import type { Registry } from "../tags/registry.js";
import type { Moment } from "./moment.js";
import type { Value } from "./value.js";

const PLAIN_STATES = ["False", "True"] as const;

export interface Totalling {
  missedSeconds(): number;
  /** Resolves once the reset is on the disk. */
  reset(): Promise<void>;
}

/** A number that follows an input or a timer is interpolated. Any other result is stepped. */
function kindOf({ type, sources }: Calculation): SignalKind {
  if (type === "boolean") return "line";
  return sources.lead || sources.needsTimer ? "input" : "output";
}

export function storedNameOf(calculation: Calculation): string {
  return formulaSeries(calculation.tag, kindOf(calculation));
}

/** Whether the nodes that clients know would stay of the same types. */
export function hasSameNodes(old: Calculation, next: Calculation): boolean {
  const formOf = (of: Calculation) =>
    [
      kindOf(of),
      hasTotal(of.expression),
      of.settings.unit === undefined,
      !of.settings.range,
    ].join();
  return formOf(old) === formOf(next);
}

function semanticsOf(calculation: Calculation): Semantics {
  const { name: label, description = textOf(calculation), unit, range } = calculation.settings;
  const { states = PLAIN_STATES } = calculation.settings;
  if (calculation.type === "boolean") return { label, description, states };
  return { label, description, unit: unit === undefined ? undefined : unitOf(unit).symbol, range };
}

export class CalculatedSignal {
  readonly point: Point;
  /** Only a total has it. */
  private readonly missed: Point<"Double"> | undefined;
  private shown: Value | undefined;
  /** The last result's timestamp minus its steady time. It changes when the system clock jumps. */
  private clockOffset: Ticks | undefined;

  constructor(
    registry: Registry,
    public calculation: Calculation,
    private readonly totalling: Totalling,
  ) {
    const { tag, type } = calculation;
    registry.addRoot(tag);
    this.point = registry.scope("").point(tag, type === "boolean" ? "Boolean" : "Double", {
      ...{ history: "values", series: tagSeries(tag), storedAs: storedNameOf(calculation) },
      thinning: kindOf(calculation) === "input" ? "mean" : undefined,
      semantics: semanticsOf(calculation),
    });
    if (!hasTotal(calculation.expression)) return;
    const scope = registry.scope(tag);
    const apply = (isPressed: boolean) => (isPressed ? totalling.reset() : undefined);
    scope.point("Reset", "Boolean", { initial: false, write: { role: "operator", apply } });
    this.missed = scope.point("MissedSeconds", "Double", { initial: totalling.missedSeconds() });
  }

  reconfigure(next: Calculation): void {
    const before = this.point.semantics;
    this.calculation = next;
    this.point.describe(semanticsOf(next));
    // History learns a new unit from the next value.
    if (before.unit !== this.point.semantics.unit) this.shown = undefined;
  }

  /** `leadIdleSince` is given while the input that times the formula has no samples. */
  show(result: Value, moment: Moment, isLate: boolean, leadIdleSince: Ticks | undefined): void {
    const { point, shown } = this;
    const { lead } = this.calculation.sources;
    point.setLate(isLate);
    this.missed?.set(this.totalling.missedSeconds());
    const isNew = shown?.quality !== result.quality || !Object.is(shown.value, result.value);
    const isPeriodic = moment.kind === "scan" || moment.kind === "tick";
    if (point.isStepped || !isPeriodic) {
      if (isNew) this.publishChange(result, moment, leadIdleSince);
      return;
    }
    const isOwnScan = moment.kind === "scan" && moment.card === lead?.card;
    if ((lead && !isOwnScan && leadIdleSince === undefined) || (!isNew && isGap(result.quality)))
      return;
    const summary = isOwnScan ? moment.scan.summaries.get(lead.input)?.at(-1) : undefined;
    const { steadyTime } = summary ?? moment;
    this.publish(result, summary?.time ?? ticksAtSteady(steadyTime), steadyTime);
  }

  /** Nothing is calculated once the cards are closed, though the server may go on for a while. */
  end(): void {
    this.point.setBad(Quality.outOfService);
  }

  private publishChange(result: Value, moment: Moment, leadIdleSince: Ticks | undefined): void {
    const { point, calculation } = this;
    const isRunningOn = calculation.sources.needsTimer || this.missed !== undefined;
    if (moment.kind === "change" && !point.isStepped && !isRunningOn)
      this.repeatBefore(moment.steadyTime);
    if (moment.kind !== "break" || point.isStepped) {
      this.publish(result, ticksAtSteady(moment.steadyTime), moment.steadyTime);
      return;
    }
    // In a backlog the interruption is long past, and later scans are queued, so `now` is too late.
    this.shown = result;
    point.publishState(this.readingOf(result, leadIdleSince ?? point.reading.time + 1n));
  }

  /** Without this, history would draw a slope from the last interval up to a line's step. */
  private repeatBefore(step: SteadyTime): void {
    const { shown, point } = this;
    const time = ticksAtSteady(step - 1);
    if (shown && !isBad(shown.quality) && time > point.reading.time)
      this.publish(shown, time, step - 1);
  }

  private publish(result: Value, time: Ticks, steadyTime: SteadyTime): void {
    const { point } = this;
    const offset = time - BigInt(Math.round(steadyTime));
    const hasStepped = Math.abs(Number(offset - (this.clockOffset ?? offset))) >= LEAST_CLOCK_STEP;
    this.clockOffset = offset;
    this.shown = result;
    if (hasStepped && !point.isStepped) {
      point.gaps.publish(point.reading.time + 1n);
      point.publish(this.readingOf(result, time), steadyTime);
    } else {
      point.publishState(this.readingOf(result, time), steadyTime);
    }
  }

  private readingOf({ value, quality }: Value, time: Ticks): Reading<number | boolean> {
    return { value: this.calculation.type === "boolean" ? value === 1 : value, quality, time };
  }
}
