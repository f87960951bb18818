import { CAPTION_COLUMNS, captionIn, columnsOfCaption } from "../format/caption.js";
import type { Caption, CaptionColumns } from "../format/caption.js";
import type { Stretch } from "../format/runs.js";
import { columnsOfTenure, TENURE_COLUMNS, tenureIn } from "../format/tenure.js";
import type { Tenure, TenureColumns } from "../format/tenure.js";
import type { Database } from "./database.js";

/**
 * Consecutive chunks of one series in one segment file, in time order. A new file, a restart, a
 * change of tag, name or unit, or a step back in time starts a new extent, so extents of a series may
 * overlap in time.
 */
export interface Extent extends Stretch {
  readonly segment: number;
  /** Its number within the segment. */
  readonly slot: number;
  readonly series: string;
  /** With 0 chunks, the extent stands for entries that were lost, and reads as a gap. */
  readonly chunks: number;
  readonly tenure?: Tenure | undefined;
  readonly caption?: Caption | undefined;
}

/** What format 3 has added to the tables `extents` and `series`. */
export const ADDED_COLUMNS = [...TENURE_COLUMNS, ...CAPTION_COLUMNS];

/** The catalog has this table for all segments, and each segment for itself. */
export const EXTENTS_TABLE = `
  CREATE TABLE extents (
    segment INTEGER NOT NULL, slot INTEGER NOT NULL, series TEXT NOT NULL,
    first_time INTEGER NOT NULL, last_time INTEGER NOT NULL,
    first_entry INTEGER NOT NULL, entries INTEGER NOT NULL, chunks INTEGER NOT NULL,
    ${ADDED_COLUMNS.join()},
    PRIMARY KEY (segment, slot)
  ) WITHOUT ROWID;`;

export function saveExtent(database: Database, extent: Extent): void {
  database.run(
    `INSERT OR REPLACE INTO extents
     VALUES (@segment, @slot, @series, @first, @last, @index, @count, @chunks,
             @tag, @tenure, @chain, @label, @unit)`,
    { ...extent, ...columnsOfTenure(extent.tenure), ...columnsOfCaption(extent.caption) },
  );
}

type Row = Record<Exclude<keyof Extent, "series" | "tenure" | "caption">, bigint> &
  TenureColumns &
  CaptionColumns & { series: string };

/** In recording order, without those that end before entry number `from`. */
export function loadExtents(
  database: Database,
  by: "series" | "segment" | "tag",
  key: string | number,
  from = 0,
): Extent[] {
  const rows = database.allExact<Row>(
    `SELECT *, first_time AS first, last_time AS last,
            first_entry AS "index", entries AS count
     FROM extents WHERE ${by} = ? AND first_entry + entries > ?
     ORDER BY first_entry, segment, slot`,
    key,
    from,
  );
  return rows.map((row) => ({
    series: row.series,
    first: row.first,
    last: row.last,
    tenure: tenureIn(row),
    caption: captionIn(row),
    segment: Number(row.segment),
    slot: Number(row.slot),
    index: Number(row.index),
    count: Number(row.count),
    chunks: Number(row.chunks),
  }));
}
