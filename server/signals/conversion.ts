import { Quality } from "../common/quality.js";
import { curveOf, ordered, type Curve, type Scale, type Span } from "./scale.js";
import { THERMOCOUPLE_RANGES, type ThermocoupleType } from "./thermocouple.js";
import { temperatureUnit, unitOf } from "./units.js";

/** Corrects a voltage to `(volts + offsetVolts) * gain`. */
export interface Trim {
  readonly offsetVolts: number;
  readonly gain: number;
}

/** All that is needed to turn codes into values. It is plain JSON, and is stored with history. */
export interface Conversion {
  readonly bits: 12 | 16;
  readonly gain: number;
  readonly trim?: Trim;
  /** Without one, the value is in volts. */
  readonly scale?: Scale;
  readonly unit: string;
}

/** The part of an input's settings that decides its conversion. */
export interface SignalSettings {
  readonly unit?: string;
  readonly trim?: Trim;
  readonly scale?: Scale;
  readonly thermocouple?: {
    readonly type: ThermocoupleType;
    readonly coldJunction: number | { readonly input: number };
    readonly amplifierGain: number;
  };
}

/** Uncertain_EngineeringUnitsExceeded with a limit bit: beyond what the scale was made for. */
export const BEYOND_SCALE_LOW: Quality = 0x40940500;
export const BEYOND_SCALE_HIGH: Quality = 0x40940600;

/** Equal settings give equal JSON text. An input without settings reads in volts. */
export function conversionFor(
  input: SignalSettings | undefined,
  bits: 12 | 16,
  gain: number,
): Conversion {
  const { trim, thermocouple } = input ?? {};
  const unit = unitOf(input?.unit ?? (thermocouple ? "°C" : "V")).symbol;
  const reach = 10 / gain;
  const millivolts: Scale = {
    kind: "linear",
    volts: [-reach, reach],
    to: [-1000 * reach, 1000 * reach],
  };
  let scale = input?.scale ?? (unit === "mV" ? millivolts : undefined);
  if (thermocouple) {
    const { type, coldJunction, amplifierGain } = thermocouple;
    const junction = typeof coldJunction === "number" ? coldJunction : "measured";
    scale = { kind: "thermocouple", type, coldJunction: junction, amplifierGain };
  }
  return { bits, gain, ...(trim && { trim }), ...(scale && { scale }), unit };
}

/** Whether codes need the temperature of a measured cold junction to be read. */
export function needsJunction({ scale }: Conversion): boolean {
  return scale?.kind === "thermocouple" && scale.coldJunction === "measured";
}

/** The size of one code at the pin, before any trim. */
export function voltsPerCode({ bits, gain }: Pick<Conversion, "bits" | "gain">): number {
  return 10 / (2 ** (bits - 1) * gain);
}

const FEW_CODES = 128;
const valuesOfFew = new Float64Array(FEW_CODES);

/** Turns codes into values. Making one takes about a microsecond and holds no table of its own. */
export class Converter {
  /** Present if `value = code * slope + offset` for every code that is not Bad. */
  readonly linear: { readonly slope: number; readonly offset: number } | undefined;
  /** The first and last Good code; all between them are Good. The first is greater if none is. */
  readonly goodCodes: Span;
  /** The step between codes at the pin, after the trim. */
  readonly voltsPerCode: number;
  private readonly voltsAtZero: number;
  private readonly topCode: number;
  private readonly curve: Curve;
  private readonly workingCodes: Span;

  /** `junction` is the measured cold junction in °C where `needsJunction`; NaN if it is Bad. */
  constructor(
    readonly conversion: Conversion,
    readonly junction = NaN,
  ) {
    const { bits, trim = { offsetVolts: 0, gain: 1 } } = conversion;
    this.topCode = 2 ** (bits - 1) - 1;
    this.voltsPerCode = voltsPerCode(conversion) * trim.gain;
    this.voltsAtZero = trim.offsetVolts * trim.gain;
    this.curve = curveOf(conversion.scale, conversion.unit, junction);
    const working = this.codesWithin(this.curve.working);
    this.workingCodes = this.withClipped(working);
    const trusted = this.codesWithin(this.curve.trusted);
    this.goodCodes = [
      Math.max(-this.topCode, working[0], trusted[0]),
      Math.min(this.topCode - 1, working[1], trusted[1]),
    ];
    const offset = this.scaled(0);
    const slope = (this.scaled(this.topCode + 1) - offset) / (this.topCode + 1);
    this.linear = this.curve.isLinear ? { slope, offset } : undefined;
  }

  /** This conversion for a block whose cold junction was at `celsius`. */
  withJunction(celsius: number): Converter {
    const isSame = Object.is(celsius, this.junction) || !needsJunction(this.conversion);
    return isSame ? this : new Converter(this.conversion, celsius);
  }

  /** NaN exactly when the code's quality is Bad. */
  value(code: number): number {
    if (code < this.workingCodes[0] || code > this.workingCodes[1]) return NaN;
    return this.linear ? code * this.linear.slope + this.linear.offset : this.scaled(code);
  }

  /** Puts the values of the codes with `from <= index < to` in `values`. True if all are Good. */
  fillValues(values: Float64Array, codes: Int16Array, from: number, to: number): boolean {
    const slope = this.linear?.slope ?? NaN;
    const offset = this.linear?.offset ?? NaN;
    let least = codes[from] ?? 0;
    let greatest = least;
    for (let index = from; index < to; index++) {
      const code = codes[index] ?? 0;
      values[index - from] = code * slope + offset;
      if (code < least) least = code;
      if (code > greatest) greatest = code;
    }
    const areGood = least >= this.goodCodes[0] && greatest <= this.goodCodes[1];
    if (areGood && this.linear) return true;
    // A slow signal stays within a few codes, so each of those is converted once.
    if (greatest - least < FEW_CODES && greatest - least < to - from) {
      for (let code = least; code <= greatest; code++) valuesOfFew[code - least] = this.value(code);
      for (let index = from; index < to; index++)
        values[index - from] = valuesOfFew[(codes[index] ?? 0) - least] ?? NaN;
    } else {
      for (let index = from; index < to; index++)
        values[index - from] = this.value(codes[index] ?? 0);
    }
    return areGood;
  }

  quality(code: number): Quality {
    if (code >= this.goodCodes[0] && code <= this.goodCodes[1]) return Quality.good;
    if (code < this.workingCodes[0] || code > this.workingCodes[1]) return Quality.sensorFailure;
    // High and low refer to the scaled value, so on a falling scale the top code is low.
    const isAtTop = code >= this.topCode || (code >= -this.topCode && code > this.goodCodes[1]);
    const [low, high] = this.curve.nominal ?? [this.volts(-this.topCode), this.volts(this.topCode)];
    const isHigh = isAtTop === this.curve.at(high) >= this.curve.at(low);
    const isClipped = code >= this.topCode || code < -this.topCode;
    if (isClipped) return isHigh ? Quality.clippedHigh : Quality.clippedLow;
    return isHigh ? BEYOND_SCALE_HIGH : BEYOND_SCALE_LOW;
  }

  /** The sensor's nominal span at the pin, if the scale has one. */
  get nominalVolts(): Span | undefined {
    return this.curve.nominal;
  }

  /** The converter's nominal range at the pin, after the trim. */
  get reachVolts(): Span {
    return [this.volts(-this.topCode - 1), this.volts(this.topCode + 1)];
  }

  /** The normal range: the span of the scale, or else what the converter can return. */
  get euRange(): Span {
    const { scale } = this.conversion;
    if (scale && "to" in scale) return ordered(scale.to);
    if (scale?.kind === "thermocouple") return this.instrumentRange;
    return this.extremes(this.curve.nominal ?? this.reachVolts);
  }

  /** Every value that the input can return lies within this. */
  get instrumentRange(): Span {
    const { scale, unit } = this.conversion;
    if (scale?.kind === "thermocouple") {
      const { perCelsius = 1, atZeroCelsius = 0 } = temperatureUnit(unit) ?? {};
      const [low, high] = THERMOCOUPLE_RANGES[scale.type];
      return [low * perCelsius + atZeroCelsius, high * perCelsius + atZeroCelsius];
    }
    const [low, high] = this.reachVolts;
    const lowest = Math.max(low, this.curve.working?.[0] ?? low);
    return this.extremes([Math.min(lowest, this.volts(this.topCode)), high]);
  }

  private volts(code: number): number {
    return code * this.voltsPerCode + this.voltsAtZero;
  }

  private scaled(code: number): number {
    return this.curve.at(this.volts(code));
  }

  private codesWithin([low, high]: Span = [-Infinity, Infinity]): Span {
    const code = (volts: number) => (volts - this.voltsAtZero) / this.voltsPerCode;
    return [Math.ceil(code(low)), Math.floor(code(high))];
  }

  /**
   * The highest and lowest codes stand for all voltages beyond them. If the sensor's working range
   * lies out there, such a code counts as clipped, not as a sensor failure.
   */
  private withClipped([first, last]: Span): Span {
    if (first === Infinity) return [first, last];
    return [Math.min(first, this.topCode), Math.max(last, -this.topCode - 1)];
  }

  /** The least and greatest value over a span of volts. A fitted curve may turn anywhere. */
  private extremes([from, to]: Span): Span {
    let [least, greatest] = ordered([this.curve.at(from), this.curve.at(to)]);
    const kind = this.conversion.scale?.kind;
    if (kind !== "polynomial" && kind !== "table") return [least, greatest];
    const [first, last] = this.codesWithin([from, to]);
    for (let code = Math.max(first, -this.topCode); code <= Math.min(last, this.topCode); code++) {
      const value = this.scaled(code);
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    return [least, greatest];
  }
}

export function converterFor(conversion: Conversion, junction?: number): Converter {
  return new Converter(conversion, junction);
}
