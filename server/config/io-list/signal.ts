// Puts one row into the card's settings.
import { FALSE, type InputMap } from "../input-tree.js";
import type { Problem } from "../problem.js";
import type { Column } from "../schema/io-list.js";
import type { SignalKind } from "../schema/signals.js";
import { fillAnalogInput, fillAnalogOutput } from "./analog.js";
import { fillInputLine, fillOutputLine } from "./digital.js";
import { fillEntry, type Entry } from "./entry.js";
import type { ListOptions } from "./options.js";
import type { Row } from "./row.js";
import { looksLikeDate, switchWord } from "./spellings.js";
import type { Wired } from "./wiring.js";

const FILLERS = {
  AI: fillAnalogInput,
  AO: fillAnalogOutput,
  DI: fillInputLine,
  EDI: fillInputLine,
  DO: fillOutputLine,
  EDO: fillOutputLine,
};

/** Lists often give a line a range of 0 to 1, or fill these down a whole column. */
const HARMLESS: readonly Column[] = [
  ...(["unit", "valueFrom", "valueTo", "range", "rangeLow", "rangeHigh"] as const),
  ...(["deadband", "delayMs", "severity", "everySample", "coldJunction"] as const),
  "coldJunctionInput",
];
/** Ignoring one of these would change the value of an analog signal. */
const SCALING: readonly Column[] = [
  ...(["invert", "squareRoot", "polynomial", "table", "amplifierGain"] as const),
  ...(["offsetVolts", "trimGain"] as const),
];

function setNames(row: Row, entry: Entry): void {
  const tag = row.text("tag") ?? "";
  if (looksLikeDate(tag) || /^[\d.,/-]+(e[-+]?\d+)?$/i.test(tag)) {
    const remedy = "format the column as text, and type a tag with a letter in it";
    row.refuse("tag", `a spreadsheet may have turned this tag into a date or number; ${remedy}`);
  }
  for (const column of ["tag", "name", "description"] as const)
    entry.set(column, row.textNode(column));
}

function unusedWarnings(row: Row, kind: SignalKind): Problem[] {
  return row.unused().flatMap((column) => {
    const isSwitch = column === "invert" || column === "squareRoot";
    if (HARMLESS.includes(column) || (isSwitch && FALSE.test(switchWord(row.peek(column)))))
      return [];
    const isNeutral = column.endsWith("Gain") && row.peek(column) === "1";
    if (kind.startsWith("A") && SCALING.includes(column) && !isNeutral) {
      row.refuse(column, "this column does not apply to this signal; empty the cell");
    }
    const message = `this cell is ignored, since it does not apply to this ${kind}`;
    return { ...row.place, key: row.heading(column), message };
  });
}

/** Returns the row's warnings, or throws a FileError. */
export function addSignal(
  card: InputMap,
  { row, kind }: Wired,
  channel: number,
  options: ListOptions,
): Problem[] {
  const warnings: Problem[] = [];
  fillEntry(card, kind, row.scalar("channel", channel), (entry) => {
    setNames(row, entry);
    FILLERS[kind](row, entry, options);
    warnings.push(...unusedWarnings(row, kind));
  });
  return warnings;
}
