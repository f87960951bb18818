// The functions of a live value over time.
import { settlingSeconds, type FilterName } from "../signals/formula/functions.js";

/** A longer span is kept as this many means, which bounds its memory and work. */
const MOST_SLOTS = 1000;
/** Allows for rounding errors in sums of intervals. */
const TOLERANCE = 1 - 1e-9;

export interface Filter {
  /** Adds a value that lasted for `seconds`. The first value may have lasted 0 s. */
  add(value: number, seconds: number): void;
  readonly value: number;
}

export function filterOf(name: FilterName, seconds: number): Filter {
  return name === "lowpass" ? new Lowpass(seconds) : new Span(seconds, SPAN_FIGURES[name]);
}

/** Whether a filter that has run this long has forgotten what came before. */
export function hasSettled(name: FilterName, seconds: number, runSeconds: number): boolean {
  return runSeconds >= TOLERANCE * settlingSeconds(name, seconds);
}

/** A first-order low-pass filter. It starts from its first value. */
class Lowpass implements Filter {
  value = NaN;

  constructor(private readonly timeConstant: number) {}

  add(value: number, seconds: number): void {
    if (Number.isNaN(this.value)) this.value = value;
    else this.value += (value - this.value) * -Math.expm1(-seconds / this.timeConstant);
  }
}

interface Slot {
  mean: number;
  seconds: number;
}

function average(slots: readonly Slot[], span: number): number {
  const [within, newest] = [cutTo(slots, span), slots[0]?.mean ?? NaN];
  const seconds = secondsOf(within);
  // As differences, so that a steady value comes out exactly.
  const excess = within.reduce((sum, slot) => sum + (slot.mean - newest) * slot.seconds, 0);
  return seconds > 0 ? newest + excess / seconds : newest;
}

function median(slots: readonly Slot[], span: number): number {
  const sorted = cutTo(slots, span).sort((a, b) => a.mean - b.mean);
  const half = secondsOf(sorted) / 2;
  const middleOf = (order: readonly Slot[]): number => {
    let passed = 0;
    return order.find(({ seconds }) => (passed += seconds) >= TOLERANCE * half)?.mean ?? NaN;
  };
  return (middleOf(sorted) + middleOf(sorted.toReversed())) / 2;
}

/** A slot's mean is the value at its middle. */
function rate(slots: readonly Slot[], span: number): number {
  const [newest, ...older] = slots;
  if (!newest) return NaN;
  let [age, then] = [0, newest];
  for (const slot of older) {
    const step = (then.seconds + slot.seconds) / 2;
    if (age + step >= span) {
      const value = then.mean + ((slot.mean - then.mean) * (span - age)) / step;
      return (newest.mean - value) / span;
    }
    [age, then] = [age + step, slot];
  }
  return (newest.mean - then.mean) / age;
}

/** Each gets the slots, newest first. They cover the span if there are enough, and a little more. */
const SPAN_FIGURES = { average, median, rate };

/** The values of the last so many seconds. */
class Span implements Filter {
  private readonly slots: Slot[] = [];

  constructor(
    private readonly span: number,
    private readonly figure: (slots: readonly Slot[], span: number) => number,
  ) {}

  get value(): number {
    return this.figure(this.slots, this.span);
  }

  add(value: number, seconds: number): void {
    const { slots, span } = this;
    const [newest] = slots;
    if (newest && newest.seconds < span / MOST_SLOTS) {
      newest.seconds += seconds;
      if (seconds > 0) newest.mean += ((value - newest.mean) * seconds) / newest.seconds;
    } else {
      slots.unshift({ mean: value, seconds });
    }
    // A rate reaches from the middle of the newest slot to the middle of one beyond the span.
    let between = secondsOf(slots.slice(1, -2));
    while (slots.length > 3 && between >= span) {
      slots.pop();
      between -= slots.at(-2)?.seconds ?? 0;
    }
  }
}

function secondsOf(slots: readonly Slot[]): number {
  return slots.reduce((sum, { seconds }) => sum + seconds, 0);
}

/** Cuts the slots to the span. The oldest slot counts only with its part inside the span. */
function cutTo(slots: readonly Slot[], span: number): Slot[] {
  const within: Slot[] = [];
  let left = span;
  for (const slot of slots) {
    if (left <= 0) break;
    within.push(slot.seconds <= left ? slot : { mean: slot.mean, seconds: left });
    left -= slot.seconds;
  }
  return within;
}
