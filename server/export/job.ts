// One export, whoever asked for it. The command runs it in its own thread, the console in a worker.
import { UserError } from "../common/errors.js";
import type { Ticks } from "../common/time.js";
import type { Archive } from "../history/files/archive.js";
import { Queries } from "../history/reading/queries.js";
import { selectCapture, writeCaptures, type CaptureChoice } from "./captures.js";
import { Coverage, withOpenings } from "./coverage.js";
import { csvWriter, type CsvStyle } from "./csv.js";
import { writeEntries } from "./entries.js";
import { writeEvents, type EventChoice } from "./events.js";
import { writeIntervals, type Intervals } from "./intervals.js";
import { counted, type Exported, type Output } from "./output.js";
import {
  extremesOf,
  selectSeries,
  type Selection,
  type SeriesChoice,
  type TimeRange,
} from "./selection.js";
import type { Cell, Column, OpenTable } from "./table.js";
import { timeWriter } from "./time-zone.js";
import { writeWav } from "./wav.js";

export const FORMATS = ["csv", "parquet", "wav"] as const;
export type Format = (typeof FORMATS)[number];

interface OfSignals {
  readonly signals: readonly SeriesChoice[];
  readonly range: TimeRange;
  /** The time up to which lines are known to be unchanged. Only a running server gives it. */
  readonly heldUntil?: Ticks | undefined;
}

/** Plain data, so that it can go to another thread. */
export type Content =
  | ({ readonly kind: "entries" } & OfSignals)
  | ({ readonly kind: "intervals" } & OfSignals & Intervals)
  | ({ readonly kind: "capture"; readonly id: number; readonly range?: TimeRange } & CaptureChoice)
  | ({ readonly kind: "captures"; readonly ids: readonly number[] } & CaptureChoice)
  | ({ readonly kind: "events" } & EventChoice)
  /** A small table that is made already, such as the points of a trend. */
  | {
      readonly kind: "rows";
      readonly columns: readonly Column[];
      readonly rows: readonly Cell[][];
    };

export interface Job extends CsvStyle {
  readonly content: Content;
  readonly format: Format;
}

/** What was written, in words: `3 rows` and `1 gap, marked "gap"`. */
export interface Outcome {
  readonly amount: string;
  readonly gaps: string | undefined;
}

export async function runJob(
  archive: Archive,
  job: Job,
  target: Omit<Output, "timeText">,
): Promise<Outcome> {
  const output = { ...target, timeText: timeWriter(job.timeZone) };
  const { count, gaps } =
    job.format === "wav"
      ? writeWav(samplesOf(archive, job.content, output), output)
      : await writeTable(archive, job.content, await tableOpener(job, output), output);
  const amount = counted(count, job.format === "wav" ? "frame" : "row");
  return { amount, gaps: gaps === undefined ? undefined : gapsText(gaps, job) };
}

async function tableOpener(job: Job, output: Output): Promise<OpenTable> {
  if (job.format === "csv") return (columns) => csvWriter(columns, output, job);
  const { parquetWriter } = await import("./parquet.js");
  return (columns) => parquetWriter(columns, output, job.timeZone);
}

async function writeTable(
  archive: Archive,
  content: Content,
  open: OpenTable,
  output: Output,
): Promise<Exported> {
  switch (content.kind) {
    case "entries":
    case "capture":
      return writeEntries(entriesOf(archive, content, output), open, output);
    case "intervals": {
      const { signals, range, heldUntil } = content;
      const selection = selectSeries(archive, signals, range, heldUntil);
      return writeIntervals(archive, selection, content, open, output);
    }
    case "captures":
      return writeCaptures(archive, content, content.ids, open, output);
    case "events":
      return writeEvents(new Queries(archive), content, open, output);
    case "rows": {
      const table = open(content.columns);
      for (const row of content.rows) table.add(row);
      table.finish();
      return { count: content.rows.length };
    }
  }
}

function entriesOf(
  archive: Archive,
  content: Extract<Content, { kind: "entries" | "capture" }>,
  output: Output,
): Selection {
  if (content.kind === "capture") {
    const selection = { ...selectCapture(archive, content, content.id), ...content.range };
    if (extremesOf(selection.channels, selection)) return selection;
    throw new UserError(`Capture ${content.id} has no samples in that range.`);
  }
  const { signals, range, heldUntil } = content;
  const selection = withOpenings(selectSeries(archive, signals, range, heldUntil));
  const coverage = new Coverage(archive, output);
  coverage.check(selection, (channel) => extremesOf([channel], range) !== undefined);
  coverage.warnOfThinning(selection, "Each value has the first timestamp of its minute.");
  return selection;
}

function samplesOf(archive: Archive, content: Content, output: Output): Selection {
  if (content.kind === "entries" || content.kind === "capture")
    return entriesOf(archive, content, output);
  throw new UserError(
    "A WAV file holds samples or one capture, and nothing else. Export this to CSV or Parquet.",
    2,
  );
}

function gapsText(gaps: number, { format, content }: Job): string {
  if (gaps === 0) return "no gaps";
  if (content.kind === "intervals") return `a gap in ${gaps.toLocaleString("en")} of them`;
  const marking =
    format === "wav" ? "filled with silence and marked by a cue point" : 'marked "gap"';
  return `${counted(gaps, "gap")}, ${marking}`;
}
