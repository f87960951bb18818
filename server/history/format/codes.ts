// Lossless packing of converter codes. Each group of codes is stored as its differences of the
// order (0 to 3) that suits it, at one bit width. The few that need more bits, such as the edge of
// a square wave, are patched in afterwards. All arithmetic wraps at 16 bits.
const GROUP = 128;
const ORDERS = 4;
const PATCH_BITS = 24;
const { clz32, imul } = Math;

/** The current group's differences of each order, folded so that small ones are small numbers. */
const residuals = new Uint16Array(ORDERS * GROUP);
const widthCounts = new Uint8Array(17);
let padded = new DataView(new ArrayBuffer(0));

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
  // Residuals are read a word at a time, which may reach past the last byte.
  if (padded.byteLength < packed.length + 4)
    padded = new DataView(new ArrayBuffer(packed.length + 4));
  new Uint8Array(padded.buffer).set(packed);
  let position = 0;
  for (let start = 0; start < total; start += GROUP) {
    const count = Math.min(GROUP, total - start);
    const order = padded.getUint8(position) >>> 5;
    position = readGroup(padded, position, count);
    addUp(codes, start, count, order);
  }
  return codes;
}

/** Fills the start of `residuals`, and returns where the next group starts. */
function readGroup(packed: DataView, start: number, count: number): number {
  const width = packed.getUint8(start) & 31;
  const mask = (1 << width) - 1;
  let position = start + 2;
  for (let index = 0, bit = 0; index < count; index++, bit += width) {
    residuals[index] = (packed.getInt32(position + (bit >> 3), true) >> (bit & 7)) & mask;
  }
  position += (count * width + 7) >> 3;
  for (let patches = packed.getUint8(start + 1); patches > 0; patches--, position += 3) {
    residuals[packed.getUint8(position)] = packed.getUint16(position + 1, true);
  }
  return position;
}

function addUp(codes: Int16Array, start: number, count: number, order: number): void {
  // The prediction's weights are a row of Pascal's triangle, with alternating signs.
  const weight2 = order === 3 ? -3 : order === 2 ? -1 : 0;
  const weight3 = order === 3 ? 1 : 0;
  let back1 = start > 0 ? (codes[start - 1] ?? 0) : 0;
  let back2 = start > 0 ? (codes[start - 2] ?? 0) : 0;
  let back3 = start > 0 ? (codes[start - 3] ?? 0) : 0;
  for (let index = 0; index < count; index++) {
    const folded = residuals[index] ?? 0;
    const predicted = imul(order, back1) + imul(weight2, back2) + imul(weight3, back3);
    back3 = back2;
    back2 = back1;
    back1 = (predicted + ((folded >>> 1) ^ -(folded & 1))) | 0;
    codes[start + index] = back1;
  }
}
