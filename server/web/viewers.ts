import type { ConnectedClient } from "../security/clients.js";
import type { Call } from "./request.js";

const GONE_AFTER_MS = 5000;

/** The open consoles, detected by their polling for live values: one for each user and address. */
export class Viewers {
  private readonly seen = new Map<string, { client: ConnectedClient; at: number }>();

  note({ actor, request }: Call): void {
    this.forgetGone();
    const key = `${actor.origin} ${actor.name}`;
    const client = this.seen.get(key)?.client ?? {
      actor,
      application: "Web console",
      protection: request.protocol === "https" ? "TLS" : "Loopback",
      since: new Date(),
      isLinked: true,
      subscriptions: 0,
      items: 0,
    };
    this.seen.set(key, { client, at: performance.now() });
  }

  list(): ConnectedClient[] {
    this.forgetGone();
    return [...this.seen.values()].map(({ client }) => client);
  }

  private forgetGone(): void {
    for (const [key, { at }] of this.seen) {
      if (performance.now() - at > GONE_AFTER_MS) this.seen.delete(key);
    }
  }
}
