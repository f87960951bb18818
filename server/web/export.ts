// CSV files of history, for download.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { packageFile } from "../common/package.js";
import type { ExportJob, ExportResult } from "../export/worker.js";
import { HttpError } from "./request.js";

/** The file that `pci9111 export` would write, made in a thread of its own. */
export async function csvOfSamples(job: ExportJob): Promise<Buffer> {
  const worker = new Worker(packageFile("dist/export/worker.js"), { workerData: job });
  const [result] = (await once(worker, "message")) as [ExportResult];
  if ("refusal" in result) throw new HttpError(400, result.refusal);
  return Buffer.from(result.bytes);
}
