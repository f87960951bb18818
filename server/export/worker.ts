import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../common/errors.js";
import type { Ticks } from "../common/time.js";
import { openArchive } from "../history/read-only.js";
import type { Archive } from "../history/files/archive.js";
import { Queries } from "../history/reading/queries.js";
import { writeCsv } from "./csv.js";
import {
  selectCapture,
  selectSeries,
  type InputNames,
  type Selection,
  type SeriesChoice,
} from "./selection.js";

const LARGEST_FILE_MB = 64;

export type ExportJob = { readonly dataDir: string } & (
  | { readonly series: readonly SeriesChoice[]; readonly from: Ticks; readonly to: Ticks }
  | { readonly card: string; readonly capture: number; readonly names: InputNames }
);
export type ExportResult = { readonly bytes: ArrayBuffer } | { readonly refusal: string };

function select(job: ExportJob, archive: Archive): Selection {
  if ("series" in job) return selectSeries(archive, job.series, { from: job.from, to: job.to });
  const capture = new Queries(archive).readCapture(job.card, job.capture);
  if (!capture) throw new UserError(`History holds no capture ${job.capture} of ${job.card}.`);
  return selectCapture(archive, job.card, capture, job.names);
}

function write(selection: Selection): ArrayBuffer {
  const parts: Uint8Array[] = [];
  let size = 0;
  function append(bytes: Uint8Array): void {
    parts.push(bytes);
    size += bytes.length;
    if (size <= LARGEST_FILE_MB * 1e6) return;
    throw new UserError(
      `That file would pass ${LARGEST_FILE_MB} MB. Choose less, or run \`pci9111 export\`, which has no limit.`,
    );
  }
  const ignore = () => undefined;
  writeCsv(selection, { append, overwriteStart: ignore, progress: ignore, warn: ignore }, ",");
  return new Uint8Array(Buffer.concat(parts)).buffer;
}

const job = workerData as ExportJob;
let archive: Archive | undefined;
try {
  // The store's own thread reports damage; in the file it is a gap.
  archive = openArchive(job.dataDir, () => undefined);
  const bytes = write(select(job, archive));
  parentPort?.postMessage({ bytes } satisfies ExportResult, [bytes]);
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  parentPort?.postMessage({ refusal: error.message } satisfies ExportResult);
} finally {
  archive?.close();
}
