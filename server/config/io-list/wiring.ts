// Separates the rows of signals from other rows, and finds each signal's channel.
import { FileError, placeInFile, quoted, type Problem } from "../problem.js";
import type { SheetRow } from "../files/sheet.js";
import type { Column } from "../schema/io-list.js";
import { isOutput, type SignalKind } from "../schema/signals.js";
import { tagProblem } from "../schema/tags.js";
import type { Row } from "./row.js";
import type { Source } from "./source.js";
import {
  channelOf,
  directionOf,
  isSpare,
  isType,
  kindInTitle,
  kindOf,
  mentionsLinesOrOutputs,
  signalFormOf,
  type Channel,
} from "./spellings.js";

export interface Wired {
  readonly row: Row;
  readonly kind: SignalKind;
  /** The channel in the list's own numbering, which may start at 1. */
  readonly number: number;
  /** Nothing says what it is, so it is read as an analog input. */
  readonly isKindAssumed: boolean;
}

/** Multiplexers give more analog inputs, which the schema checks. */
const CHANNELS = { AI: 16, AO: 1, DI: 16, DO: 16, EDI: 4, EDO: 4 } as const;
const TYPES = "AI, AO, DI, DO, EDI or EDO";
const NAMING = ["tag", "name", "description"] as const;

/** A whole number may also be written `3.0` or `3.00E+00`. */
export function channelIn(row: Row, column: Column): Channel | undefined {
  const text = row.peek(column);
  const isWhole = /^\d+([.,]0{1,2}|([.,]\d+)?e\+?\d+)$/i.test(text);
  return channelOf(isWhole ? String(Number(text.replace(",", "."))) : text);
}

export function isSpareRow(row: Row): boolean {
  if (isSpare(row.peek("tag")) || isSpare(row.peek("type"))) return true;
  if (row.peek("tag") !== "") return false;
  const names = NAMING.map((column) => row.peek(column)).filter(Boolean);
  if (names.length > 0) return names.some(isSpare);
  const wiring = row.hasColumn("tag") ? ["type", "channel", "signal"] : ["type", "channel"];
  return row.unused().every((column) => column === "direction" || wiring.includes(column));
}

function isComment({ source: { cells } }: Row, first: Column | undefined): boolean {
  const text = cells[0]?.text ?? "";
  // "#1 pump" is a name, "#1" a row's number and "#REF!" an error.
  const isValue = /^#(\d+|N\/A|\S+[!?])$/.test(text) || first === "name" || first === "description";
  return text.startsWith("#") && (!isValue || cells.length === 1);
}

/** A comment, a section's title, a repeated header, or a note or total below the list. */
export function isRemark(row: Row, firstColumn: Column | undefined): boolean {
  if (isComment(row, firstColumn) || row.peek("channel") === row.heading("channel")) return true;
  const filled = row.source.cells.filter(({ text }) => text !== "");
  if (/^(sub)?(totals?|sum|summe):?$/i.test(filled[0]?.text ?? ""))
    return !kindOf(row.peek("type"));
  if (channelIn(row, "channel")) return false;
  const tag = row.peek("tag");
  if (/\d/.test(tag) && !tagProblem(tag)) return false;
  return filled.length === 1 || !(kindOf(row.peek("type")) ?? signalFormOf(row.peek("signal")));
}

/** A remark that may be a signal whose type and channel are both unknown. */
export function mayBeSignal(row: Row): boolean {
  const isWired = row.peek("type") !== "" || row.peek("channel") !== "";
  const isHeader = row.peek("channel") === row.heading("channel");
  const isCommented = row.source.cells[0]?.text.startsWith("#") === true;
  return isWired && !isHeader && !isCommented && !tagProblem(row.peek("tag"));
}

/** The kind that a title, such as `Digital outputs`, gives to the rows below it. */
export type Section = SignalKind | "unknown" | undefined;

function titleOf({ cells }: SheetRow): string | undefined {
  const [title, ...others] = cells.filter(({ text }) => text !== "");
  return others.length === 0 ? title?.text : undefined;
}

/** A title that names no kind ends the previous section: `Relays` may follow `Digital inputs`. */
export function sectionAfter({ source }: Row, section: Section): Section {
  const title = titleOf(source);
  if (title === undefined) return section;
  const isEnd = !title.startsWith("#") && (section !== undefined || mentionsLinesOrOutputs(title));
  return kindInTitle(title) ?? (isEnd ? "unknown" : section);
}

/** What the sheet's name and the titles above a header say of the rows below it. */
export function firstSection({ sheet, header }: Source, isOnlyBlock: boolean): Section {
  const titles = [sheet.place.sheet ?? "", ...header.titles.flatMap((row) => titleOf(row) ?? [])];
  // Some lists have a column for each type, and tick one in each row.
  const hasTicks = header.headings.some(({ title }) => (kindOf(title) ?? "AI") !== "AI");
  const isMixed = hasTicks || !isOnlyBlock || titles.some(mentionsLinesOrOutputs);
  return titles.map(kindInTitle).findLast(Boolean) ?? (isMixed ? "unknown" : undefined);
}

/** The kind in the type's cell, which may need the direction's to complete it. */
function statedKind(row: Row): SignalKind | undefined {
  const type = row.text("type");
  if (type === undefined || isSpare(type)) return undefined;
  const kind = kindOf(type) ?? kindOf(`${type} ${directionOf(row.peek("direction")) ?? "?"}`);
  if (kind) return kind;
  if (isType(type)) row.refuse("type", `this type does not say input or output; expected ${TYPES}`);
  const otherwise = `add columns: { ${quoted(row.heading("type"))}: ignore } if the column holds no types`;
  row.refuse(
    "type",
    `expected ${TYPES}; start the row with # if it is not on this card, or ${otherwise}`,
  );
}

function checkDirection(row: Row, kind: SignalKind): void {
  const direction = row.text("direction");
  if (direction === undefined || directionOf(direction) === kind.at(-1)) return;
  const expected = isOutput({ kind }) ? "Output" : "Input";
  row.refuse("direction", `expected ${expected}, as the row's type is ${kind}`);
}

export function wiringOf(row: Row, section: Section): Wired {
  const stated = statedKind(row);
  const written = row.text("channel");
  const channel = channelIn(row, "channel");
  if (stated && channel?.kind && channel.kind !== stated) {
    row.refuse("channel", `this is a channel of ${channel.kind}, but the row's type is ${stated}`);
  }
  const kind = stated ?? channel?.kind ?? (section === "unknown" ? undefined : section);
  if (!channel && (written !== undefined || kind !== "AO")) {
    const remedy = "expected the channel's number, such as 3, CH3 or AI3";
    row.refuse("channel", written === undefined ? `missing; ${remedy}` : remedy);
  }
  const { form } = signalFormOf(row.peek("signal")) ?? {};
  const isSensor = form === "thermocouple" || form === "junctionSensor";
  const isMixed = section !== undefined || row.hasColumn("direction");
  if (!kind && (row.hasColumn("type") || (isMixed && !isSensor) || form === "contact")) {
    const remedy = row.hasColumn("type") ? "expected" : "add a column I/O Type, with";
    row.refuse("type", `missing; ${remedy} ${TYPES}`);
  }
  checkDirection(row, kind ?? "AI");
  const isKindAssumed = !kind && !isSensor;
  return { row, kind: kind ?? "AI", number: channel?.number ?? NaN, isKindAssumed };
}

/** Whether the list may count from 1. If it surely does, or an output would move, that is an error. */
export function numberingDoubt(
  all: readonly Wired[],
): { problem: Problem; isGrave: boolean } | undefined {
  const wired = all.filter(({ number }) => !Number.isNaN(number));
  const ports = [...new Set(wired.map(({ kind }) => kind))].map((kind) => {
    const numbers = wired.filter((each) => each.kind === kind).map(({ number }) => number);
    return { kind, least: Math.min(...numbers), most: Math.max(...numbers) };
  });
  const fromOne = ports.filter(({ least }) => least === 1);
  const isAllFromOne = fromOne.length === ports.length;
  const overrun = fromOne.find(
    ({ kind, most }) => most === CHANNELS[kind] && ports.every(({ least }) => least > 0),
  );
  const port = overrun ?? (isAllFromOne ? (fromOne.find(isOutput) ?? fromOne[0]) : undefined);
  const row = wired.find(({ kind, number }) => kind === port?.kind && number === 1)?.row;
  if (!port || !row) return undefined;
  const message = `the list seems to count from 1, but the card counts from 0; add firstChannel: 1 to signals if ${quoted(row.peek("channel"))} is the card's ${port.kind} 0, or firstChannel: 0 if not`;
  const problem = { ...row.place, key: row.heading("channel"), message };
  return { problem, isGrave: overrun !== undefined || isOutput(port) };
}

/** The card's own number of a row's channel. `taken` has the rows so far. */
export function cardChannel(
  { row, kind, number }: Wired,
  first: number,
  taken: Map<string, Row>,
): number {
  const channel = Number.isNaN(number) ? 0 : number - first;
  if (channel < 0 || (kind !== "AI" && channel >= CHANNELS[kind])) {
    const last = CHANNELS[kind] - 1 + first;
    const expected =
      kind === "AO" ? `${first}, as the card has one AO` : `${first} to ${last} for ${kind}`;
    row.refuse("channel", `expected ${expected}`);
  }
  const other = taken.get(`${kind} ${channel}`);
  if (other) {
    const message = `${kind} ${channel + first} is already used on ${placeInFile(other.place)}; if that is another card, give each card its own list`;
    throw new FileError({ ...row.place, key: row.heading("channel"), message });
  }
  taken.set(`${kind} ${channel}`, row);
  return channel;
}
