// From the options of `pci9111 export` to the series and the range that they mean.
import { UserError } from "../common/errors.js";
import { isoFromTicks, type Ticks } from "../common/time.js";
import type { Settings } from "../config/schema/settings.js";
import { signalsOf } from "../config/schema/signals.js";
import type { Archive } from "../history/files/archive.js";
import { Queries } from "../history/reading/queries.js";
import { isSameTag, splitTagPath, tagSeries } from "../history/tag-series.js";
import { parseInputList, type InputList } from "./input-list.js";
import {
  ALL_TIME,
  inputLabel,
  namingsOf,
  selectCapture,
  selectSeries,
  type Channel,
  type SampledInput,
  type Selection,
  type SeriesChoice,
} from "./selection.js";
import { storedInputs, storedSeries, storedTags } from "./stored-series.js";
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

/** A WAV file begins with its first channel's first sample, so that must be the first of a scan. */
function inScanOrder(selection: Selection): Selection {
  const channels = selection.channels.toSorted(
    ({ sampled: a }, { sampled: b }) =>
      (a?.card ?? "").localeCompare(b?.card ?? "") || (a?.input ?? 0) - (b?.input ?? 0),
  );
  return { ...selection, channels };
}

export class Chooser {
  readonly queries: Queries;
  private readonly series: string[];
  private readonly storedTags: string[];
  private readonly sampled: ReadonlyMap<string, SampledInput>;

  constructor(
    private readonly archive: Archive,
    private readonly settings: Settings,
    private readonly choice: Choice,
  ) {
    this.queries = new Queries(archive);
    this.series = storedSeries(archive);
    this.storedTags = storedTags(archive);
    this.sampled = storedInputs(this.series);
  }

  /** History may hold cards that the settings no longer have. */
  get card(): string {
    const configured = this.settings.cards.map(({ name }) => name);
    const all = [
      ...new Set([...configured, ...[...this.sampled.values()].map(({ card }) => card)]),
    ];
    const [only, another] = configured.length > 0 ? configured : all;
    const { card = another === undefined ? only : this.cardOfTag() } = this.choice;
    if (card !== undefined && all.includes(card)) return card;
    const given = card === undefined ? "nothing" : JSON.stringify(card);
    throw new UserError(`--card: got ${given}; expected one of ${all.join(", ")}`, 2);
  }

  select(range: { from: Ticks; to: Ticks }, format: "csv" | "wav"): Selection {
    const { capture, tag } = this.choice;
    if (capture !== undefined) return { ...this.capture(capture), ...range };
    const choices = tag === undefined ? this.inputs(range) : [this.tag(tag, format)];
    const selection = inScanOrder(selectSeries(this.archive, choices, range));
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

  /** The card that has all that --input names, if it names only tags. */
  private cardOfTag(): string | undefined {
    const listed = this.choice.input?.split(",").map((part) => part.trim()) ?? [];
    const [card, another] = this.settings.cards.filter(({ inputs }) =>
      listed.every((text) => inputs.some(({ tag }) => isSameTag(tag, text))),
    );
    return another ? undefined : card?.name;
  }

  /** A node's path, a tag, or a tag and one of its parts. A tag may have dots of its own. */
  private tag(given: string, format: "csv" | "wav"): SeriesChoice {
    const name = given.replace(/^ns=2;s=/, "");
    if (this.series.includes(name))
      return { series: name, label: name, sampled: this.sampled.get(name) };
    const { tag, part } = splitTagPath(name, (text) => this.tagState(text) !== undefined);
    // A WAV file holds nothing but samples.
    const choice = this.ofTag(tag, format === "wav" && tag === name ? "Sample" : part);
    if (choice) return part === "Value" ? choice : { ...choice, label: `${choice.label}.${part}` };
    const lacking = format === "wav" ? "no samples" : "nothing";
    if (this.tagState(tag)) throw new UserError(`History holds ${lacking} of ${name}.`);
    const example =
      this.storedTags.at(-1) ??
      this.series.find((known) => known.endsWith(".Value")) ??
      "Card0.AI.00.Value";
    throw new UserError(
      `--tag: got ${JSON.stringify(given)}; expected a tag that has history, such as ${example}`,
      2,
    );
  }

  /** Undefined if nothing of it is stored. */
  private ofTag(tag: string, part: string): SeriesChoice | undefined {
    const label = this.queries.tracksOfTag({ tag, part }).at(-1)?.tenure.tag;
    return label === undefined ? undefined : { series: tagSeries(tag, part), label };
  }

  private inputs(range: { from: Ticks; to: Ticks }): SeriesChoice[] {
    const stored = () => {
      const { card } = this;
      const ofCard = [...this.sampled].filter(([, sampled]) => sampled.card === card);
      if (ofCard.length === 0) throw new UserError(`History holds no samples of ${card}.`);
      return ofCard;
    };
    const { inputs, tags } = this.listed(() => stored().map(([, { input }]) => input));
    const byNumber = (inputs.length > 0 ? stored() : [])
      .filter(([, { input }]) => inputs.includes(input))
      .map(([series, sampled]) => {
        const recorded = namingsOf(this.queries.series(series), range);
        return { series, sampled, label: inputLabel(this.signals, sampled.input, recorded) };
      });
    const byTag = tags.map((tag) => {
      const choice = this.ofTag(tag, "Sample");
      if (choice) return choice;
      throw new UserError(`History holds no samples of ${tag}. For its values, use --tag ${tag}.`);
    });
    return [...byNumber, ...byTag];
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
    const captured = capture.waveforms.flatMap(({ tag }) => tag ?? []);
    const available = () => capture.waveforms.map(({ block }) => block.input);
    const { inputs, tags } = this.listed(available, captured);
    const absent = tags.find((tag) => !captured.some((each) => isSameTag(each, tag)));
    if (absent) throw new UserError(`No input of that capture had the tag ${absent}.`);
    const isListed = (tag: string | undefined) => tags.some((each) => isSameTag(each, tag));
    const waveforms = capture.waveforms.filter(
      ({ block, tag }) => inputs.includes(block.input) || isListed(tag),
    );
    // An input that was asked for by its tag is headed by that, and not by today's name.
    const names = this.signals.filter(({ input }) => inputs.includes(input));
    return selectCapture(this.archive, this.card, { ...capture, waveforms }, names);
  }

  private listed(available: () => number[], moreTags: readonly string[] = []): InputList {
    const inputs = this.settings.cards.flatMap((card) => card.inputs);
    return parseInputList(this.choice.input ?? "all", {
      available,
      names: () => this.signals,
      tagState: (text) => this.tagState(text, moreTags),
      isName: (text) => inputs.some(({ name, tag }) => name === text && !isSameTag(tag, text)),
    });
  }

  private tagState(text: string, moreTags: readonly string[] = []) {
    const isIt = (tag: string | undefined) => isSameTag(tag, text);
    const { cards, calculated, interlocks } = this.settings;
    const signals = [...cards.flatMap(signalsOf), ...calculated, ...interlocks];
    if (signals.some(({ tag }) => isIt(tag))) return "present";
    return [...this.storedTags, ...moreTags].some(isIt) ? "former" : undefined;
  }

  private get signals() {
    return this.settings.cards.find(({ name }) => name === this.card)?.inputs ?? [];
  }
}
