// From a scaled value back to the voltage at the pin, for a scale of any shape.
import { voltsPerCode, type Converter } from "./conversion.js";

/** Enough to narrow 65,536 codes down to the digits that are kept. */
const HALVINGS = 56;
const DECIMALS = 12;

export interface Crossing {
  /** As the card reads them, before any trim. */
  readonly volts: number;
  /** The value falls there as the voltage rises. */
  readonly isFalling: boolean;
}

/** Each place at which the input's Good values pass through `value`. Touching it is not enough. */
export function crossingsOf(converter: Converter, value: number): Crossing[] {
  const [first, last] = converter.goodCodes;
  if (!(first < last)) return [];
  const kind = converter.conversion.scale?.kind;
  const mayTurn = kind === "polynomial" || kind === "table";
  const crossings: Crossing[] = [];
  let before = { code: first, side: 0 };
  for (let code = first; code <= last; code += mayTurn ? 1 : last - first) {
    const side = Math.sign(converter.value(code) - value);
    if (side === 0) continue;
    if (side === -before.side) crossings.push(crossingIn(converter, value, before.code, code));
    before = { code, side };
  }
  return crossings;
}

/** The scaled value at a voltage, and its direction there. Undefined where that is not Good. */
export function valueAt(
  converter: Converter,
  volts: number,
): { value: number; isFalling: boolean } | undefined {
  const code = volts / voltsPerCode(converter.conversion);
  const [first, last] = converter.goodCodes;
  if (!(code >= first && code <= last)) return undefined;
  const [below, above] = [Math.max(first, code - 1), Math.min(last, code + 1)];
  const value = Number(converter.value(code).toFixed(DECIMALS));
  return { value, isFalling: converter.value(above) < converter.value(below) };
}

function crossingIn(converter: Converter, value: number, low: number, high: number): Crossing {
  const isFalling = converter.value(high) < converter.value(low);
  for (let turn = 0; turn < HALVINGS; turn++) {
    const middle = (low + high) / 2;
    const isShort = isFalling ? converter.value(middle) > value : converter.value(middle) < value;
    if (isShort) low = middle;
    else high = middle;
  }
  // Adding 0 turns -0 into 0.
  const volts = Number((high * voltsPerCode(converter.conversion)).toFixed(DECIMALS)) + 0;
  return { volts, isFalling };
}
