// Lossless packing of converter codes, which native/history/pack.h describes.
import { Damage } from "./bytes.js";
import { native } from "./native.js";

const GROUP = 128;

export function packCodes(codes: Int16Array): Uint8Array {
  const packed = Buffer.allocUnsafe(2 * codes.length + 2 * Math.ceil(codes.length / GROUP));
  return packed.subarray(0, native().packCodes(codes, packed));
}

export function unpackCodes(packed: Uint8Array, total: number): Int16Array {
  const codes = new Int16Array(total);
  if (!native().unpackCodes(packed, codes)) throw new Damage("some codes cannot be unpacked");
  return codes;
}
