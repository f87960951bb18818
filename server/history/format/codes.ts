// Lossless packing of converter codes. Each group of codes is stored as its differences of the
// order (0 to 3) that suits it, at one bit width. The few that need more bits, such as the edge of
// a square wave, are patched in afterwards. All arithmetic wraps at 16 bits.
import { Damage } from "./bytes.js";
import { native } from "./native.js";

const GROUP = 128;
const ORDERS = 4;
const PATCH_BITS = 24;
const { clz32 } = Math;

/** The current group's differences of each order, folded so that small ones are small numbers. */
const residuals = new Uint16Array(ORDERS * GROUP);
const widthCounts = new Uint8Array(17);

function fold(difference: number): number {
  const wrapped = (difference << 16) >> 16;
  return (wrapped << 1) ^ (wrapped >> 31);
}

export function packCodes(codes: Int16Array): Uint8Array {
  const packed = new Uint8Array(2 * codes.length + 2 * Math.ceil(codes.length / GROUP));
  let length = 0;
  for (let start = 0; start < codes.length; start += GROUP) {
    const count = Math.min(GROUP, codes.length - start);
    const order = takeDifferences(codes, start, count);
    const group = residuals.subarray(order * GROUP, order * GROUP + count);
    length = writeGroup(group, order, packed, length);
  }
  return packed.subarray(0, length);
}

/** Fills `residuals`, and returns the order whose differences have the fewest bits. */
function takeDifferences(codes: Int16Array, start: number, count: number): number {
  let previous = start > 0 ? (codes[start - 1] ?? 0) : 0;
  let slope = start > 0 ? previous - (codes[start - 2] ?? 0) : 0;
  let bend = start > 0 ? slope - (codes[start - 2] ?? 0) + (codes[start - 3] ?? 0) : 0;
  let zeros0 = 0;
  let zeros1 = 0;
  let zeros2 = 0;
  let zeros3 = 0;
  for (let index = 0; index < count; index++) {
    const code = codes[start + index] ?? 0;
    const first = code - previous;
    const second = first - slope;
    zeros0 += clz32((residuals[index] = fold(code)));
    zeros1 += clz32((residuals[GROUP + index] = fold(first)));
    zeros2 += clz32((residuals[2 * GROUP + index] = fold(second)));
    zeros3 += clz32((residuals[3 * GROUP + index] = fold(second - bend)));
    previous = code;
    slope = first;
    bend = second;
  }
  const zeros = [zeros0, zeros1, zeros2, zeros3];
  return zeros.indexOf(Math.max(...zeros));
}

function cheapestWidth(group: Uint16Array): number {
  widthCounts.fill(0);
  for (let index = 0; index < group.length; index++) {
    const width = 32 - clz32(group[index] ?? 0);
    widthCounts[width] = (widthCounts[width] ?? 0) + 1;
  }
  let best = 16;
  let leastBits = Infinity;
  let wider = 0;
  for (let width = 16; width >= 0; width--) {
    const bits = width * group.length + PATCH_BITS * wider;
    if (bits < leastBits) {
      best = width;
      leastBits = bits;
    }
    wider += widthCounts[width] ?? 0;
  }
  return best;
}

function writeGroup(group: Uint16Array, order: number, packed: Uint8Array, start: number): number {
  const width = cheapestWidth(group);
  const mask = (1 << width) - 1;
  let position = start + 2;
  let patchPosition = position + Math.ceil((width * group.length) / 8);
  let patches = 0;
  let pending = 0;
  let pendingBits = 0;
  for (let index = 0; index < group.length; index++) {
    const residual = group[index] ?? 0;
    pending |= (residual & mask) << pendingBits;
    for (pendingBits += width; pendingBits >= 8; pendingBits -= 8) {
      packed[position++] = pending;
      pending >>>= 8;
    }
    if (residual <= mask) continue;
    patches++;
    packed[patchPosition++] = index;
    packed[patchPosition++] = residual;
    packed[patchPosition++] = residual >>> 8;
  }
  if (pendingBits > 0) packed[position] = pending;
  packed[start] = (order << 5) | width;
  packed[start + 1] = patches;
  return patchPosition;
}

export function unpackCodes(packed: Uint8Array, total: number): Int16Array {
  const codes = new Int16Array(total);
  if (!native().unpackCodes(packed, codes)) throw new Damage("some codes cannot be unpacked");
  return codes;
}
