// A reading is stored as its change from the one before: of the time step, of the quality, and of
// the value's bits, less the zero bytes at both ends.
import { isBad } from "../../common/quality.js";
import type { ByteReader, ByteWriter } from "./bytes.js";
import type { ValueRun } from "./runs.js";

const NEW_QUALITY = 0x80;

// The card exists only for x86, so the machine's byte order is the format's: little-endian.
const number = new Float64Array(2);
const bytes = new Uint8Array(number.buffer);

function changeAt(position: number): number {
  return (bytes[position] ?? 0) ^ (bytes[position + 8] ?? 0);
}

export function writeValues(writer: ByteWriter, run: ValueRun): void {
  writer.int64(run.origin);
  let [lastOffset, lastStep, lastQuality] = [0, 0, 0];
  number.fill(0);
  run.offsets.forEach((offset, index) => {
    const quality = run.qualities[index] ?? 0;
    number[1] = number[0] ?? 0;
    if (!isBad(quality)) number[0] = run.values[index] ?? 0;
    let [low, high] = [0, 8];
    while (high > 0 && changeAt(high - 1) === 0) high--;
    while (low < high && changeAt(low) === 0) low++;

    writer.signed(offset - lastOffset - lastStep);
    writer.byte((quality === lastQuality ? 0 : NEW_QUALITY) | (low << 4) | (high - low));
    if (quality !== lastQuality) writer.unsigned(quality);
    for (let position = low; position < high; position++) writer.byte(changeAt(position));
    lastStep = offset - lastOffset;
    lastOffset = offset;
    lastQuality = quality;
  });
}

export function readValues(reader: ByteReader, count: number): ValueRun {
  const origin = reader.int64();
  const run: ValueRun = { kind: "values", origin, offsets: [], values: [], qualities: [] };
  let [offset, step, quality] = [0, 0, 0];
  number.fill(0);
  for (let index = 0; index < count; index++) {
    step += reader.signed();
    offset += step;
    const control = reader.byte();
    if (control & NEW_QUALITY) quality = reader.unsigned();
    const low = (control >>> 4) & 7;
    for (let position = low; position < low + (control & 15); position++) {
      bytes[position] = (bytes[position] ?? 0) ^ reader.byte();
    }
    run.offsets.push(offset);
    run.values.push(isBad(quality) ? NaN : (number[0] ?? 0));
    run.qualities.push(quality);
  }
  return run;
}
