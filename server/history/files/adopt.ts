import type { Shelf } from "../budget.js";
import type { Thinning } from "../history.js";
import type { SeriesRow } from "./catalog.js";
import { isDamage } from "./database.js";
import type { Extent } from "./extent.js";
import { listSegmentFiles } from "./folder.js";
import type { Library } from "./library.js";

/** Enters the segment files that the catalog does not know, as after the loss of the catalog. */
export function adoptSegments(library: Library, age: number): void {
  const { catalog } = library;
  const unknown = listSegmentFiles(library.options.folder).filter(
    ({ id }) => !library.segments.has(id),
  );
  if (unknown.length === 0) return;
  const series = new Map(catalog.series().map((row) => [row.name, row]));
  catalog.database.transaction(() => {
    for (const name of unknown.toSorted((a, b) => a.id - b.id)) {
      library.add({ ...name, openedAge: age, writtenAge: age, isDamaged: false });
      for (const extent of ownExtents(library, name.id)) {
        catalog.saveExtent(extent);
        const known = series.get(extent.series);
        if (known && known.next >= extent.index + extent.count) continue;
        const row = endingWith(extent, name.shelf, known?.thinning ?? null);
        series.set(row.name, row);
        catalog.saveSeries(row);
      }
    }
  });
}

function ownExtents(library: Library, id: number): Extent[] {
  try {
    return library.forReading(id)?.extents(id) ?? [];
  } catch (error) {
    if (!isDamage(error)) throw error;
    library.giveUp(id, error);
    return [];
  }
}

function endingWith(extent: Extent, shelf: Shelf, thinning: Thinning | null): SeriesRow {
  return {
    name: extent.series,
    shelf: shelf === "thinned" ? "live" : shelf,
    thinning,
    next: extent.index + extent.count,
    last: extent.last,
    due: null,
    isGap: false,
  };
}
