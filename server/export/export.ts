// `pci9111 export`: from its options to a job, and from there to a file.
import path from "node:path";
import { UserError } from "../common/errors.js";
import { now } from "../common/time.js";
import type { Settings } from "../config/schema/settings.js";
import type { Archive } from "../history/files/archive.js";
import { withArchiveAsync } from "../history/read-only.js";
import { findBatch } from "../journal/batches.js";
import { EVENT_KINDS, type EventKind } from "../journal/search.js";
import { parseAggregate, parseInterval } from "./aggregates.js";
import { Chooser, listOf, rangeOf, type Choice, type Repeated } from "./choose.js";
import { eventStoreOf } from "./events.js";
import { isFile, writeFile } from "./file-output.js";
import { FORMATS, runJob, type Content, type Format, type Job } from "./job.js";
import { listBatches, listCaptures } from "./lists.js";
import { ALL_TIME, type TimeRange } from "./selection.js";
import { localTimeZone, timeWriter } from "./time-zone.js";

export interface ExportOptions extends Choice {
  readonly every?: string;
  readonly aggregate?: string;
  readonly events?: boolean;
  readonly search?: Repeated;
  readonly kind?: Repeated;
  readonly listCaptures?: boolean;
  readonly listBatches?: boolean;
  readonly out?: string;
  readonly decimalComma?: boolean;
  readonly localTime?: boolean;
}

/** Where an export prints. `progress` is given the part that is done, from 0 to 1. */
export interface ExportConsole {
  print(line: string): void;
  tell(message: string): void;
  progress(part: number): void;
}

export async function runExport(
  settings: Settings,
  options: ExportOptions,
  console: ExportConsole,
): Promise<void> {
  const given = rangeOf(options, now());
  const format = options.listCaptures || options.listBatches ? undefined : formatOf(options);
  const timeZone = options.localTime ? localTimeZone() : undefined;
  const tell = (message: string) => console.tell(message);
  await withArchiveAsync(settings.dataDir, tell, async (archive) => {
    const chooser = new Chooser(archive, settings, options);
    const range = options.batch === undefined ? given : await batchRange(chooser, options, tell);
    if (format) {
      const content = contentOf(chooser, options, range, format, tell);
      const job = { content, format, timeZone, decimalComma: options.decimalComma };
      await write(archive, job, options.out ?? "-", console);
    } else if (options.listBatches)
      await listBatches(chooser, range, timeWriter(timeZone), console);
    else listCaptures(chooser, range, timeWriter(timeZone), console);
  });
}

function formatOf(options: ExportOptions): Format {
  const { out, input, tag, capture, events, every, aggregate, search, kind } = options;
  if ((input ?? tag ?? capture ?? events) === undefined) {
    throw new UserError(
      "Say what to export with --input, --tag, --capture or --events; --input all exports every input.",
      2,
    );
  }
  if (aggregate !== undefined && every === undefined)
    throw new UserError("--aggregate needs the length of an interval, such as --every 1min.", 2);
  if ((search ?? kind) !== undefined && !events)
    throw new UserError("--search and --kind filter events, so they need --events.", 2);
  const extension = out === "-" ? ".csv" : path.extname(out ?? "").toLowerCase();
  const format = FORMATS.find((each) => extension === `.${each}`);
  if (format) return format;
  const given = out === undefined ? "nothing" : JSON.stringify(out);
  throw new UserError(
    `--out: got ${given}; expected a .csv, .parquet or .wav file, or - for CSV on standard output`,
    2,
  );
}

async function batchRange(
  { queries }: Chooser,
  options: ExportOptions,
  tell: (message: string) => void,
): Promise<TimeRange> {
  const { number, from, to } = await findBatch(eventStoreOf(queries), options.batch ?? "");
  if (to === undefined) {
    tell(`Batch ${number} has not ended, so this covers only the part that is recorded so far.`);
    return { from, to: ALL_TIME.to };
  }
  // For events, include the batch's end time, so that the record of its end is exported.
  if (from < to) return { from, to: options.events ? to + 1n : to };
  throw new UserError(
    `The clock was set back during batch ${number}, so it ends before it begins. Give --from and --to.`,
  );
}

function contentOf(
  chooser: Chooser,
  options: ExportOptions,
  range: TimeRange,
  format: Format,
  tell: (message: string) => void,
): Content {
  const { events, capture, every, aggregate } = options;
  if (events) {
    const kinds = options.kind === undefined ? undefined : listOf(options.kind).map(parseKind);
    const search = { text: [options.search ?? []].flat().join(" "), kinds };
    return { kind: "events", range, search, withAudit: true };
  }
  if (capture !== undefined) return chooser.captures(range, tell);
  const signals = chooser.signals(range, format === "wav");
  if (every === undefined) return { kind: "entries", signals, range };
  return {
    kind: "intervals",
    signals,
    range,
    every: parseInterval(every, "--every"),
    aggregate: aggregate === undefined ? undefined : parseAggregate(aggregate, "--aggregate"),
  };
}

function parseKind(text: string): EventKind {
  const kind = EVENT_KINDS.find((each) => each === text.toLowerCase());
  if (kind) return kind;
  throw new UserError(`--kind: got ${JSON.stringify(text)}; expected ${EVENT_KINDS.join(", ")}`, 2);
}

async function write(archive: Archive, job: Job, out: string, console: ExportConsole) {
  const isReplaced = out !== "-" && isFile(out);
  const outcome = await writeFile(out, (sink) =>
    runJob(archive, job, {
      ...sink,
      progress: (part) => console.progress(part),
      warn: (message) => console.tell(message),
    }),
  );
  if (!outcome) return;
  if (isReplaced) console.tell(`Replaced the earlier ${out}.`);
  const target = out === "-" ? "standard output" : out;
  const gaps = outcome.gaps === undefined ? "" : `, with ${outcome.gaps}`;
  console.tell(`Wrote ${outcome.amount} to ${target}${gaps}.`);
}
