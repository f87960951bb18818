import type { Curve, Span } from "./curve.js";
import { thermocoupleCurve, type ThermocoupleType } from "./thermocouple.js";
import { temperatureUnit } from "./units.js";

export type { Curve, Span };

/** From volts to an engineering unit. Stored with history: add kinds, and never change one. */
export type Scale =
  | { readonly kind: "linear" | "squareRoot"; readonly volts: Span; readonly to: Span }
  | {
      readonly kind: "currentLoop";
      readonly shuntOhms: number;
      readonly milliamps: Span;
      readonly to: Span;
      readonly squareRoot: boolean;
    }
  | { readonly kind: "polynomial"; readonly coefficients: readonly number[]; readonly volts?: Span }
  /** Pairs of volts and value, the volts rising. */
  | { readonly kind: "table"; readonly points: readonly Span[] }
  | {
      readonly kind: "thermocouple";
      readonly type: ThermocoupleType;
      /** In °C. If it is `measured`, each block of codes comes with its own temperature. */
      readonly coldJunction: number | "measured";
      readonly amplifierGain: number;
    };

// NAMUR NE 43 puts a 4-20 mA loop's fault levels at 3.6 mA and 21 mA.
const BROKEN_LOOP_FRACTION = 3.6 / 4;
const OVERDRIVEN_LOOP_FRACTION = 21 / 20;
/** How far past its ends a table or polynomial is still Good, so that noise there is no fault. */
const FIT_MARGIN = 0.02;

export function ordered([a, b]: Span): Span {
  return a <= b ? [a, b] : [b, a];
}

/** Maps one span onto another along a straight line. */
export function mapSpan(value: number, from: Span, to: Span): number {
  return to[0] + ((value - from[0]) / (from[1] - from[0])) * (to[1] - to[0]);
}

function twoPointCurve(volts: Span, to: Span, squareRoot: boolean): Curve {
  const fraction: Span = [0, 1];
  const at = squareRoot
    ? (v: number) => mapSpan(Math.sqrt(Math.max(0, mapSpan(v, volts, fraction))), fraction, to)
    : (v: number) => mapSpan(v, volts, to);
  return { at, isLinear: !squareRoot, nominal: ordered(volts) };
}

function fittedCurve(at: Curve["at"], volts: Span | undefined): Curve {
  if (!volts) return { at, isLinear: false };
  const [low, high] = ordered(volts);
  const margin = (high - low) * FIT_MARGIN;
  return { at, isLinear: false, nominal: [low, high], trusted: [low - margin, high + margin] };
}

function tableCurve(points: readonly Span[]): Curve {
  const point = (index: number): Span => points[index] ?? [NaN, NaN];
  const at = (volts: number) => {
    let [below, above] = [0, points.length - 1];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (point(middle)[0] <= volts) below = middle;
      else above = middle;
    }
    const [from, to] = [point(below), point(above)];
    return mapSpan(volts, [from[0], to[0]], [from[1], to[1]]);
  };
  return fittedCurve(at, [point(0)[0], point(points.length - 1)[0]]);
}

/** `junction` is in °C, and counts only where the scale says that it is measured. */
export function curveOf(scale: Scale | undefined, unit: string, junction: number): Curve {
  if (!scale) return { at: (volts) => volts, isLinear: true };
  switch (scale.kind) {
    case "linear":
    case "squareRoot":
      return twoPointCurve(scale.volts, scale.to, scale.kind === "squareRoot");
    case "currentLoop": {
      const low = (scale.milliamps[0] * scale.shuntOhms) / 1000;
      const high = (scale.milliamps[1] * scale.shuntOhms) / 1000;
      return {
        ...twoPointCurve([low, high], scale.to, scale.squareRoot),
        working: [low > 0 ? low * BROKEN_LOOP_FRACTION : -Infinity, Infinity],
        trusted: [-Infinity, high * OVERDRIVEN_LOOP_FRACTION],
      };
    }
    case "polynomial": {
      const at = (volts: number) => scale.coefficients.reduceRight((sum, c) => sum * volts + c, 0);
      return fittedCurve(at, scale.volts);
    }
    case "table":
      return tableCurve(scale.points);
    case "thermocouple": {
      const celsius = scale.coldJunction === "measured" ? junction : scale.coldJunction;
      const curve = thermocoupleCurve(scale.type, celsius, scale.amplifierGain);
      const { perCelsius = 1, atZeroCelsius = 0 } = temperatureUnit(unit) ?? {};
      return { ...curve, at: (volts) => curve.at(volts) * perCelsius + atZeroCelsius };
    }
    default:
      throw new Error(`The scale ${JSON.stringify(scale)} is from a newer version.`);
  }
}
