import type { Entry, ValueEntry } from "./entry.js";

/** The last entry of each line and output. They report only changes, so nothing else ends a gap. */
export class HeldStates {
  readonly bySeries = new Map<string, ValueEntry>();

  note(entry: Entry): void {
    if (entry.kind === "value" && !entry.thinning) this.bySeries.set(entry.series, entry);
    else if ("series" in entry) this.bySeries.delete(entry.series);
  }
}
