// A monitored item on the events of a notifier.
import {
  AggregateFilter,
  DataChangeFilter,
  EventFilter,
  MonitoringMode,
  StatusCode,
  StatusCodes,
  type MonitoringParameters,
} from "node-opcua";
import { mayReceive, type UaEvent } from "../events/event.js";
import { checkFilter, termCountOf, type CompiledFilter } from "../events/filter.js";
import type { EventReader } from "./event-dispatcher.js";
import { EventQueue, overflowEvent, type QueuedEvent } from "./event-queue.js";
import { QueuedItem, type ItemHost, type Revision } from "./item.js";
import type { MessageBuilder } from "./message.js";
import type { Sources } from "./sources.js";

const QUEUE_SIZES = { least: 100, standard: 1000, most: 5000 };
const NO_FILTER: CompiledFilter = { passes: () => false, select: () => [] };

interface Refresh {
  /** The number of the first live event that is newer than the refresh. */
  readonly before: number;
  /** Includes the RefreshStart and RefreshEnd events. All items share the list. */
  readonly events: readonly UaEvent[];
  handledCount: number;
}

export class EventItem extends QueuedItem<EventQueue> implements EventReader {
  private filter = NO_FILTER;
  /** The number of the next live event to handle. */
  private next = 0;
  private pendingRefresh: Refresh | undefined;

  /** `notifier` is a NodeId as text. */
  constructor(
    host: ItemHost,
    private readonly notifier: string,
    private readonly sources: Sources,
  ) {
    super(host);
  }

  /** True until the end of the last refresh has been published. */
  get isRefreshing(): boolean {
    return this.pendingRefresh !== undefined || (this.outgoing?.holdsRefresh ?? false);
  }

  get session(): object {
    return this.host.share;
  }

  configure({ clientHandle, filter, queueSize, discardOldest }: MonitoringParameters): Revision {
    if (filter instanceof DataChangeFilter || filter instanceof AggregateFilter) {
      return { statusCode: StatusCodes.BadFilterNotAllowed };
    }
    if (!(filter instanceof EventFilter)) {
      return { statusCode: StatusCodes.BadMonitoredItemFilterInvalid };
    }
    const { outcome, result: filterResult } = checkFilter(this.sources.space, filter);
    if (outcome instanceof StatusCode) return { statusCode: refusalFor(outcome), filterResult };

    const filterTerms = termCountOf(filter);
    if (!this.host.share.hasRoomForTerms(filterTerms - (this.holding.filterTerms ?? 0))) {
      return { statusCode: StatusCodes.BadOutOfMemory };
    }
    const { least, standard, most } = QUEUE_SIZES;
    const wanted = Math.min(Math.max(queueSize || standard, least), most);
    const revisedQueueSize = this.host.share.eventQueueSize(wanted, this.holding.eventPlaces ?? 0);
    this.holding = { eventPlaces: revisedQueueSize, filterTerms };
    this.clientHandle = clientHandle;
    this.filter = outcome;
    this.configureQueues(revisedQueueSize, discardOldest);
    return { statusCode: StatusCodes.Good, revisedQueueSize, filterResult };
  }

  /** `events` include RefreshStart and RefreshEnd. A refresh of any length fits the queue. */
  refresh(events: readonly UaEvent[]): void {
    if (this.mode === MonitoringMode.Disabled || this.inbox.holdsRefresh) return;
    this.pendingRefresh = { before: this.sources.events.end, events, handledCount: 0 };
    this.sources.events.wake(this);
  }

  readNext(): boolean {
    const { events } = this.sources;
    const refresh = this.pendingRefresh;
    const stop = refresh?.before ?? events.end;
    if (this.next >= stop) {
      if (refresh) this.continueRefresh(refresh);
      return refresh !== undefined;
    }
    if (this.next < events.start) {
      this.next = Math.min(events.start, stop);
      this.enqueue({ event: overflowEvent(), kind: "overflow" });
    } else {
      this.offer(events.at(this.next++), "live");
    }
    return true;
  }

  /** Fields are selected only now, so that they match the filter that the client has now. */
  writeTo(message: MessageBuilder): boolean {
    const next = this.outgoing?.first;
    if (next && !this.write(next, message)) return false;
    this.outgoing?.shift();
    return true;
  }

  protected newQueue(): EventQueue {
    return new EventQueue(() => this.host.counters.eventQueueOverflowCount++);
  }

  protected start(): void {
    this.next = this.sources.events.end;
    this.sources.events.add(this);
  }

  protected stop(): void {
    this.pendingRefresh = undefined;
    this.sources.events.remove(this);
  }

  /** RefreshStart and RefreshEnd pass every filter (Part 9, 4.5). */
  private continueRefresh(refresh: Refresh): void {
    const index = refresh.handledCount++;
    const event = refresh.events[index] as UaEvent;
    const isLast = index === refresh.events.length - 1;
    if (isLast) this.pendingRefresh = undefined;
    if (index === 0 || isLast) this.enqueue({ event, kind: "refresh" });
    else this.offer(event, "refresh");
  }

  private offer(event: UaEvent, kind: QueuedEvent["kind"]): void {
    try {
      if (this.wants(event)) this.enqueue({ event, kind });
    } catch (error) {
      this.reportLoss(error);
      this.enqueue({ event, kind: "overflow" });
    }
  }

  private enqueue(entry: QueuedEvent): void {
    this.inbox.push(entry);
    this.announce();
  }

  private wants(event: UaEvent): boolean {
    return event.reached(this.notifier) && this.mayReceive(event) && this.filter.passes(event);
  }

  private mayReceive(event: UaEvent): boolean {
    return mayReceive(this.sources.space, event, this.host.context);
  }

  private write({ event }: QueuedEvent, message: MessageBuilder): boolean {
    try {
      // The session may have changed its user while the event waited.
      if (!this.mayReceive(event)) return true;
      return message.addEvent(this.clientHandle, this.filter.select(event));
    } catch (error) {
      this.reportLoss(error);
      return message.addEvent(this.clientHandle, this.filter.select(overflowEvent()));
    }
  }

  private reportLoss(error: unknown): void {
    this.sources.owner.report("A subscriber missed an event, and is notified of the loss", error);
  }
}

function refusalFor(fault: StatusCode): StatusCode {
  return fault.equals(StatusCodes.BadFilterOperatorUnsupported)
    ? StatusCodes.BadMonitoredItemFilterUnsupported
    : StatusCodes.BadEventFilterInvalid;
}
