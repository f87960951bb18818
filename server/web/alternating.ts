// Detects which inputs carry AC. Their mean is meaningless, so the overview shows their RMS.
import type { Owner } from "../common/owner.js";
import { TICKS_PER_MS } from "../common/time.js";
import { temperatureUnit } from "../signals/units.js";
import { followPoints } from "../tags/follow.js";
import type { Point, Semantics } from "../tags/point.js";
import type { Registry } from "../tags/registry.js";

/** The RMS must exceed both a multiple of the mean and a share of the input's span. */
const TO_BEGIN = { timesMean: 2, ofSpan: 0.001 };
const TO_GO_ON = { timesMean: 1.4, ofSpan: 0.0005 };
/** A slow signal looks like AC in the one interval in which it passes zero. */
const DWELL_MS = 1000;

/** The figures of one live interval. They are NaN if it is Bad. */
export interface Interval {
  readonly timeMs: number;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
  readonly rms: number;
}

export class AcDetector {
  isAlternating = false;
  /** When the intervals first indicated the other state, without interruption since. */
  private contrarySinceMs: number | undefined;

  /** `span` is that of the converter's whole range, in the input's unit. */
  take({ timeMs, mean, min, max, rms }: Interval, span: number): void {
    const { timesMean, ofSpan } = this.isAlternating ? TO_GO_ON : TO_BEGIN;
    const looksAc = min < 0 && max > 0 && rms > timesMean * Math.abs(mean) && rms > ofSpan * span;
    if (looksAc !== this.isAlternating) {
      this.contrarySinceMs ??= timeMs;
      if (timeMs - this.contrarySinceMs < DWELL_MS) return;
      this.isAlternating = looksAc;
    }
    this.contrarySinceMs = undefined;
  }
}

/** Returns a function that gives the `Rms` points of the inputs that carry AC now. */
export function watchAlternating(registry: Registry, owner: Owner): () => Point[] {
  const detectors = new Map<Point, AcDetector>();
  followPoints(registry, owner, (point) => {
    if (point.input === undefined || !point.isPart("Rms")) return [];
    const detector = new AcDetector();
    detectors.set(point, detector);
    // An interval's Rms is published after its other figures.
    let input: Input | undefined;
    const stop = owner.listen(point.changes, () => {
      input ??= new Input(point);
      detector.take(input.interval, input.span);
    });
    return [stop, () => void detectors.delete(point)];
  });
  return () => [...detectors].flatMap(([point, { isAlternating }]) => (isAlternating ? point : []));
}

/** What the detector needs of one input. It is looked up once, as each live interval asks for it. */
class Input {
  private readonly value: Point | undefined;
  private readonly min: Point | undefined;
  private readonly max: Point | undefined;
  private known: { semantics: Semantics | undefined; span: number } | undefined;

  constructor(private readonly rms: Point) {
    this.value = rms.sibling("Value");
    this.min = rms.sibling("Min");
    this.max = rms.sibling("Max");
  }

  get interval(): Interval {
    return {
      timeMs: this.rms.steadyTime / TICKS_PER_MS,
      mean: figureOf(this.value),
      min: figureOf(this.min),
      max: figureOf(this.max),
      rms: figureOf(this.rms),
    };
  }

  get span(): number {
    const semantics = this.value?.semantics;
    if (!this.known || this.known.semantics !== semantics)
      this.known = { semantics, span: spanOf(semantics) };
    return this.known.span;
  }
}

function figureOf(point: Point | undefined): number {
  return Number(point?.reading.value ?? NaN);
}

function spanOf({ unit = "", instrumentRange: [low, high] = [0, 0] }: Semantics = {}): number {
  // A temperature that swings about 0 °C is noise, however much of it there is.
  return temperatureUnit(unit) ? Infinity : Math.abs(high - low);
}
