// Summarises each replayed file, so that the user can see that it was read as intended.
import { quoted } from "../../config/problem.js";
import type { Column } from "../../config/recording/columns.js";
import { voltsIn } from "../../config/recording/units.js";
import type { CardSettings } from "../../config/schema/card.js";
import { readReplay } from "../../config/schema/simulator.js";
import { figure, spanText } from "./words.js";

function valuesText(volts: Float64Array): string {
  const least = volts.reduce((a, b) => Math.min(a, b));
  const greatest = volts.reduce((a, b) => Math.max(a, b));
  const mean = volts.reduce((a, b) => a + b) / volts.length;
  return `${spanText([least, greatest])} V, mean ${figure(mean)} V`;
}

function columnText({ index, heading, unit }: Column): string {
  const place = `column ${index + 1}${heading && `, headed ${quoted(heading)}`}`;
  if (voltsIn(unit) !== undefined) return `${place}, in ${unit}`;
  return `${place}, ${unit && `in ${quoted(unit)} but `}taken as volts`;
}

export function* replayLines({ simulator }: CardSettings): Generator<string> {
  for (const [input, signal] of Object.entries(simulator.signals)) {
    if (signal.kind !== "replay") continue;
    const { volts, rateHz, column, headings } = readReplay(signal);
    yield `Input ${input} replays ${volts.length} rows at ${rateHz} Hz: ${valuesText(volts)}.`;
    const rate = signal.rateHz === undefined ? ", at the file's own rate" : "";
    yield `  They are from ${columnText(column)}${rate}.`;
    const asked = String(signal.column);
    if (typeof signal.column === "number" && column.heading !== asked && headings.includes(asked)) {
      yield `  For the column that is headed ${asked}, write column: "${asked}" with the quotes.`;
    }
  }
}
