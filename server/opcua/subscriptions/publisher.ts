// The subscriptions of one session, and which of them answers its next Publish request. When the
// session ends, this holds those that it leaves behind, with its last user's rights and its share.
import {
  StatusCodes,
  type ISessionContext,
  type PublishRequest,
  type PublishResponse,
  type ServerSession,
  type StatusCode,
  type SubscriptionAcknowledgement,
} from "node-opcua";
import type { Owner } from "../../common/owner.js";
import type { LimitsSettings } from "../../config/schema/limits.js";
import type { Reply, ServiceCall } from "../stack/services.js";
import { PublishRequests, WaitingRequest } from "./publish-requests.js";
import type { SessionShare } from "./session-share.js";
import type { Home, Subscription } from "./subscription.js";
import { TurnBudget } from "./turn-budget.js";

/** A session with more subscriptions may have one request for each, and one more. */
const MOST_WAITING_REQUESTS = 100;
/**
 * Separate from `limits.operationsPerCall`: a client would not expect that limit, and get stuck.
 */
const MOST_ACKNOWLEDGEMENTS = 10_000;
const MOST_WORK_PER_TURN_MS = 20;

export interface PublisherTools {
  readonly limits: LimitsSettings;
  readonly owner: Owner;
  /** Ends a subscription, and tells its session why. */
  end(subscription: Subscription, status: StatusCode): void;
}

export class Publisher implements Home {
  readonly context: ISessionContext;
  readonly subscriptions = new Map<number, Subscription>();
  private readonly requests = new PublishRequests();
  /** Those whose cycle has ended with something to send, the longest waiting first. */
  private readonly due = new Set<Subscription>();
  /** For the subscriptions that the session has lost, by id. */
  private readonly farewells = new Map<number, PublishResponse>();
  private readonly budget: TurnBudget;
  private lastRequestMs = -Infinity;
  private hasEnded = false;

  constructor(
    readonly lastSession: ServerSession,
    readonly share: SessionShare,
    private readonly tools: PublisherTools,
  ) {
    this.context = lastSession.sessionContext;
    this.budget = new TurnBudget(MOST_WORK_PER_TURN_MS, tools.owner, () => this.dispatch());
  }

  get session(): ServerSession | undefined {
    return this.hasEnded ? undefined : this.lastSession;
  }

  get subscriptionCount(): number {
    return this.subscriptions.size;
  }

  get itemCount(): number {
    return this.share.itemCount;
  }

  get requestCount(): number {
    return this.requests.count;
  }

  add(subscription: Subscription): void {
    this.subscriptions.set(subscription.id, subscription);
    this.farewells.delete(subscription.id);
  }

  /** With a status, the client is told of it. */
  remove(subscription: Subscription, status?: StatusCode): void {
    this.subscriptions.delete(subscription.id);
    this.due.delete(subscription);
    if (status && this.session) this.farewells.set(subscription.id, subscription.farewell(status));
    for (const oldest of this.farewells.keys()) {
      if (this.farewells.size <= this.tools.limits.subscriptionsPerSession) break;
      this.farewells.delete(oldest);
    }
    this.dispatch();
  }

  publish(call: ServiceCall<PublishRequest>, reply: Reply): void {
    const acknowledgements = call.request.subscriptionAcknowledgements ?? [];
    if (acknowledgements.length > MOST_ACKNOWLEDGEMENTS) {
      reply(StatusCodes.BadTooManyOperations);
      return;
    }
    const results = acknowledgements.map((each) => this.acknowledge(each));
    this.lastRequestMs = performance.now();
    this.requests.add(new WaitingRequest(call, reply, results));
    this.dispatch();
    const most = Math.max(MOST_WAITING_REQUESTS, this.subscriptionCount + 1);
    this.requests.refuseAllBut(most, StatusCodes.BadTooManyPublishRequests);
  }

  hasBeenAskedSince(timeMs: number): boolean {
    this.requests.refuseStale();
    return this.requests.count > 0 || this.lastRequestMs >= timeMs;
  }

  offer(subscription: Subscription): boolean {
    const hasRequest = this.requests.count > 0;
    this.due.add(subscription);
    if (hasRequest) this.dispatch();
    return hasRequest;
  }

  expire(subscription: Subscription): void {
    this.tools.end(subscription, StatusCodes.BadTimeout);
  }

  endSession(): void {
    this.requests.refuseAllBut(0, StatusCodes.BadSessionClosed);
    this.farewells.clear();
    this.hasEnded = true;
  }

  private acknowledge({ subscriptionId, sequenceNumber }: SubscriptionAcknowledgement): StatusCode {
    const sent = this.subscriptions.get(subscriptionId)?.sent;
    if (!sent) return StatusCodes.BadSubscriptionIdInvalid;
    return sent.remove(sequenceNumber) ? StatusCodes.Good : StatusCodes.BadSequenceNumberUnknown;
  }

  private dispatch(): void {
    this.requests.refuseStale();
    for (const [id, farewell] of this.farewells) {
      const request = this.requests.take();
      if (!request) return;
      this.farewells.delete(id);
      request.respond(farewell);
    }
    if (this.subscriptionCount === 0) this.requests.refuseAllBut(0, StatusCodes.BadNoSubscription);
    while (!this.budget.isSpent) {
      const next = this.nextDue();
      const request = next && this.requests.take();
      if (!request) return;
      this.budget.time(() => this.answer(request, next));
    }
  }

  /** By priority. One that is due a keep-alive goes first, or its client would time it out. */
  private nextDue(): Subscription | undefined {
    let best: Subscription | undefined;
    for (const each of this.due) {
      if (each.isOverdue) return each;
      if (!each.hasNotifications) this.due.delete(each);
      else if (!best || each.timing.priority > best.timing.priority) best = each;
    }
    return best;
  }

  private answer(request: WaitingRequest, subscription: Subscription): void {
    this.due.delete(subscription);
    try {
      request.respond(subscription.publish(request.responseBytes));
      if (subscription.hasNotifications) this.due.add(subscription);
    } catch (error) {
      // Notifications may have been lost, so the subscription must not continue as if complete.
      this.tools.owner.report("Publishing failed, so the subscription was closed", error);
      request.refuse(StatusCodes.BadInternalError);
      this.tools.end(subscription, StatusCodes.BadInternalError);
    }
  }
}
