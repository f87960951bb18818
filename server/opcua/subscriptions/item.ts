// What data items and event items have in common: the monitoring mode, and a queue (Part 4, 5.13.1).
import {
  MonitoringMode,
  type ExtensionObject,
  type ISessionContext,
  type MonitoringParameters,
  type StatusCode,
  type TimestampsToReturn,
} from "node-opcua";
import type { MessageBuilder } from "./message.js";
import type { Holding, SessionShare } from "./session-share.js";

/** The subscription, as its items see it. Its session, and so its rights and share, may change. */
export interface ItemHost {
  readonly context: ISessionContext;
  readonly share: SessionShare;
  readonly publishingIntervalMs: number;
  readonly counters: { monitoringQueueOverflowCount: number; eventQueueOverflowCount: number };
  /** The item has notifications to publish, or has them no more. */
  setReady(item: MonitoredItem, isReady: boolean): void;
  /** The item has queued a notification, which triggers the items that are linked to it. */
  trigger(item: MonitoredItem): void;
}

/** The answer to a request for parameters. */
export interface Revision {
  readonly statusCode: StatusCode;
  readonly revisedSamplingInterval?: number;
  readonly revisedQueueSize?: number;
  readonly filterResult?: ExtensionObject;
}

interface Queue<Self> {
  readonly count: number;
  configure(capacity: number, discardOldest: boolean): void;
  drainInto(other: Self): void;
  dispose(): void;
}

export interface MonitoredItem {
  readonly clientHandle: number;
  readonly mode: MonitoringMode;
  readonly holding: Holding;
  readonly isReady: boolean;
  /** Applies every parameter at once, or refuses and changes nothing. */
  configure(parameters: MonitoringParameters, timestamps: TimestampsToReturn): Revision;
  /** A disabled item holds no listener, timer or queue, so this is also how an item ends. */
  setMode(mode: MonitoringMode): void;
  /** Lets what has been sampled so far be reported. */
  release(): void;
  /** Moves the next notifications into a message. False if it has no room for them. */
  writeTo(message: MessageBuilder): boolean;
}

export abstract class QueuedItem<Q extends Queue<Q>> implements MonitoredItem {
  clientHandle = 0;
  mode = MonitoringMode.Disabled;
  holding: Holding = {};
  /** What is to be published. */
  protected outgoing: Q | undefined;
  /**
   * Notifications that wait for a trigger. Kept apart, so later ones cannot displace triggered
   * ones.
   */
  protected sampled: Q | undefined;
  private capacity = 1;
  private discardOldest = true;

  constructor(protected readonly host: ItemHost) {}

  get isReady(): boolean {
    return (this.outgoing?.count ?? 0) > 0;
  }

  abstract configure(parameters: MonitoringParameters, timestamps: TimestampsToReturn): Revision;
  abstract writeTo(message: MessageBuilder): boolean;
  protected abstract newQueue(): Q;
  protected abstract start(): void;
  protected abstract stop(): void;

  setMode(mode: MonitoringMode): void {
    const before = this.mode;
    if (mode === before) return;
    this.mode = mode;
    if (before === MonitoringMode.Disabled) this.start();
    else if (mode === MonitoringMode.Disabled) this.disable();
    else if (mode === MonitoringMode.Reporting) this.release();
    else this.outgoing?.drainInto(this.inbox);
    this.host.setReady(this, this.isReady);
  }

  release(): void {
    if (!this.sampled?.count) return;
    this.outgoing ??= this.configured(this.newQueue());
    this.sampled.drainInto(this.outgoing);
    this.host.setReady(this, true);
  }

  /** The queue for a new notification. Call `announce` once it is there. */
  protected get inbox(): Q {
    if (this.mode === MonitoringMode.Reporting) {
      return (this.outgoing ??= this.configured(this.newQueue()));
    }
    return (this.sampled ??= this.configured(this.newQueue()));
  }

  protected announce(): void {
    this.host.setReady(this, this.isReady);
    this.host.trigger(this);
  }

  protected configureQueues(capacity: number, discardOldest: boolean): void {
    this.capacity = capacity;
    this.discardOldest = discardOldest;
    for (const queue of [this.outgoing, this.sampled]) if (queue) this.configured(queue);
  }

  private configured(queue: Q): Q {
    queue.configure(this.capacity, this.discardOldest);
    return queue;
  }

  private disable(): void {
    this.stop();
    this.outgoing?.dispose();
    this.sampled?.dispose();
    this.outgoing = this.sampled = undefined;
  }
}
