import type { Entry, TagsEntry, ValueEntry } from "./entry.js";
import { unnamed } from "./format/caption.js";
import { tagOf } from "./tag-series.js";

/**
 * The last entry of each line and output. They report only changes, so after a gap this entry must
 * be recorded again.
 */
export class HeldStates {
  readonly bySeries = new Map<string, ValueEntry>();
  tags: TagsEntry | undefined;

  note(entry: Entry): void {
    if (entry.kind === "tags") this.noteTags(entry);
    else if (entry.kind === "value" && !entry.thinning) this.bySeries.set(entry.series, entry);
    else if ("series" in entry) this.bySeries.delete(entry.series);
  }

  /** A state that is recorded again must not have a timestamp from before the line got its tag. */
  private noteTags(next: TagsEntry): void {
    for (const [series, state] of this.bySeries) {
      const isRetagged = tagOf(next.tags, series) !== (this.tags && tagOf(this.tags.tags, series));
      if (isRetagged && state.time < next.time)
        this.bySeries.set(series, { ...state, time: next.time, caption: unnamed(state.caption) });
    }
    this.tags = next;
  }
}
