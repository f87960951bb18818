// How a list was read. It is kept beside the settings, so that a reload does not see it as a change.
import { problemText, type Place, type Problem } from "../problem.js";
import type { CardSettings } from "../schema/card.js";
import type { Column } from "../schema/io-list.js";

/** The rows under one header. */
export interface BlockReading {
  /** Of the header. */
  readonly place: Place;
  /** In the list's order. One without a `column` is ignored. */
  readonly columns: readonly { readonly heading: string; readonly column?: Column }[];
  readonly signalCount: number;
  readonly spareLines: readonly number[];
  /** Section titles, comments and notes. */
  readonly skippedLines: readonly number[];
}

export interface ListReading {
  readonly blocks: readonly BlockReading[];
  readonly warnings: readonly Problem[];
}

const readings = new WeakMap<CardSettings, ListReading>();

export function keepReading(card: CardSettings, reading: ListReading | undefined): void {
  if (reading) readings.set(card, reading);
}

/** Works only for the object that the loader returned, not for a copy. */
export function readingOf(card: CardSettings): ListReading | undefined {
  return readings.get(card);
}

/** The warnings about the cards' I/O lists, as one line each. */
export function ioListWarnings({ cards }: { cards: readonly CardSettings[] }): string[] {
  return cards.flatMap((card) => readingOf(card)?.warnings.map(problemText) ?? []);
}
