import { ticksFromMs, type Ticks } from "../common/time.js";

export interface LineSettings {
  readonly line: number;
  readonly invert: boolean;
  readonly debounceMs?: number;
}

/** XOR with this turns a port's pins into its word, and its word into its pins. */
export function inversionMask(lines: readonly LineSettings[]): number {
  return lines.reduce((mask, { line, invert }) => (invert ? mask | (1 << line) : mask), 0);
}

/** A port's word, after inversion and debounce, from `time` on. */
export interface WordChange {
  readonly word: number;
  readonly time: Ticks;
}

/**
 * Inverts and debounces a port of digital inputs, and counts its edges. A debounced change is
 * stamped with the end of its wait, so the changes of a port are always in time order.
 */
export class InputLines {
  /** For each line, how often it has gone from false to true. */
  readonly risingEdges: number[];
  private mask = 0;
  private debounce: Ticks[] = [];
  /** When each line that differs from the word will have been steady for long enough. */
  private readonly due = new Map<number, Ticks>();
  private word: number | undefined;

  constructor(count: number, lines: readonly LineSettings[]) {
    this.risingEdges = new Array<number>(count).fill(0);
    this.configure(lines);
  }

  /** Returns the word if a change of `invert` has changed it. That does not count as an edge. */
  configure(lines: readonly LineSettings[]): number | undefined {
    const flipped = this.mask ^ inversionMask(lines);
    this.mask ^= flipped;
    this.debounce = this.risingEdges.map((_, line) =>
      ticksFromMs(lines.find((entry) => entry.line === line)?.debounceMs ?? 0),
    );
    if (this.word === undefined || flipped === 0) return undefined;
    return (this.word ^= flipped);
  }

  /** When `advance` will next have something to report, if the pins stay as they are. */
  get nextDue(): Ticks | undefined {
    let earliest: Ticks | undefined;
    for (const time of this.due.values()) {
      if (earliest === undefined || time < earliest) earliest = time;
    }
    return earliest;
  }

  /** Takes the pins as read at `time`. The first reading counts at once, and is no edge. */
  update(pins: number, time: Ticks): WordChange[] {
    const levels = pins ^ this.mask;
    if (this.word === undefined) {
      this.word = levels;
      return [{ word: levels, time }];
    }
    const earlier = this.advance(time);
    const differing = levels ^ this.word;
    this.debounce.forEach((wait, line) => {
      if ((differing & (1 << line)) === 0) this.due.delete(line);
      else if (!this.due.has(line)) this.due.set(line, time + wait);
    });
    return [...earlier, ...this.advance(time)];
  }

  /** Declares that the pins have not changed up to `time`, and returns the changes that are due. */
  advance(time: Ticks): WordChange[] {
    const changes: WordChange[] = [];
    for (let next = this.nextDue; next !== undefined && next <= time; next = this.nextDue) {
      let word = this.word ?? 0;
      for (const [line, due] of this.due) {
        if (due !== next) continue;
        this.due.delete(line);
        word ^= 1 << line;
        if (word & (1 << line)) this.risingEdges[line] = (this.risingEdges[line] ?? 0) + 1;
      }
      this.word = word;
      changes.push({ word, time: next });
    }
    return changes;
  }

  /** Forgets the levels, as when the card is lost. The counts stay. */
  reset(): void {
    this.word = undefined;
    this.due.clear();
  }
}
