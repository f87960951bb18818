// Shows our subscriptions in the diagnostics that node-opcua keeps, since it has none of its own.
import type { ServerEngine, ServerSession } from "node-opcua";
import { internalsOf, patch } from "./patch.js";

export interface SessionCounts {
  readonly subscriptionCount: number;
  readonly itemCount: number;
  readonly requestCount: number;
}

export function watchSession(
  session: ServerSession,
  counts: SessionCounts,
  onClose: (deletesSubscriptions: boolean) => void,
): void {
  // node-opcua asserts that a closing session has no subscription, even one that it leaves behind.
  let isOpen = true;
  compute(session, "currentSubscriptionCount", () => (isOpen ? counts.subscriptionCount : 0));
  compute(session, "currentMonitoredItemCount", () => counts.itemCount);
  compute(session, "currentPublishRequestInQueue", () => counts.requestCount);
  patch(session, "close", (close) => (deletesSubscriptions, ...rest) => {
    isOpen = false;
    onClose(deletesSubscriptions);
    return close(deletesSubscriptions, ...rest);
  });
}

export interface ServerCounts {
  readonly subscriptionCount: number;
  readonly createdCount: number;
  readonly publishingIntervalCount: number;
}

export function publishServerCounts(engine: ServerEngine, counts: ServerCounts): void {
  const summary = engine.serverDiagnosticsSummary;
  compute(summary, "currentSubscriptionCount", () => counts.subscriptionCount);
  compute(summary, "cumulatedSubscriptionCount", () => counts.createdCount >>> 0);
  compute(summary, "publishingIntervalCount", () => counts.publishingIntervalCount);
}

/** Makes a member one that is worked out when it is read. */
function compute<Target extends object, Name extends keyof Target>(
  target: Target,
  name: Name,
  get: () => Target[Name],
): void {
  Object.defineProperty(internalsOf<Target>(target, name), name, { get, configurable: true });
}
