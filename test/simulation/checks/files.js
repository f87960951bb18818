// What a user gets from the files themselves: an export, and a backup.
import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../../dist/common/errors.js";
import { runExport } from "../../../dist/export/export.js";
import { openArchive } from "../../../dist/history/read-only.js";
import { Queries } from "../../../dist/history/reading/queries.js";
import { HistoryCheck } from "./history.js";

const SILENT = { print() {}, tell() {}, progress() {} };
const QUALITIES = { good: 0, "clipped high": 0x40000000, "clipped low": 0x40000000 };

/** Returns whether there was anything to export. */
export async function checkExport(world, signal) {
  const { machine, judge, server } = world;
  const out = path.join(machine.disk.scratch, "export.csv");
  try {
    await runExport(server.settings, { tag: signal.path, out }, SILENT);
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
  const rows = fs.readFileSync(out, "utf8").trim().split(/\r?\n/).slice(1);
  const entries = rows.map((row) => {
    const [time, , value, quality] = row.split(",");
    const date = Date.parse(`${time.slice(0, 19)}Z`) + 1000 * Number(time.slice(19, -1));
    return { date, value: Number(value), quality: QUALITIES[quality] ?? 0x80000000 };
  });
  judge.entries(signal, entries, "the export", world.openEnds(false));
  return true;
}

/** A folder that opens as history must be true, and hold the trips that were owed when it was made. */
export async function checkBackup(world, folder, trips) {
  let archive;
  try {
    archive = openArchive(folder, () => {});
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
  try {
    const queries = new Queries(archive);
    const reader = Object.assign(queries, { query: queries.aggregate });
    const check = new HistoryCheck(reader, "the backup", world);
    await check.signals();
    await check.alarms(trips);
    return true;
  } finally {
    archive.close();
  }
}
