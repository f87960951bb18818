import { isDeepStrictEqual } from "node:util";
import { sampleTime } from "../common/samples.js";
import type { Ticks } from "../common/time.js";
import type { ClockStep } from "./clock-steps.js";
import type { Entry, TagsEntry } from "./entry.js";
import { HeldStates } from "./held-states.js";
import { Losses } from "./losses.js";
import type { Assignment } from "./tag-series.js";

/**
 * How many bytes may queue while the disk hangs. Each lane (a kind of entry) has its own limit, so
 * none displaces another.
 */
const LANE_BYTES = {
  /** Samples and live values: about two minutes of one card. */
  streams: 48e6,
  /** Lines, outputs, gaps, tags and cursors. */
  states: 16e6,
  captures: 16e6,
  "#events": 16e6,
  "#activity": 16e6,
  "#audit": 16e6,
  "#batches": 1e6,
};
type Lane = keyof typeof LANE_BYTES;
const LANES = Object.keys(LANE_BYTES) as Lane[];

/** The entries that one call of `take` returned. */
interface Sent {
  readonly bytes: Record<Lane, number>;
  /** Events and captures, whose loss is counted. */
  readonly records: Entry[];
}

const BYTES_PER_ENTRY = 200;
const BYTES_PER_EVENT = 800;

/** The queue of entries for the history thread. When full, it drops entries and marks the gaps. */
export class Outbox {
  readonly losses = new Losses();
  private unsent: Entry[] = [];
  /** Sent, but not yet committed; oldest first. */
  private readonly unconfirmed: Sent[] = [];
  private confirmedCount = 0;
  /** Counts the events and captures that exist only in the thread's memory while the disk fails. */
  private carriedOver = new Losses();
  private readonly waitingBytes = emptyLanes();
  private readonly dropping = new Set<string>();
  private readonly states = new HeldStates();
  /** The last tag assignment that was sent to the thread. */
  private sentTags: TagsEntry | undefined;
  private steppedTo: { readonly time: Ticks; readonly series: ReadonlySet<string> } | undefined;

  get isOverflowing(): boolean {
    return LANES.some((lane) => this.isFull(lane));
  }

  get assignment(): Assignment | undefined {
    return this.states.tags?.tags;
  }

  add(given: Entry): void {
    const entry = this.afterStep(given);
    this.states.note(entry);
    if (this.isFull(laneOf(entry))) {
      this.drop(entry);
      return;
    }
    if (this.dropping.size > 0 && "series" in entry) this.dropping.delete(entry.series);
    this.enqueue(entry);
  }

  /** Tags are never dropped, since later entries would be stored under the wrong tags. */
  addTags(entry: TagsEntry): void {
    if (isDeepStrictEqual(entry.tags, this.assignment)) return;
    this.states.note(entry);
    const last = this.unsent.at(-1);
    if (last?.kind === "tags" && this.isFull(laneOf(last))) {
      this.unsent.pop();
      this.count(laneOf(last), -bytesOf(last));
    }
    this.enqueue(entry);
  }

  /** Returns the unsent entries. They count against the limits until they are confirmed. */
  take(): Entry[] {
    const entries = this.unsent;
    if (entries.length === 0) return [];
    this.unsent = [];
    const sent: Sent = { bytes: emptyLanes(), records: [] };
    for (const entry of entries) {
      sent.bytes[laneOf(entry)] += bytesOf(entry);
      if (entry.kind === "tags") this.sentTags = entry;
      else if (entry.kind === "event" || entry.kind === "capture") sent.records.push(entry);
    }
    this.unconfirmed.push(sent);
    return entries;
  }

  /** Returns the function to call once the thread has answered for all entries taken so far. */
  mark(): (isOnDisk: boolean) => void {
    const takenCount = this.confirmedCount + this.unconfirmed.length;
    return (isOnDisk) => {
      const released = this.release(takenCount - this.confirmedCount);
      if (isOnDisk) this.carriedOver = new Losses();
      else for (const record of released) this.carriedOver.add(record);
    };
  }

  /** Counts as lost what a dead thread had not committed. The next thread marks the gaps. */
  writeOff(): void {
    for (const record of this.release(Infinity)) this.losses.add(record);
    this.losses.takeOver(this.carriedOver);
    if (!this.sentTags) return;
    // The queued entries were recorded under these tags, so the new thread needs them first.
    this.unsent.unshift(this.sentTags);
    this.count(laneOf(this.sentTags), bytesOf(this.sentTags));
  }

  /**
   * Ends the gaps of lines and outputs by recording their states again: `all` of them after a new
   * thread has started, or only those whose entries were `dropped`.
   */
  restate(which: "all" | "dropped", knownUntil: Ticks): void {
    for (const entry of this.states.bySeries.values()) {
      const time = entry.time > knownUntil ? entry.time : knownUntil;
      if (which === "all" || this.dropping.has(entry.series)) this.add({ ...entry, time });
    }
  }

  /**
   * At a jump of the clock, ends each line's and output's state with a gap at the old time, and
   * records the state again at the new time. Nothing was measured at the times between.
   */
  markStep({ from, to }: ClockStep): void {
    this.steppedTo = undefined;
    for (const entry of [...this.states.bySeries.values()]) {
      const time = from > entry.time ? from : entry.time + 1n;
      this.add({ kind: "gap", series: entry.series, time });
      this.add({ ...entry, time: to });
    }
    this.steppedTo = { time: to, series: new Set(this.states.bySeries.keys()) };
  }

  /** A change that was in transit during a jump must come after the state recorded at the jump. */
  private afterStep(entry: Entry): Entry {
    const step = this.steppedTo;
    if (!step || (entry.kind !== "value" && entry.kind !== "gap")) return entry;
    const isEarly = entry.time < step.time && step.series.has(entry.series);
    return isEarly ? { ...entry, time: step.time } : entry;
  }

  private isFull(lane: Lane): boolean {
    return this.waitingBytes[lane] > LANE_BYTES[lane];
  }

  private enqueue(entry: Entry): void {
    this.unsent.push(entry);
    this.count(laneOf(entry), bytesOf(entry));
  }

  /** Releases the oldest `count` groups of sent entries, and returns their events and captures. */
  private release(count: number): Entry[] {
    const released = this.unconfirmed.splice(0, count);
    this.confirmedCount += released.length;
    for (const { bytes } of released) for (const lane of LANES) this.count(lane, -bytes[lane]);
    return released.flatMap(({ records }) => records);
  }

  private count(lane: Lane, bytes: number): void {
    this.waitingBytes[lane] += bytes;
  }

  private drop(entry: Entry): void {
    this.losses.add(entry);
    if (entry.kind === "event" || !("series" in entry) || this.dropping.has(entry.series)) return;
    this.dropping.add(entry.series);
    const time = entry.kind === "samples" ? sampleTime(entry.block, 0) : entry.time;
    this.enqueue({ kind: "gap", series: entry.series, time });
  }
}

function emptyLanes(): Record<Lane, number> {
  return Object.fromEntries(LANES.map((lane) => [lane, 0])) as Record<Lane, number>;
}

function laneOf(entry: Entry): Lane {
  if (entry.kind === "event") return entry.series;
  if (entry.kind === "capture") return "captures";
  const isStream = entry.kind === "samples" || (entry.kind === "value" && entry.thinning);
  return isStream ? "streams" : "states";
}

function bytesOf(entry: Entry): number {
  if (entry.kind === "event") return BYTES_PER_EVENT;
  if (entry.kind === "tags") return BYTES_PER_ENTRY * (1 + entry.tags.size);
  if (entry.kind === "samples") return BYTES_PER_ENTRY + entry.block.codes.byteLength;
  const waveforms = entry.kind === "capture" ? entry.capture.waveforms : [];
  return waveforms.reduce((sum, { block }) => sum + block.codes.byteLength, BYTES_PER_ENTRY);
}
