// The monitored items of one subscription, and the operations of Part 4 5.13 on them.
import {
  MonitoringMode,
  StatusCode,
  StatusCodes,
  type ISessionContext,
  type MonitoredItemCreateRequest,
  type MonitoringParameters,
  type TimestampsToReturn,
} from "node-opcua";
import { DataItem } from "./data-item.js";
import type { ItemHost, MonitoredItem, Revision } from "./item.js";
import type { MessageBuilder } from "./message.js";
import type { Holding, SessionShare } from "./session-share.js";
import type { Sources } from "./sources.js";
import { itemOn } from "./target.js";
import { Triggers } from "./triggers.js";

export interface Tenancy {
  readonly context: ISessionContext;
  readonly share: SessionShare;
}

const UNKNOWN_ITEM = StatusCodes.BadMonitoredItemIdInvalid;

export function isMode(mode: MonitoringMode): boolean {
  return mode >= MonitoringMode.Disabled && mode <= MonitoringMode.Reporting;
}

export class ItemSet implements ItemHost {
  readonly byId = new Map<number, MonitoredItem>();
  readonly counters = { monitoringQueueOverflowCount: 0, eventQueueOverflowCount: 0 };
  disabledCount = 0;
  publishingIntervalMs = 0;
  /** In the order of their turns. */
  private readonly ready = new Set<MonitoredItem>();
  private readonly triggers: Triggers;
  private lastId = 0;

  constructor(
    private tenancy: Tenancy,
    private readonly sources: Sources,
  ) {
    this.triggers = new Triggers(sources.owner);
  }

  get context(): ISessionContext {
    return this.tenancy.context;
  }

  get share(): SessionShare {
    return this.tenancy.share;
  }

  get hasNotifications(): boolean {
    return this.ready.size > 0;
  }

  get holdings(): Holding[] {
    return [...this.byId.values()].map(({ holding }) => holding);
  }

  setReady(item: MonitoredItem, isReady: boolean): void {
    if (isReady) this.ready.add(item);
    else this.ready.delete(item);
  }

  trigger(item: MonitoredItem): void {
    this.triggers.fire(item);
  }

  /** `hasRoomFor` is asked last, since it may end other subscriptions to make room. */
  create(
    { itemToMonitor, monitoringMode, requestedParameters }: MonitoredItemCreateRequest,
    timestamps: TimestampsToReturn,
    hasRoomFor: (holding: Holding) => boolean,
  ): Revision & { monitoredItemId?: number } {
    if (!isMode(monitoringMode)) return { statusCode: StatusCodes.BadMonitoringModeInvalid };
    const item = itemOn(itemToMonitor, this, this.sources);
    if (item instanceof StatusCode) return { statusCode: item };
    const revision = item.configure(requestedParameters, timestamps);
    if (revision.statusCode.isBad()) return revision;
    if (!hasRoomFor(item.holding)) return { statusCode: StatusCodes.BadTooManyMonitoredItems };

    do this.lastId = nextId(this.lastId);
    while (this.byId.has(this.lastId));
    this.byId.set(this.lastId, item);
    this.share.add(item.holding);
    this.disabledCount++;
    this.setMode(this.lastId, monitoringMode);
    return { ...revision, monitoredItemId: this.lastId };
  }

  modify(id: number, parameters: MonitoringParameters, timestamps: TimestampsToReturn): Revision {
    const item = this.byId.get(id);
    if (!item) return { statusCode: UNKNOWN_ITEM };
    const before = item.holding;
    const revision = item.configure(parameters, timestamps);
    this.share.remove(before);
    this.share.add(item.holding);
    return revision;
  }

  setMode(id: number, mode: MonitoringMode): StatusCode {
    const item = this.byId.get(id);
    if (!item) return UNKNOWN_ITEM;
    if (item.mode === MonitoringMode.Disabled) this.disabledCount--;
    if (mode === MonitoringMode.Disabled) this.disabledCount++;
    item.setMode(mode);
    return StatusCodes.Good;
  }

  link(trigger: MonitoredItem, targetId: number): StatusCode {
    const target = this.byId.get(targetId);
    if (!target || target === trigger) return UNKNOWN_ITEM;
    // Without a limit, the number of links could be the square of the number of items.
    const isFull = this.triggers.count >= this.sources.limits.itemsPerSession;
    if (isFull && !this.triggers.has(trigger, target)) return StatusCodes.BadResourceUnavailable;
    this.triggers.link(trigger, target);
    return StatusCodes.Good;
  }

  unlink(trigger: MonitoredItem, targetId: number): StatusCode {
    const target = this.byId.get(targetId);
    return target && this.triggers.unlink(trigger, target) ? StatusCodes.Good : UNKNOWN_ITEM;
  }

  delete(id: number): StatusCode {
    const item = this.byId.get(id);
    if (!item) return UNKNOWN_ITEM;
    this.setMode(id, MonitoringMode.Disabled);
    this.disabledCount--;
    this.byId.delete(id);
    this.triggers.forget(item);
    this.share.remove(item.holding);
    return StatusCodes.Good;
  }

  deleteAll(): void {
    for (const id of this.byId.keys()) this.delete(id);
  }

  /** An event item has no value to send again. */
  resend(): void {
    for (const item of this.byId.values()) if (item instanceof DataItem) item.resend();
  }

  moveTo(tenancy: Tenancy): void {
    const before = this.share;
    this.tenancy = tenancy;
    for (const item of this.byId.values()) {
      before.remove(item.holding);
      this.share.add(item.holding);
      if (item instanceof DataItem) item.changeBudget();
    }
  }

  /** Takes from the items in turn, so that a long queue starves no other. */
  fill(message: MessageBuilder): void {
    for (const item of this.ready) {
      // An item for which there is no room keeps its place, and is first in the next message.
      if (!item.writeTo(message)) return;
      this.ready.delete(item);
      if (item.isReady) this.ready.add(item);
    }
  }
}

/** Ids and sequence numbers have 32 bits, and are never 0. */
export function nextId(last: number): number {
  return (last % 0xffff_ffff) + 1;
}
