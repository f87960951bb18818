import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../../common/errors.js";
import type { Ticks } from "../../common/time.js";
import { openArchive } from "../archive.js";
import { writeCsv } from "./csv.js";
import { seriesChannel, waveformChannel, type Selection } from "./selection.js";
import type { Library } from "../files/library.js";
import { Queries } from "../reading/queries.js";

const LARGEST_FILE_MB = 64;
const ALL_TIME = { from: -(2n ** 62n), to: 2n ** 62n };

export type ExportJob = { readonly dataDir: string } & (
  | { readonly tags: { path: string; label: string }[]; readonly from: Ticks; readonly to: Ticks }
  | { readonly card: string; readonly capture: number; readonly labels: string[] }
);
export type ExportResult = { readonly bytes: ArrayBuffer } | { readonly refusal: string };

function select(job: ExportJob, library: Library): Selection {
  const queries = new Queries(library);
  const { conversions } = library;
  if ("tags" in job) {
    const channels = job.tags.map(({ path, label }) => seriesChannel(label, path, queries));
    return { channels, conversions, from: job.from, to: job.to };
  }
  const capture = queries.readCapture(job.card, job.capture);
  if (!capture) throw new UserError(`History holds no capture ${job.capture} of ${job.card}.`);
  const channels = capture.waveforms.map((waveform) => {
    const { input } = waveform.block;
    return waveformChannel(job.labels[input] ?? `Input ${input}`, job.card, waveform, conversions);
  });
  return { channels, conversions, zero: capture.triggerTime, ...ALL_TIME };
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
let library: Library | undefined;
try {
  // The store's own thread reports damage; in the file it is a gap.
  library = openArchive(job.dataDir, () => undefined);
  const bytes = write(select(job, library));
  parentPort?.postMessage({ bytes } satisfies ExportResult, [bytes]);
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  parentPort?.postMessage({ refusal: error.message } satisfies ExportResult);
} finally {
  library?.close();
}
