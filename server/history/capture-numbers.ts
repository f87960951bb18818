// A capture gets its number at once, long before it is on disk. Numbers are therefore reserved
// ahead in a file of their own, so that no later run reuses one after a kill or a full disk.
import path from "node:path";
import { z } from "zod";
import type { Log } from "../common/log.js";
import { StateFile } from "../common/state-file.js";
import { now } from "../common/time.js";
import type { CaptureMark } from "./history.js";

/** How many numbers are reserved. It grows with each capture, so that a slow disk keeps up. */
const SPARE = { least: 100, most: 1000 };

const schema = z.object({
  /** Each card's last number. */
  last: z.record(z.string(), z.int().min(0)),
  /** The last number of a card that is not in `last`. */
  floor: z.int().min(0),
  /** How many more any card may have used since. It is 0 after a clean stop. */
  spare: z.int().min(0),
});
type Reservation = z.output<typeof schema>;

const FORMAT = {
  version: 1,
  schema,
  subject: "the capture numbers",
  ifLost: "the numbering continues from the last capture in history",
  whenOutdated: "keep",
} as const;

export interface CaptureNumber {
  readonly id: number;
  /** The last number in history is not known yet, so the recorder may have to raise this one. */
  readonly isTentative: boolean;
  /** No other capture has it or will get it, so clients may be told. */
  readonly isReserved: boolean;
}

export class CaptureNumbers {
  private readonly file: StateFile<typeof schema>;
  private readonly last = new Map<string, number>();
  private readonly floor: number;
  private stored: ReadonlyMap<string, CaptureMark> | undefined;
  private reserved: Reservation = { last: {}, floor: 0, spare: 0 };
  private taken = 0;
  private isSaving = false;
  private isClosed = false;

  constructor(dataDir: string, log: Log) {
    this.file = new StateFile(path.join(dataDir, "captures.json"), FORMAT, log);
    const { last, floor, spare } = this.file.load() ?? this.reserved;
    for (const [card, id] of Object.entries(last)) this.last.set(card, id + spare);
    this.floor = floor + spare;
    this.file.failureChanges.subscribe(() => void this.reserve());
  }

  storedLast(card: string): CaptureMark | undefined {
    return this.stored && (this.stored.get(card) ?? { id: 0, triggerTime: now() });
  }

  /** Takes the last numbers in history, once the history thread has been able to read them. */
  async learn(stored: ReadonlyMap<string, CaptureMark> | undefined): Promise<void> {
    if (!stored || this.stored) return;
    this.stored = stored;
    // Captures with tentative numbers may not have reached history yet, so allow for them.
    for (const [card, { id }] of stored)
      this.last.set(card, Math.max(this.lastOf(card), id + this.taken));
    await this.reserve();
  }

  take(card: string): CaptureNumber {
    const id = this.lastOf(card) + 1;
    this.last.set(card, id);
    this.taken++;
    const left = this.reservedFor(card) - id;
    if (left < this.reserved.spare / 2) void this.reserve();
    return { id, isTentative: !this.stored, isReserved: left >= 0 };
  }

  /** Releases the unused numbers, so that the next run continues without skipping any. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.stored) this.file.saveInBackground(this.reservation(0));
    await this.file.close();
  }

  private lastOf(card: string): number {
    return this.last.get(card) ?? this.floor;
  }

  private reservedFor(card: string): number {
    const { last, spare, floor } = this.reserved;
    return (new Map(Object.entries(last)).get(card) ?? floor) + spare;
  }

  private reservation(spare: number): Reservation {
    return { last: Object.fromEntries(this.last), floor: this.floor, spare };
  }

  /** After a failure the state file retries by itself, and `failureChanges` calls this again. */
  private async reserve(): Promise<void> {
    if (!this.stored || this.isSaving || this.isClosed || this.file.failure !== undefined) return;
    this.isSaving = true;
    const wanted = this.reservation(Math.min(SPARE.least + this.taken, SPARE.most));
    if (await this.file.trySaving(wanted)) this.reserved = wanted;
    this.isSaving = false;
  }
}
