import type { Ticks } from "../../common/time.js";
import type { Entry } from "../entry.js";
import { HeldStates } from "../held-states.js";
import type { EventSeries } from "../history.js";
import { Losses } from "../losses.js";
import type { Assignment } from "../tag-series.js";
import type { Recorder } from "./recorder.js";

const MOST_EVENTS_PER_SERIES = 10_000;
const MOST_CAPTURES = 4;

/** What is kept in memory while the disk fails, to be recorded when it works again. */
export class Carryover {
  private readonly events = new Map<EventSeries, Entry[]>();
  private captures: Entry[] = [];
  private readonly losses = new Losses();
  private readonly states = new HeldStates();

  /** The last tag assignment that was recorded, on disk or not. */
  get assignment(): Assignment | undefined {
    return this.states.tags?.tags;
  }

  /** Keeps the first events of each series, which show how a fault began, and the last captures. */
  note(entry: Entry): void {
    this.states.note(entry);
    if (entry.kind === "event") {
      const kept = this.events.get(entry.series) ?? [];
      this.events.set(entry.series, kept);
      if (kept.length < MOST_EVENTS_PER_SERIES) kept.push(entry);
      else this.losses.add(entry);
    } else if (entry.kind === "capture") {
      this.captures.push(entry);
      const surplus = this.captures.splice(0, this.captures.length - MOST_CAPTURES);
      for (const capture of surplus) this.losses.add(capture);
    }
  }

  /** Returns a note of the events and captures that it had no room for since the last call. */
  committed(): string {
    this.events.clear();
    this.captures = [];
    return this.losses.takeNote();
  }

  /** For a stop with a disk that still fails. Returns a note of all that is lost. */
  abandon(): string {
    for (const entry of [...this.events.values(), this.captures].flat()) this.losses.add(entry);
    return this.committed();
  }

  /**
   * The entries to record again in a new recorder, which has already marked the gaps. A state from
   * before its gap gets the time `knownUntil`, so that it ends the gap.
   */
  replay(recorder: Recorder, knownUntil: Ticks): Entry[] {
    const states = [...this.states.bySeries.values()].map((entry) => {
      const gap = recorder.series.get(entry.series)?.head.ending.last ?? null;
      const isRestated = gap !== null && entry.time <= gap && entry.time < knownUntil;
      return isRestated ? { ...entry, time: knownUntil } : entry;
    });
    const tags = this.states.tags ? [this.states.tags] : [];
    return [...tags, ...states, ...[...this.events.values()].flat(), ...this.captures];
  }
}
