// Every subscription of the server: whose it is, who may take it over, and the quotas.
import { randomInt } from "node:crypto";
import {
  AnonymousIdentityToken,
  MessageSecurityMode,
  StatusCodes,
  type ServerSession,
  type StatusCode,
} from "node-opcua";
import { watchSession } from "../stack/subscription-counts.js";
import { nextId } from "./item-set.js";
import type { SubscriptionOptions } from "./options.js";
import { Publisher } from "./publisher.js";
import { refusalLine } from "./refusal-log.js";
import { SessionShare, type Holding } from "./session-share.js";
import type { Sources } from "./sources.js";
import { Subscription } from "./subscription.js";
import type { Timing } from "./timing.js";

export class Registry {
  createdCount = 0;
  private readonly total = { itemCount: 0 };
  private readonly publishers = new WeakMap<object, Publisher>();
  /** By the id of each subscription. */
  private readonly holders = new Map<number, Publisher>();
  /**
   * Ended sessions whose subscriptions wait for a transfer, the oldest first. They are dropped when
   * live sessions need room, or a client that keeps crashing would crowd out the others.
   */
  private readonly orphans = new Set<Publisher>();
  // At random, so that a client cannot mistake a new subscription for its own from before a restart.
  private lastId = randomInt(2 ** 30);

  constructor(
    private readonly sources: Sources,
    private readonly options: SubscriptionOptions,
  ) {}

  get subscriptionCount(): number {
    return this.holders.size;
  }

  get publishingIntervalCount(): number {
    return new Set(this.all().map(({ timing }) => timing.publishingInterval)).size;
  }

  publisherOf(session: ServerSession): Publisher {
    return this.publishers.get(session) ?? this.addPublisher(session);
  }

  /** Finds one of the session's own subscriptions, and restarts its lifetime. */
  use(session: object | undefined, id: number): Subscription | undefined {
    const subscription = session && this.publishers.get(session)?.subscriptions.get(id);
    subscription?.touch();
    return subscription;
  }

  has(id: number): boolean {
    return this.holders.has(id);
  }

  /** Undefined if there are too many. */
  create(session: ServerSession, timing: Timing, isEnabled: boolean): Subscription | undefined {
    const { sessions, subscriptionsPerSession } = this.options.limits;
    const publisher = this.publisherOf(session);
    if (publisher.subscriptionCount >= subscriptionsPerSession) return undefined;
    const hasRoom = () => this.subscriptionCount < sessions * subscriptionsPerSession;
    if (!this.dropOrphansUntil(hasRoom)) return undefined;

    do this.lastId = nextId(this.lastId);
    while (this.has(this.lastId));
    const subscription = new Subscription(this.lastId, publisher, timing, isEnabled, this.sources);
    this.attach(subscription, publisher);
    this.createdCount++;
    return subscription;
  }

  /** A user may also delete what an ended session of theirs has left behind. */
  delete(session: ServerSession, id: number): StatusCode {
    const holder = this.holders.get(id);
    const subscription = holder?.subscriptions.get(id);
    const isOthers = holder?.session !== undefined && holder.session !== session;
    if (!holder || !subscription || isOthers) return StatusCodes.BadSubscriptionIdInvalid;
    if (!holder.session && !this.isSameUser(holder.lastSession, session)) {
      return StatusCodes.BadUserAccessDenied;
    }
    this.end(subscription);
    return StatusCodes.Good;
  }

  transfer(session: ServerSession, id: number): Subscription | StatusCode {
    const holder = this.holders.get(id);
    const subscription = holder?.subscriptions.get(id);
    if (!holder || !subscription) return StatusCodes.BadSubscriptionIdInvalid;
    const { counters } = subscription;
    counters.transferRequestCount++;
    if (!this.isSameUser(holder.lastSession, session)) return StatusCodes.BadUserAccessDenied;
    if (holder.session === session) return StatusCodes.BadNothingToDo;
    const taker = this.publisherOf(session);
    if (taker.subscriptionCount >= this.options.limits.subscriptionsPerSession) {
      return this.refuse(
        session,
        StatusCodes.BadTooManySubscriptions,
        "limits.subscriptionsPerSession",
      );
    }
    const setting = taker.share.limitAgainst(subscription.items.holdings);
    if (setting) return this.refuse(session, StatusCodes.BadTooManyMonitoredItems, setting);

    const isSameClient = applicationOf(holder.lastSession) === applicationOf(session);
    counters[isSameClient ? "transferredToSameClientCount" : "transferredToAltClientCount"]++;
    this.detach(subscription, StatusCodes.GoodSubscriptionTransferred);
    this.attach(subscription, taker);
    subscription.moveTo(taker);
    return subscription;
  }

  hasRoomForItem(session: ServerSession, holding: Holding): boolean {
    const hasRoom = () => this.total.itemCount < this.options.limits.items;
    const setting =
      this.publisherOf(session).share.limitAgainst([holding]) ??
      (this.dropOrphansUntil(hasRoom) ? undefined : "limits.items");
    if (setting) this.refuse(session, StatusCodes.BadTooManyMonitoredItems, setting);
    return setting === undefined;
  }

  /** Ends every subscription, as the server stops. */
  close(): void {
    for (const publisher of new Set(this.holders.values())) this.endSession(publisher, true);
  }

  private all(): Subscription[] {
    return [...this.holders].flatMap(([id, holder]) => holder.subscriptions.get(id) ?? []);
  }

  private addPublisher(session: ServerSession): Publisher {
    const { limits, owner } = this.options;
    const end = (subscription: Subscription, status: StatusCode) => this.end(subscription, status);
    const publisher = new Publisher(session, new SessionShare(limits, this.total), {
      limits,
      owner,
      end,
    });
    this.publishers.set(session, publisher);
    watchSession(session, publisher, (deletes) => this.endSession(publisher, deletes));
    return publisher;
  }

  private endSession(publisher: Publisher, deletesSubscriptions: boolean): void {
    publisher.endSession();
    for (const subscription of publisher.subscriptions.values()) {
      if (deletesSubscriptions) this.end(subscription);
      else subscription.moveTo(publisher);
    }
    if (publisher.subscriptionCount > 0) this.orphans.add(publisher);
    this.dropOrphansUntil(() => this.orphans.size <= this.options.limits.sessions);
  }

  /** Returns whether `isEnough` became true. */
  private dropOrphansUntil(isEnough: () => boolean): boolean {
    for (const oldest of this.orphans) {
      if (isEnough()) break;
      for (const subscription of oldest.subscriptions.values()) this.end(subscription);
    }
    return isEnough();
  }

  private end(subscription: Subscription, status?: StatusCode): void {
    this.detach(subscription, status);
    subscription.close();
  }

  private attach(subscription: Subscription, publisher: Publisher): void {
    this.holders.set(subscription.id, publisher);
    publisher.add(subscription);
  }

  private detach(subscription: Subscription, status?: StatusCode): void {
    const holder = this.holders.get(subscription.id);
    this.holders.delete(subscription.id);
    holder?.remove(subscription, status);
    if (holder?.subscriptionCount === 0) this.orphans.delete(holder);
  }

  /** Anonymous users are told apart by their application, which only a signed channel proves. */
  private isSameUser(one: ServerSession, other: ServerSession): boolean {
    const both = [one, other];
    if (both.some(isAnonymous)) {
      const isSameApplication = applicationOf(one) === applicationOf(other);
      return both.every(isAnonymous) && both.every(isSigned) && isSameApplication;
    }
    const { actorOf } = this.options;
    return actorOf(one.sessionContext).name === actorOf(other.sessionContext).name;
  }

  private refuse(session: ServerSession, status: StatusCode, setting: string): StatusCode {
    this.options.warnings.warn(refusalLine(session.channel, status, setting));
    return status;
  }
}

function isAnonymous({ userIdentityToken }: ServerSession): boolean {
  return !userIdentityToken || userIdentityToken instanceof AnonymousIdentityToken;
}

function isSigned(session: ServerSession): boolean {
  return session.getEndpointDescription().securityMode !== MessageSecurityMode.None;
}

function applicationOf({ clientDescription }: ServerSession): string | null | undefined {
  return clientDescription?.applicationUri;
}
