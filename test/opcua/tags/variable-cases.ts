import { expect, test } from "@jest/globals";
import {
  AggregateFilter,
  AttributeIds,
  DataChangeFilter,
  DataChangeTrigger,
  DeadbandType,
  ReadRawModifiedDetails,
  TimestampsToReturn,
  type DataValue,
} from "node-opcua-client";
import { connect, nodeId } from "../../support/client.js";
import { waitFor } from "../../support/wait.js";
import { historyRead, statusOf } from "../history/rig.js";
import { userNamed } from "../security/rig.js";
import { scale, type TagRig } from "./rig.js";

const { DisplayName, Description, Value, UserAccessLevel } = AttributeIds;
const MAXIMUM = "i=2347";
/** Part 4, 7.38.1. */
const hasNewMeaning = ({ statusCode }: DataValue) => (statusCode.value & 0x4000) !== 0;
const line = (changes: object) => ({ digitalOutputs: { lines: [{ line: 0, ...changes }] } });

export function variableCases(rig: TagRig): void {
  const text = async (path: string, id: AttributeIds) =>
    (await rig.client.read(path, id)).value.value.text;

  test("names and descriptions follow the settings, and return to the model's", async () => {
    const paths = ["Card0.AI.01", "Card0.AI.01.Value", "Card0.DO.00"];
    const texts = () =>
      Promise.all(
        paths.map((path) => Promise.all([DisplayName, Description].map((id) => text(path, id)))),
      );
    const declared = await texts();
    expect(declared[2]).toEqual([
      "00",
      "One digital output. True is a high pin, unless the settings invert the line.",
    ]);
    await rig.reload({
      inputs: [{ input: 1, tag: "TT-101", description: "Zone 1 top" }],
      ...line({ name: "Heater", description: "Main contactor" }),
    });
    expect(await texts()).toEqual([
      ["TT-101", "Zone 1 top"],
      ["TT-101", "Zone 1 top"],
      ["Heater", "Main contactor"],
    ]);
    expect(await text("TT-101", Description)).toBe("Zone 1 top");
    await rig.reload({});
    expect(await texts()).toEqual(declared);
  });

  test("items on its range, unit, name and description notify, and its value has the bit once", async () => {
    await rig.reload({ inputs: [{ input: 1, tag: "PT-1", description: "Old", ...scale(16) }] });
    const { values, subscription } = await rig.client.monitor("PT-1");
    const targets = [
      ["PT-1.EURange", Value, (range) => range.high],
      ["PT-1.EngineeringUnits", Value, (unit) => unit.displayName.text],
      ["PT-1", DisplayName, (name) => name.text],
      ["PT-1", Description, (description) => description.text],
    ];
    const seen = targets.map(() => []);
    for (const [at, [path, attributeId, pick]] of targets.entries()) {
      const item = await subscription.monitor(
        { nodeId: nodeId(path), attributeId },
        { samplingInterval: 0, queueSize: 10 },
        TimestampsToReturn.Both,
      );
      item.on("changed", ({ value }) => seen[at].push(pick(value.value)));
    }
    await waitFor("the first values", () => seen.every((each) => each.length === 1));
    const input = {
      input: 2,
      tag: "PT-1",
      name: "Inlet",
      description: "New",
      ...scale(1600, "kPa"),
    };
    await rig.reload({ inputs: [input] });
    await waitFor("the changes", () => seen.every((each) => each.length === 2));
    await waitFor("the bit", () => values.some(hasNewMeaning));
    await subscription.terminate();
    expect(seen).toEqual([
      [16, 1600],
      ["bar", "kPa"],
      ["PT-1", "Inlet"],
      ["Old", "New"],
    ]);
    expect(values.filter(hasNewMeaning)).toHaveLength(1);
  });

  test("a line that keeps its value still tells of new states, which return to Off and On", async () => {
    await rig.reload(line({ tag: "XY-1", states: ["Open", "Shut"] }));
    const { values, subscription } = await rig.client.monitor("XY-1");
    await waitFor("the first value", () => values.length > 0);
    expect(await text("Card0.DO.00.TrueState", Value)).toBe("Shut");
    await rig.reload(line({ tag: "XY-1" }));
    await waitFor("the bit", () => values.some(hasNewMeaning));
    await subscription.terminate();
    for (const path of ["XY-1", "Card0.DO.00"]) {
      expect(await text(`${path}.FalseState`, Value)).toBe("Off");
      expect(await text(`${path}.TrueState`, Value)).toBe("On");
    }
  });

  test("only an operator may write it, and a percent deadband counts in its range", async () => {
    await rig.reload({ analogOutput: { tag: "FV-1" } });
    const observer = await connect(rig.server.url, { user: userNamed("observer") });
    // Part 3, 8.57: 1 is read, 2 is write and 4 is history.
    expect((await observer.read("FV-1", UserAccessLevel)).value.value).toBe(1 + 4);
    expect((await rig.client.read("FV-1", UserAccessLevel)).value.value).toBe(1 + 2 + 4);
    expect(await observer.write("FV-1", 1)).toBe("BadUserAccessDenied");
    await observer.close();
    expect(await rig.client.write("FV-1", 11)).toBe("BadOutOfRange");

    const filter = new DataChangeFilter({
      trigger: DataChangeTrigger.StatusValue,
      deadbandType: DeadbandType.Percent,
      deadbandValue: 20,
    });
    const { values, subscription } = await rig.client.monitor("FV-1", { filter });
    for (const volts of [1.25, 5]) expect(await rig.client.write("FV-1", volts)).toBe("Good");
    await waitFor("the large step", () => values.length > 1);
    await subscription.terminate();
    expect(await rig.client.value("Card0.AO.Value")).toBe(5);
    expect(values.map(({ value }) => value.value)).toEqual([0, 5]);
    await rig.client.write("FV-1", 0);
  });

  test("its history begins when it was given, and an aggregate of it follows a move", async () => {
    const { client } = rig;
    await client.write("Card0.Simulator.AI.00", 1.25);
    await client.write("Card0.Simulator.AI.02", 2.5);
    await client.until("Card0.AI.02.Value", ({ value }) => value.value === 2.5);
    const given = Date.now();
    await rig.reload({ inputs: [{ input: 0, tag: "LT-1" }], ...line({ tag: "XY-2" }) });
    expect(await client.value("LT-1.HAConfiguration.Stepped")).toBe(false);
    expect(await client.value("XY-2.HAConfiguration.Stepped")).toBe(true);
    const filter = new AggregateFilter({
      aggregateType: MAXIMUM,
      processingInterval: 100,
      aggregateConfiguration: { useServerCapabilitiesDefaults: true },
    });
    const { values, subscription } = await client.monitor("LT-1", { filter });
    await waitFor("the first input", () => values.some(({ value }) => value.value === 1.25));
    await rig.reload({ inputs: [{ input: 2, tag: "LT-1" }] });
    await waitFor("the second input", () => values.some(({ value }) => value.value === 2.5));
    await subscription.terminate();

    const stored = await client.history("LT-1");
    expect([...new Set(stored.flatMap(({ value }) => value.value ?? []))]).toEqual([1.25, 2.5]);
    const start = await client.until("LT-1.HAConfiguration.StartOfArchive", ({ statusCode }) =>
      statusCode.isGood(),
    );
    // A live value is stamped with its first sample, which may be from just before.
    expect(start.value.value.getTime()).toBeGreaterThan(given - 200);
    expect(start.value.value.getTime()).toBeLessThanOrEqual(stored[0].sourceTimestamp!.getTime());
  });

  test("a read of history ends with Bad_NodeIdUnknown once its node has gone", async () => {
    const { registry } = rig.server.core;
    const point = registry.scope("").point("Gone", "Double", { initial: 1, history: "values" });
    for (const value of [2, 3]) point.set(value);
    const details = new ReadRawModifiedDetails({
      ...{ startTime: new Date(0), endTime: new Date(Date.now() + 1000) },
      ...{ numValuesPerNode: 1, returnBounds: false, isReadModified: false },
    });
    const [{ continuationPoint }] = await historyRead(rig.client, details, ["Gone"]);
    registry.remove("Gone");
    const goOn = async () =>
      statusOf((await historyRead(rig.client, details, [["Gone", continuationPoint]]))[0]);
    expect([await goOn(), await goOn()]).toEqual([
      "BadNodeIdUnknown",
      "BadContinuationPointInvalid",
    ]);
  });

  test("that comes back as a line ends a HistoryRead of its numbers", async () => {
    await rig.reload({ inputs: [{ input: 1, tag: "Turned" }] });
    const details = new ReadRawModifiedDetails({
      ...{ startTime: new Date(0), endTime: new Date(Date.now() + 60_000) },
      ...{ numValuesPerNode: 1, returnBounds: false, isReadModified: false },
    });
    const token = await waitFor("a second page", async () => {
      const [{ continuationPoint }] = await historyRead(rig.client, details, ["Turned"]);
      return continuationPoint?.length ? continuationPoint : undefined;
    });
    await rig.reload({ digitalInputs: { lines: [{ line: 0, tag: "Turned" }] } });
    const [page] = await historyRead(rig.client, details, [["Turned", token]]);
    expect(statusOf(page)).toBe("BadNodeIdUnknown");
  });
}
