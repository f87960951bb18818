import type { Quality } from "./quality.js";
import type { Ticks } from "./time.js";

/** A value with its quality and source time. The value is null exactly when the quality is Bad. */
export interface Reading<T> {
  readonly value: T | null;
  readonly quality: Quality;
  readonly time: Ticks;
}
