// The units that were stored with a channel's entries.
import type { Conversions } from "../history/format/conversions.js";
import type { UnitChange } from "../history/history.js";
import type { Track } from "../history/reading/track.js";
import { unitChanges } from "../history/reading/units.js";
import type { Output } from "./output.js";
import { runsOf, tracksBetween, type Channel, type TimeRange } from "./selection.js";
import { unitText } from "./signal-table.js";

const MOST_WARNINGS = 5;

export function unitsOf(
  { view }: Channel,
  { from, to }: TimeRange,
  conversions: Conversions,
): UnitChange[] {
  // Samples from before format 3 have their unit only in their runs. A track has a single unit.
  function unitOfRuns(track: Track): string | undefined {
    let looked = 0;
    for (const run of runsOf(track, from, to)) {
      if (run.kind === "codes") return conversions.converter(run.conversionId, NaN).conversion.unit;
      if (++looked === 4) break;
    }
    return undefined;
  }
  function unitOf(track: Track): string | undefined {
    if (track.caption) return track.caption.unit ?? "";
    const unit = unitOfRuns(track);
    track.forget?.();
    return unit;
  }
  return unitChanges(tracksBetween(view, from, to), unitOf);
}

export function warnOfUnits(label: string, changes: readonly UnitChange[], output: Output): void {
  const later = changes.slice(1);
  for (const { from, unit } of later.slice(0, MOST_WARNINGS))
    output.warn(`${label} is in ${unitText(unit)} from ${output.timeText(from)} on.`);
  if (later.length > 0) output.warn(`The column "${label} unit" gives the unit of each row.`);
}
