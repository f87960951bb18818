// What history owes: the time that it must have recorded, and the alarms that it must hold.
import { Trace } from "./trace.js";

/** docs/storage.md: a kill loses the last second at most. */
const COMMIT_MS = 1000;
/** docs/history.md: after a crash, the gap of a line may begin this much earlier. */
const IDLE_COMMIT_MS = 5000;
/** The longest wait before the store tries a disk again, or starts another thread. */
export const RETRY_MS = { disk: 18_000, thread: 62_000 };

export class Record {
  isRecording = new Trace(false);
  /** All that was recorded up to here is on the disk. */
  safeUntil = 0;
  /** Files from before this time have been deleted or damaged by hand. */
  intactSince = 0;
  resumesAt = Infinity;
  threadBackAt = 0;
  /** Trips that may still be in memory alone, and those that cannot be. */
  unsaved = [];
  trips = [];
  eventCount = 0;
  /** The least that any settings so far have promised to keep. */
  promised = {};

  notePromise(promise) {
    for (const [key, value] of Object.entries(promise)) {
      this.promised[key] = Math.min(this.promised[key] ?? value, value);
    }
  }

  resume(time) {
    this.resumesAt = Math.max(time, this.threadBackAt);
    this.isRecording.set(this.resumesAt, true);
  }

  /** A store that is waiting to try again cannot do so while the event loop is held up. */
  noteHoldUp(from, to) {
    if (this.threadBackAt > from) this.threadBackAt += to - from;
    if (this.resumesAt <= from || this.resumesAt === Infinity) return;
    this.isRecording.set(from, false);
    this.resume(this.resumesAt + to - from);
  }

  /** What is not yet safe may be lost. Events wait in memory, unless `losesMemory`. */
  interrupt({ losesMemory }) {
    this.isRecording.set(this.safeUntil, false);
    this.resumesAt = Infinity;
    if (losesMemory) this.unsaved = [];
  }

  /** Called while the server runs, with the time since which its loop has not been held up. */
  noteRunning(now, promptSince, deliveryMs) {
    if (now - Math.max(promptSince, this.resumesAt) < COMMIT_MS) return;
    this.secure(now - COMMIT_MS, deliveryMs);
  }

  secure(time, deliveryMs) {
    this.safeUntil = Math.max(this.safeUntil, time - deliveryMs);
    while (this.unsaved[0]?.time <= time) this.trips.push(this.unsaved.shift());
  }

  noteEvent(now, trip) {
    this.eventCount++;
    if (trip) this.unsaved.push({ ...trip, time: now, number: this.eventCount });
  }

  noteDamage(now) {
    this.intactSince = now;
    this.trips = [];
    this.unsaved = [];
  }

  owedTrips(now) {
    const { alarms, alarmsMs } = this.promised;
    return this.trips.filter(
      ({ time, number }) => now - time < alarmsMs && this.eventCount - number < alarms,
    );
  }

  /** Whether all from `from` to `to` must be in a series of that kind. */
  owes(kind, from, to, now) {
    const keptMs = kind === "samples" ? this.promised.samplesMs : this.promised.valuesMs;
    const isKept = from > Math.max(this.intactSince, now - keptMs);
    const end = to + (kind === "state" ? IDLE_COMMIT_MS : 0);
    return isKept && to < this.safeUntil && this.isRecording.holds(true, from, end);
  }
}
