// The calculated signals and interlocks of the settings, checked and in dependency order.
import { hasTotal, type Expression } from "../../signals/formula/expression.js";
import type { ValueType } from "../../signals/formula/functions.js";
import { meaningOf, type Typed } from "../../signals/formula/meaning.js";
import { namesIn, parseFormula, type Syntax } from "../../signals/formula/parser.js";
import { FormulaError } from "../../signals/formula/tokens.js";
import type { InterlockSettings } from "../schema/formulas.js";
import type { Calculation, Formula, FormulaSettings, InterlockRule, Mistake } from "./formula.js";
import { Operands } from "./operands.js";
import { calculatedProblems, disagreements, windowProblems } from "./rules.js";
import { judgingMsOf, scanRateOf, SourceFinder, type Sources } from "./sources.js";
import { targetOf, type Target } from "./targets.js";

const BAD_FOR_MARGIN_MS = 1000;

export interface Program {
  /** Each formula follows the formulas that it uses. A formula with a mistake is left out. */
  readonly formulas: readonly Formula[];
  readonly mistakes: readonly Mistake[];
  sourcesOf(expression: Expression): Sources;
}

type Entry = Pick<Formula, "tag" | "at"> & { readonly key: string; readonly text: string } & (
    Pick<Calculation, "kind" | "settings"> | Pick<InterlockRule, "kind" | "settings">
  );

export function compileFormulas(settings: FormulaSettings): Program {
  return new Compiler(settings);
}

class Compiler implements Program {
  readonly formulas: Formula[] = [];
  readonly mistakes: Mistake[] = [];
  private readonly operands: Operands;
  private readonly finder: SourceFinder;
  /** By tag, in lower case. */
  private readonly entries = new Map<string, Entry>();
  /** Whether each entry that has been visited was compiled. */
  private readonly outcomes = new Map<Entry, boolean>();

  constructor(private readonly settings: FormulaSettings) {
    const hasFormulas = settings.calculated.length + settings.interlocks.length > 0;
    this.operands = new Operands(hasFormulas ? settings.cards : []);
    this.finder = new SourceFinder(settings.cards);
    for (const entry of entriesOf(settings)) {
      // The rules for tags report a name that is taken.
      if (this.operands.named(entry.tag)) continue;
      this.entries.set(entry.tag.toLowerCase(), entry);
      this.declare(entry, "boolean");
    }
    for (const entry of this.entries.values()) this.visit(entry, []);
    this.mistakes.push(...windowProblems(this.formulas), ...disagreements(this.formulas));
  }

  sourcesOf(expression: Expression): Sources {
    return this.finder.of(expression);
  }

  private declare({ kind, tag, settings }: Entry, type: ValueType): void {
    const unit = "unit" in settings ? settings.unit : undefined;
    this.operands.add({ kind, name: tag, path: tag, type, unit });
  }

  /** Compiles what an entry uses, and then the entry. `users` are those that wait for it. */
  private visit(entry: Entry, users: readonly Entry[]): boolean {
    let isCompiled = this.outcomes.get(entry);
    if (isCompiled !== undefined) return isCompiled;
    const targets = entry.kind === "interlock" ? this.targetsOf(entry, entry.settings) : [];
    try {
      const syntax = parseFormula(entry.text, (word) => this.operands.named(word) !== undefined);
      isCompiled = this.visitOperands(syntax, [...users, entry]);
      if (isCompiled) this.compile(entry, syntax, targets);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      const { message, offset, unknownName } = error;
      this.mistakes.push({ at: [...entry.at, entry.key], message, offset, unknownName });
      isCompiled = false;
    }
    this.outcomes.set(entry, isCompiled);
    return isCompiled;
  }

  private visitOperands(syntax: Syntax, users: readonly Entry[]): boolean {
    const outcomes = namesIn(syntax).map(({ name, offset }) => {
      if (!this.operands.named(name))
        throw new FormulaError(offset, this.operands.noSuchOperand(name), name);
      const used = this.entries.get(name.toLowerCase());
      if (!used) return true;
      if (!users.includes(used)) return this.visit(used, users);
      const cycle = [...users.slice(users.indexOf(used)), used].map(({ tag }) => tag);
      const message = `this is a cycle (${cycle.join(" uses ")}); no formula may depend on its own result`;
      throw new FormulaError(offset, message);
    });
    return !outcomes.includes(false);
  }

  private compile(entry: Entry, syntax: Syntax, targets: readonly Target[]): void {
    const { tag, at } = entry;
    if (entry.kind === "calculated") {
      const { settings } = entry;
      const typed = this.meaningOf(syntax, settings.windowMs);
      const sources = this.finder.define(tag, typed.expression);
      this.declare(entry, typed.type);
      const calculation = { kind: "calculated", tag, at, settings, ...typed, sources } as const;
      this.mistakes.push(...calculatedProblems(calculation));
      this.formulas.push(calculation);
      return;
    }
    const { settings } = entry;
    const typed = this.meaningOf(syntax, settings.windowMs, "boolean");
    if (hasTotal(typed.expression)) {
      const message =
        "a total needs its own tag, so that it can be saved and reset; make it a calculated signal, and use that tag here";
      throw new FormulaError(entry.text.search(/total\s*\(/i), message);
    }
    const sources = this.finder.of(typed.expression);
    this.finder.defineInterlock(tag, sources, settings.delayMs);
    const patienceMs = Math.ceil(BAD_FOR_MARGIN_MS + judgingMsOf(sources));
    const times = { patienceMs, badForMs: settings.badForMs ?? patienceMs };
    this.formulas.push({
      ...{ kind: "interlock", tag, at, settings, sources, targets },
      ...{ ...typed, ...times },
    });
  }

  private meaningOf(syntax: Syntax, windowMs: number, type?: ValueType): Typed {
    const { operands, settings } = this;
    const cardNamed = (card: string) => settings.cards.find(({ name }) => name === card);
    const surroundings = {
      // Windows are measured once per live interval, so a shorter window would skip samples.
      windowMsOf: (card: string) =>
        Math.max(windowMs, cardNamed(card)?.acquisition.liveIntervalMs ?? 0),
      operandNamed: (name: string) => operands.named(name),
      noSuchOperand: (name: string) => operands.noSuchOperand(name),
      noSuchFunction: (name: string) => operands.noSuchFunction(name),
      scanRateOf(name: string) {
        const card = cardNamed(name);
        return card ? scanRateOf(card) : NaN;
      },
    };
    return meaningOf(syntax, surroundings, type);
  }

  private targetsOf({ at }: Entry, { set }: InterlockSettings): Target[] {
    const targets: Target[] = [];
    if (Object.keys(set).length === 0) {
      const message = "expected at least one output, such as { XY-130: false }";
      this.mistakes.push({ at: [...at, "set"], message });
    }
    for (const [name, value] of Object.entries(set)) {
      const target = targetOf(name, value, this.operands, this.settings.cards);
      const twin = targets.find(({ path }) => typeof target !== "string" && path === target.path);
      if (typeof target !== "string" && !twin) targets.push(target);
      else {
        const repeat = `this is the same output as ${String(twin?.name)}; keep one`;
        const message = typeof target === "string" ? target : repeat;
        const unknownName = this.operands.named(name) ? undefined : name;
        this.mistakes.push({ at: [...at, "set", name], message, unknownName });
      }
    }
    return targets;
  }
}

function entriesOf({ calculated, interlocks }: FormulaSettings): Entry[] {
  return [
    ...calculated.map((settings, index): Entry => {
      const { tag, formula: text } = settings;
      return { kind: "calculated", at: ["calculated", index], key: "formula", tag, text, settings };
    }),
    ...interlocks.map((settings, index): Entry => {
      const { tag, when: text } = settings;
      return { kind: "interlock", at: ["interlocks", index], key: "when", tag, text, settings };
    }),
  ];
}
