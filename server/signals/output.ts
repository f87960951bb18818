import { Refusal } from "../common/errors.js";
import { mapSpan, ordered, type Span } from "./scale.js";
import { unitOf } from "./units.js";

export interface OutputSignalSettings {
  readonly unit?: string;
  readonly scale?: { readonly volts: Span; readonly to: Span };
}

/** Between the analog output's unit and volts at its pin. */
export interface OutputScale {
  readonly unit: string;
  /** What may be written: the EURange. */
  readonly range: Span;
  /** The range that the pin can put out, in the output's unit. */
  readonly instrumentRange: Span;
  fromVolts(volts: number): number;
  /** Refuses NaN and whatever lies outside `range`. */
  toVolts(value: number): number;
}

/** `pinVolts` is the nominal range that jumper JP1 gives. */
export function outputScale(settings: OutputSignalSettings, pinVolts: Span): OutputScale {
  const { scale } = settings;
  const unit = unitOf(settings.unit ?? "V").symbol;
  const range = ordered(scale?.to ?? pinVolts);
  const [lowVolts, highVolts] = ordered(scale?.volts ?? pinVolts);
  const fromVolts = (volts: number) => (scale ? mapSpan(volts, scale.volts, scale.to) : volts);
  return {
    unit,
    range,
    instrumentRange: ordered([fromVolts(pinVolts[0]), fromVolts(pinVolts[1])]),
    fromVolts,
    toVolts(value) {
      if (!(value >= range[0] && value <= range[1])) {
        const accepted = `${range[0]} to ${range[1]} ${unit}`;
        throw new Refusal("outOfRange", `The analog output accepts ${accepted}; got ${value}.`);
      }
      const volts = scale ? mapSpan(value, scale.to, scale.volts) : value;
      // Rounding must not carry an end of the scale past the end of the converter's range.
      return Math.min(Math.max(volts, lowVolts), highVolts);
    },
  };
}
