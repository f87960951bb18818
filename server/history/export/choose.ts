// From the options of `pci9111 export` to the series and the range that they mean.
import { UserError } from "../../common/errors.js";
import { isoFromTicks, type Ticks } from "../../common/time.js";
import type { Settings } from "../../config/schema/settings.js";
import type { Archive } from "../files/archive.js";
import { Queries } from "../reading/queries.js";
import {
  ALL_TIME,
  inputLabel,
  selectCapture,
  selectSeries,
  type Channel,
  type SampledInput,
  type Selection,
  type SeriesChoice,
} from "./selection.js";
import { storedInputs, storedSeries } from "./stored-series.js";
import { parseTime } from "./times.js";

export interface Choice {
  readonly card?: string;
  readonly input?: string;
  readonly tag?: string;
  readonly capture?: string;
  readonly from?: string;
  readonly to?: string;
}

export function rangeOf(choice: Choice, now: Ticks): { from: Ticks; to: Ticks } {
  const from = choice.from === undefined ? ALL_TIME.from : parseTime(choice.from, "--from", now);
  const to = choice.to === undefined ? ALL_TIME.to : parseTime(choice.to, "--to", now);
  if (from < to) return { from, to };
  throw new UserError(
    `--from (${choice.from ?? "the oldest"}) must be earlier than --to (${choice.to ?? "the newest"}).`,
    2,
  );
}

export class Chooser {
  readonly queries: Queries;
  private readonly series: string[];
  private readonly sampled: ReadonlyMap<string, SampledInput>;

  constructor(
    private readonly archive: Archive,
    private readonly settings: Settings,
    private readonly choice: Choice,
  ) {
    this.queries = new Queries(archive);
    this.series = storedSeries(archive);
    this.sampled = storedInputs(this.series);
  }

  /** History may hold cards that the settings no longer have. */
  get card(): string {
    const configured = this.settings.cards.map(({ name }) => name);
    const all = [
      ...new Set([...configured, ...[...this.sampled.values()].map(({ card }) => card)]),
    ];
    const [only, another] = configured.length > 0 ? configured : all;
    const { card = another === undefined ? only : undefined } = this.choice;
    if (card !== undefined && all.includes(card)) return card;
    const given = card === undefined ? "nothing" : JSON.stringify(card);
    throw new UserError(`--card: got ${given}; expected one of ${all.join(", ")}`, 2);
  }

  select(range: { from: Ticks; to: Ticks }): Selection {
    const { capture, tag } = this.choice;
    if (capture !== undefined) return { ...this.capture(capture), ...range };
    const choices = tag === undefined ? this.inputs() : [this.tag(tag)];
    const selection = selectSeries(this.archive, choices, range);
    const times = (find: (channel: Channel) => { time: Ticks } | undefined) =>
      selection.channels.flatMap((channel) => find(channel)?.time ?? []);
    if (times(({ view }) => view.atOrAfter(range.from)).some((time) => time < range.to)) {
      return selection;
    }
    const [oldest] = times(({ view }) => view.atOrAfter(ALL_TIME.from));
    const [newest] = times(({ view }) => view.before(ALL_TIME.to));
    const held =
      oldest === undefined || newest === undefined
        ? "none is left"
        : `it reaches from ${isoFromTicks(oldest)} to ${isoFromTicks(newest)}`;
    throw new UserError(`There is no history in that range; ${held}.`);
  }

  private tag(given: string): SeriesChoice {
    const name = given.replace(/^ns=2;s=/, "");
    if (this.series.includes(name))
      return { series: name, label: name, sampled: this.sampled.get(name) };
    const example = this.series.find((known) => known.endsWith(".Value")) ?? "Card0.AI.00.Value";
    throw new UserError(
      `--tag: got ${JSON.stringify(given)}; expected a tag that has history, such as ${example}`,
      2,
    );
  }

  private inputs(): SeriesChoice[] {
    const { card } = this;
    const stored = [...this.sampled].filter(([, sampled]) => sampled.card === card);
    if (stored.length === 0) throw new UserError(`History holds no samples of ${card}.`);
    const wanted = this.among(stored.map(([, { input }]) => input));
    return stored
      .filter(([, { input }]) => wanted.includes(input))
      .map(([series, sampled]) => ({
        series,
        sampled,
        label: inputLabel(this.signals, sampled.input),
      }));
  }

  private capture(given: string): Selection {
    const [newest] = this.queries.listCaptures(this.card, { limit: 1, newestFirst: true });
    if (!newest) throw new UserError(`History holds no capture of ${this.card}.`);
    const capture = this.queries.readCapture(
      this.card,
      given === "last" ? newest.id : Number(given),
    );
    if (!capture) {
      throw new UserError(
        `--capture: got ${JSON.stringify(given)}; expected last, or a number that --list-captures shows`,
        2,
      );
    }
    const inputs = this.among(capture.waveforms.map(({ block }) => block.input));
    const waveforms = capture.waveforms.filter(({ block }) => inputs.includes(block.input));
    return selectCapture(this.archive, this.card, { ...capture, waveforms }, this.signals);
  }

  /** The inputs that --input names, in the order of the scan: numbers, ranges or signals' names. */
  private among(available: number[]): number[] {
    const { input: given = "all" } = this.choice;
    const sorted = available.toSorted((a, b) => a - b);
    if (given === "all") return sorted;
    const wanted = new Set<number>();
    for (const part of this.signals.some(({ name }) => name === given)
      ? [given]
      : given.split(",")) {
      const [, first = this.signals.find(({ name }) => name === part.trim())?.input, last = first] =
        /^ *(\d+)(?:-(\d+))? *$/.exec(part) ?? [];
      const inside = sorted.filter((input) => input >= Number(first) && input <= Number(last));
      if (inside.length === 0 || inside.length !== Number(last) - Number(first) + 1) {
        throw new UserError(
          `--input: got ${JSON.stringify(part)}; expected all, a signal's name, or inputs among ${sorted.join(",")}`,
          2,
        );
      }
      for (const input of inside) wanted.add(input);
    }
    return sorted.filter((input) => wanted.has(input));
  }

  private get signals() {
    return this.settings.cards.find(({ name }) => name === this.card)?.inputs ?? [];
  }
}
