// Runs `pci9111 export` in this thread, and reads its files with other code than wrote them.
import { parse } from "csv-parse/sync";
import { parquetReadObjects } from "hyparquet";
import fs from "node:fs";
import path from "node:path";
import type { Settings } from "../../server/config/schema/settings.js";
import { runExport, type ExportOptions } from "../../server/export/export.js";
import { scratchFolder } from "../support/scratch.js";

export function exporter(settings: Settings) {
  const folder = scratchFolder();
  let count = 0;

  async function run(options: ExportOptions, extension = "csv") {
    const file = path.join(folder, `${++count}.${extension}`);
    const said: string[] = [];
    const say = (line: string) => void said.push(line);
    const isList = options.listBatches ?? options.listCaptures;
    await runExport(settings, { out: file, ...options }, { print: say, tell: say, progress() {} });
    return { said, bytes: isList ? Buffer.alloc(0) : fs.readFileSync(file) };
  }

  async function csv(options: ExportOptions) {
    const { said, bytes } = await run(options);
    const [headings, ...rows]: string[][] = parse(bytes, { bom: true });
    return { said, headings, rows };
  }

  const parquet = async (options: ExportOptions) =>
    parquetRows((await run(options, "parquet")).bytes);

  return { run, csv, parquet };
}

/** Times are nanoseconds since 1970. */
export function parquetRows(bytes: Uint8Array) {
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => Uint8Array.from(bytes.subarray(start, end)).buffer,
  };
  return parquetReadObjects({ file, parsers: { timestampFromNanoseconds: (time) => time } });
}
