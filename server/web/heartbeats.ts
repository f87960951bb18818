// Lets one console at a time send a card's heartbeat. The server never sends one by itself, so a
// page that is closed, frozen or cut off lets the watchdog trip.
import { randomUUID } from "node:crypto";
import { Refusal } from "../common/errors.js";
import type { Owner } from "../common/owner.js";
import type { Actor } from "../common/roles.js";
import type { Card } from "../device/card.js";
import type { Core } from "../face/face.js";
import { auditEvent } from "../journal/audit-records.js";
import type { HeartbeatLease, HeartbeatSender } from "./messages/heartbeat.js";

const CHECK_INTERVAL_MS = 500;

interface Lease {
  readonly id: string;
  readonly actor: Actor;
  beatAt: number;
  /** Why it has ended, if it has. */
  end?: string;
}

export class Heartbeats {
  /** The latest of each card. */
  private readonly leases = new Map<Card, Lease>();

  constructor(
    private readonly core: Pick<Core, "control" | "journal">,
    private readonly owner: Owner,
  ) {
    owner.every(CHECK_INTERVAL_MS, () => {
      for (const [card, lease] of this.leases) this.check(card, lease);
    });
  }

  get senders(): HeartbeatSender[] {
    return [...this.leases].flatMap(([card, { actor, end }]) =>
      end ? [] : { card: card.name, user: actor.name, origin: actor.origin },
    );
  }

  /** The first heartbeat of a take-over clears a trip, as any client's does. Later ones cannot. */
  async take(actor: Actor, card: Card): Promise<HeartbeatLease> {
    if (card.watchdog.state.value.timeoutMs === 0)
      throw new Refusal("invalidState", `The watchdog of ${card.name} is off.`);
    const lease = { id: randomUUID(), actor, beatAt: performance.now() };
    await this.feed(actor, card);
    const former = this.leases.get(card);
    if (former) this.end(card, former, takenBy(actor));
    this.leases.set(card, lease);
    this.record(card, actor, `${nameOf(actor)} took over the heartbeat of ${card.name}.`);
    return termsOf(card, lease);
  }

  async beat(actor: Actor, card: Card, id: string): Promise<HeartbeatLease> {
    const lease = this.leases.get(card);
    if (!lease) throw new Refusal("invalidState", "The server has restarted.");
    if (lease.id !== id) throw new Refusal("invalidState", takenBy(lease.actor));
    this.check(card, lease);
    if (lease.end) throw new Refusal("invalidState", lease.end);
    const sentAt = performance.now();
    await this.feed(actor, card).catch((error: unknown) => {
      // The watchdog's timer keeps running while the card is offline, so this heartbeat counted.
      if (!(error instanceof Refusal && error.code === "deviceFailure")) throw error;
    });
    lease.beatAt = sentAt;
    return termsOf(card, lease);
  }

  release(card: Card, id: string): void {
    const lease = this.leases.get(card);
    if (lease?.id === id) this.end(card, lease, "The console stopped sending it.");
  }

  private async feed(actor: Actor, card: Card): Promise<void> {
    await this.core.control.call(actor, `${card.name}.Watchdog.Feed`, []);
  }

  /** A console that reconnects after a silence must not clear a trip that nobody has seen. */
  private check(card: Card, lease: Lease): void {
    const { timeoutMs, tripped } = card.watchdog.state.value;
    if (timeoutMs === 0) this.end(card, lease, "The watchdog was turned off.");
    else if (tripped || performance.now() - lease.beatAt >= timeoutMs)
      this.end(card, lease, `No heartbeat reached the server for ${timeoutMs} ms.`);
  }

  private end(card: Card, lease: Lease, reason: string): void {
    if (lease.end) return;
    lease.end = reason;
    const fact = `${nameOf(lease.actor)} no longer sends the heartbeat of ${card.name}.`;
    this.record(card, lease.actor, `${fact} ${reason}`);
  }

  private record({ name }: Card, actor: Actor, message: string): void {
    this.owner.log.info(message);
    const about = { service: "Console/Heartbeat", source: `${name}.Watchdog`, user: actor.name };
    this.core.journal.record(
      auditEvent({ type: "AuditEventType", ...about, message, isDone: true }),
    );
  }
}

function nameOf({ name, origin }: Actor): string {
  return `${name} (${origin})`;
}

function takenBy(actor: Actor): string {
  return `It was taken over by ${nameOf(actor)}.`;
}

function termsOf({ name, watchdog }: Card, { id }: Lease): HeartbeatLease {
  return { card: name, id, timeoutMs: watchdog.state.value.timeoutMs };
}
