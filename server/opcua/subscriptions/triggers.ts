// The triggering links between the items of one subscription (Part 4, 5.13.1.6).
import type { Owner } from "../../common/owner.js";
import type { MonitoredItem } from "./item.js";

type Links = Map<MonitoredItem, Set<MonitoredItem>>;

export class Triggers {
  count = 0;
  private readonly targets: Links = new Map();
  private readonly triggers: Links = new Map();
  private readonly triggered = new Set<MonitoredItem>();

  constructor(private readonly owner: Owner) {}

  has(trigger: MonitoredItem, target: MonitoredItem): boolean {
    return this.targets.get(trigger)?.has(target) ?? false;
  }

  link(trigger: MonitoredItem, target: MonitoredItem): void {
    if (this.has(trigger, target)) return;
    this.targets.set(trigger, (this.targets.get(trigger) ?? new Set()).add(target));
    this.triggers.set(target, (this.triggers.get(target) ?? new Set()).add(trigger));
    this.count++;
  }

  /** False if there is no such link. */
  unlink(trigger: MonitoredItem, target: MonitoredItem): boolean {
    if (!this.targets.get(trigger)?.delete(target)) return false;
    this.triggers.get(target)?.delete(trigger);
    this.count--;
    return true;
  }

  forget(item: MonitoredItem): void {
    for (const target of this.targets.get(item) ?? []) this.unlink(item, target);
    for (const trigger of this.triggers.get(item) ?? []) this.unlink(trigger, item);
    this.targets.delete(item);
    this.triggers.delete(item);
  }

  /** The values of one scan reach their points one by one, so this waits for the rest of them. */
  fire(trigger: MonitoredItem): void {
    if (this.count === 0) return;
    const targets = this.targets.get(trigger);
    if (!targets?.size) return;
    if (this.triggered.size === 0) queueMicrotask(this.owner.guard(() => this.release()));
    for (const target of targets) this.triggered.add(target);
  }

  private release(): void {
    const items = [...this.triggered];
    this.triggered.clear();
    for (const item of items) item.release();
  }
}
