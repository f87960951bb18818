// Read, write and call under the rules for data, through a real client.
import { afterAll, beforeAll, beforeEach, expect, test } from "@jest/globals";
import { AttributeIds, DataType, StatusCodes, VariantArrayType } from "node-opcua-client";
import { connect, nodeId, sourceTicks, type TestClient } from "../support/client.js";
import { hostServer, type HostedServer } from "../support/hosted-server.js";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";

let server: HostedServer;
let client: TestClient;

beforeAll(async () => {
  const inputs = [
    { input: 1, name: "Tank level", unit: "%", scale: { volts: [1, 5], to: [0, 100] } },
  ];
  const lines = [{ line: 4, name: "Door", states: ["Shut", "Ajar"], invert: true, debounceMs: 5 }];
  const signals = {
    1: { kind: "dc", volts: 2.5 },
    2: { kind: "square", amplitude: 5, frequencyHz: 50 },
  };
  const acquisition = { lastInput: 1, clock: "external", externalTimeoutMs: 300 };
  const cards = [
    simulatedCard({ inputs, digitalInputs: { lines }, simulator: { signals } }),
    simulatedCard({ name: "External", acquisition }),
  ];
  server = await hostServer({ cards });
  client = await connect(server.url);
});

// Some tests start acquisition anew, and its first live interval may be a short one.
beforeEach(() => client.until("Card0.Acquisition.ScansDone", ({ value }) => value.value > 300));

afterAll(async () => {
  expect(await client.value("Card0.Simulator.Misuse")).toBe(0);
  await client.close();
  expect(await server.stop()).toBe(0);
});

const untilStatus = (path: string, name: string) =>
  client.until(path, ({ statusCode }) => statusCode.name === name);
const untilValue = (path: string, expected: unknown) =>
  client.until(path, ({ value }) => value.value === expected);

test("an input shows its name, unit, range and live figures", async () => {
  expect((await untilStatus("Card0.AI.01.Value", "Good")).value.value).toBe(37.5);
  expect((await client.read("Card0.AI.01", AttributeIds.DisplayName)).value.value.text).toBe(
    "Tank level",
  );
  expect((await client.value("Card0.AI.01.Value.EngineeringUnits")).unitId).toBe(20529);
  expect(await client.value("Card0.AI.01.Value.EURange")).toMatchObject({ low: 0, high: 100 });
  const square = await Promise.all(
    ["Min", "Max", "Rms"].map((name) => client.value(`Card0.AI.02.${name}`)),
  );
  expect(square).toEqual([-5, 5, 5]);
  expect(await client.value("Card0.AI.02.Block")).toHaveLength(100);
  expect((await client.value("Card0.AI.Gain.ValueAsText")).text).toBe("±10 V");
});

test("the server says that it can report every change, which Part 5 writes as a rate of 0", async () => {
  expect(await client.value("i=2272")).toBe(0);
});

test("inputs of one scan are a conversion period apart", async () => {
  const nodes = ["00", "01"].map((input) => ({ nodeId: nodeId(`Card0.AI.${input}.Sample`) }));
  const [first, second] = (await client.session.read(nodes)).map(sourceTicks);
  // Four inputs at 1 kHz: 250 µs, whichever of the two came last.
  expect(Math.abs((Number(second - first + 100_000n) % 10_000) - 2500)).toBeLessThanOrEqual(5);
});

test.each([
  [11, 0x200],
  [-11, 0x100],
])("an input driven to %d V is Uncertain with its limit bit", async (volts, limitBit) => {
  await client.write("Card0.Simulator.AI.03", volts);
  const uncertainSensorNotAccurate = 0x40930000;
  const expected = uncertainSensorNotAccurate + 0x400 + limitBit;
  const { value } = await client.until("Card0.AI.03.Value", (v) => v.statusCode.value === expected);
  expect(value.dataType).toBe(DataType.Double);
  await client.write("Card0.Simulator.AI.03", NaN);
  await untilStatus("Card0.AI.03.Value", "Good");
});

test("an input that is not being converted never reads Good", async () => {
  const names = ["Value", "Min", "Max", "Rms", "Sample", "Block", "Code"];
  const statuses = (input: string) =>
    Promise.all(names.map((name) => client.status(`Card0.AI.${input}.${name}`)));
  expect(new Set(await statuses("09"))).toEqual(new Set(["BadOutOfService"]));
  await client.call("Card0.Acquisition.Stop");
  expect(new Set(await statuses("01"))).toEqual(new Set(["BadOutOfService"]));
  expect(await client.value("Card0.AI.01.Value")).toBeNull();

  expect(await client.call("Card0.AI.ReadInput", 1)).toEqual({
    status: "Good",
    results: [37.5, 8192, 0],
  });
  expect((await client.call("Card0.AI.ReadInput", 16)).status).toBe("BadOutOfRange");
  expect(await client.write("Card0.AI.SingleReading.Input", 0)).toBe("Good");
  expect(await client.value("Card0.AI.SingleReading.Code")).toBe(0);
  await client.call("Card0.Acquisition.Start");
  await untilStatus("Card0.AI.01.Value", "Good");
});

test("a card off the bus is Bad_DeviceFailure until it is back", async () => {
  const paths = ["AI.01.Value", "AI.09.Value", "DI.00", "DO.00", "AO.Value"];
  await client.write("Card0.Simulator.Unplugged", true);
  for (const path of paths) await untilStatus(`Card0.${path}`, "BadDeviceFailure");
  expect(await client.value("Card0.DeviceHealth")).toBe(1);
  expect(await client.write("Card0.DO.00", true)).toBe("BadDeviceFailure");
  await client.write("Card0.Simulator.Unplugged", false);
  await untilValue("Card0.AI.01.Value", 37.5);
  expect(await client.status("Card0.AI.09.Value")).toBe("BadOutOfService");
  expect(await client.value("Card0.DeviceHealth")).toBe(0);
});

test("any numeric type is taken when the value fits exactly", async () => {
  const { Byte, Int16, UInt32, Int64, UInt64, Float, Double } = DataType;
  for (const [word, dataType] of [Byte, Int16, UInt32, Int64, UInt64, Float, Double].entries()) {
    const value = dataType === Int64 || dataType === UInt64 ? [0, word + 1] : word + 1;
    const variant = { dataType, arrayType: VariantArrayType.Scalar, value };
    expect(await client.write("Card0.DO.Word", variant)).toBe("Good");
    await untilValue("Card0.Simulator.DO", word + 1);
  }
  const minusFive = {
    dataType: Int64,
    arrayType: VariantArrayType.Scalar,
    value: [0xffffffff, 0xfffffffb],
  };
  expect(await client.write("Card0.AO.Value", minusFive)).toBe("Good");
  expect(await client.value("Card0.AO.Value")).toBe(-5);
});

test("a refused write has the fitting status, and moves no pin", async () => {
  await client.write("Card0.DO.Word", 9);
  await client.write("Card0.AO.Value", 2.5);
  const refusals: [string, unknown, string][] = [
    ["DO.01", 1, "BadTypeMismatch"],
    ["DO.Word", 1.5, "BadTypeMismatch"],
    ["DO.Word", true, "BadTypeMismatch"],
    ["DO.Word", 65536, "BadOutOfRange"],
    ["DO.Word", -1, "BadOutOfRange"],
    ["DO.Word", 2 ** 32, "BadOutOfRange"],
    ["AO.Value", "5", "BadTypeMismatch"],
    ["AO.Value", { dataType: DataType.Null }, "BadTypeMismatch"],
    [
      "AO.Value",
      { dataType: DataType.Double, arrayType: VariantArrayType.Array, value: [1] },
      "BadTypeMismatch",
    ],
    ["AO.Value", NaN, "BadOutOfRange"],
    ["AO.Value", Infinity, "BadOutOfRange"],
    ["AO.Value", 10.01, "BadOutOfRange"],
    ["AI.Gain", 3, "BadOutOfRange"],
    ["AI.01.Value", 1.5, "BadNotWritable"],
    ["AI.01.Value.EURange", 1.5, "BadNotWritable"],
  ];
  for (const [path, value, status] of refusals) {
    expect([path, value, await client.write(`Card0.${path}`, value)]).toEqual([
      path,
      value,
      status,
    ]);
  }
  const bad = {
    value: { dataType: DataType.Double, value: 1 },
    statusCode: StatusCodes.BadSensorFailure,
  };
  const target = { nodeId: nodeId("Card0.AO.Value"), attributeId: AttributeIds.Value };
  expect((await client.session.write({ ...target, value: bad })).name).toBe("BadWriteNotSupported");
  expect(await client.value("Card0.Simulator.DO")).toBe(9);
  expect(await client.value("Card0.Simulator.AO")).toBe(2.5);
});

test("a client's timestamp is ignored: history has the time at which the pin moved", async () => {
  const before = Date.now();
  const value = {
    value: { dataType: DataType.Double, value: 1.25 },
    sourceTimestamp: new Date(1e12),
  };
  const target = { nodeId: nodeId("Card0.AO.Value"), attributeId: AttributeIds.Value };
  expect((await client.session.write({ ...target, value })).name).toBe("Good");
  const stored = (await client.history("Card0.AO.Value")).at(-1)!;
  expect(stored.value.value).toBe(1.25);
  expect(stored.sourceTimestamp!.getTime()).toBeGreaterThan(before - 10);
});

test("a named, inverted digital input counts its edges and keeps each change", async () => {
  expect((await client.value("Card0.DI.04.TrueState")).text).toBe("Ajar");
  const edges = await client.value("Card0.DI.04.RisingEdges");
  await client.write("Card0.Simulator.DI", 0b10001);
  await untilValue("Card0.DI.Word", 0b00001);
  await client.write("Card0.Simulator.DI", 0);
  await untilValue("Card0.DI.Word", 0b10000);
  expect(await client.value("Card0.DI.04.RisingEdges")).toBe(edges + 1);
  const changes = await client.history("Card0.DI.04");
  expect(changes.slice(-3).map(({ value }) => value.value)).toEqual([true, false, true]);
});

test("inputs do not stay Good when an external clock falls silent, and return with it", async () => {
  for (const [hertz, status] of [
    [1000, "Good"],
    [0, "BadOutOfService"],
    [1000, "Good"],
  ]) {
    expect(await client.write("External.Simulator.ExternalClockHz", hertz)).toBe("Good");
    for (const node of ["Value", "Sample"]) {
      await untilStatus(`External.AI.01.${node}`, status);
    }
  }
});

test("with strictTypes, only the node's own type is taken", async () => {
  const strict = await hostServer({ server: { strictTypes: true } });
  const other = await connect(strict.url);
  expect(await other.write("Card0.AO.Value", 5, DataType.Int32)).toBe("BadTypeMismatch");
  expect(await other.write("Card0.AO.Value", 5, DataType.Double)).toBe("Good");
  await waitFor("the pin", async () => (await other.value("Card0.Simulator.AO")) === 5);
  await other.close();
  await strict.stop();
});
