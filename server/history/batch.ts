// Entries as they are sent to the history thread. Cloning an object costs both threads
// microseconds, so samples and live values go as rows of numbers, and what a series repeats is sent
// once.
import type { Entry, SamplesEntry, ValueEntry } from "./entry.js";
import { isSameCaption } from "./format/caption.js";

/** The fields that a series' rows share. A later heading with the same number replaces it. */
type Heading = { readonly kind: "heading"; readonly number: number } & (
  | ({ readonly of: "samples" } & Pick<SamplesEntry, "series" | "conversion" | "name">)
  | ({ readonly of: "value" } & Pick<ValueEntry, "series" | "thinning" | "caption">)
);

export interface Batch {
  /** In order. A number stands for the next row, and is the number of that row's heading. */
  readonly items: readonly (Entry | Heading | number)[];
  /** One for each row. */
  readonly times: BigInt64Array;
  readonly fields: Float64Array;
  readonly codes: Int16Array;
}

/** Smaller blocks are copied, or they would keep their batch in memory until they are sealed. */
const LEAST_SHARED_CODES = 64;

/** Headings are sent only once, so all batches must reach one BatchReader, in order. */
export class BatchWriter {
  private readonly headings = new Map<string, Heading>();

  write(entries: readonly Entry[]): Batch {
    const items: (Entry | Heading | number)[] = [];
    const times = new BigInt64Array(entries.length);
    const fields: number[] = [];
    const codes = new Int16Array(entries.reduce((sum, entry) => sum + codeCountOf(entry), 0));
    let rows = 0;
    let filled = 0;
    for (const entry of entries) {
      if (entry.kind === "samples") {
        const { pacing, input, first, stride, bits, gain, codes: own } = entry.block;
        items.push(this.numberOf(entry, items));
        times[rows++] = pacing.origin;
        fields.push(own.length, pacing.period, input, first, stride, bits, gain, entry.junction);
        codes.set(own, filled);
        filled += own.length;
      } else if (entry.kind === "value" && entry.thinning) {
        items.push(this.numberOf(entry, items));
        times[rows++] = entry.time;
        fields.push(entry.value ?? NaN, entry.quality);
      } else items.push(entry);
    }
    return { items, times, fields: new Float64Array(fields), codes };
  }

  /** Adds a heading to the items if the series has none, or one that no longer fits. */
  private numberOf(entry: SamplesEntry | ValueEntry, items: (Entry | Heading | number)[]): number {
    const known = this.headings.get(entry.series);
    if (known && fits(known, entry)) return known.number;
    const heading = headingOf(entry, known?.number ?? this.headings.size);
    this.headings.set(entry.series, heading);
    items.push(heading);
    return heading.number;
  }
}

function codeCountOf(entry: Entry): number {
  return entry.kind === "samples" ? entry.block.codes.length : 0;
}

function headingOf(entry: SamplesEntry | ValueEntry, number: number): Heading {
  const common = { kind: "heading", number, series: entry.series } as const;
  return entry.kind === "samples"
    ? { ...common, of: "samples", conversion: entry.conversion, name: entry.name }
    : { ...common, of: "value", thinning: entry.thinning, caption: entry.caption };
}

function fits(heading: Heading, entry: SamplesEntry | ValueEntry): boolean {
  if (heading.of === "samples" && entry.kind === "samples")
    return heading.conversion === entry.conversion && heading.name === entry.name;
  if (heading.of === "value" && entry.kind === "value")
    return heading.thinning === entry.thinning && isSameCaption(heading.caption, entry.caption);
  return false;
}

export class BatchReader {
  private readonly headings: Heading[] = [];

  /** A live value that was null comes back as NaN. */
  read(batch: Batch): Entry[] {
    const rows = new Rows(batch);
    const entries: Entry[] = [];
    for (const item of batch.items) {
      if (typeof item === "number") entries.push(rows.next(this.headings[item]));
      else if (item.kind === "heading") this.headings[item.number] = item;
      else entries.push(item);
    }
    return entries;
  }
}

class Rows {
  private nextTime = 0;
  private nextField = 0;
  private nextCode = 0;

  constructor(private readonly batch: Batch) {}

  next(heading: Heading | undefined): Entry {
    if (!heading)
      throw new Error("The history thread received a row before the heading of its series");
    const { series } = heading;
    const time = this.batch.times[this.nextTime++] ?? 0n;
    if (heading.of === "value") {
      const { thinning, caption } = heading;
      const value = this.field();
      return { kind: "value", series, value, quality: this.field(), time, thinning, caption };
    }
    const block = {
      codes: this.codes(this.field()),
      pacing: { origin: time, period: this.field() },
      input: this.field(),
      first: this.field(),
      stride: this.field(),
      bits: this.field() as 12 | 16,
      gain: this.field(),
    };
    const { conversion, name } = heading;
    return { kind: "samples", series, block, conversion, junction: this.field(), name };
  }

  private field(): number {
    return this.batch.fields[this.nextField++] ?? NaN;
  }

  private codes(count: number): Int16Array {
    const codes = this.batch.codes.subarray(this.nextCode, (this.nextCode += count));
    return count < LEAST_SHARED_CODES ? codes.slice() : codes;
  }
}
