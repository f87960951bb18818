// One subscription: its publishing cycle, keep-alive, lifetime and messages (Part 4, 5.14.1).
import {
  NodeId,
  NotificationMessage,
  PublishResponse,
  StatusChangeNotification,
  type ExtensionObject,
  type ServerSession,
  type StatusCode,
} from "node-opcua";
import { dateMs } from "../../common/time.js";
import type { Unsubscribe } from "../../common/topic.js";
import { DiagnosticsEntry, type Diagnostics } from "../stack/subscription-diagnostics.js";
import { ItemSet, nextId, type Tenancy } from "./item-set.js";
import { MessageBuilder } from "./message.js";
import { SentMessages } from "./sent-messages.js";
import type { Sources } from "./sources.js";
import type { Timing } from "./timing.js";

/** The part of a session's queue budget that messages kept for Republish may take besides. */
const RETRANSMISSION_SHARE = 1 / 4;

/** The session's publisher, as its subscriptions see it. */
export interface Home extends Tenancy {
  /** Undefined once the session has ended. */
  readonly session: ServerSession | undefined;
  readonly subscriptionCount: number;
  /** Whether a Publish request waits, or has come since a time of `performance.now()`. */
  hasBeenAskedSince(timeMs: number): boolean;
  /** Sends the subscription's next message now, or with the next request. False if it must wait. */
  offer(subscription: Subscription): boolean;
  expire(subscription: Subscription): void;
}

export class Subscription {
  readonly items: ItemSet;
  readonly sent = new SentMessages();
  readonly counters = {
    modifyCount: 0,
    enableCount: 0,
    disableCount: 0,
    republishRequestCount: 0,
    republishMessageCount: 0,
    transferRequestCount: 0,
    transferredToAltClientCount: 0,
    transferredToSameClientCount: 0,
    publishRequestCount: 0,
    dataChangeNotificationsCount: 0,
    eventNotificationsCount: 0,
    latePublishRequestCount: 0,
  };
  private readonly diagnostics: DiagnosticsEntry;
  private readonly showDiagnostics = () => this.diagnostics.show();
  private stopTimer: Unsubscribe;
  private nextSequenceNumber = 1;
  private hasPublished = false;
  private cyclesWithoutMessage = 0;
  private cyclesWithoutRequest = 0;
  private lastCycleMs = performance.now();

  constructor(
    readonly id: number,
    public home: Home,
    public timing: Timing,
    private isEnabled: boolean,
    private readonly sources: Sources,
  ) {
    this.items = new ItemSet(home, sources);
    this.diagnostics = new DiagnosticsEntry(sources.space, () => this.describe());
    this.moveDiagnostics();
    this.stopTimer = this.startTimer();
  }

  get hasNotifications(): boolean {
    return this.isEnabled && this.items.hasNotifications;
  }

  /** The client must hear from it now, if only by a keep-alive. */
  get isOverdue(): boolean {
    return !this.hasPublished || this.cyclesWithoutMessage >= this.timing.maxKeepAliveCount;
  }

  /** Any request that names the subscription starts its lifetime again. */
  touch(): void {
    this.cyclesWithoutRequest = 0;
  }

  modify(timing: Timing): void {
    const isSamePace = timing.publishingInterval === this.timing.publishingInterval;
    this.timing = timing;
    this.counters.modifyCount++;
    if (isSamePace) return;
    this.stopTimer();
    this.stopTimer = this.startTimer();
  }

  setEnabled(isEnabled: boolean): void {
    this.isEnabled = isEnabled;
    this.counters[isEnabled ? "enableCount" : "disableCount"]++;
  }

  /** Also called with the current home, when its session has ended. */
  moveTo(home: Home): void {
    this.home = home;
    this.items.moveTo(home);
    this.moveDiagnostics();
    this.touch();
  }

  /** The next message, or a keep-alive, in no more than `responseBytes`. */
  publish(responseBytes: number): PublishResponse {
    const builder = new MessageBuilder(this.timing.maxNotificationsPerPublish, responseBytes);
    if (this.isEnabled) this.items.fill(builder);
    const data = builder.finish();
    const message = this.messageOf(data);
    if (data.length > 0) this.keep(message, builder);
    this.hasPublished = true;
    this.cyclesWithoutMessage = 0;
    this.counters.publishRequestCount++;
    const response = this.responseOf(message);
    response.availableSequenceNumbers = this.sent.sequenceNumbers;
    response.moreNotifications = this.hasNotifications;
    return response;
  }

  republish(sequenceNumber: number): NotificationMessage | undefined {
    const message = this.sent.find(sequenceNumber);
    this.counters.republishRequestCount++;
    if (message) this.counters.republishMessageCount++;
    return message;
  }

  /** Tells a session that it has lost the subscription. Like a keep-alive, it uses up no number. */
  farewell(status: StatusCode): PublishResponse {
    return this.responseOf(this.messageOf([new StatusChangeNotification({ status })]));
  }

  close(): void {
    this.stopTimer();
    this.items.deleteAll();
    this.sources.chores.cancel(this.showDiagnostics);
    this.diagnostics.remove();
  }

  private moveDiagnostics(): void {
    this.diagnostics.moveTo(this.home.session);
    this.sources.chores.add(this.showDiagnostics);
  }

  private startTimer(): Unsubscribe {
    this.items.publishingIntervalMs = this.timing.publishingInterval;
    return this.sources.owner.every(this.timing.publishingInterval, () => this.cycle());
  }

  private cycle(): void {
    if (this.home.hasBeenAskedSince(this.lastCycleMs)) this.touch();
    else this.cyclesWithoutRequest++;
    this.lastCycleMs = performance.now();
    if (this.cyclesWithoutRequest >= this.timing.maxLifetimeCount) {
      this.home.expire(this);
      return;
    }
    this.cyclesWithoutMessage++;
    const isDue = this.hasNotifications || this.isOverdue;
    if (isDue && !this.home.offer(this)) this.counters.latePublishRequestCount++;
  }

  private keep(message: NotificationMessage, { bytes, valueCount, eventCount }: MessageBuilder) {
    const { share, subscriptionCount } = this.home;
    this.sent.add(message, bytes, (share.budget.limit * RETRANSMISSION_SHARE) / subscriptionCount);
    this.nextSequenceNumber = nextId(this.nextSequenceNumber);
    this.counters.dataChangeNotificationsCount += valueCount;
    this.counters.eventNotificationsCount += eventCount;
  }

  // Fields are assigned afterwards in these two, because a constructor would check and copy them.
  private messageOf(data: ExtensionObject[]): NotificationMessage {
    const message = new NotificationMessage(null);
    message.sequenceNumber = this.nextSequenceNumber;
    message.publishTime = new Date(dateMs());
    message.notificationData = data;
    return message;
  }

  private responseOf(message: NotificationMessage): PublishResponse {
    const response = new PublishResponse(null);
    response.subscriptionId = this.id;
    response.notificationMessage = message;
    return response;
  }

  private describe(): Diagnostics {
    const { counters, items, sent } = this;
    const counts = {
      ...counters,
      ...items.counters,
      republishMessageRequestCount: counters.republishRequestCount,
      notificationsCount: counters.dataChangeNotificationsCount + counters.eventNotificationsCount,
      currentKeepAliveCount: this.cyclesWithoutMessage,
      currentLifetimeCount: this.cyclesWithoutRequest,
      unacknowledgedMessageCount: sent.count,
      discardedMessageCount: sent.discardedCount,
      monitoredItemCount: items.byId.size,
      disabledMonitoredItemCount: items.disabledCount,
    };
    // The counters have 32 bits on the wire. One card's samples overflow that in half a day.
    for (const name of Object.keys(counts) as (keyof typeof counts)[]) counts[name] >>>= 0;
    return {
      ...counts,
      ...this.timing,
      sessionId: this.home.session?.nodeId ?? NodeId.nullNodeId,
      subscriptionId: this.id,
      publishingEnabled: this.isEnabled,
      nextSequenceNumber: this.nextSequenceNumber,
    };
  }
}
