// Reads a card's I/O list, and adds its rows to the card's settings as if they were written there.
import { numberReader } from "../../common/numbers.js";
import type { InputMap, InputNode } from "../input-tree.js";
import { FileError, quoted, suggestion, type Problem } from "../problem.js";
import type { Column } from "../schema/io-list.js";
import { readColumns, type Findings, type ListColumn } from "./columns.js";
import { choiceFor } from "./header.js";
import { headingKey } from "./headings.js";
import { optionsOf, type ListOptions } from "./options.js";
import type { BlockReading, ListReading } from "./reading.js";
import { Row, VALUE_COLUMNS, type Layout } from "./row.js";
import { addSignal } from "./signal.js";
import { openList, type Source } from "./source.js";
import { signalFormOf, spanOf } from "./spellings.js";
import {
  cardChannel,
  firstSection,
  isRemark,
  isSpareRow,
  mayBeSignal,
  numberingDoubt,
  sectionAfter,
  wiringOf,
  type Section,
  type Wired,
} from "./wiring.js";

/** Only these show the decimal mark: a terminal or a revision such as 1.2 does not. */
const NUMBER_COLUMNS: readonly (Column | undefined)[] = [
  ...VALUE_COLUMNS,
  ...(["voltsFrom", "voltsTo", "shuntOhms", "offsetVolts", "trimGain", "coldJunction"] as const),
];

const SKIPPED =
  "this row is skipped, as it has no channel of this card; start it with # if that is right";

function layoutOf({ sheet, header }: Source, columns: readonly ListColumn[]): Layout {
  const indexes = columns.filter(({ column }) => NUMBER_COLUMNS.includes(column));
  const typed = header.body.flatMap(({ cells }) =>
    indexes.flatMap(({ index }) => cells[index] ?? []),
  );
  const texts = typed.flatMap(({ number, text }) =>
    number === undefined ? (spanOf(text)?.ends ?? text) : [],
  );
  const readNumber = numberReader(() => texts, sheet.delimiter === "," ? "." : undefined);
  return { place: sheet.place, columns, readNumber };
}

function unknownHeadings(sources: readonly Source[], { chosen }: ListOptions): Problem[] {
  const all = sources.flatMap(({ header }) => header.headings);
  return chosen.flatMap(([written, { place }]) => {
    const only = new Map([[headingKey(written), "ignore" as const]]);
    if (all.some((heading) => choiceFor(heading, only))) return [];
    const headings = [...new Set(all.map(({ text }) => text))].filter(Boolean);
    const message = `the list has no column ${quoted(written)}; ${suggestion(written, headings)}`;
    return { ...place, key: "signals.columns", message };
  });
}

/** A row's first problem ends the reading of that row alone. */
function attempt(problems: Problem[], read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    problems.push(error.problem);
  }
}

/** A delimiter inside a cell shifts the rest of its row under the wrong headings. */
function checkWidth({ source: { cells }, place }: Row, { sheet, header }: Source): void {
  const stray = cells.slice(header.headings.length).find(({ text }) => text !== "");
  if (!stray || sheet.delimiter === undefined) return;
  const remedy = `add a heading, or put quotes around a cell that has a ${quoted(sheet.delimiter)} in it`;
  throw new FileError({
    ...place,
    message: `${quoted(stray.text)} is in a column without a heading; ${remedy}`,
  });
}

function sortRows(
  source: Source,
  layout: Layout,
  first: Section,
  { problems, warnings }: Findings,
) {
  const sorted = { signals: [] as Wired[], spares: [] as Wired[], skipped: [] as Row[] };
  let section = first;
  for (const row of source.header.body.map((cells) => new Row(layout, cells))) {
    if (isRemark(row, layout.columns[0]?.column)) {
      section = sectionAfter(row, section);
      if (mayBeSignal(row)) warnings.push({ ...row.place, message: SKIPPED });
      sorted.skipped.push(row);
    } else if (isSpareRow(row)) {
      // A spare row only helps to tell how the list counts, so nothing in it is an error.
      const count = sorted.spares.length;
      attempt([], () => sorted.spares.push(wiringOf(row, section)));
      if (sorted.spares.length === count) sorted.skipped.push(row);
    } else {
      attempt(problems, () => {
        checkWidth(row, source);
        sorted.signals.push(wiringOf(row, section));
      });
    }
  }
  return sorted;
}

function checkWholeList(signals: Wired[], spares: Wired[], options: ListOptions, found: Findings) {
  const doubt = options.firstChannel === undefined && numberingDoubt([...signals, ...spares]);
  if (doubt) (doubt.isGrave ? found.problems : found.warnings).push(doubt.problem);
  const assumed = signals.find(({ isKindAssumed }) => isKindAssumed)?.row.place;
  if (assumed) {
    const message = "rows without a type are read as analog inputs; add a column I/O Type";
    found.warnings.push({ ...assumed, message });
  }
  const untagged = [...signals, ...spares].find(({ row }) => !row.hasColumn("tag"))?.row.place;
  if (untagged && ![...options.choices.values()].includes("name")) {
    const remedy = 'give their column the heading Tag, or add columns: { "Your heading": tag }';
    found.warnings.push({ ...untagged, message: `no column gives the tags; ${remedy}` });
  }
  const filtered = signals.find(({ row }) => row.source.hiddenBy === "filter")?.row.place;
  if (filtered) {
    found.warnings.push({ ...filtered, message: "a filter hides this row; all rows are read" });
  }
  for (const { row } of signals.filter((each) => each.row.source.hiddenBy === "user")) {
    const message = "this row is hidden; unhide it if the signal is in use, or else delete it";
    found.problems.push({ ...row.place, message });
  }
}

/** A sensor that has moved in the list must not leave the thermocouples on its old input. */
function junctionProblems(signals: readonly Wired[], { defaults, firstChannel = 0 }: ListOptions) {
  const given = defaults("coldJunctionInput");
  const sensors = signals.filter(
    ({ row }) => signalFormOf(row.peek("signal"))?.form === "junctionSensor",
  );
  const [sensor] = sensors;
  if (given?.kind !== "scalar" || !sensor) return [];
  const isNamed = ({ row, number }: Wired) =>
    number - firstChannel === Number(given.value) ||
    row.peek("tag").toLowerCase() === given.text.toLowerCase();
  if (sensors.some(isNamed)) return [];
  const input = sensor.number - firstChannel;
  const message = `got ${quoted(given.text)}, but the list has the cold junction's sensor on input ${input}; write ${sensor.row.peek("tag") || input}`;
  return [{ ...given.place, key: given.title, message }];
}

function readBlock(source: Source, section: Section, options: ListOptions, found: Findings) {
  const place = { ...source.sheet.place, line: source.header.line };
  const before = found.problems.length;
  const columns = readColumns(source.header, options.choices, place, found);
  const isHeaderSound = found.problems.length === before;
  const { signals, spares, skipped } = sortRows(source, layoutOf(source, columns), section, found);
  const reading: BlockReading = {
    place,
    columns: columns.flatMap(({ text, column }) =>
      text || column ? { heading: text, column } : [],
    ),
    signalCount: signals.length,
    spareLines: spares.map(({ row }) => row.source.line),
    skippedLines: skipped.map((row) => row.source.line).sort((a, b) => a - b),
  };
  return { isHeaderSound, signals, spares, reading };
}

/** Adds to `problems`, or throws a FileError if the file cannot be read at all. */
export function addIoList(
  card: InputMap,
  setting: InputNode,
  folder: string,
  problems: Problem[],
): ListReading | undefined {
  const options = optionsOf(setting, folder);
  if (!options) return undefined;
  const sources = openList(options.file, options.sheet, options.choices);
  const found: Findings = { problems: unknownHeadings(sources, options), warnings: [] };
  const areChoicesSound = found.problems.length === 0;
  const blocks = sources.map((source) =>
    readBlock(source, firstSection(source, sources.length === 1), options, found),
  );
  const isHeaderSound = areChoicesSound && blocks.every((block) => block.isHeaderSound);
  const signals = blocks.flatMap((block) => block.signals);
  const spares = blocks.flatMap((block) => block.spares);
  checkWholeList(signals, spares, options, found);
  const taken = new Map<string, Row>();
  for (const signal of isHeaderSound ? signals : []) {
    attempt(found.problems, () => {
      const channel = cardChannel(signal, options.firstChannel ?? 0, taken);
      found.warnings.push(...addSignal(card, signal, channel, options));
    });
  }
  problems.push(...found.problems, ...junctionProblems(signals, options));
  return { blocks: blocks.map(({ reading }) => reading), warnings: found.warnings };
}
