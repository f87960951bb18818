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
import { checkFilter, type CompiledFilter } from "../events/filter.js";
import { EventQueue, overflowEvent, type QueuedEvent } from "./event-queue.js";
import { QueuedItem, type ItemHost, type Revision } from "./item.js";
import type { MessageBuilder } from "./message.js";
import type { Sources } from "./sources.js";

const QUEUE_SIZES = { least: 100, standard: 1000, most: 5000 };
const NO_FILTER: CompiledFilter = { passes: () => false, select: () => [] };

export class EventItem extends QueuedItem<EventQueue> {
  private filter = NO_FILTER;
  private readonly listener = (event: UaEvent) => this.offer(event);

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
    return this.outgoing?.holdsRefresh ?? false;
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

    const { least, standard, most } = QUEUE_SIZES;
    const wanted = Math.min(Math.max(queueSize || standard, least), most);
    const revisedQueueSize = this.host.share.eventQueueSize(wanted, this.holding.eventPlaces ?? 0);
    this.holding = { eventPlaces: revisedQueueSize };
    this.clientHandle = clientHandle;
    this.filter = outcome;
    this.configureQueues(revisedQueueSize, discardOldest);
    return { statusCode: StatusCodes.Good, revisedQueueSize, filterResult };
  }

  /** The brackets pass every filter (Part 9, 4.5), and a refresh of any length fits the queue. */
  refresh(start: UaEvent, retained: readonly UaEvent[], end: UaEvent): void {
    if (this.mode === MonitoringMode.Disabled || this.inbox.holdsRefresh) return;
    const wanted = retained.filter((event) => this.wants(event));
    for (const event of [start, ...wanted, end]) this.inbox.push({ event, kind: "refresh" });
    this.announce();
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
    this.sources.eventListeners.add(this.listener);
  }

  protected stop(): void {
    this.sources.eventListeners.delete(this.listener);
  }

  private offer(event: UaEvent): void {
    try {
      if (!this.wants(event)) return;
      this.inbox.push({ event, kind: "live" });
    } catch (error) {
      this.reportLoss(error);
      this.inbox.push({ event, kind: "overflow" });
    }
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
    this.sources.owner.report("A subscriber missed an event, and is told so", error);
  }
}

function refusalFor(fault: StatusCode): StatusCode {
  return fault.equals(StatusCodes.BadFilterOperatorUnsupported)
    ? StatusCodes.BadMonitoredItemFilterUnsupported
    : StatusCodes.BadEventFilterInvalid;
}
