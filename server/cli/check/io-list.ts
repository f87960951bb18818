// Shows how a card's I/O list was read, so that the user can spot a misread or ignored column.
import path from "node:path";
import { readingOf, type BlockReading } from "../../config/io-list/reading.js";
import { placeInFile, printable, shortened } from "../../config/problem.js";
import type { CardSettings } from "../../config/schema/card.js";
import { indented, table } from "./words.js";

export function ioListLines(card: CardSettings): string[] {
  return readingOf(card)?.blocks.flatMap(blockLines) ?? [];
}

function blockLines(reading: BlockReading): string[] {
  const { place, columns, signalCount, spareLines, skippedLines } = reading;
  const numbers = (what: string, lines: readonly number[]) =>
    lines.length > 0
      ? [`${what}: ${place.sheet === undefined ? "line" : "row"} ${lines.join(", ")}`]
      : [];
  const rows = columns.map(({ heading, column }) => [shortened(heading), column ?? "(ignored)"]);
  const count = signalCount === 1 ? "1 signal" : `${signalCount} signals`;
  return [
    "",
    `${path.basename(place.file)} lists ${count}, under the header on ${placeInFile(place)}:`,
    ...indented([
      ...table(["Column", "Read as"], rows),
      ...numbers("Spare", spareLines),
      ...numbers("Skipped (not a signal)", skippedLines),
    ]),
  ].map(printable);
}
