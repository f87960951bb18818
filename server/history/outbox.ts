import { isDeepStrictEqual } from "node:util";
import { sampleTime } from "../common/samples.js";
import type { Ticks } from "../common/time.js";
import type { ClockStep } from "./clock-steps.js";
import type { Entry, TagsEntry } from "./entry.js";
import { HeldStates } from "./held-states.js";
import { Losses } from "./losses.js";
import type { Assignment } from "./tag-series.js";

/** Bytes that may wait for a disk that hangs. Each lane has its own, so none displaces another. */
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

/** The entries that were handed out together. */
interface Sent {
  readonly bytes: Record<Lane, number>;
  /** Events and captures, whose loss is counted. */
  readonly records: Entry[];
}

const BYTES_PER_ENTRY = 200;
const BYTES_PER_EVENT = 800;

/** Entries on their way to the store's thread. Past a bound it drops them and marks the gaps. */
export class Outbox {
  readonly losses = new Losses();
  private unsent: Entry[] = [];
  /** Sent, but not yet committed; oldest first. */
  private readonly unconfirmed: Sent[] = [];
  private confirmedCount = 0;
  /** What only the thread's memory holds while the disk fails. */
  private carriedOver = new Losses();
  private readonly waitingBytes = emptyLanes();
  private readonly dropping = new Set<string>();
  private readonly states = new HeldStates();
  /** The last that the thread was told. */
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

  /** Never dropped, since what follows would go under the wrong tags. */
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

  /** Hands out what has not been sent. It counts as waiting until it is confirmed. */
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

  /** Returns what to call once the store has answered for all that was taken so far. */
  mark(): (isOnDisk: boolean) => void {
    const takenCount = this.confirmedCount + this.unconfirmed.length;
    return (isOnDisk) => {
      const released = this.release(takenCount - this.confirmedCount);
      if (isOnDisk) this.carriedOver = new Losses();
      else for (const record of released) this.carriedOver.add(record);
    };
  }

  /** The thread has died with what it had not committed. Its successor marks the gaps. */
  writeOff(): void {
    for (const record of this.release(Infinity)) this.losses.add(record);
    this.losses.takeOver(this.carriedOver);
    if (!this.sentTags) return;
    // What still waits was recorded under these tags.
    this.unsent.unshift(this.sentTags);
    this.count(laneOf(this.sentTags), bytesOf(this.sentTags));
  }

  /** Ends the gaps of lines and outputs: of `all` after a new thread's start, or of those `dropped`. */
  restate(which: "all" | "dropped", knownUntil: Ticks): void {
    for (const entry of this.states.bySeries.values()) {
      const time = entry.time > knownUntil ? entry.time : knownUntil;
      if (which === "all" || this.dropping.has(entry.series)) this.add({ ...entry, time });
    }
  }

  /** A line or an output was seen up to the step and from the step on, but on no date between. */
  markStep({ from, to }: ClockStep): void {
    this.steppedTo = undefined;
    for (const entry of [...this.states.bySeries.values()]) {
      const time = from > entry.time ? from : entry.time + 1n;
      this.add({ kind: "gap", series: entry.series, time });
      this.add({ ...entry, time: to });
    }
    this.steppedTo = { time: to, series: new Set(this.states.bySeries.keys()) };
  }

  /** A change that was on its way during a step must follow the state that was recorded at the step. */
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

  /** Returns the events and captures among them. */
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
