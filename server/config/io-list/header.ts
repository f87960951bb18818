// Finds a sheet's headers. Each may take two rows and have a row of units below it.
import type { Sheet, SheetRow } from "../files/sheet.js";
import { LIMIT_NAMES } from "../schema/alarms.js";
import type { Column } from "../schema/io-list.js";
import { tagProblem } from "../schema/tags.js";
import { headingKey, meaningOf, needsGroup, splitUnit, type Meaning } from "./headings.js";
import { channelOf, isPlaceholder, isSpare, kindOf } from "./spellings.js";

export const MAX_TITLE_ROWS = 50;

const TAG_LIKE = /^[A-Z]+-?\d{2,}/;
/** The headings of these columns are never joined with a word in the row below. */
const WHOLE_COLUMNS: readonly (Column | undefined)[] = [...LIMIT_NAMES, "valueFrom", "valueTo"];

/** The user's `columns`, by the key of each heading. */
export type Choices = ReadonlyMap<string, Column | "ignore">;

export interface Heading {
  /** As messages name it. */
  readonly text: string;
  /** Without its unit. */
  readonly title: string;
  /** From brackets after the title, or from the row of units. */
  readonly unit?: string;
}

export interface Header {
  readonly line: number;
  readonly headings: readonly Heading[];
  /** The rows between the signals above it, if there are any, and itself. */
  readonly titles: readonly SheetRow[];
  /** The rows below it, up to the next header. */
  readonly body: readonly SheetRow[];
}

export function choiceFor(
  { text, title }: Heading,
  choices: Choices,
): Column | "ignore" | undefined {
  return choices.get(headingKey(text)) ?? choices.get(headingKey(title));
}

/** The brackets are part of the title in `Alarm (HH)` and `Tag (name)`, but not in `Delay (ms)`. */
function headingOf(text: string): Heading {
  const { title, unit } = splitUnit(text);
  const isWhole = !meaningOf(title) && meaningOf(text);
  return isWhole ? { text, title: text } : { text, title, unit };
}

function meaningWith(heading: Heading, choices: Choices): Meaning | undefined {
  const column = choiceFor(heading, choices);
  if (column === undefined) return meaningOf(heading.title);
  return column === "ignore" ? undefined : { column, isWeak: false };
}

/** How many known headings a row has. Without one for the channel it is not a header. */
export function headerScore(cells: readonly string[], choices: Choices): number {
  const columns = cells.flatMap((cell) => meaningWith(headingOf(cell), choices)?.column ?? []);
  return columns.includes("channel") ? new Set(columns).size : 0;
}

const textsOf = (row: SheetRow | undefined) => row?.cells.map(({ text }) => text) ?? [];
const hasChannel = (row: SheetRow) => textsOf(row).some(channelOf);

/** A merged cell has its text in its first column only. */
function groupAt(groups: readonly string[], index: number): string {
  return groups.slice(0, index + 1).findLast(Boolean) ?? "";
}

/** `Min` under `Range` is `Range Min`. */
function withGroups(texts: readonly string[], above: readonly string[]): string[] {
  return texts.map((text, index) => {
    const joined = `${groupAt(above, index)} ${text}`.trim();
    const isPart = text !== "" && (needsGroup(text) || !meaningOf(splitUnit(text).title));
    if (text === "" && meaningOf(splitUnit(above[index] ?? "").title)) return above[index] ?? "";
    const isAlarmGroup = needsGroup(text) && /alarm|limit|raw|signal/i.test(groupAt(above, index));
    return isAlarmGroup || (isPart && meaningOf(splitUnit(joined).title)) ? joined : text;
  });
}

/** A row of units or of further headings has no channel, no type and no tag. */
function continuesHeader(texts: readonly string[], headings: readonly Heading[]): boolean {
  const filled = texts.filter(Boolean);
  const isData = (text: string) => channelOf(text) ?? kindOf(text) ?? (isSpare(text) || undefined);
  const isTitle = filled.length === 1 && !/^[([]/.test(filled.join()) && isNaming(texts, headings);
  if (isTitle || hasTag(texts, headings)) return false;
  return filled.every((text) => !isData(text) && !/^#./.test(text) && !TAG_LIKE.test(text));
}

/** `Name` under `Tag` is part of the heading, and `text` is its unit. */
function hasTag(texts: readonly string[], headings: readonly Heading[]): boolean {
  return headings.some(({ title }, index) => {
    const text = texts[index] ?? "";
    const isPart = meaningOf(`${title} ${text}`) ?? /^(text|string|none|units?)$/i.test(text);
    return meaningOf(title)?.column === "tag" && !isPart && !tagProblem(text);
  });
}

function isNaming(texts: readonly string[], headings: readonly Heading[]): boolean {
  const at = texts.findIndex(Boolean);
  const column = meaningOf(headings[at]?.title ?? "")?.column ?? "name";
  return at === 0 || ["tag", "name", "description", "type"].includes(column);
}

function withRowBelow(headings: readonly Heading[], below: readonly string[]): Heading[] {
  const tops = headings.map(({ text }) => text);
  return Array.from({ length: Math.max(tops.length, below.length) }, (_, index) => {
    const [heading = headingOf(""), text = ""] = [headings[index], below[index]];
    if (isPlaceholder(text) || heading.title.endsWith(` ${text}`)) return heading;
    const group = headingOf(groupAt(tops, index));
    const joined = headingOf(`${group.title} ${text}`.trim());
    const isBracketed = /^[([]/.test(text);
    // Litres under `Low` do not make it `LowLow`.
    const isWhole = WHOLE_COLUMNS.includes(meaningOf(heading.title)?.column);
    if (
      heading.text === "" ||
      (!isBracketed && !isWhole && (needsGroup(text) || meaningOf(joined.title)))
    ) {
      return { ...joined, unit: joined.unit ?? group.unit };
    }
    return { ...heading, unit: splitUnit(text).title === "" ? splitUnit(text).unit : text };
  });
}

/** The header in row `index`, whose rows end before row `end`. */
function headerAt(rows: readonly SheetRow[], index: number, end: number): Omit<Header, "titles"> {
  const line = rows[index]?.line ?? 0;
  const previous = rows[index - 1];
  const above = previous?.line === line - 1 && !hasChannel(previous) ? textsOf(previous) : [];
  let headings = withGroups(textsOf(rows[index]), above).map(headingOf);
  let next = index + 1;
  for (; next <= index + 2 && next < end; next++) {
    if (!continuesHeader(textsOf(rows[next]), headings)) break;
    headings = withRowBelow(headings, textsOf(rows[next]));
  }
  return { line, headings, body: rows.slice(next, end) };
}

/** A header that is printed again, perhaps with only some of its columns. */
function repeats(row: SheetRow | undefined, header: SheetRow | undefined): boolean {
  const keys = textsOf(header).map(headingKey);
  return textsOf(row).every((text, index) => text === "" || headingKey(text) === keys[index]);
}

/** The rows that start a block of signals. All but `best` need two known headings. */
function headerRows(rows: readonly SheetRow[], scores: readonly number[], best: number): number[] {
  const starts: number[] = [];
  for (const [index, row] of rows.entries()) {
    const isData = textsOf(row).some((text) => channelOf(text) ?? TAG_LIKE.test(text));
    if (index !== best && ((scores[index] ?? 0) < 2 || isData)) continue;
    const last = starts.at(-1);
    if (last === index - 1) {
      // These are two rows of one header.
      if ((scores[index] ?? 0) > (scores[last] ?? 0)) starts[starts.length - 1] = index;
    } else if (last !== undefined && index <= best && !rows.slice(last, index).some(hasChannel)) {
      // An earlier header with no signal below it is a legend.
      starts[starts.length - 1] = index;
    } else if (last === undefined || !repeats(row, rows[last])) {
      starts.push(index);
    }
  }
  return starts;
}

/** A sheet may have a block for each kind of signal, under headings of its own. */
export function findHeaders({ rows }: Sheet, choices: Choices): Header[] {
  const scores = rows.map((row) => headerScore(textsOf(row), choices));
  const top = scores.slice(0, MAX_TITLE_ROWS);
  const best = top.indexOf(Math.max(1, ...top));
  if (best < 0) return [];
  return headerRows(rows, scores, best).map((index, block, starts) => {
    const endsTitles = (row: SheetRow, at: number) =>
      (block > 0 && hasChannel(row)) || (at < index - 1 && (scores[at] ?? 0) >= 2);
    const titles = rows.slice(rows.slice(0, index).findLastIndex(endsTitles) + 1, index);
    return { ...headerAt(rows, index, starts[block + 1] ?? rows.length), titles };
  });
}
