export type Span = readonly [from: number, to: number];

/** A scale as a function of volts. Every span here is in volts, the lower first. */
export interface Curve {
  /** Finite for any voltage, even outside `working`. */
  readonly at: (volts: number) => number;
  readonly isLinear: boolean;
  /** The sensor's nominal span. */
  readonly nominal?: Span;
  /** Outside this the sensor has failed. */
  readonly working?: Span;
  /** Outside this the value is an extrapolation. */
  readonly trusted?: Span;
}
