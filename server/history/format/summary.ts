import { isBad } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Ticks } from "../../common/time.js";
import type { Extreme, Statistics, Summary, TimedValue } from "../aggregates/summary.js";

// A stored summary, little-endian. Times are float64 ticks from the first entry's.
//   uint8 flags; int64 time of the first entry
//   uint32 qualities: first, last, worst
//   float64: first value, last time, last value, count
//   the statistics of the Good entries, then of the Good and Uncertain ones, as the flags say
const HAS_GOOD = 1;
const HAS_USABLE = 2;
/** Every entry is Good, so the fields that would repeat others are left out. */
const ALL_GOOD = 4;
const HEADER_BYTES = 21;

export function encodeSummary(summary: Summary): Buffer {
  const { first, last, good, usable } = summary;
  const isAllGood = good?.count === summary.count;
  const numbers = [first.value ?? 0, Number(last.time - first.time), last.value ?? 0];
  numbers.push(summary.count);
  let flags = isAllGood ? ALL_GOOD : 0;
  if (good) {
    flags |= HAS_GOOD;
    numbers.push(...numbersOf(good, first.time, isAllGood));
  }
  if (usable && usable.count !== good?.count) {
    flags |= HAS_USABLE;
    numbers.push(...numbersOf(usable, first.time, false));
  }
  const bytes = Buffer.alloc(HEADER_BYTES + 8 * numbers.length);
  bytes.writeUInt8(flags, 0);
  bytes.writeBigInt64LE(first.time, 1);
  bytes.writeUInt32LE(first.quality, 9);
  bytes.writeUInt32LE(last.quality, 13);
  bytes.writeUInt32LE(summary.worst, 17);
  numbers.forEach((number, index) => bytes.writeDoubleLE(number, HEADER_BYTES + 8 * index));
  return bytes;
}

function numbersOf(statistics: Statistics, origin: Ticks, isAllGood: boolean): number[] {
  const point = ({ time, value }: TimedValue) => [Number(time - origin), value];
  const { min, max, mean, squares, transitions, zeroDuration } = statistics;
  const always = [...point(min), min.count, ...point(max), max.count, mean, squares, transitions];
  always.push(zeroDuration, statistics.steppedArea, statistics.slopedArea);
  if (isAllGood) return always;
  const { count, first, last, bridgedArea, duration, cutDuration } = statistics;
  return [...always, count, ...point(first), ...point(last), bridgedArea, duration, cutDuration];
}

/** Throws a RangeError if the bytes are cut short. */
export function decodeSummary(bytes: Uint8Array): Summary {
  const fields = new Fields(bytes);
  const { view, origin } = fields;
  const flags = view.getUint8(0);
  const start = { time: origin, value: fields.number() };
  const end = fields.point();
  const count = fields.number();
  const whole = flags & ALL_GOOD ? { count, first: start, last: end } : undefined;
  const good = flags & HAS_GOOD ? fields.statistics(whole) : undefined;
  return {
    first: readingOf(start, view.getUint32(9, true)),
    last: readingOf(end, view.getUint32(13, true)),
    count,
    good,
    usable: flags & HAS_USABLE ? fields.statistics() : good,
    worst: view.getUint32(17, true),
  };
}

function readingOf({ time, value }: TimedValue, quality: number): Reading<number> {
  return { time, value: isBad(quality) ? null : value, quality };
}

/** Reads the float64 fields in turn. */
class Fields {
  readonly view: DataView;
  readonly origin: Ticks;
  private position = HEADER_BYTES;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.origin = this.view.getBigInt64(1, true);
  }

  number(): number {
    this.position += 8;
    return this.view.getFloat64(this.position - 8, true);
  }

  point(): TimedValue {
    return { time: this.origin + BigInt(this.number()), value: this.number() };
  }

  extreme(): Extreme {
    const { time, value } = this.point();
    return { time, value, count: this.number() };
  }

  /** `whole` describes the summary itself, and is given when all of its entries are Good. */
  statistics(whole?: Pick<Statistics, "count" | "first" | "last">): Statistics {
    const [min, max] = [this.extreme(), this.extreme()];
    const [mean, squares, transitions] = [this.number(), this.number(), this.number()];
    const [zeroDuration, steppedArea, slopedArea] = [this.number(), this.number(), this.number()];
    return {
      count: whole?.count ?? this.number(),
      mean,
      squares,
      min,
      max,
      first: whole?.first ?? this.point(),
      last: whole?.last ?? this.point(),
      bridgedArea: whole ? slopedArea : this.number(),
      transitions,
      duration: whole ? Number(whole.last.time - whole.first.time) : this.number(),
      zeroDuration,
      cutDuration: whole ? 0 : this.number(),
      steppedArea,
      slopedArea,
    };
  }
}
