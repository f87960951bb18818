import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../../common/errors.js";
import { TIER_CONTENTS } from "../budget.js";
import { Archive } from "../files/archive.js";
import { Catalog, type SegmentRow } from "../files/catalog.js";
import { isDamage } from "../files/database.js";
import { CATALOG_FILE, checkFormat, sizeOnDisk, stateVersion } from "../files/folder.js";
import { ByteReader, Damage } from "../format/bytes.js";
import { makePrivateFolders } from "./target.js";

/**
 * The catalog is copied first. Segments only grow, so later copies of them hold all it names.
 * Returns the bytes copied.
 */
export function copyHistory(source: Archive, folder: string, warn: (text: string) => void): number {
  makePrivateFolders(folder);
  copyCatalog(source, path.join(folder, CATALOG_FILE));
  // The copy keeps the version of its source, so the release that wrote it can restore it.
  stateVersion(folder, checkFormat(source.options.folder));
  source.refresh();
  const copy = new Archive({ folder, onDamage: () => undefined });
  try {
    // Oldest first, which keeps ahead of retention.
    const rows = [...copy.segments.values()];
    const absent = rows.filter((row) => !copySegment(source, row, copy.fileOf(row)));
    for (const row of rows) {
      const fault = absent.includes(row) ? absenceOf(row, source, copy) : damageIn(row, copy);
      if (fault === undefined) continue;
      warn(
        `The history file ${source.fileOf(row)} ${fault}, so the backup has a gap in its ${TIER_CONTENTS[row.tier]}.`,
      );
    }
  } finally {
    copy.close();
  }
  const sizes = fs.readdirSync(folder).map((name) => sizeOnDisk(path.join(folder, name), [""]));
  return sizes.reduce((sum, size) => sum + size, 0);
}

/**
 * The copy loses the store's id. The source keeps numbering new entries, so a restored copy would
 * otherwise forward different entries under the same id and numbers.
 */
function copyCatalog(source: Archive, target: string): void {
  source.catalog.database.copyTo(target);
  const copy = Catalog.forAmending(target);
  try {
    copy.dropStoreId();
  } finally {
    copy.database.close();
  }
}

/** False if the file is not there. One that SQLite cannot read is copied byte for byte. */
function copySegment(source: Archive, row: SegmentRow, target: string): boolean {
  const file = source.fileOf(row);
  try {
    if (copyDatabase(source, row, target)) return true;
    fs.copyFileSync(file, target);
    return true;
  } catch (error) {
    if (fs.existsSync(file)) throw error;
    fs.rmSync(target, { force: true });
    return false;
  }
}

function copyDatabase(source: Archive, { id }: SegmentRow, target: string): boolean {
  try {
    const segment = source.forReading(id);
    segment?.database.copyTo(target);
    return segment !== undefined;
  } catch (error) {
    if (!isDamage(error)) throw error;
    return false;
  }
}

/**
 * Why a file is absent, for the warning; undefined if no data is lost. The file stays in the copy's
 * catalog, and so reads as a gap.
 */
function absenceOf(row: SegmentRow, source: Archive, copy: Archive): string | undefined {
  if (copy.catalog.extentsIn(row.id).length === 0) return undefined;
  if (source.catalog.extentsIn(row.id).length > 0) return "is missing";
  // Retention removed the file during the backup. Deleted data was the oldest, so it leaves no gap.
  // Thinned values went into a file that the copied catalog does not list.
  return row.tier === "live" ? "was thinned during the backup" : undefined;
}

/** Reads every chunk back from the copy. SQLite has no checksums, but each chunk has one. */
function damageIn({ id }: SegmentRow, copy: Archive): string | undefined {
  try {
    for (const extent of copy.catalog.extentsIn(id)) {
      const segment = copy.forReading(id);
      if (!segment) throw new Damage("it cannot be opened");
      for (let ordinal = 0; ordinal < extent.chunks; ordinal++) {
        new ByteReader(segment.chunk(extent, ordinal));
      }
    }
    return undefined;
  } catch (error) {
    if (!isDamage(error)) throw error;
    return `is damaged (${messageOf(error)})`;
  }
}
