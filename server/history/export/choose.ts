// From the options of `pci9111 export` to the series and the range that they mean.
import { UserError } from "../../common/errors.js";
import { isoFromTicks, type Ticks } from "../../common/time.js";
import type { Settings } from "../../config/schema/settings.js";
import type { Library } from "../files/library.js";
import { Queries } from "../reading/queries.js";
import {
  sampledInputOf,
  seriesChannel,
  waveformChannel,
  type Channel,
  type Selection,
} from "./selection.js";
import { parseTime } from "./times.js";

export interface Choice {
  readonly card?: string;
  readonly input?: string;
  readonly tag?: string;
  readonly capture?: string;
  readonly from?: string;
  readonly to?: string;
}

const ALL_TIME = { from: -(2n ** 62n), to: 2n ** 62n };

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

  constructor(
    private readonly library: Library,
    private readonly settings: Settings,
    private readonly choice: Choice,
  ) {
    this.queries = new Queries(library);
    this.series = library.catalog
      .series()
      .map(({ name }) => name)
      .filter((name) => !name.startsWith("#"));
  }

  /** History may hold cards that the settings no longer have. */
  get card(): string {
    const configured = this.settings.cards.map(({ name }) => name);
    const all = [
      ...new Set([...configured, ...this.series.map((name) => name.replace(/\..*/, ""))]),
    ];
    const [only, another] = configured.length > 0 ? configured : all;
    const { card = another === undefined ? only : undefined } = this.choice;
    if (card !== undefined && all.includes(card)) return card;
    const given = card === undefined ? "nothing" : JSON.stringify(card);
    throw new UserError(`--card: got ${given}; expected one of ${all.join(", ")}`, 2);
  }

  select(range: { from: Ticks; to: Ticks }): Selection {
    const { conversions } = this.library;
    if (this.choice.capture !== undefined)
      return { ...this.capture(this.choice.capture), conversions, ...range };
    const channels = this.choice.tag === undefined ? this.inputs() : [this.tag(this.choice.tag)];
    const times = (find: (channel: Channel) => { time: Ticks } | undefined) =>
      channels.flatMap((channel) => find(channel)?.time ?? []);
    if (times(({ view }) => view.atOrAfter(range.from)).some((time) => time < range.to)) {
      return { channels, conversions, ...range };
    }
    const [oldest] = times(({ view }) => view.atOrAfter(ALL_TIME.from));
    const [newest] = times(({ view }) => view.before(ALL_TIME.to));
    const held =
      oldest === undefined || newest === undefined
        ? "none is left"
        : `it reaches from ${isoFromTicks(oldest)} to ${isoFromTicks(newest)}`;
    throw new UserError(`There is no history in that range; ${held}.`);
  }

  private tag(given: string): Channel {
    const name = given.replace(/^ns=2;s=/, "");
    if (this.series.includes(name)) return seriesChannel(name, name, this.queries);
    const example = this.series.find((known) => known.endsWith(".Value")) ?? "Card0.AI.00.Value";
    throw new UserError(
      `--tag: got ${JSON.stringify(given)}; expected a tag that has history, such as ${example}`,
      2,
    );
  }

  private inputs(): Channel[] {
    const { card } = this;
    const stored = new Map<number, string>();
    for (const name of this.series) {
      const sampled = sampledInputOf(name);
      if (sampled?.card === card) stored.set(sampled.input, name);
    }
    if (stored.size === 0) throw new UserError(`History holds no samples of ${card}.`);
    return this.among([...stored.keys()]).map((input) =>
      seriesChannel(this.labelOf(input), stored.get(input) ?? "", this.queries),
    );
  }

  private capture(given: string): Pick<Selection, "channels" | "zero"> {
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
    const channels = capture.waveforms
      .filter(({ block }) => inputs.includes(block.input))
      .map((waveform) =>
        waveformChannel(
          this.labelOf(waveform.block.input),
          this.card,
          waveform,
          this.library.conversions,
        ),
      );
    return { channels, zero: capture.triggerTime };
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

  private labelOf(input: number): string {
    return this.signals.find((signal) => signal.input === input)?.name ?? `Input ${input}`;
  }
}
