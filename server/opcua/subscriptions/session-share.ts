// What the monitored items of one session hold together.
import { AttributeIds, type MonitoredItem } from "node-opcua";
import type { LimitsSettings } from "../../config/schema/limits.js";
import type { Point } from "../../tags/point.js";
import { QueueBudget, type ItemQueue } from "./queue.js";

/** The guess at one event or value in a queue of node-opcua's. */
const BYTES_PER_PLACE = 2000;
/** For the standard nodes, whose diagnostics are large, and for attributes other than Value. */
const LONGEST_DATA_QUEUE = 100;
/** Short of this, an event queue would be little more than its overflow event. */
const SHORTEST_EVENT_QUEUE = 10;

/** An item on a point has a queue of ours. Any other has places reserved in node-opcua's. */
type Holding = { readonly point: Point; readonly queue: ItemQueue } | { readonly places: number };

export class SessionShare {
  readonly budget: QueueBudget;
  private readonly holdings = new Map<MonitoredItem, Holding>();
  private readonly itemsOn = new Map<Point, number>();
  private freePlaces: number;

  constructor(readonly limits: LimitsSettings) {
    this.budget = new QueueBudget(limits.queueBytesPerSession);
    this.freePlaces = Math.floor(limits.queueBytesPerSession / BYTES_PER_PLACE);
  }

  /** Each item on a waveform may cost work for every sample. */
  hasRoomFor(waveform: Point): boolean {
    return (this.itemsOn.get(waveform) ?? 0) < this.limits.itemsPerWaveform;
  }

  admit(item: MonitoredItem, point: Point, queue: ItemQueue): void {
    this.add(item, { point, queue });
  }

  /** Shortens the item's queue to what is left. */
  reserveQueue(item: MonitoredItem): void {
    this.remove(item);
    const isEvents = item.itemToMonitor.attributeId === AttributeIds.EventNotifier;
    const granted = isEvents
      ? Math.max(this.freePlaces, SHORTEST_EVENT_QUEUE)
      : Math.max(Math.min(this.freePlaces, LONGEST_DATA_QUEUE), 1);
    item.queueSize = Math.min(item.queueSize, granted);
    this.add(item, { places: item.queueSize });
  }

  release(item: MonitoredItem): void {
    const holding = this.remove(item);
    if (holding && "queue" in holding) holding.queue.dispose();
  }

  handOver(item: MonitoredItem, other: SessionShare): void {
    const holding = this.remove(item);
    if (!holding) return;
    if ("queue" in holding) holding.queue.moveTo(other.budget);
    other.add(item, holding);
  }

  private add(item: MonitoredItem, holding: Holding): void {
    this.holdings.set(item, holding);
    this.count(holding, 1);
  }

  private remove(item: MonitoredItem): Holding | undefined {
    const holding = this.holdings.get(item);
    this.holdings.delete(item);
    if (holding) this.count(holding, -1);
    return holding;
  }

  private count(holding: Holding, sign: 1 | -1): void {
    if ("places" in holding) this.freePlaces -= sign * holding.places;
    else this.itemsOn.set(holding.point, (this.itemsOn.get(holding.point) ?? 0) + sign);
  }
}
