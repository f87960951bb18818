import type { Page } from "../../page.js";

/** Far longer than the pause between two snapshots. */
const UNSEEN_MS = 5000;

/**
 * Gives a count that rises whenever the list of batches may have changed. A batch may have come and
 * gone while the page was asleep or cut off, so such a time counts too.
 */
export function countBatchChanges(page: Page): () => number {
  let [count, seen, seenAt] = [0, "", page.snapshot.time];
  page.watch(() => {
    const { time } = page.snapshot;
    const state = ["Number", "Note"].map((key) => page.value(`/Server.Batch.${key}`)).join();
    if (state !== seen || Math.abs(time - seenAt) > UNSEEN_MS) count++;
    [seen, seenAt] = [state, time];
  });
  return () => count;
}
