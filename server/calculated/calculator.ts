// Runs each formula whenever one of its sources changes, and after the formulas that it uses.
import type { Owner } from "../common/owner.js";
import { Quality } from "../common/quality.js";
import { steadyNow, type SteadyTime } from "../common/time.js";
import type { Unsubscribe } from "../common/topic.js";
import type { Formula } from "../config/formulas/formula.js";
import type { Program } from "../config/formulas/program.js";
import { tickMsOf } from "../config/formulas/sources.js";
import { operandsOf, partsOf, type Operand } from "../signals/formula/expression.js";
import type { LiveScan } from "../tags/card/live-scans.js";
import type { Registry } from "../tags/registry.js";
import type { CardFeed } from "./card-feed.js";
import type { Moment } from "./moment.js";
import { States } from "./states.js";
import { termOf, type Term } from "./terms.js";
import type { Totals } from "./totals.js";
import { bad, type Value } from "./value.js";

/** Receives a formula's results. `isLate`: they come from a backlog, and are not current. */
export type Outlet = (value: Value, moment: Moment, isLate: boolean) => void;

interface Running {
  readonly formula: Formula;
  readonly term: Term;
  readonly outlet: Outlet;
  value: Value;
}

export class Calculator {
  /** By tag, in the program's order. */
  private running = new Map<string, Running>();
  private readonly states: States;
  private readonly waiting: Moment[] = [];
  private stopTimer: Unsubscribe | undefined;
  private isPaused = true;

  constructor(
    private readonly feeds: ReadonlyMap<string, CardFeed>,
    private readonly registry: Registry,
    private readonly totals: Totals,
    private readonly owner: Owner,
  ) {
    this.states = new States(owner, (moment) => this.calculate(moment));
    for (const feed of feeds.values()) {
      owner.listen(feed.inputs.scans.changes, (scan) => this.takeScan(feed, scan));
      owner.watch(feed.card.isBacklogged, () => this.refresh());
    }
  }

  feedOf(card: string): CardFeed {
    const feed = this.feeds.get(card);
    if (!feed) throw new Error(`There is no card ${card}`);
    return feed;
  }

  /** The formulas that the new program leaves unchanged, by tag, with their current values. */
  survivorsIn({ formulas }: Program): Map<string, Value> {
    const survivors = new Map<string, Value>();
    for (const formula of formulas) {
      const old = this.running.get(formula.tag);
      const used = operandsOf(formula.expression).filter(({ kind }) => kind === "calculated");
      const isSame = old !== undefined && essenceOf(old.formula) === essenceOf(formula);
      if (isSame && used.every(({ path }) => survivors.has(path)))
        survivors.set(formula.tag, old.value);
    }
    return survivors;
  }

  /** Until the next `load`, nothing is calculated. */
  pause(): void {
    // Brings the totals of lines up to the current time.
    this.tick(steadyNow());
    this.states.watch([]);
    this.stopTimer?.();
    this.isPaused = true;
  }

  /** Call it once the points that the formulas use are there. */
  load(program: Program, outletOf: (formula: Formula) => Outlet): void {
    const { formulas } = program;
    const survivors = this.survivorsIn(program);
    const entries = formulas.map((formula): [string, Running] => {
      const old = survivors.has(formula.tag) ? this.running.get(formula.tag) : undefined;
      const term = old?.term ?? this.termOf(formula, program);
      const value = old?.value ?? bad(Quality.waitingForData);
      return [formula.tag, { formula, term, outlet: outletOf(formula), value }];
    });
    this.running = new Map(entries);
    this.watchSources(formulas);
    this.isPaused = false;
    this.refresh();
  }

  refresh(): void {
    this.states.flush();
    this.calculate({ kind: "refresh", steadyTime: steadyNow() });
  }

  private termOf({ tag, expression }: Formula, program: Program): Term {
    return termOf(expression, {
      valueOf: this.valueOf.bind(this),
      feedOf: this.feedOf.bind(this),
      leadOf: (part) => program.sourcesOf(part).lead,
      integrators: this.totals.of(tag),
    });
  }

  private valueOf(operand: Operand): Value {
    if (operand.kind === "input") return this.feedOf(operand.card).valueOf(operand);
    if (operand.kind !== "calculated") return this.states.valueAt(operand.path);
    return this.running.get(operand.path)?.value ?? bad(Quality.waitingForData);
  }

  private watchSources(formulas: readonly Formula[]): void {
    const paths = new Set(formulas.flatMap(({ sources }) => sources.states));
    this.states.watch([...paths].flatMap((path) => this.registry.points.get(path) ?? []));
    const parts = formulas.flatMap(({ expression }) => partsOf(expression));
    const measures = parts.filter((part) => part.kind === "measure");
    for (const [card, feed] of this.feeds)
      feed.watch(measures.filter(({ inputs }) => inputs[0].card === card));
    const timed = formulas.map(({ sources }) => sources).filter(({ needsTimer }) => needsTimer);
    const cards = new Set(timed.flatMap((sources) => sources.cards));
    if (timed.length > 0) this.startTimer(tickMsOf(timed), [...cards]);
  }

  /** A tick waits for the changes that the cards have queued before it. */
  private startTimer(periodMs: number, cards: readonly string[]): void {
    let isWaiting = false;
    const beat = async (): Promise<void> => {
      const steadyTime = steadyNow();
      isWaiting = true;
      await Promise.all(cards.map((card) => this.feedOf(card).card.digitalInputs.refresh()));
      isWaiting = false;
      this.tick(steadyTime);
    };
    this.stopTimer = this.owner.every(periodMs, () => {
      if (!isWaiting) beat().catch((error: unknown) => this.owner.fail(error));
    });
  }

  private tick(steadyTime: SteadyTime): void {
    this.states.flush();
    this.calculate({ kind: "tick", steadyTime });
  }

  private takeScan(feed: CardFeed, scan: LiveScan | undefined): void {
    const { name: card } = feed.card;
    feed.take(scan);
    this.states.flush();
    if (scan) this.calculate({ kind: "scan", card, scan, steadyTime: scan.end });
    else this.calculate({ kind: "break", card, steadyTime: steadyNow() });
  }

  /** A result may change a state, which is another moment. That is queued until this one ends. */
  private calculate(moment: Moment): void {
    if (this.isPaused || this.waiting.push(moment) > 1) return;
    for (const each of this.waiting) {
      for (const running of this.running.values()) this.run(running, each);
    }
    this.waiting.length = 0;
  }

  private run(running: Running, moment: Moment): void {
    const { formula, term, outlet } = running;
    if (!concerns(moment, formula)) return;
    const isLate = formula.sources.cards.some((card) => this.feedOf(card).card.isBacklogged.value);
    // If the calculation throws, its last result must not stay Good.
    running.value = bad(Quality.internalError);
    this.owner.guard(() => (running.value = term(moment)))();
    this.owner.guard(outlet)(running.value, moment, isLate);
  }
}

function concerns(moment: Moment, { sources }: Formula): boolean {
  if (moment.kind === "refresh") return true;
  if (moment.kind === "tick") return sources.needsTimer;
  if (moment.kind === "change") return moment.paths.some((path) => sources.states.includes(path));
  return sources.inputs.some(({ card }) => card === moment.card);
}

/** All that decides a formula's results. */
function essenceOf({ kind, expression, sources }: Formula): string {
  return JSON.stringify([kind, expression, sources.lead?.path]);
}
