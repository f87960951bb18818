// An input's latest live interval as other settings would have read it.
import type { CodeBlock } from "../common/samples.js";
import { junctionInputOf, type InputSettings } from "../config/schema/inputs.js";
import { conversionFor, converterFor } from "../signals/conversion.js";
import { summarisedAnew, type LiveSummary } from "../signals/live.js";
import { temperatureUnit } from "../signals/units.js";
import type { LiveScan } from "../tags/card/live-scans.js";

/** The temperature assumed for a cold junction that is not in the scan yet. */
const ROOM_CELSIUS = 25;

interface Scaling {
  readonly inputs: readonly InputSettings[];
  readonly gain: number;
}

export function rescaled(scan: LiveScan, input: number, next: Scaling): LiveSummary | undefined {
  const summary = scan.summaries.get(input)?.at(-1);
  const bits = summary?.pieces[0]?.block.bits;
  if (!summary || !bits) return undefined;
  const settings = next.inputs.find((each) => each.input === input);
  const converter = converterFor(conversionFor(settings, bits, next.gain));
  const pieces = summary.pieces.map((piece) => ({
    ...piece,
    block: atGain(piece.block, next.gain),
  }));
  const junction = junctionInputOf(settings);
  const celsius = junction === undefined ? NaN : celsiusOf(scan, junction, next);
  return summarisedAnew({ ...summary, pieces }, converter.withJunction(celsius));
}

function celsiusOf(scan: LiveScan, input: number, next: Scaling): number {
  const value = rescaled(scan, input, next)?.value;
  const unit = temperatureUnit(next.inputs.find((each) => each.input === input)?.unit ?? "°C");
  return value === undefined || !unit
    ? ROOM_CELSIUS
    : (value - unit.atZeroCelsius) / unit.perCelsius;
}

function atGain(block: CodeBlock, gain: number): CodeBlock {
  if (gain === block.gain) return block;
  const top = 2 ** (block.bits - 1) - 1;
  const clipped = (code: number) => Math.min(Math.max(code, -top - 1), top);
  const codes = block.codes.map((code) => clipped(Math.round((code * gain) / block.gain)));
  return { ...block, codes, gain };
}
