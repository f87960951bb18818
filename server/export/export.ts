import path from "node:path";
import { UserError } from "../common/errors.js";
import { isoFromTicks, now, type Ticks } from "../common/time.js";
import type { Settings } from "../config/schema/settings.js";
import { withArchive } from "../history/read-only.js";
import { Chooser, rangeOf, type Choice } from "./choose.js";
import { writeCsv } from "./csv.js";
import { writeFile } from "./file-output.js";
import type { Output, Selection } from "./selection.js";
import { writeWav } from "./wav.js";

export interface ExportOptions extends Choice {
  readonly out?: string;
  readonly decimalComma?: boolean;
  readonly listCaptures?: boolean;
}

/** Where an export speaks. `progress` is given the part that is done, from 0 to 1. */
export interface ExportConsole {
  print(line: string): void;
  tell(message: string): void;
  progress(part: number): void;
}

export function runExport(
  settings: Settings,
  options: ExportOptions,
  console: ExportConsole,
): void {
  const range = rangeOf(options, now());
  const format = options.listCaptures ? undefined : formatOf(options);
  const tell = (message: string) => console.tell(message);
  withArchive(settings.dataDir, tell, (archive) => {
    const chooser = new Chooser(archive, settings, options);
    if (format) write(chooser.select(range, format), format, options, console);
    else listCaptures(chooser, range, console);
  });
}

function formatOf({ out, input, tag, capture }: ExportOptions): "csv" | "wav" {
  if ((input ?? tag ?? capture) === undefined) {
    throw new UserError(
      "Say what to export with --input, --tag or --capture; --input all takes every input.",
      2,
    );
  }
  const extension =
    out === "-"
      ? "csv"
      : path
          .extname(out ?? "")
          .slice(1)
          .toLowerCase();
  if (extension === "csv" || extension === "wav") return extension;
  const given = out === undefined ? "nothing" : JSON.stringify(out);
  throw new UserError(
    `--out: got ${given}; expected a .csv or .wav file, or - for CSV on standard output`,
    2,
  );
}

function listCaptures(
  chooser: Chooser,
  range: { from: Ticks; to: Ticks },
  console: ExportConsole,
): void {
  const captures = chooser.queries.listCaptures(chooser.card, { ...range, limit: Infinity });
  for (const { id, triggerTime, inputs } of captures) {
    console.print(`${id}\t${isoFromTicks(triggerTime)}\tinputs ${inputs.join(",")}`);
  }
  if (captures.length === 0)
    console.tell(`History holds no capture of ${chooser.card} in that range.`);
}

function write(
  selection: Selection,
  format: "csv" | "wav",
  options: ExportOptions,
  console: ExportConsole,
): void {
  const { out = "-", decimalComma } = options;
  const view = selection.channels[0]?.view;
  const first = view?.atOrAfter(selection.from)?.time ?? 0n;
  const length = Number((view?.before(selection.to)?.time ?? 0n) - first);
  const result = writeFile(out, (sink) => {
    const output: Output = {
      ...sink,
      progress: (time) =>
        console.progress(length > 0 ? Math.min(1, Math.max(0, Number(time - first) / length)) : 0),
      warn: (message) => console.tell(message),
    };
    return format === "wav"
      ? writeWav(selection, output)
      : writeCsv(selection, output, decimalComma ? ";" : ",");
  });
  if (!result) return;
  const counted = (count: number, noun: string) =>
    `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  const marking =
    format === "wav" ? "filled with silence and marked by a cue point" : 'marked "gap"';
  const gaps = result.gaps === 0 ? "no gaps" : `${counted(result.gaps, "gap")}, ${marking}`;
  const target = out === "-" ? "standard output" : out;
  console.tell(
    `Wrote ${counted(result.count, format === "wav" ? "frame" : "row")} to ${target}, with ${gaps}.`,
  );
}
