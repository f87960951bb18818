import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { BinaryStream, DataType } from "node-opcua";
import { PackedNotifications, plainNotification } from "../../../server/opcua/encoding/packing.js";
import { OVERFLOW } from "../../../server/opcua/subscriptions/queue.js";
import { readingAt } from "../../../server/tags/point.js";
import { conversionFor, converterFor } from "../../../server/signals/conversion.js";

function bytesOf(object: { binaryStoreSize(): number; encode(stream: BinaryStream): void }) {
  const stream = new BinaryStream(object.binaryStoreSize());
  object.encode(stream);
  return stream.buffer.toString("hex");
}

test("packed samples are, byte for byte, what node-opcua encodes one at a time", () => {
  // A current loop has Good, clipped and Bad codes.
  const scale = { kind: "currentLoop", shuntOhms: 250, milliamps: [4, 20], to: [0, 9] };
  const converter = converterFor(conversionFor({ scale }, 16, 2));
  const code = fc.oneof(fc.integer({ min: -32768, max: 32767 }), fc.constant(32767));
  fc.assert(
    fc.property(
      fc.array(code, { minLength: 2, maxLength: 9 }),
      fc.bigInt({ min: 0n, max: 2n ** 55n }),
      fc.double({ min: 100, max: 1e9, noNaN: true }),
      fc.integer({ min: 0, max: 3 }),
      fc.constantFrom(0, OVERFLOW),
      (codes, origin, period, timestampsToReturn, flags) => {
        const timing = { pacing: { origin, period }, first: 70_003, stride: 16 };
        const run = { block: { ...timing, codes: Int16Array.from(codes) }, converter };
        const addressee = { clientHandle: 7, timestampsToReturn };
        const arrived = 1_800_000_000_123;
        const plain = codes.slice(1).map((_, at) => {
          const entry = { reading: readingAt(run, at + 1), flags: at ? 0 : flags, arrived };
          return bytesOf(plainNotification(entry, DataType.Double, addressee));
        });
        const span = { run, from: 1, to: codes.length, flags, arrived };
        expect(bytesOf(new PackedNotifications(span, addressee))).toBe(plain.join(""));
      },
    ),
    { seed: 9111 },
  );
});
