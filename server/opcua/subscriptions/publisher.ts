// Feeds a node-opcua Subscription from our queues, one message at a time. Left to itself it empties
// every queue at once, into a list that no limit covers.
import {
  AggregateFilter,
  AttributeIds,
  DataChangeFilter,
  EventFilter,
  MonitoredItemCreateResult,
  DataChangeNotification,
  StatusCodes,
  Subscription,
  type AddressSpace,
  type MonitoredItem,
  type MonitoredItemNotification,
  type NotificationMessage,
  type MonitoredItemCreateRequest,
  type StatusCode,
  type ServerSession,
} from "node-opcua";
import type { Warnings } from "../../security/warnings.js";
import type { BoundVariable } from "../binding.js";
import { refuseItem } from "./quotas.js";
import { mendEventItem, noteRightsOnLeaving } from "./event-item.js";
import { countPacked } from "../encoding/packing.js";
import { isWaveform, PointItem, type Room } from "./point-item.js";
import type { SubscriptionOptions } from "./options.js";
import { SessionShare } from "./session-share.js";

/** The private members of Subscription that are called or replaced here. */
interface SubscriptionInternals {
  readonly monitoredItems: ReadonlyMap<number, MonitoredItem>;
  _addNotificationMessage(notification: MonitoredItemNotification, itemId: number): void;
  _popNotificationToSend(): NotificationMessage;
  _sent_notification_messages: NotificationMessage[];
}

const VALUE: number = AttributeIds.Value;
const EVENTS: number = AttributeIds.EventNotifier;
const FASTEST_PUBLISHING_MS = 10;
const MOST_VALUES_PER_MESSAGE = 16_384;
const MOST_BYTES_PER_MESSAGE = 512 * 1024;
/** The part of a session's queue budget that messages kept for Republish may take besides. */
const RETRANSMISSION_SHARE = 1 / 4;

const FAST_COUNTERS = [
  "notificationsCount",
  "dataChangeNotificationsCount",
  "monitoringQueueOverflowCount",
] as const;
/** Short of 2^32, since they are counted up after the check. */
const COUNTER_WRAP = 0xff00_0000;

export function installPublishing({ server, built, limits, warnings }: SubscriptionOptions): void {
  Subscription.minimumPublishingInterval = FASTEST_PUBLISHING_MS;
  Subscription.maxNotificationPerPublishHighLimit = MOST_VALUES_PER_MESSAGE;
  const byNode = built.variables;
  const shares = new WeakMap<ServerSession, SessionShare>();
  const publishers = new WeakMap<Subscription, Publisher>();

  server.on("create_session", (session: ServerSession) => {
    const share = new SessionShare(limits);
    shares.set(session, share);
    session.on("new_subscription", (subscription: Subscription) => {
      const publisher = new Publisher(subscription, share, byNode, warnings);
      publishers.set(subscription, publisher);
      publisher.install();
      noteRightsOnLeaving(subscription, server.engine.addressSpace as AddressSpace);
    });
  });

  const { engine } = server;
  const transfer = engine.transferSubscription.bind(engine);
  engine.transferSubscription = async (session, id, sendInitialValues) => {
    const result = await transfer(session, id, sendInitialValues);
    const [subscription, share] = [engine.findSubscription(id), shares.get(session)];
    if (share && subscription?.$session === session) publishers.get(subscription)?.moveTo(share);
    return result;
  };
}

/** Items that node-opcua would accept and never feed, or would throw at. */
function faultOf(
  { itemToMonitor, requestedParameters: { filter } }: MonitoredItemCreateRequest,
  variable: BoundVariable | undefined,
): StatusCode | undefined {
  const isScalar = variable !== undefined && variable.point.type !== "FloatArray";
  if (isScalar && itemToMonitor.indexRange.isDefined()) return StatusCodes.BadIndexRangeNoData;
  if (itemToMonitor.attributeId === EVENTS && !filter)
    return StatusCodes.BadMonitoredItemFilterInvalid;
  const isKnown = [DataChangeFilter, EventFilter, AggregateFilter].some(
    (type) => filter instanceof type,
  );
  return filter && !isKnown ? StatusCodes.BadMonitoredItemFilterUnsupported : undefined;
}

class Publisher {
  private readonly items = new Map<number, PointItem>();
  private readonly internals: SubscriptionInternals;
  private readonly sentBytes = new WeakMap<NotificationMessage, number>();
  /** The room left in the next message. node-opcua counts a span of samples as one value. */
  private staged: Room | undefined;
  private lastTurn = 0;
  private hasBacklog = false;

  constructor(
    private readonly subscription: Subscription,
    private share: SessionShare,
    private readonly variables: ReadonlyMap<unknown, BoundVariable>,
    private readonly warnings: Warnings,
  ) {
    this.internals = subscription as unknown as SubscriptionInternals;
  }

  install(): void {
    const { subscription, internals } = this;
    const create = subscription.preCreateMonitoredItem.bind(subscription);
    subscription.preCreateMonitoredItem = (finder, timestamps, request, id) => {
      const { itemToMonitor, requestedParameters } = request;
      const isValue = itemToMonitor.attributeId === VALUE;
      const variable = isValue
        ? this.variables.get(finder.findNode(itemToMonitor.nodeId))
        : undefined;
      const statusCode = faultOf(request, variable);
      if (statusCode) {
        const createResult = new MonitoredItemCreateResult({ statusCode });
        return { createResult, monitoredItemCreateRequest: request };
      }
      if (variable && isWaveform(variable.point) && !this.share.hasRoomFor(variable.point)) {
        return refuseItem(subscription, request, "limits.itemsPerWaveform", this.warnings);
      }
      const created = create(finder, timestamps, request, id);
      const { monitoredItem, createResult } = created;
      if (monitoredItem) {
        if (variable) this.adopt(monitoredItem, variable, requestedParameters.queueSize);
        else this.ration(monitoredItem);
        if (itemToMonitor.attributeId === EVENTS) mendEventItem(monitoredItem, this.warnings);
        createResult.revisedQueueSize = monitoredItem.queueSize;
      } else if (createResult.statusCode.equals(StatusCodes.BadMonitoredItemFilterUnsupported)) {
        // A percent deadband without an EURange, for which Part 8 7.3.2 has its own code.
        createResult.statusCode = StatusCodes.BadDeadbandFilterInvalid;
      }
      return created;
    };
    subscription.on("removeMonitoredItem", (item: MonitoredItem) => {
      this.share.release(item);
      this.items.delete(item.monitoredItemId);
    });
    subscription.once("terminated", () => (internals._sent_notification_messages.length = 0));

    const harvest = subscription._harvestMonitoredItems.bind(subscription);
    subscription._harvestMonitoredItems = () => {
      harvest();
      this.fillMessage();
    };
    const pop = internals._popNotificationToSend.bind(subscription);
    internals._popNotificationToSend = () => this.finishMessage(pop());
  }

  /** After a transfer, the items count against their new session. */
  moveTo(share: SessionShare): void {
    for (const item of this.internals.monitoredItems.values()) this.share.handOver(item, share);
    this.share = share;
  }

  private adopt(item: MonitoredItem, variable: BoundVariable, queueSize: number): void {
    const { budget, limits } = this.share;
    const adopted = new PointItem(item, variable, budget, limits.queueValues);
    adopted.configure(queueSize);
    this.share.admit(item, variable.point, adopted.queue);
    this.items.set(item.monitoredItemId, adopted);
  }

  /** For an item that keeps node-opcua's queue, which knows nothing of bytes. */
  private ration(item: MonitoredItem): void {
    const internals = item as unknown as { _set_parameters(parameters: unknown): void };
    const setParameters = internals._set_parameters.bind(item);
    internals._set_parameters = (parameters) => {
      setParameters(parameters);
      this.share.reserveQueue(item);
    };
    this.share.reserveQueue(item);
  }

  private emptyMessage(): Room {
    const { maxNotificationsPerPublish, maxNotificationMessageSize } = this.subscription;
    // Half, which leaves space for the message's head and for other items' notifications.
    const bytes = Math.min(MOST_BYTES_PER_MESSAGE, maxNotificationMessageSize / 2 || Infinity);
    const values = maxNotificationsPerPublish - this.subscription.pendingNotificationsCount;
    return { values, bytes };
  }

  /** Takes from the items in turn, so that a long queue starves no other. */
  private fillMessage(): void {
    const isStaged = this.subscription.hasPendingNotifications;
    const room = (isStaged ? this.staged : undefined) ?? this.emptyMessage();
    this.staged = room;
    const ready = [...this.items].filter(([, item]) => item.ready > 0);
    const resumeAt = Math.max(
      0,
      ready.findIndex(([id]) => id > this.lastTurn),
    );
    const turns = [...ready.slice(resumeAt), ...ready.slice(0, resumeAt)];
    for (const [id, item] of turns) {
      if (room.values <= 0 || room.bytes <= 0) break;
      const notification = item.take(room);
      if (notification) this.internals._addNotificationMessage(notification, id);
      if (item.ready > 0) turns.push([id, item]);
      this.lastTurn = id;
    }
    this.hasBacklog = ready.some(([, item]) => item.ready > 0);
  }

  private finishMessage(message: NotificationMessage): NotificationMessage {
    for (const data of message.notificationData ?? []) {
      if (data instanceof DataChangeNotification) countPacked(data);
    }
    this.staged = undefined;
    // The next message is staged now, so that this one says that more is to come.
    if (this.hasBacklog && !this.subscription.hasPendingNotifications) {
      this.subscription._harvestMonitoredItems();
    }
    this.forgetOldMessages();
    this.wrapCounters();
    return message;
  }

  /** They are 32 bits on the wire, and node-opcua cannot encode one that has outgrown that. */
  private wrapCounters(): void {
    const counters = this.subscription.subscriptionDiagnostics;
    for (const name of FAST_COUNTERS) if (counters[name] > COUNTER_WRAP) counters[name] = 0;
  }

  /** node-opcua keeps 100 unacknowledged messages whatever their size. */
  private forgetOldMessages(): void {
    const sent = this.internals._sent_notification_messages;
    const siblings = this.subscription.$session?.currentSubscriptionCount ?? 1;
    let room = (this.share.budget.limit * RETRANSMISSION_SHARE) / Math.max(siblings, 1);
    const lastTooOld = sent.findLastIndex((message) => (room -= this.sizeOf(message)) < 0);
    sent.splice(0, lastTooOld + 1);
  }

  private sizeOf(message: NotificationMessage): number {
    const size = this.sentBytes.get(message) ?? message.binaryStoreSize();
    this.sentBytes.set(message, size);
    return size;
  }
}
