import type { CodeBlock, SampleTiming } from "../../common/samples.js";
import type { SteadyTime } from "../../common/time.js";

/** Conversions in the order in which the card made them. */
export interface Conversions {
  readonly codes: Int16Array;
  /** The number of `codes[0]`, counted from the start of a scan. */
  readonly firstIndex: number;
  readonly timing: SampleTiming;
  readonly inputs: readonly number[];
  readonly bits: 12 | 16;
  readonly gain: number;
  readonly steadyOrigin?: SteadyTime;
}

/** How many conversions lie between number `index` and the next one at `place` in the scan. */
export function distanceTo(place: number, index: number, width: number): number {
  return (place - (index % width) + width) % width;
}

/** One block for each input that has a sample among the conversions, in scan order. */
export function splitByInput(conversions: Conversions): CodeBlock[] {
  const { codes: all, firstIndex, timing, inputs, bits, gain, steadyOrigin } = conversions;
  const stride = inputs.length;
  const blocks: CodeBlock[] = [];
  inputs.forEach((input, place) => {
    const skipped = distanceTo(place, firstIndex, stride);
    if (skipped >= all.length) return;
    const codes = new Int16Array(Math.ceil((all.length - skipped) / stride));
    for (let to = 0, from = skipped; to < codes.length; to++, from += stride) {
      codes[to] = all[from] ?? 0;
    }
    const { pacing, first } = timing;
    blocks.push({ input, codes, bits, gain, pacing, first: first + skipped, stride, steadyOrigin });
  });
  return blocks;
}
