import type { Ticks } from "../../common/time.js";
import type { Entry, ValueEntry } from "../entry.js";
import type { Recorder } from "./recorder.js";

const MOST_EVENTS = 10_000;
const MOST_CAPTURES = 4;

/** Events and captures have no gap marker, so the notice of recovery tells of their loss. */
export function lossNote(lost: number): string {
  return lost === 0 ? "" : ` Events and captures that were lost: ${lost}.`;
}

/** What is kept in memory while the disk fails, to be recorded when it works again. */
export class Carryover {
  private events: Entry[] = [];
  private captures: Entry[] = [];
  private lost = 0;
  /** Lines and outputs report only changes, so nothing else would end their gap. */
  private readonly states = new Map<string, ValueEntry>();

  note(entry: Entry): void {
    if (entry.kind === "value" && !entry.thinning) this.states.set(entry.series, entry);
    else if (entry.kind === "event") {
      if (this.events.length < MOST_EVENTS) this.events.push(entry);
      else this.lost++;
    } else if (entry.kind === "capture") {
      this.captures.push(entry);
      this.lost += this.captures.splice(0, this.captures.length - MOST_CAPTURES).length;
    } else if (entry.kind !== "cursor") this.states.delete(entry.series);
  }

  /** Returns how many events and captures it had no room for since the last call. */
  committed(): number {
    const { lost } = this;
    this.events = [];
    this.captures = [];
    this.lost = 0;
    return lost;
  }

  /** For a new recorder, which has marked the gaps. A state that outlasted its gap is restated. */
  replay(recorder: Recorder, now: Ticks): Entry[] {
    const states = [...this.states.values()].map((entry) => {
      const gap = recorder.series.get(entry.series)?.head.ending.last ?? null;
      return gap !== null && entry.time <= gap ? { ...entry, time: now } : entry;
    });
    return [...states, ...this.events, ...this.captures];
  }
}
