// Takes over the sampling and the queue of a node-opcua MonitoredItem on one of our points. Its own
// drop sub-millisecond times, hold at most 5,000 values and make several objects for each.
import {
  DataChangeFilter,
  DataChangeTrigger,
  DeadbandType,
  MonitoringMode,
  type MonitoredItem,
  type MonitoredItemNotification,
  type NumericRange,
} from "node-opcua";
import type { Reading } from "../../common/reading.js";
import type { Point, PointValue } from "../../tags/point.js";
import type { BoundVariable } from "../binding.js";
import { PackedNotifications, plainNotification, wireBytesPerValue } from "../encoding/packing.js";
import { countOf, ItemQueue, type Entry, type QueueBudget } from "./queue.js";
import { Sampler, type Sampling } from "./sampler.js";

/** What is left of one notification message. */
export interface Room {
  values: number;
  bytes: number;
}

/** The private members of MonitoredItem that are called or replaced here. */
interface ItemInternals {
  triggerLinkedItems(): void;
  trigger(): void;
  _start_sampling(): void;
  _stop_sampling(): void;
  _empty_queue(): void;
  _set_parameters(parameters: { queueSize: number }): void;
  _exceptionBased: boolean;
}

const NO_DEADBAND: number = DeadbandType.None;
const PERCENT: number = DeadbandType.Percent;
const TRIGGERS: Partial<Record<DataChangeTrigger, Sampling["trigger"]>> = {
  [DataChangeTrigger.Status]: "status",
  [DataChangeTrigger.StatusValueTimestamp]: "timestamp",
};

export function isWaveform({ type, options }: Point): boolean {
  return type === "FloatArray" || options.history === "samples";
}

export class PointItem {
  readonly queue: ItemQueue;
  private readonly internals: ItemInternals;
  private sampler?: Sampler;
  /** Values that a triggering item has released while this one only samples. */
  private released = 0;

  constructor(
    private readonly item: MonitoredItem,
    private readonly variable: BoundVariable,
    budget: QueueBudget,
    private readonly largestQueue: number,
  ) {
    this.internals = item as unknown as ItemInternals;
    this.queue = new ItemQueue(budget, () => {
      if (item.$subscription)
        item.$subscription.subscriptionDiagnostics.monitoringQueueOverflowCount++;
    });
    this.replaceInternals();
  }

  /** Values ready to be published. */
  get ready(): number {
    const isReporting = this.item.monitoringMode === MonitoringMode.Reporting;
    return isReporting ? this.queue.count : Math.min(this.released, this.queue.count);
  }

  configure(requestedQueueSize: number): void {
    this.item.queueSize = Math.min(Math.max(requestedQueueSize, 1), this.largestQueue);
    this.queue.configure(this.item.queueSize, this.item.discardOldest);
    if (this.sampler) this.sampler.sampling = this.sampling();
  }

  /** Takes the next entry, or the part of it that fits. It may overdraw the room by one value. */
  take(room: Room): MonitoredItemNotification | undefined {
    const { first } = this.queue;
    if (!first || this.ready === 0) return undefined;
    const bytesEach = wireBytesPerValue(first);
    const most = Math.min(this.ready, room.values, Math.ceil(room.bytes / bytesEach));
    const entry = this.queue.shift(most) ?? first;
    const count = countOf(entry);
    room.values -= count;
    room.bytes -= count * bytesEach;
    this.released = Math.max(0, this.released - count);
    return "run" in entry
      ? new PackedNotifications(entry, this.item)
      : plainNotification(entry, this.variable.dataType, this.item);
  }

  private replaceInternals(): void {
    const { item, internals } = this;
    const setParameters = internals._set_parameters.bind(item);
    internals._set_parameters = (parameters) => {
      setParameters(parameters);
      this.configure(parameters.queueSize);
    };
    const modify = item.modify.bind(item);
    item.modify = (...args) => {
      // Or node-opcua turns a new interval of 0 into 50 ms.
      internals._exceptionBased = true;
      return modify(...args);
    };
    internals._start_sampling = () => {
      this.sampler ??= new Sampler(this.variable.point, this.sampling(), (entry) =>
        this.add(entry),
      );
    };
    internals._stop_sampling = () => {
      this.sampler?.stop();
      this.sampler = undefined;
    };
    internals._empty_queue = () => this.queue.clear();
    internals.trigger = () => setImmediate(() => (this.released = this.queue.count));
    item.extractMonitoredItemNotifications = () => [];
    item.resendInitialValue = () => {
      if (this.queue.count === 0) this.sampler?.reportCurrent();
      return Promise.resolve();
    };
    Object.defineProperty(item, "hasMonitoredItemNotifications", { get: () => this.ready > 0 });
  }

  private add(entry: Entry): void {
    this.queue.push(entry);
    this.internals.triggerLinkedItems();
  }

  private sampling(): Sampling {
    const { indexRange } = this.item.itemToMonitor;
    if (!indexRange?.isDefined()) return this.filtering();
    return { ...this.filtering(), select: (reading) => partOf(reading, indexRange) };
  }

  private filtering(): Sampling {
    const { filter, samplingInterval: intervalMs } = this.item;
    if (!(filter instanceof DataChangeFilter)) {
      // A repeated value is still a sample. Part 4's default trigger would drop it.
      return { intervalMs, trigger: isWaveform(this.variable.point) ? "timestamp" : "value" };
    }
    const trigger = TRIGGERS[filter.trigger] ?? "value";
    if (filter.deadbandType === NO_DEADBAND) return { intervalMs, trigger };
    const isPercent = filter.deadbandType === PERCENT;
    return { intervalMs, trigger, deadband: { size: filter.deadbandValue, isPercent } };
  }
}

function partOf(reading: Reading<PointValue>, range: NumericRange): Reading<PointValue> {
  if (!(reading.value instanceof Float32Array)) return reading;
  const { array, statusCode } = range.extract_values(reading.value);
  if (!array || statusCode.isBad()) return { ...reading, value: null, quality: statusCode.value };
  // A copy, since a view would keep the whole array alive and count as less.
  return { ...reading, value: array.slice() };
}
