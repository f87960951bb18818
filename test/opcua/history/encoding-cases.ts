import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  BinaryStream,
  coerceStatusCode,
  DataType,
  DataValue,
  HistoryData,
  HistoryReadResult,
  StatusCodes,
  TimestampsToReturn,
} from "node-opcua";
import { isBad, Quality } from "../../../server/common/quality.js";
import {
  EncodedResult,
  RESULT_OVERHEAD_BYTES,
} from "../../../server/opcua/stack/history-result.js";
import { ValueWriter, type ValueFormat } from "../../../server/opcua/encoding/value-writer.js";
import { preciseDate } from "../../../server/opcua/encoding/values.js";
import { ZERO } from "./rig.js";

const { Source, Server, Both } = TimestampsToReturn;
const VALUES = {
  Double: fc.double({ noNaN: true }),
  Int32: fc.integer(),
  Boolean: fc.integer({ min: 0, max: 1 }),
  StatusCode: fc.constantFrom(...Object.values(Quality)),
};

function bytesOf(result: HistoryReadResult): Buffer {
  const stream = new BinaryStream(result.binaryStoreSize());
  result.encode(stream);
  return stream.buffer;
}

function plainValue(format: ValueFormat, time: bigint, value: number, quality: number): DataValue {
  const dataType = DataType[format.type];
  const typed = { Boolean: () => value === 1, StatusCode: () => coerceStatusCode(value) };
  const date = preciseDate(time);
  return new DataValue({
    value: isBad(quality)
      ? undefined
      : { dataType, value: typed[format.type as keyof typeof typed]?.() ?? value },
    statusCode: coerceStatusCode(quality),
    ...(format.timestamps !== Server && {
      sourceTimestamp: date,
      sourcePicoseconds: date.picoseconds,
    }),
    ...(format.timestamps !== Source && {
      serverTimestamp: date,
      serverPicoseconds: date.picoseconds,
    }),
  });
}

export function encodingCases(): void {
  describe("encoding", () => {
    test.each(Object.keys(VALUES) as ValueFormat["type"][])(
      "a page of %s values equals node-opcua's encoding, byte for byte",
      (type) => {
        const entry = fc.record({
          // Negative as in a reverse read, and far enough to carry into the DateTime's high word.
          offset: fc.oneof(fc.integer(), fc.integer({ min: -(2 ** 52), max: 2 ** 52 })),
          value: VALUES[type],
          quality: fc.constantFrom(0, 0, Quality.clippedHigh, Quality.dataLost, 0x405),
        });
        const timestamps = fc.constantFrom(Source, Server, Both);
        const property = fc.property(fc.array(entry), timestamps, (entries, timestamps) => {
          const format = { type, timestamps };
          const run = {
            origin: ZERO,
            offsets: Float64Array.from(entries, ({ offset }) => offset),
            values: Float64Array.from(entries, ({ value }) => value),
            qualities: Uint32Array.from(entries, ({ quality }) => quality),
          };
          const readings = entries.map((each) => ({ ...each, time: ZERO + BigInt(each.offset) }));
          const writer = new ValueWriter(format, 2 * entries.length);
          writer.writeRun(run, entries.length);
          for (const reading of readings) writer.write(reading);

          const plain = readings.map((each) =>
            plainValue(format, each.time, each.value, each.quality),
          );
          const continuationPoint = Buffer.from("token");
          const historyData = new HistoryData({ dataValues: [...plain, ...plain] });
          const fast = bytesOf(
            new EncodedResult(StatusCodes.Good, continuationPoint, writer.page()),
          );
          const expected = bytesOf(new HistoryReadResult({ continuationPoint, historyData }));
          expect(fast.toString("hex")).toBe(expected.toString("hex"));
          expect(fast.length).toBe(RESULT_OVERHEAD_BYTES + 5 + writer.page().bytes.length);
        });
        fc.assert(property, { seed: 11, numRuns: 40 });
      },
    );

    test("the fast path for Good Doubles gives the bytes of the plain one", () => {
      const entry = fc.tuple(fc.integer({ min: -(2 ** 52), max: 2 ** 52 }), VALUES.Double);
      const property = fc.property(fc.array(entry), fc.nat(12), (entries, firstClipped) => {
        const run = {
          origin: ZERO,
          offsets: Float64Array.from(entries, ([offset]) => offset),
          values: Float64Array.from(entries, ([, value]) => value),
          qualities: new Uint32Array(entries.length).fill(Quality.clippedHigh, firstClipped),
        };
        const format = { type: "Double", timestamps: Source } as const;
        const [fast, plain] = [0, 1].map(() => new ValueWriter(format, entries.length));
        fast.writeRun(run, entries.length);
        entries.forEach(([offset, value], index) =>
          plain.write({ time: ZERO + BigInt(offset), value, quality: run.qualities[index] }),
        );
        expect(fast.page()).toEqual(plain.page());
      });
      fc.assert(property, { seed: 12 });
    });

    test("a count beyond Int32 goes as a Double, not wrapped", () => {
      const writer = new ValueWriter({ type: "Int32", timestamps: Source }, 1);
      writer.write({ time: ZERO, value: 2 ** 32 + 5, quality: 0 });
      const decoded = new DataValue();
      decoded.decode(new BinaryStream(Buffer.from(writer.page().bytes)));
      expect([decoded.value.dataType, decoded.value.value]).toEqual([DataType.Double, 2 ** 32 + 5]);
    });
  });
}
