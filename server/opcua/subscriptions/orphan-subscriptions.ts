// Bounds what node-opcua keeps of subscriptions that nobody may come back for.
import type { ServerEngine, Subscription } from "node-opcua";

/** The private list of a publish engine's ended subscriptions, each waiting to tell its client. */
interface Publishing {
  readonly _closed_subscriptions: { dispose(): void }[];
}

/**
 * Only a Publish request takes a subscription off that list. None comes from a stalled client, and
 * none ever for an ended session, so each would stay until the server stops.
 */
export function forgetWhenEnded(subscription: Subscription, mostInSession: number): void {
  const trimSoon = () => {
    const publishing = subscription.publishEngine as unknown as Publishing | undefined;
    const kept = subscription.$session ? mostInSession : 0;
    // It is put on the list after these events.
    setImmediate(() => {
      const ended = publishing?._closed_subscriptions ?? [];
      for (const each of ended.splice(0, ended.length - kept)) each.dispose();
    });
  };
  subscription.once("terminated", trimSoon);
  const notifyTransfer = subscription.notifyTransfer.bind(subscription);
  subscription.notifyTransfer = () => {
    trimSoon();
    notifyTransfer();
  };
}

/**
 * The subscriptions of ended sessions, which wait up to an hour for a transfer. No limit of
 * node-opcua's covers them, so a client that keeps crashing would pile them up and crowd out others.
 */
export class Orphans {
  /** The ids of each ended session's subscriptions, oldest session first. */
  private families: number[][] = [];

  constructor(
    private readonly engine: ServerEngine,
    mostFamilies: number,
  ) {
    const closeSession = engine.closeSession.bind(engine);
    engine.closeSession = (token, deleteSubscriptions, ...rest) => {
      const ids = engine.getSession(token, true)?.publishEngine.subscriptions.map(({ id }) => id);
      const closed = closeSession(token, deleteSubscriptions, ...rest);
      this.families = this.stillWaiting([...this.families, ids ?? []]);
      if (this.families.length > mostFamilies) this.dropOldest();
      return closed;
    };
  }

  dropOldest(): boolean {
    const [oldest, ...rest] = this.stillWaiting(this.families);
    this.families = rest;
    for (const id of oldest ?? []) {
      const subscription = this.engine.findOrphanSubscription(id);
      if (subscription) this.engine.deleteOrphanSubscription(subscription);
    }
    return oldest !== undefined;
  }

  private stillWaiting(families: number[][]): number[][] {
    return families
      .map((ids) => ids.filter((id) => this.engine.findOrphanSubscription(id)))
      .filter((ids) => ids.length > 0);
  }
}
