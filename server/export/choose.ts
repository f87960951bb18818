// From the options of `pci9111 export` to the series and the range that they mean.
import { UserError } from "../common/errors.js";
import { type Ticks } from "../common/time.js";
import { likeliest } from "../config/problem.js";
import type { Settings } from "../config/schema/settings.js";
import { signalsOf } from "../config/schema/signals.js";
import type { Archive } from "../history/files/archive.js";
import { Queries } from "../history/reading/queries.js";
import { isSameTag, splitTagPath, tagSeries } from "../history/tag-series.js";
import { isOneCapture, pickCaptures } from "./capture-list.js";
import { inputLabel, namingsOf } from "./input-label.js";
import { parseInputList, type InputList } from "./input-list.js";
import type { Content } from "./job.js";
import {
  ALL_TIME,
  byScanOrder,
  selectSeries,
  type SampledInput,
  type SeriesChoice,
  type TimeRange,
} from "./selection.js";
import { storedInputs, storedSeries, storedTags } from "./stored-series.js";
import { parseTime } from "./times.js";

/** The values of a flag that may be given several times. */
export type Repeated = string | readonly string[];

export interface Choice {
  readonly card?: string;
  readonly input?: Repeated;
  readonly tag?: Repeated;
  readonly capture?: Repeated;
  readonly batch?: string;
  readonly from?: string;
  readonly to?: string;
}

export function rangeOf(choice: Choice, now: Ticks): TimeRange {
  const from = choice.from === undefined ? ALL_TIME.from : parseTime(choice.from, "--from", now);
  const to = choice.to === undefined ? ALL_TIME.to : parseTime(choice.to, "--to", now);
  if (from < to) return { from, to };
  throw new UserError(
    `--from (${choice.from ?? "the oldest"}) must be earlier than --to (${choice.to ?? "the newest"}).`,
    2,
  );
}

/** Each value may be a list with commas. */
export function listOf(given: Repeated = []): string[] {
  return [given].flat().flatMap((text) => text.split(",").map((part) => part.trim()));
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

  /** The inputs in the order of the scan, and then the tags as they were given. */
  signals(range: TimeRange, onlySamples: boolean): SeriesChoice[] {
    const inputs = this.choice.input === undefined ? [] : this.inputs(range);
    // Where a tag comes in the scan depends on the input that had it.
    const { channels } = selectSeries(this.archive, inputs, range);
    const scan = channels.toSorted(byScanOrder).map(({ series, label, sampled }) => {
      return { series, label, sampled };
    });
    const all = [...scan, ...listOf(this.choice.tag).map((tag) => this.tag(tag, onlySamples))];
    return all.filter(({ series }, at) => all.findIndex((each) => each.series === series) === at);
  }

  captures(range: TimeRange, warn: (message: string) => void): Content {
    const { card, queries } = this;
    const stored = queries.listCaptures(card, { limit: Infinity });
    if (stored.length === 0) throw new UserError(`History holds no capture of ${card}.`);
    const given = listOf(this.choice.capture);
    const isOne = isOneCapture(given);
    // --from and --to trim a single capture, but select among several. --batch only selects.
    const isCut = isOne && this.choice.batch === undefined;
    const picked = pickCaptures(given, stored, isCut ? ALL_TIME : range, warn);
    const ids = picked.map(({ id }) => id);
    const hadTag = (text: string) =>
      ids.some((id) =>
        queries.readCapture(card, id)?.waveforms.some(({ tag }) => isSameTag(tag, text)),
      );
    const only = this.listed(() => [...new Set(picked.flatMap(({ inputs }) => inputs))], hadTag);
    const choice = { card, only, names: this.names };
    return isOne
      ? { kind: "capture", id: ids[0] ?? 0, range: isCut ? range : ALL_TIME, ...choice }
      : { kind: "captures", ids, ...choice };
  }

  /** If --input lists only tags: the one card that has them all. */
  private cardOfTag(): string | undefined {
    const listed = listOf(this.choice.input);
    const [card, another] = this.settings.cards.filter(({ inputs }) =>
      listed.every((text) => inputs.some(({ tag }) => isSameTag(tag, text))),
    );
    return another ? undefined : card?.name;
  }

  /** A node's path, a tag, or a tag and one of its parts. A tag may have dots of its own. */
  private tag(given: string, onlySamples: boolean): SeriesChoice {
    const name = given.replace(/^ns=2;s=/, "");
    if (this.series.includes(name))
      return { series: name, label: name, sampled: this.sampled.get(name) };
    const { tag, part } = splitTagPath(name, (text) => this.tagState(text) !== undefined);
    const choice = this.ofTag(tag, onlySamples && tag === name ? "Sample" : part);
    if (choice) return part === "Value" ? choice : { ...choice, label: `${choice.label}.${part}` };
    const lacking = onlySamples ? "no samples" : "no values";
    if (this.tagState(tag)) throw new UserError(`History holds ${lacking} of ${name}.`);
    const likely = likeliest(name, this.storedTags);
    const example =
      likely ??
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
    const labelOf = (part: string) => this.queries.tracksOfTag({ tag, part }).at(-1)?.tenure.tag;
    // An input's Min is kept longer than its samples. The export will report that they have
    // expired.
    const label = labelOf(part) ?? (part === "Sample" ? labelOf("Min") : undefined);
    return label === undefined ? undefined : { series: tagSeries(label, part), label };
  }

  private inputs(range: TimeRange): SeriesChoice[] {
    const stored = () => {
      const { card } = this;
      const ofCard = [...this.sampled].filter(([, sampled]) => sampled.card === card);
      if (ofCard.length === 0) {
        throw new UserError(
          `History holds no samples of ${card}. For live values, use a flag such as --tag ${card}.AI.00.Value.`,
        );
      }
      return ofCard;
    };
    const { inputs, tags } = this.listed(() => stored().map(([, { input }]) => input));
    const byNumber = (inputs.length > 0 ? stored() : [])
      .filter(([, { input }]) => inputs.includes(input))
      .map(([series, sampled]) => {
        const recorded = namingsOf(this.queries.series(series), range);
        return { series, sampled, label: inputLabel(this.names, sampled.input, recorded) };
      });
    const byTag = tags.map((tag) => {
      const choice = this.ofTag(tag, "Sample");
      if (choice) return choice;
      throw new UserError(`History holds no samples of ${tag}. For its values, use --tag ${tag}.`);
    });
    return [...byNumber, ...byTag];
  }

  private listed(available: () => number[], hadTag?: (text: string) => boolean): InputList {
    const inputs = this.settings.cards.flatMap((card) => card.inputs);
    return parseInputList([this.choice.input ?? "all"].flat(), {
      available,
      names: () => this.names,
      // A tag has a letter, so a number costs no search through the captures.
      tagState: (text) =>
        this.tagState(text) ?? (/[a-z]/i.test(text) && hadTag?.(text) ? "former" : undefined),
      isName: (text) => inputs.some(({ name, tag }) => name === text && !isSameTag(tag, text)),
    });
  }

  private tagState(text: string) {
    const isIt = (tag: string | undefined) => isSameTag(tag, text);
    const { cards, calculated, interlocks } = this.settings;
    const signals = [...cards.flatMap(signalsOf), ...calculated, ...interlocks];
    if (signals.some(({ tag }) => isIt(tag))) return "present";
    return this.storedTags.some(isIt) ? "former" : undefined;
  }

  private get names() {
    return this.settings.cards.find(({ name }) => name === this.card)?.inputs ?? [];
  }
}
