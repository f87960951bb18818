import { z } from "zod";
import { size } from "./values.js";

function count(most: number, standard: number, description: string) {
  return z.int().min(1).max(most).default(standard).describe(description);
}

function sizeBetween(least: number, most: number, expected: string) {
  return size.refine((bytes) => bytes >= least && bytes <= most, `expected ${expected}`);
}

export const limitsSchema = z.strictObject({
  sessions: count(10_000, 100, "Sessions open at once."),
  subscriptionsPerSession: count(10_000, 100, "Subscriptions in one session."),
  itemsPerSession: count(1_000_000, 10_000, "Monitored items in one session."),
  itemsPerWaveform: count(
    1000,
    8,
    "Monitored items that one session may have on one `Sample` or array node.",
  ),
  items: count(10_000_000, 100_000, "Monitored items in all sessions together."),
  queueValues: count(10_000_000, 100_000, "Values waiting in one monitored item's queue."),
  queueBytesPerSession: sizeBetween(1e5, Infinity, "100kB or more")
    .prefault("64MB")
    .describe("Memory for one session's waiting notifications."),
  messageSize: sizeBetween(128e3, 128e6, "128kB to 128MB")
    .prefault("16MB")
    .describe("The largest request or response."),
  operationsPerCall: count(1_000_000, 10_000, "Nodes, methods or items in one request."),
  nodesPerHistoryRead: count(100_000, 1000, "Nodes in one history request."),
  historyReadsPerSession: count(1000, 32, "History requests running or waiting in one session."),
  historyContinuationPoints: count(65_535, 1000, "Unfinished history reads held for one session."),
});
export type LimitsSettings = z.output<typeof limitsSchema>;
