import type { Entry } from "./entry.js";

const NAMES = {
  "#events": "alarms and faults",
  "#activity": "routine events",
  "#audit": "audit records",
  "#batches": "batch records",
  capture: "captures",
};

/** Events and captures have no gap marker, so lost ones are counted and reported in a notice. */
export class Losses {
  private readonly counts = new Map<string, number>();

  /** Ignores an entry of any other kind. */
  add(entry: Entry): void {
    if (entry.kind !== "event" && entry.kind !== "capture") return;
    const name = NAMES[entry.kind === "event" ? entry.series : entry.kind];
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  /** Moves the other's counts here. */
  takeOver({ counts }: Losses): void {
    for (const [name, count] of counts) this.counts.set(name, (this.counts.get(name) ?? 0) + count);
    counts.clear();
  }

  get includesAlarms(): boolean {
    return this.counts.has(NAMES["#events"]);
  }

  /** A sentence to append to a notice, or nothing. Each loss is reported once. */
  takeNote(): string {
    const parts = [...this.counts].map(([name, count]) => `${name}: ${count}`);
    this.counts.clear();
    return parts.length === 0 ? "" : ` Lost ${parts.join("; ")}.`;
  }
}
