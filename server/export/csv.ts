import { isBad, Quality } from "../common/quality.js";
import { isoFromTicks, TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import { BEYOND_SCALE_HIGH, BEYOND_SCALE_LOW } from "../signals/conversion.js";
import type { UnitChange } from "../history/history.js";
import type { Track } from "../history/reading/track.js";
import { unitChanges, unitsBetween } from "../history/reading/units.js";
import { Rows } from "./rows.js";
import {
  runsOf,
  tracksBetween,
  type Channel,
  type Exported,
  type Output,
  type Selection,
} from "./selection.js";
import { spreadsheetCell, spreadsheetCsv } from "./spreadsheet.js";

const ROWS_PER_WRITE = 4096;
const SPREADSHEET_ROWS = 1_048_575;
const MOST_UNIT_WARNINGS = 5;
const SECOND = BigInt(TICKS_PER_SECOND);

const QUALITY_WORDS = new Map<Quality, string>([
  [Quality.good, "good"],
  [Quality.dataLost, "gap"],
  [Quality.clippedLow, "clipped low"],
  [Quality.clippedHigh, "clipped high"],
  [BEYOND_SCALE_LOW, "below scale"],
  [BEYOND_SCALE_HIGH, "above scale"],
  [Quality.sensorFailure, "sensor failure"],
  [Quality.unsettled, "settling"],
  [Quality.noResult, "no result"],
]);

function wordFor(quality: Quality): string {
  return (
    QUALITY_WORDS.get(quality) ??
    `${isBad(quality) ? "bad" : "uncertain"} 0x${quality.toString(16)}`
  );
}

/** `separator` ";" takes a decimal comma. */
export function writeCsv(selection: Selection, output: Output, separator: "," | ";"): Exported {
  const rows = new Rows(selection);
  const columns = rows.columns.map((column) => ({
    column,
    units: unitsOf(column.channel, selection),
  }));
  // These come last, so that no other column moves.
  const mixed = columns.filter(({ units }) => units.length > 1);
  for (const { column, units } of mixed) warnOfUnits(column.channel.label, units, output);
  const header = [
    "Time (UTC)",
    "Seconds",
    ...columns.flatMap(({ column, units }) => titlesOf(column.channel, units)),
    ...mixed.map(({ column }) => `${column.channel.label} unit`),
  ];
  output.append(Buffer.from(spreadsheetCsv([header], { delimiter: separator })));

  const cellOf = unitCells(separator);
  const number = (text: string) => (separator === ";" ? text.replace(".", ",") : text);
  const stamp = timeStamper();
  let { zero } = selection;
  let [lines, count, gaps] = ["", 0, 0];
  for (let time = rows.next(); time !== undefined; time = rows.next()) {
    zero ??= time;
    let hasGap = false;
    lines += stamp(time) + separator + number((Number(time - zero) / TICKS_PER_SECOND).toFixed(7));
    for (const column of rows.columns) {
      if (!column.isInRow) {
        lines += separator + separator;
        continue;
      }
      const { value, quality } = column;
      hasGap ||= quality === Quality.dataLost;
      lines +=
        separator + (isBad(quality) ? "" : number(String(value))) + separator + wordFor(quality);
    }
    for (const { column, units } of mixed) {
      const [unit = ""] = column.isInRow ? unitsBetween(units, column.lastTime ?? time) : [];
      lines += separator + cellOf(unit);
    }
    lines += "\r\n";
    if (hasGap) gaps++;
    if (++count % ROWS_PER_WRITE > 0) continue;
    output.append(Buffer.from(lines, "latin1"));
    output.progress(time);
    lines = "";
  }
  output.append(Buffer.from(lines, "latin1"));
  if (count > SPREADSHEET_ROWS)
    output.warn(
      "A spreadsheet shows only the first 1,048,576 rows; choose a shorter range for one.",
    );
  return { count, gaps };
}

/** `isoFromTicks`, working out the date only once a second. */
function timeStamper(): (time: Ticks) => string {
  let [second, prefix] = [-1n, ""];
  return (time) => {
    if (time < 0n) return isoFromTicks(time);
    if (time / SECOND !== second)
      [second, prefix] = [time / SECOND, isoFromTicks(time).slice(0, -8)];
    return `${prefix}${String(time % SECOND).padStart(7, "0")}Z`;
  };
}

/** A node's values are headed by its path or name alone, as scripts expect. */
function titlesOf({ label, sampled, isTag }: Channel, changes: readonly UnitChange[]): string[] {
  const units = sampled || isTag ? [...new Set(changes.map(({ unit }) => unit))] : [];
  return [units.length > 0 ? `${label} (${units.join(", then ")})` : label, `${label} quality`];
}

/** The units that were stored with the entries. */
function unitsOf({ view }: Channel, { from, to, conversions }: Selection): UnitChange[] {
  // Samples from before format 3 have it only in their runs. A track has a single unit.
  function unitOfRuns(track: Track): string | undefined {
    let looked = 0;
    for (const run of runsOf(track, from, to)) {
      if (run.kind === "codes") return conversions.converter(run.conversionId, NaN).conversion.unit;
      if (++looked === 4) break;
    }
    return undefined;
  }
  const tracks = tracksBetween(view, from, to);
  return unitChanges(tracks, (track) => (track.caption ? track.caption.unit : unitOfRuns(track)));
}

function warnOfUnits(label: string, [, ...later]: readonly UnitChange[], output: Output): void {
  for (const { from, unit } of later.slice(0, MOST_UNIT_WARNINGS))
    output.warn(`${label} is in ${unit} from ${isoFromTicks(from)} on.`);
  if (later.length > 0) output.warn(`The column "${label} unit" gives the unit of each row.`);
}

/** Gives a unit as a cell, in the bytes of UTF-8, since rows are written as Latin-1. */
function unitCells(delimiter: "," | ";"): (unit: string) => string {
  const cells = new Map([["", ""]]);
  return (unit) => {
    const cell =
      cells.get(unit) ?? Buffer.from(spreadsheetCell(unit, delimiter)).toString("latin1");
    cells.set(unit, cell);
    return cell;
  };
}
