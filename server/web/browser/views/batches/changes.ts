import type { Page } from "../../page.js";

/** Far longer than the pause between two snapshots. */
const UNSEEN_MS = 5000;

/**
 * Returns a counter that rises whenever the list of batches may have changed. It also rises after
 * the page was asleep or disconnected, since a whole batch may have run in that time.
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
