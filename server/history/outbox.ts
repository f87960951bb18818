import { sampleTime } from "../common/samples.js";
import type { Entry } from "./entry.js";

/** Bytes that may wait for a disk that hangs: about two minutes of one card. */
const MOST_WAITING = 48e6;
/** Events, lines and outputs are few, and cannot be measured again, so they get further room. */
const MOST_WAITING_IN_ALL = 64e6;
const BYTES_PER_ENTRY = 200;

/** Entries on their way to the store's thread. Past a bound it drops them and marks the gaps. */
export class Outbox {
  private entries: Entry[] = [];
  private added = 0;
  private committed = 0;
  private lost = 0;
  private readonly dropping = new Set<string>();

  get isOverflowing(): boolean {
    return this.added - this.committed > MOST_WAITING;
  }

  add(entry: Entry): void {
    const isStream =
      entry.kind === "samples" || (entry.kind === "value" && entry.thinning !== undefined);
    if (this.added - this.committed > (isStream ? MOST_WAITING : MOST_WAITING_IN_ALL)) {
      this.drop(entry);
      return;
    }
    if (this.dropping.size > 0 && "series" in entry) this.dropping.delete(entry.series);
    this.entries.push(entry);
    this.added += BYTES_PER_ENTRY + codeBytes(entry);
  }

  take(): Entry[] {
    return this.entries.splice(0);
  }

  /** Returns what to call once the store has dealt with all that was added so far. */
  mark(): () => void {
    const { added } = this;
    return () => (this.committed = added);
  }

  /** How many events and captures it has dropped since the last call. */
  takeLost(): number {
    const { lost } = this;
    this.lost = 0;
    return lost;
  }

  private drop(entry: Entry): void {
    if (entry.kind === "event" || entry.kind === "capture") this.lost++;
    if (entry.kind === "event" || !("series" in entry) || this.dropping.has(entry.series)) return;
    this.dropping.add(entry.series);
    const time = entry.kind === "samples" ? sampleTime(entry.block, 0) : entry.time;
    this.entries.push({ kind: "gap", series: entry.series, time });
  }
}

function codeBytes(entry: Entry): number {
  if (entry.kind === "samples") return entry.block.codes.byteLength;
  if (entry.kind !== "capture") return 0;
  return entry.capture.waveforms.reduce((sum, { block }) => sum + block.codes.byteLength, 0);
}
