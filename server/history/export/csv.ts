import { stringify } from "csv-stringify/sync";
import { isBad, Quality } from "../../common/quality.js";
import { isoFromTicks, TICKS_PER_SECOND, type Ticks } from "../../common/time.js";
import { BEYOND_SCALE_HIGH, BEYOND_SCALE_LOW } from "../../signals/conversion.js";
import { timeAt } from "../format/columns.js";
import type { Page, Range } from "../history.js";
import {
  runsOf,
  tracksBetween,
  type Channel,
  type Exported,
  type Output,
  type Selection,
} from "./selection.js";

const PAGE = 16_384;
const ROWS_PER_WRITE = 4096;
const SPREADSHEET_ROWS = 1_048_575;
const SECOND = BigInt(TICKS_PER_SECOND);

const QUALITY_WORDS = new Map<Quality, string>([
  [Quality.good, "good"],
  [Quality.dataLost, "gap"],
  [Quality.clippedLow, "clipped low"],
  [Quality.clippedHigh, "clipped high"],
  [BEYOND_SCALE_LOW, "below scale"],
  [BEYOND_SCALE_HIGH, "above scale"],
  [Quality.sensorFailure, "sensor failure"],
]);

function wordFor(quality: Quality): string {
  return (
    QUALITY_WORDS.get(quality) ??
    `${isBad(quality) ? "bad" : "uncertain"} 0x${quality.toString(16)}`
  );
}

/** Steps through one channel's entries. */
class Column {
  /** Of the current entry; undefined after the last. */
  time: Ticks | undefined;
  private page: Page;
  private position = -1;

  constructor(
    private readonly channel: Channel,
    private range: Range,
  ) {
    this.page = channel.view.read(range);
    this.advance();
  }

  get quality(): Quality {
    return this.page.qualities[this.position] ?? 0;
  }

  get value(): number {
    return this.page.values[this.position] ?? NaN;
  }

  advance(): void {
    if (++this.position === this.page.offsets.length && this.page.rest) {
      this.range = { ...this.range, ...this.page.rest };
      this.page = this.channel.view.read(this.range);
      this.position = 0;
    }
    this.time =
      this.position < this.page.offsets.length ? timeAt(this.page, this.position) : undefined;
  }
}

/** One row for each scan, at the time of its first entry. `separator` ";" takes a decimal comma. */
export function writeCsv(selection: Selection, output: Output, separator: "," | ";"): Exported {
  const { channels, from, to } = selection;
  const header = [
    "Time (UTC)",
    "Seconds",
    ...channels.flatMap((channel) => titlesOf(channel, selection, output)),
  ];
  // The byte-order mark is what tells a spreadsheet that °C is UTF-8.
  const options = {
    bom: true,
    delimiter: separator,
    record_delimiter: "windows",
    escape_formulas: true,
  } as const;
  output.append(Buffer.from(stringify([header], options)));

  const columns = channels.map((channel) => new Column(channel, { from, to, limit: PAGE }));
  const number = (text: string) => (separator === ";" ? text.replace(".", ",") : text);
  const stamp = timeStamper();
  let { zero } = selection;
  let [lines, count, gaps] = ["", 0, 0];
  for (let next = earliest(columns); next?.time !== undefined;) {
    const { time } = next;
    zero ??= time;
    let hasGap = false;
    lines += stamp(time) + separator + number((Number(time - zero) / TICKS_PER_SECOND).toFixed(7));
    for (const column of columns) {
      if (column !== next) {
        lines += separator + separator;
        continue;
      }
      const { value, quality } = column;
      hasGap ||= quality === Quality.dataLost;
      lines +=
        separator + (isBad(quality) ? "" : number(String(value))) + separator + wordFor(quality);
      column.advance();
      next = earliest(columns);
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

function earliest(columns: readonly Column[]): Column | undefined {
  let [found, least]: [Column | undefined, Ticks | undefined] = [undefined, undefined];
  for (const column of columns) {
    if (column.time === undefined || (least !== undefined && column.time >= least)) continue;
    found = column;
    least = column.time;
  }
  return found;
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

/** The unit is the one stored with the samples. Only a restart changes it, and that starts a track. */
function titlesOf(
  { label, view }: Channel,
  { from, to, conversions }: Selection,
  output: Output,
): string[] {
  const units: string[] = [];
  for (const track of tracksBetween(view, from, to)) {
    let looked = 0;
    for (const run of runsOf(track, from, to)) {
      if (run.kind !== "codes" && ++looked < 4) continue;
      const unit =
        run.kind === "codes"
          ? conversions.converter(run.conversionId, NaN).conversion.unit
          : undefined;
      if (unit !== undefined && unit !== units.at(-1)) {
        if (units.length > 0)
          output.warn(`${label} is in ${unit} from ${isoFromTicks(track.first)} on.`);
        units.push(unit);
      }
      break;
    }
  }
  return [units.length > 0 ? `${label} (${units.join(", then ")})` : label, `${label} quality`];
}
