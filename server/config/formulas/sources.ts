// The signals that a formula depends on, directly or through calculated signals.
import {
  operandsOf,
  partsOf,
  type Expression,
  type InputOperand,
} from "../../signals/formula/expression.js";
import { settlingSeconds } from "../../signals/formula/functions.js";
import { achievedScanRate, blockDelayMs } from "../rates.js";
import type { CardSettings } from "../schema/card.js";

const TICK_MS = { least: 100, most: 1000 };

export interface Sources {
  /** Each analog input once. */
  readonly inputs: readonly InputOperand[];
  /** The paths of lines, outputs and interlocks. */
  readonly states: readonly string[];
  /** Of its inputs, lines and outputs. */
  readonly cards: readonly string[];
  /** The input that paces the formula: its first on the card with the shortest live interval. */
  readonly lead: InputOperand | undefined;
  /** The formula has a filter or total with no analog input, so a timer must advance it. */
  readonly needsTimer: boolean;
  /** The longest time between two live values of its inputs or, if it has none, of its cards. */
  readonly intervalMs: number;
  /** How long the driver may delay its inputs' samples, in addition to `intervalMs`. */
  readonly lagMs: number;
  /** How long its windows take to fill and its filters to settle. */
  readonly settlingMs: number;
}

/**
 * The scan rate for checking formulas. With `dask` it is the actual rate, which may be 5 % off.
 * The other back ends use the setting, so that a band that ends at half the set rate stays valid.
 */
export function scanRateOf(card: CardSettings): number {
  return card.backend === "dask" ? achievedScanRate(card) : card.acquisition.scanRateHz;
}

/** A live interval holds at least one scan. */
export function intervalMsOf(card: CardSettings): number {
  return Math.max(card.acquisition.liveIntervalMs, 1000 / scanRateOf(card));
}

/** From the start of a scan to a formula's first settled result. */
export function judgingMsOf({ intervalMs, lagMs, settlingMs }: Sources): number {
  return intervalMs + lagMs + settlingMs;
}

/** The timer's period: the shortest live interval among the formulas that need it, within bounds. */
export function tickMsOf(all: readonly Sources[]): number {
  const intervals = all.flatMap(({ needsTimer, intervalMs }) => (needsTimer ? intervalMs : []));
  return Math.max(Math.min(...intervals, TICK_MS.most), TICK_MS.least);
}

export class SourceFinder {
  private readonly ofCalculated = new Map<string, Sources>();

  /** How long after a start each interlock may have no value. */
  private readonly ofInterlocks = new Map<string, number>();

  constructor(private readonly cards: readonly CardSettings[]) {}

  /** Call it for each calculated signal before those that use it. */
  define(tag: string, expression: Expression): Sources {
    const sources = this.of(expression);
    this.ofCalculated.set(tag, sources);
    return sources;
  }

  defineInterlock(tag: string, sources: Sources, delayMs: number): void {
    this.ofInterlocks.set(tag, judgingMsOf(sources) + delayMs);
  }

  of(expression: Expression): Sources {
    const operands = operandsOf(expression);
    const inherited = operands.flatMap(({ path }) => this.ofCalculated.get(path) ?? []);
    const inputs = unique(
      operands.flatMap((each) =>
        each.kind === "input" ? each : (this.ofCalculated.get(each.path)?.inputs ?? []),
      ),
      ({ card, input }) => `${card} ${input}`,
    );
    const states = operands.filter(({ kind }) => kind === "state" || kind === "interlock");
    const cards = unique([
      ...operands.flatMap((each) => ("card" in each ? each.card : [])),
      ...inherited.flatMap((each) => each.cards),
    ]);
    const intervals = inputs.map(({ card }) => this.intervalMsOf(card));
    const intervalMs = Math.max(
      0,
      ...(inputs.length > 0 ? intervals : this.liveIntervalsOf(cards)),
    );
    const isSampled = ({ name }: CardSettings) => inputs.some(({ card }) => card === name);
    return {
      inputs,
      states: unique([...states.map(({ path }) => path), ...inherited.flatMap((s) => s.states)]),
      cards,
      lead: inputs[intervals.indexOf(Math.min(...intervals))],
      needsTimer:
        inherited.some((each) => each.needsTimer) ||
        partsOf(expression).some((part) => this.isTimedWithoutInput(part)),
      intervalMs,
      lagMs: Math.max(0, ...this.cards.filter(isSampled).map(blockDelayMs)),
      settlingMs: this.settlingMsOf(expression, intervalMs),
    };
  }

  private isTimedWithoutInput(part: Expression): boolean {
    if (part.kind !== "filter" && part.kind !== "total") return false;
    return !operandsOf(part).some(
      ({ kind, path }) => kind === "input" || this.ofCalculated.get(path)?.lead,
    );
  }

  private settlingMsOf(part: Expression, intervalMs: number): number {
    if (part.kind === "constant") return 0;
    if (part.kind === "measure") return part.windowMs;
    if (part.kind === "operand") {
      const { path } = part.operand;
      return this.ofCalculated.get(path)?.settlingMs ?? this.ofInterlocks.get(path) ?? 0;
    }
    const own = part.kind === "filter" ? 1000 * settlingSeconds(part.name, part.seconds) : 0;
    // A filter advances in whole intervals. The margin is for the rounding of the division.
    const whole = intervalMs > 0 ? intervalMs * Math.ceil(own / intervalMs - 1e-9) : own;
    return whole + Math.max(...part.args.map((each) => this.settlingMsOf(each, intervalMs)));
  }

  private intervalMsOf(name: string): number {
    const card = this.cards.find((each) => each.name === name);
    return card ? intervalMsOf(card) : 0;
  }

  private liveIntervalsOf(names: readonly string[]): number[] {
    const cards = this.cards.filter(({ name }) => names.includes(name));
    return cards.map(({ acquisition }) => acquisition.liveIntervalMs);
  }
}

function unique<T>(items: readonly T[], keyOf: (item: T) => unknown = (item) => item): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}
