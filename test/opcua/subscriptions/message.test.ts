import { expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  BinaryStream,
  DataChangeNotification,
  DataType,
  EventNotificationList,
  MonitoredItemNotification,
  TimestampsToReturn,
  Variant,
} from "node-opcua";
import { isBad, Quality } from "../../../server/common/quality.js";
import { dataValueOf } from "../../../server/opcua/encoding/values.js";
import { OVERFLOW, SEMANTICS_CHANGED } from "../../../server/opcua/subscriptions/entry.js";
import { MessageBuilder } from "../../../server/opcua/subscriptions/message.js";
import { conversionFor, converterFor } from "../../../server/signals/conversion.js";
import { readingAt } from "../../../server/tags/point.js";

const { Source, Server, Both } = TimestampsToReturn;
const arrived = 1_800_000_000_123;
const clientHandle = 7;
const anyTime = fc.bigInt({ min: 0n, max: 2n ** 55n });
const anyTimestamps = fc.integer({ min: 0, max: 3 });

function bytesOf(object: { binaryStoreSize(): number; encode(stream: BinaryStream): void }) {
  const stream = new BinaryStream(object.binaryStoreSize());
  object.encode(stream);
  return stream.buffer;
}

function byUs(entry, timestamps: TimestampsToReturn, responseBytes = Infinity) {
  const builder = new MessageBuilder(100, responseBytes);
  builder.addValues({ ...entry, arrived }, { clientHandle, timestamps });
  return bytesOf(builder.finish()[0]);
}

function notificationOf(reading, dataType: DataType, timestamps: TimestampsToReturn) {
  const value = dataValueOf(reading, dataType);
  if ([Server, Both].includes(timestamps)) value.serverTimestamp = new Date(arrived);
  if (![Source, Both].includes(timestamps)) value.sourceTimestamp = null;
  if (!value.sourceTimestamp) value.sourcePicoseconds = 0;
  return Object.assign(new MonitoredItemNotification({ clientHandle }), { value });
}

function byNodeOpcUa(readings, dataType: DataType, timestamps: TimestampsToReturn) {
  const change = new DataChangeNotification();
  change.monitoredItems = readings.map((each) => notificationOf(each, dataType, timestamps));
  return bytesOf(change);
}

function decoded<T extends { decode(stream: BinaryStream): void }>(empty: T, bytes: Buffer): T {
  empty.decode(new BinaryStream(bytes));
  return empty;
}

test("a span of samples is, byte for byte, what node-opcua encodes one at a time", () => {
  // A current loop has Good, clipped and Bad codes.
  const scale = { kind: "currentLoop", shuntOhms: 250, milliamps: [4, 20], to: [0, 9] };
  const converter = converterFor(conversionFor({ scale }, 16, 2));
  const code = fc.oneof(fc.integer({ min: -32768, max: 32767 }), fc.constant(32767));
  fc.assert(
    fc.property(
      fc.array(code, { minLength: 2, maxLength: 9 }),
      anyTime,
      fc.double({ min: 100, max: 1e9, noNaN: true }),
      anyTimestamps,
      fc.constantFrom(0, OVERFLOW),
      (codes, origin, period, timestamps, flags) => {
        const timing = { pacing: { origin, period }, first: 70_003, stride: 16 };
        const run = { block: { ...timing, codes: Int16Array.from(codes) }, converter };
        const readings = codes.slice(1).map((_, at) => readingAt(run, at + 1));
        readings[0] = { ...readings[0], quality: (readings[0].quality | flags) >>> 0 };
        const span = { run, from: 1, to: codes.length, flags };
        expect(byUs(span, timestamps)).toEqual(byNodeOpcUa(readings, DataType.Double, timestamps));
      },
    ),
    { seed: 9111 },
  );
});

test.each([
  ["Boolean", fc.boolean()],
  ["Int32", fc.integer()],
  ["UInt16", fc.nat(65_535)],
  ["Double", fc.double()],
  ["String", fc.string({ unit: "grapheme" })],
  ["LocalizedText", fc.string({ minLength: 1 })],
  ["DateTime", anyTime],
  ["Float", fc.float32Array()],
])("and so is a reading of type %s", (type, anyValue) => {
  const dataType = DataType[type];
  fc.assert(
    fc.property(anyValue, anyTime, anyTimestamps, (value, time, timestamps) => {
      const reading = { value, time, quality: 0x40930500 };
      expect(byUs({ reading, dataType, flags: 0 }, timestamps)).toEqual(
        byNodeOpcUa([reading], dataType, timestamps),
      );
    }),
    { seed: 9111 },
  );
});

test("and so is a mix of shared arrays, copied ones and numbers, however often it is sent", () => {
  const anyArray = fc
    .tuple(fc.constantFrom(0, 127, 128, 625), fc.nat(3), fc.nat(1000))
    .map(([length, skipped, first]) =>
      Float32Array.from({ length: skipped + length }, (_, at) => first + at / 8).subarray(skipped),
    );
  const anyEntry = fc.record({
    value: fc.oneof(anyArray, anyArray, fc.double()),
    time: anyTime,
    quality: fc.constantFrom(Quality.good, Quality.clippedHigh, Quality.sensorFailure),
    flags: fc.constantFrom(0, OVERFLOW, SEMANTICS_CHANGED),
    timestamps: anyTimestamps,
  });
  fc.assert(
    fc.property(fc.array(anyEntry, { minLength: 1, maxLength: 6 }), (entries) => {
      const builder = new MessageBuilder(100, Infinity);
      const expected = new DataChangeNotification();
      for (const { flags, timestamps, ...reading } of entries) {
        const dataType = typeof reading.value === "number" ? DataType.Double : DataType.Float;
        builder.addValues({ reading, dataType, flags, arrived }, { clientHandle, timestamps });
        const value = isBad(reading.quality) ? null : reading.value;
        const sent = { ...reading, value, quality: (reading.quality | flags) >>> 0 };
        expected.monitoredItems!.push(notificationOf(sent, dataType, timestamps));
      }
      const bytes = bytesOf(expected);
      const [message] = builder.finish();
      // As a channel may, when it encrypts.
      bytesOf(message).fill(0xff);
      expect(bytesOf(message).equals(bytes)).toBe(true);
      expect(builder.bytes).toBeGreaterThanOrEqual(bytes.length - 8);
    }),
    { seed: 9111 },
  );
});

test("a value that no message of the client's could hold becomes a Bad status", () => {
  const reading = { value: new Float32Array(100_000), time: 1n, quality: 0 };
  const bytes = byUs({ reading, dataType: DataType.Float, flags: 0 }, Both, 256_000);
  const [{ value }] = decoded(new DataChangeNotification(), bytes).monitoredItems!;
  expect(value.statusCode.name).toBe("BadEncodingLimitsExceeded");
});

test("and so does such a field of an event, whose other fields stay", () => {
  const text = (value: string) => new Variant({ dataType: DataType.String, value });
  const builder = new MessageBuilder(100, 65_536);
  builder.addEvent(clientHandle, [text("short"), text("x".repeat(70_000))]);
  const [{ eventFields }] = decoded(
    new EventNotificationList(),
    bytesOf(builder.finish()[0]),
  ).events!;
  expect(eventFields!.map(({ value }) => value.name ?? value)).toEqual([
    "short",
    "BadEncodingLimitsExceeded",
  ]);
});

test("a message takes few events of many fields, however small they are", () => {
  const builder = new MessageBuilder(16_384, Infinity);
  const fields = Array(1000).fill(new Variant());
  while (builder.addEvent(clientHandle, fields));
  expect(builder.eventCount).toBe(20);
});
