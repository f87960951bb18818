import { isoFromTicks } from "../../common/time.js";
import { thinningOf } from "../format/series-facts.js";
import type { Archive } from "./archive.js";
import type { SeriesRow } from "./catalog.js";
import { isDamage } from "./database.js";
import type { Extent } from "./extent.js";
import { listSegmentFiles, type SegmentName } from "./folder.js";
import { endingOf, markHoles, type Hole } from "./holes.js";

/**
 * Adds to the catalog the segment files that it does not list, as after the catalog was lost.
 * Returns a notice for the user if there were any.
 */
export function adoptSegments(archive: Archive, age: number): string | undefined {
  const { catalog, options } = archive;
  const unknown = listSegmentFiles(options.folder)
    .filter(({ id }) => !archive.segments.has(id) && !archive.held.has(id))
    .toSorted((a, b) => a.id - b.id);
  if (unknown.length === 0) return undefined;
  catalog.upgrade();
  const holes = catalog.database.transaction(() => {
    for (const extent of unknown.flatMap((name) => enter(archive, name, age)))
      catalog.saveExtent(extent);
    updateEndings(archive, unknown);
    catalog.dropStoreId();
    const found = catalog.series().flatMap(({ name, tier }) => markHoles(archive, name, tier));
    // A lost file may have held the first entries after a tag moved to another signal. Without
    // broken chains, the tag's history would show no gap there.
    if (found.length > 0) catalog.breakChains();
    return found;
  });
  return `The history catalog in ${options.folder} was rebuilt, because it did not list ${unknown.length} of the history files. The last minutes before the server stopped may be missing. ${describe(holes)}`;
}

/** Returns the file's own list of its extents. */
function enter(archive: Archive, name: SegmentName, age: number): Extent[] {
  archive.add({ ...name, openedAge: age, writtenAge: age, isDamaged: false });
  try {
    return archive.forReading(name.id)?.extents(name.id) ?? [];
  } catch (error) {
    if (!isDamage(error)) throw error;
    archive.giveUp(name.id, error);
    return [];
  }
}

function updateEndings(archive: Archive, adopted: readonly SegmentName[]): void {
  const { catalog } = archive;
  const rows = new Map(catalog.series().map((row) => [row.name, row]));
  const latest = new Map<string, { extent: Extent; tier: SeriesRow["tier"] }>();
  const endOf = (extent: Extent) => extent.index + extent.count;
  for (const { id, tier } of adopted) {
    for (const extent of catalog.extentsIn(id)) {
      const known = latest.get(extent.series);
      const next = known ? endOf(known.extent) : (rows.get(extent.series)?.next ?? 0);
      if (endOf(extent) > next) latest.set(extent.series, { extent, tier });
    }
  }
  for (const [name, { extent, tier }] of latest) {
    catalog.saveSeries({
      ...endingOf(archive, extent),
      name,
      tier: tier === "thinned" ? "live" : tier,
      thinning: rows.get(name)?.thinning ?? thinningOf(name),
    });
    // The catalog was written before this entry. If its time is later, the clock was set back.
    if (BigInt(catalog.fact("alive") ?? 0) > extent.last) catalog.saveFact("alive", "0");
  }
}

function describe(holes: readonly Hole[]): string {
  const [first] = holes;
  if (!first) return "No data is missing between the files.";
  const count = new Set(holes.map(({ series }) => series)).size;
  const from = holes.reduce((time, { after }) => (after < time ? after : time), first.after);
  const to = holes.reduce((time, { before }) => (before > time ? before : time), first.before);
  return `Parts of ${count} series, such as ${first.series}, are lost between ${isoFromTicks(from)} and ${isoFromTicks(to)}. The lost values appear as gaps.`;
}
