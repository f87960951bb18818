import { crc32 } from "node:zlib";

/** Stored bytes are not what was written. */
export class Damage extends Error {}

const CHECKSUM_BYTES = 4;

/** Builds a little-endian blob that starts with the CRC-32 of the rest. */
export class ByteWriter {
  private bytes = Buffer.allocUnsafe(256);
  private length = CHECKSUM_BYTES;

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** A whole number from 0 to 2^53, seven bits to a byte, lowest first. */
  unsigned(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.byte((rest % 128) + 128);
    this.byte(rest);
  }

  signed(value: number): void {
    this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
  }

  int64(value: bigint): void {
    this.reserve(8);
    this.length = this.bytes.writeBigInt64LE(value, this.length);
  }

  float64(value: number): void {
    this.reserve(8);
    this.length = this.bytes.writeDoubleLE(value, this.length);
  }

  blob(value: Uint8Array): void {
    this.unsigned(value.length);
    this.reserve(value.length);
    this.bytes.set(value, this.length);
    this.length += value.length;
  }

  finish(): Buffer {
    this.bytes.writeUInt32LE(crc32(this.bytes.subarray(CHECKSUM_BYTES, this.length)), 0);
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * this.length + count);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

/** Reads what a ByteWriter made. Throws Damage unless the checksum matches. */
export class ByteReader {
  private readonly bytes: Buffer;
  private position = CHECKSUM_BYTES;

  /** Takes anything, since a damaged row may hold a value of any type. */
  constructor(stored: unknown) {
    if (!ArrayBuffer.isView(stored) || stored.byteLength <= CHECKSUM_BYTES) {
      throw new Damage("a row is missing or cut short");
    }
    this.bytes = Buffer.isBuffer(stored)
      ? stored
      : Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength);
    if (crc32(this.bytes.subarray(CHECKSUM_BYTES)) !== this.bytes.readUInt32LE(0)) {
      throw new Damage("a checksum does not match");
    }
  }

  byte(): number {
    return this.bytes[this.position++] ?? 0;
  }

  /** Passes over the next byte only if it has this value. */
  skips(value: number): boolean {
    const isNext = this.bytes[this.position] === value;
    if (isNext) this.position++;
    return isNext;
  }

  unsigned(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  signed(): number {
    const folded = this.unsigned();
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  }

  int64(): bigint {
    this.position += 8;
    return this.bytes.readBigInt64LE(this.position - 8);
  }

  float64(): number {
    this.position += 8;
    return this.bytes.readDoubleLE(this.position - 8);
  }

  blob(): Buffer {
    const length = this.unsigned();
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }
}
