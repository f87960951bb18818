// A table of stored entries: a row for each scan, and for each other entry.
import { isBad, Quality } from "../common/quality.js";
import { TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import type { UnitChange } from "../history/history.js";
import { unitsBetween } from "../history/reading/units.js";
import type { Exported, Output } from "./output.js";
import { wordFor } from "./quality-words.js";
import { Rows } from "./rows.js";
import { progressThrough, type Selection } from "./selection.js";
import { SignalTable } from "./signal-table.js";
import { SECONDS, TIME, type Cell, type OpenTable } from "./table.js";
import { unitsOf, warnOfUnits } from "./units.js";

const ROWS_PER_REPORT = 4096;

export function writeEntries(selection: Selection, open: OpenTable, output: Output): Exported {
  const { channels, conversions } = selection;
  const targets = channels.map((channel, place) => {
    return { channel, place, units: unitsOf(channel, selection, conversions) };
  });
  const signals = targets.map(({ channel: { label, sampled, isTag = false }, units }) => {
    warnOfUnits(label, units, output);
    // For a node's values, the heading is only its path or name, as scripts expect.
    const showsUnit = sampled !== undefined || isTag;
    return { label, showsUnit, units: [...new Set(units.map(({ unit }) => unit))] };
  });
  const table = new SignalTable(open, [TIME, SECONDS], signals);
  const exported = addEntries(selection, table, targets, progressThrough(selection, output));
  table.finish();
  return exported;
}

/** Which of a table's signals a channel fills. */
export interface Target {
  readonly place: number;
  readonly units: readonly UnitChange[];
}

/** `targets` go with the selection's channels. `more` follows the time and the seconds in each row. */
export function addEntries(
  selection: Selection,
  table: SignalTable,
  targets: readonly Target[],
  reach: (time: Ticks) => void,
  ...more: Cell[]
): Required<Exported> {
  const rows = new Rows(selection);
  const columns = rows.columns.map((column, at) => ({ column, ...(targets[at] as Target) }));
  let { zero } = selection;
  let [count, gaps] = [0, 0];
  for (let time = rows.next(); time !== undefined; time = rows.next()) {
    zero ??= time;
    let hasGap = false;
    for (const { column, place, units } of columns) {
      if (!column.isInRow) {
        table.set(place, null, null);
        continue;
      }
      const { value, quality, lastTime = time } = column;
      const unit = table.hasSeveralUnits(place) ? unitsBetween(units, lastTime)[0] : undefined;
      table.set(place, isBad(quality) ? null : value, wordFor(quality), unit);
      hasGap ||= quality === Quality.dataLost;
    }
    table.addRow(time, Number(time - zero) / TICKS_PER_SECOND, ...more);
    if (hasGap) gaps++;
    if (++count % ROWS_PER_REPORT === 0) reach(time);
  }
  return { count, gaps };
}
