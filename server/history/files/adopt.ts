import type { Tier } from "../budget.js";
import type { Thinning } from "../history.js";
import type { SeriesRow } from "./catalog.js";
import { isDamage } from "./database.js";
import type { Extent } from "./extent.js";
import { listSegmentFiles } from "./folder.js";
import type { Archive } from "./archive.js";

/** Enters the segment files that the catalog does not know, as after the loss of the catalog. */
export function adoptSegments(archive: Archive, age: number): void {
  const { catalog } = archive;
  const unknown = listSegmentFiles(archive.options.folder).filter(
    ({ id }) => !archive.segments.has(id),
  );
  if (unknown.length === 0) return;
  const series = new Map(catalog.series().map((row) => [row.name, row]));
  catalog.database.transaction(() => {
    for (const name of unknown.toSorted((a, b) => a.id - b.id)) {
      archive.add({ ...name, openedAge: age, writtenAge: age, isDamaged: false });
      for (const extent of ownExtents(archive, name.id)) {
        catalog.saveExtent(extent);
        const known = series.get(extent.series);
        if (known && known.next >= extent.index + extent.count) continue;
        const row = endingWith(extent, name.tier, known?.thinning ?? null);
        series.set(row.name, row);
        catalog.saveSeries(row);
      }
    }
  });
}

function ownExtents(archive: Archive, id: number): Extent[] {
  try {
    return archive.forReading(id)?.extents(id) ?? [];
  } catch (error) {
    if (!isDamage(error)) throw error;
    archive.giveUp(id, error);
    return [];
  }
}

function endingWith(extent: Extent, tier: Tier, thinning: Thinning | null): SeriesRow {
  return {
    name: extent.series,
    tier: tier === "thinned" ? "live" : tier,
    thinning,
    next: extent.index + extent.count,
    last: extent.last,
    due: null,
    isGap: false,
  };
}
