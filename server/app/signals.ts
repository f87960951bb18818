// The cards' points, their alarms and their tags: all that the settings say about signals.
import { isDeepStrictEqual } from "node:util";
import type { AlarmList } from "../alarms/list.js";
import { SignalAlarms } from "../alarms/signal-alarms.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { CardSettings } from "../config/schema/card.js";
import { isOutput, PORTS, signalsOf } from "../config/schema/signals.js";
import type { State } from "../device/state.js";
import type { HistoryRecorder } from "../history/history.js";
import { isSameTag } from "../history/tag-series.js";
import { taggedSignals, tagsByPath, TagTable } from "../tags/tag-table.js";

type Cards = readonly CardSettings[];

/** What each item adds to a reload's pause: somewhat more than on the benchmarks' machine. */
const COST_MS = { changedSignal: 2, tag: 4, alarm: 8 };

/** The steps in which the calculated signals and interlocks apply new settings. */
export interface FormulaChange {
  /** Each tag, with the name under which history stores its signal. */
  readonly tags: readonly { tag: string; signal: string }[];
  /** Call it before the cards' signals change, since a tag may move from a formula to a card. */
  removeOthers(): void;
  addPoints(): void;
  /** Call it once the faces and history know the new points. */
  calculate(): void;
}

const NO_FORMULAS: FormulaChange = { tags: [], removeOthers() {}, addPoints() {}, calculate() {} };

export class Signals {
  private readonly alarms: SignalAlarms;
  private readonly tags: TagTable;
  private formulaTags = NO_FORMULAS.tags;

  /** `views` has the settings that each card's points follow, by the card's name. */
  constructor(
    private readonly list: AlarmList,
    private readonly views: ReadonlyMap<string, State<CardSettings>>,
    private readonly history: Pick<HistoryRecorder, "recordTags">,
    formulas = NO_FORMULAS,
  ) {
    this.alarms = new SignalAlarms(list);
    this.tags = new TagTable(list.registry);
    this.apply(this.cards, formulas);
  }

  problemsWith(cards: Cards): Problem[] {
    return [...movedOutputTags(this.cards, cards), ...this.alarms.problemsWith(cards)];
  }

  /** An estimate of how long `apply` takes. Most of it goes into making and deleting nodes. */
  pauseMsFor(cards: Cards, changedFormulas = 0): number {
    return (
      (COST_MS.tag + COST_MS.alarm) * changedFormulas +
      COST_MS.changedSignal * changedSignals(this.cards, cards) +
      COST_MS.tag * tagTurnover(this.cards, cards) +
      COST_MS.alarm * this.alarms.turnoverWith(cards)
    );
  }

  /** One step, in which no sample arrives and no client is served. */
  apply(cards: Cards, formulas = NO_FORMULAS): void {
    const { registry, gate } = this.list;
    gate.whileShut(() => {
      const announceMoves = registry.edit(() => {
        this.tags.pause();
        formulas.removeOthers();
        const ownTags = formulas.tags.map(({ tag }) => [tag, tag] as const);
        registry.setTags(new Map([...tagsByPath(cards), ...ownTags]));
        this.changePoints(cards, formulas);
        const announce = this.alarms.apply(cards);
        this.tags.apply(cards);
        formulas.addPoints();
        return announce;
      });
      announceMoves();
      formulas.calculate();
    });
  }

  /**
   * A new scale or inversion records a value at once, which must not be stored under a wrong tag.
   */
  private changePoints(cards: Cards, formulas: FormulaChange): void {
    const [before, after] = [taggedSignals(this.cards), taggedSignals(cards)];
    const flipped = flippedLines(this.cards, cards);
    const lasting = before.filter((old) => {
      const next = after.find(({ tag }) => isSameTag(tag, old.tag));
      if (!next || next.path === old.path) return next !== undefined;
      return !flipped.includes(old.path) && !flipped.includes(next.path);
    });
    const record = (signals: typeof before) =>
      this.history.recordTags([
        ...signals.map(({ tag, path }) => ({ tag, signal: path })),
        ...this.formulaTags,
      ]);
    if (lasting.length < before.length) record(lasting);
    for (const card of cards) this.views.get(card.name)?.set(card);
    this.formulaTags = formulas.tags;
    record(after);
  }

  private get cards(): Cards {
    return [...this.views.values()].map(({ value }) => value);
  }
}

function changedSignals(before: Cards, after: Cards): number {
  const [were, are] = [entriesOf(before), entriesOf(after)];
  const keys = new Set([...were.keys(), ...are.keys()]);
  return [...keys].filter((key) => !isDeepStrictEqual(were.get(key), are.get(key))).length;
}

/** The settings of each listed input and line. */
function entriesOf(cards: Cards): Map<string, object> {
  const entries = new Map<string, object>();
  for (const card of cards) {
    for (const each of card.inputs) entries.set(`${card.name}.AI.${each.input}`, each);
    for (const [port, section] of Object.entries(PORTS)) {
      for (const each of card[section].lines)
        entries.set(`${card.name}.${port}.${each.line}`, each);
    }
  }
  return entries;
}

/** How many tags are added or removed. A tag that changes its kind counts as both. */
function tagTurnover(before: Cards, after: Cards): number {
  const tagsIn = (cards: Cards) => taggedSignals(cards).map(({ tag, kind }) => `${kind} ${tag}`);
  const [were, are] = [tagsIn(before), tagsIn(after)];
  return 2 * new Set([...were, ...are]).size - were.length - are.length;
}

function flippedLines(before: Cards, after: Cards): string[] {
  const invertedIn = (cards: Cards) =>
    cards.flatMap(signalsOf).flatMap(({ path, invert }) => (invert ? path : []));
  const [were, are] = [invertedIn(before), invertedIn(after)];
  return [...were, ...are].filter((path) => were.includes(path) !== are.includes(path));
}

/** Refused: clients would see the output jump, and the old line could stay on with no tag. */
function movedOutputTags(before: Cards, after: Cards): Problem[] {
  const outputs = taggedSignals(before).filter(isOutput);
  return after.flatMap((card, index) =>
    taggedSignals([card]).flatMap(({ tag, path, at }) => {
      const old = outputs.find((output) => isSameTag(output.tag, tag));
      if (!old || old.path === path) return [];
      const steps = at.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
      const message = `${tag} is the output ${old.path}, and a reload cannot move an output's tag; restart the server to move the tag to ${path}`;
      return { key: `cards[${index}]${steps.join("")}.tag`, message };
    }),
  );
}
