// Part 9 through a real client. Each test has inputs of its own on one server.
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import { DataType, ofType } from "node-opcua-client";
import { connect, type TestClient } from "../../support/client.js";
import { hostServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";
import { ai, alarmOf, holdInput, readTwins } from "./inputs.js";
import { acknowledge, callOn, ID, openPanel, remark, storedEvents, type Panel } from "./panel.js";

const HIGH = { high: 5 };
const TOGETHER = [11, 12, 13, 14, 15];
const FOUR_LEVELS = { lowLow: 5, low: 20, high: 80, highHigh: 95, deadband: 2 };
const percent = { unit: "%", scale: { volts: [-5, 5], to: [0, 100] } };
const spike = { kind: "square", amplitude: 4, offset: 4, frequencyHz: 2, dutyCycle: 0.002 };

const plant = simulatedCard({
  acquisition: { lastInput: 15, scanRateHz: 500, liveIntervalMs: 20 },
  inputs: [
    { input: 0, name: "Tank", ...percent, alarms: { ...FOUR_LEVELS, severity: { low: 300 } } },
    { input: 1, alarms: { ...HIGH, highHigh: 8 } },
    { input: 2, alarms: HIGH },
    { input: 3, alarms: HIGH },
    { input: 4, alarms: { ...HIGH, delayMs: 300 } },
    { input: 5, alarms: { ...HIGH, low: -5 } },
    { input: 6, name: "Flow", scale: { shuntOhms: 250, to: [0, 100] }, alarms: { high: 90 } },
    { input: 7, alarms: HIGH },
    { input: 10, alarms: HIGH },
    ...TOGETHER.map((input) => ({ input, alarms: HIGH })),
  ],
  digitalInputs: {
    lines: [{ line: 2, name: "Door", states: ["Shut", "Open"], alarm: { delayMs: 200 } }],
  },
  simulator: {
    signals: {
      6: { kind: "dc", volts: 3 },
      ...Object.fromEntries(TOGETHER.map((input) => [input, { kind: "analogOutput" }])),
    },
  },
});
const rig = simulatedCard({
  name: "Rig",
  acquisition: { lastInput: 1, scanRateHz: 2000 },
  inputs: [
    { input: 0, alarms: { ...HIGH, everySample: true } },
    { input: 1, alarms: HIGH },
  ],
  simulator: { signals: { 0: spike, 1: spike } },
});

/** For the faults of a card, which leave alarms behind. */
const spare = simulatedCard({ name: "Spare" });
/** Its live interval is long enough for an operator to act within it. */
const slow = simulatedCard({
  name: "Slow",
  acquisition: { lastInput: 0, scanRateHz: 100, liveIntervalMs: 500 },
  inputs: [{ input: 0, alarms: HIGH }],
});

const broken = simulatedCard({
  name: "Broken",
  acquisition: { lastInput: 0, scanRateHz: 500, liveIntervalMs: 20 },
  inputs: [{ input: 0, alarms: { high: 3, delayMs: 500 } }],
});

let client: TestClient;
let panel: Panel;

beforeAll(async () => {
  client = await connect((await hostServer({ cards: [plant, rig, spare, slow, broken] })).url);
});
beforeEach(async () => void (panel = await openPanel(client)));
afterEach(() => panel.subscription.terminate());

const hold = (input: number, volts: number) => holdInput(client, input, volts);
const twins = (alarm: string, ...names: string[]) => readTwins(client, alarm, names);

async function trip(input: number, volts = 6) {
  await hold(input, volts);
  return panel.next(alarmOf(input));
}

describe("a level alarm", () => {
  test("passes through its four levels, with deadband and severities, and its twins follow", async () => {
    const tank = alarmOf(0);
    const fill = (level: number) => hold(0, level / 10 - 5);
    await fill(85);
    expect(await panel.next(tank)).toMatchObject({
      type: ID.exclusiveLevel,
      source: "ns=2;s=Card0.AI.00",
      sourceName: "Tank",
      condition: `ns=2;s=${tank}.Condition`,
      message: expect.stringMatching(/^Tank is above its high limit of 80 %: 8\d(\.\d+)? %\.$/),
      quality: "Good",
      ...{ limit: "High", severity: 500, active: true, acked: false, retain: true },
    });
    const steps = [
      { to: [96], limit: "HighHigh", severity: 800, level: 2 },
      // The first value of each pair is inside the deadband, and changes nothing.
      { to: [94, 92.9], limit: "High", severity: 500, level: 1 },
      { to: [79, 77.9], limit: null, severity: 500, level: 0 },
      { to: [19.9], limit: "Low", severity: 300, level: -1 },
      { to: [4.9], limit: "LowLow", severity: 800, level: -2 },
    ];
    for (const { to, limit, severity, level } of steps) {
      for (const value of to) {
        expect(await client.value(`${tank}.Level`)).not.toBe(level);
        await fill(value);
      }
      const event = await panel.next(tank);
      expect(event).toMatchObject({ limit, severity, active: level !== 0, retain: true });
      expect(await twins(tank, "Level", "Active", "Message", "Condition.ActiveState.Id")).toEqual([
        level,
        level !== 0,
        event.message,
        level !== 0,
      ]);
    }
  });

  test("trips only once its limit has been exceeded for the delay", async () => {
    const before = Date.now();
    const event = await trip(4);
    // The event bears the time of its live interval's first sample.
    expect(event.time - before).toBeGreaterThanOrEqual(300 - 20 - 10);
  });

  test("trips although no run of samples lasts as long as its delay", async () => {
    await client.write("Broken.Simulator.AI.00", 4);
    let gain = 1;
    await waitFor("the trip", async () => {
      gain = 3 - gain;
      expect(await client.write("Broken.AI.Gain", gain)).toBe("Good");
      await client.until("Broken.AI.00.Value", ({ value }) => value.value > 3);
      return (await client.read("Broken.AI.00.Alarm.Level")).value.value === 1;
    });
  });

  test("on every sample is tripped by a spike of 1 ms that the live value hides", async () => {
    await client.until("Rig.AI.00.Alarm.Level", ({ value }) => value.value === 1);
    await waitFor("a spike on the other input", async () => {
      const peaks = await client.history("Rig.AI.01.Max");
      return peaks.some(({ value }) => value.value > 7.9);
    });
    expect(await twins("Rig.AI.01.Alarm", "Level", "Unacknowledged")).toEqual([0, false]);
  });

  test("that clears just after its acknowledgement has the same order in history as live", async () => {
    const alarm = "Slow.AI.00.Alarm";
    await client.write("Slow.Simulator.AI.00", 10);
    const tripped = await panel.next(alarm);
    expect(await acknowledge(client, tripped)).toBe("Good");
    await client.write("Slow.Simulator.AI.00", -10);
    const live = [tripped, await panel.next(alarm), await panel.next(alarm)];
    expect(live.map(({ active }) => active)).toEqual([true, true, false]);
    const stored = await waitFor("the three events in history", async () => {
      const events = (await storedEvents(client, "Slow")).filter(({ name }) => name === alarm);
      return events.length === live.length && events;
    });
    expect(stored.map(({ id }) => id)).toEqual(live.map(({ id }) => id));
  });

  test("takes limits from an engineer, on the twin or the condition, but none out of order", async () => {
    const alarm = alarmOf(5);
    await hold(5, 3);
    expect(await client.write(`${alarm}.HighLimit`, 2)).toBe("Good");
    expect((await panel.next(alarm)).message).toContain("high limit of 2 V");
    expect(await client.write(`${alarm}.Condition.HighLimit`, 4.5)).toBe("Good");
    expect((await panel.next(alarm)).active).toBe(false);
    for (const refused of [-6, NaN, Infinity]) {
      expect(await client.write(`${alarm}.HighLimit`, refused)).toBe("BadOutOfRange");
    }
    expect(await twins(alarm, "HighLimit", "Condition.HighLimit")).toEqual([4.5, 4.5]);
  });

  test("keeps its state while a broken loop blinds it, and the sensor's alarm says so", async () => {
    const [level, sensor] = [alarmOf(6), `${ai(6)}.SensorAlarm`];
    await trip(6, 4.9);
    await hold(6, 0);
    expect(await panel.next(level)).toMatchObject({ active: true, quality: "BadSensorFailure" });
    expect(await client.status(`${level}.Level`)).toBe("UncertainLastUsableValue");
    expect(await panel.next(sensor)).toMatchObject({ active: true, severity: 800 });
    await hold(6, 3);
    expect(await panel.next(sensor)).toMatchObject({ active: false });
    expect(await client.status(`${level}.Level`)).toBe("Good");
    expect(await client.value(`${level}.Level`)).toBe(0);
  });
});

test("an off-normal alarm watches a digital input, after its delay", async () => {
  const door = "Card0.DI.Alarms.02";
  await client.write("Card0.Simulator.DI", 0b100);
  const event = await panel.next(door);
  expect(event).toMatchObject({ type: ID.offNormal, active: true, message: "Door is Open." });
  const opened = (await client.read("Card0.DI.02")).sourceTimestamp!;
  expect(event.time - Number(opened)).toBeGreaterThanOrEqual(199);
  await client.write("Card0.Simulator.DI", 0);
  expect(await panel.next(door)).toMatchObject({ active: false, acked: false, retain: true });
});

describe("an operator", () => {
  test("acknowledges what they saw, and nothing worse that came up since", async () => {
    const alarm = alarmOf(1);
    const high = await trip(1);
    const highHigh = await trip(1, 9);
    expect(await acknowledge(client, high)).toBe("BadEventIdUnknown");
    expect(await acknowledge(client, { ...high, id: Buffer.alloc(0) })).toBe("BadEventIdUnknown");

    // By the NodeId of the type's method, as most clients call it.
    const args = remark(highHigh.id, "Valve shut");
    expect(await callOn(client, highHigh.condition, ID.acknowledge, ...args)).toBe("Good");
    const acked = await panel.next(alarm);
    expect(acked).toMatchObject({ acked: true, retain: true, comment: "Valve shut" });
    expect(acked.user).not.toBe("");
    expect(await twins(alarm, "Unacknowledged", "Comment")).toEqual([false, "Valve shut"]);
    expect(await acknowledge(client, acked)).toBe("BadConditionBranchAlreadyAcked");

    expect(await trip(1, 6)).toMatchObject({ limit: "High", acked: true });
    expect(await trip(1, 0)).toMatchObject({ active: false, acked: true, retain: false });
    expect(await trip(1, 6)).toMatchObject({ acked: false, comment: "" });
    const ids = panel.of(alarm).map(({ id }) => id.toString("hex"));
    expect(new Set(ids).size).toBe(ids.length);
  });

  test("acknowledges and comments through the plain variables too", async () => {
    const alarm = alarmOf(2);
    const { id } = await trip(2);
    const byMethod = await client.call(`${alarm}.Condition.AddComment`, ...remark(id, "Seen"));
    expect(byMethod.status).toBe("Good");
    expect(await panel.next(alarm)).toMatchObject({ comment: "Seen", acked: false });
    expect(await client.write(`${alarm}.Comment`, "x".repeat(1001))).toBe("BadOutOfRange");
    expect(await client.write(`${alarm}.Comment`, "<b>=1+1 °C")).toBe("Good");
    expect(await panel.next(alarm)).toMatchObject({ comment: "<b>=1+1 °C", acked: false });

    expect(await client.write(`${alarm}.Acknowledge`, false)).toBe("Good");
    expect(await client.value(`${alarm}.Unacknowledged`)).toBe(true);
    expect(await client.write(`${alarm}.Acknowledge`, true)).toBe("Good");
    expect(await panel.next(alarm)).toMatchObject({ acked: true });
    expect(await client.write(`${alarm}.Acknowledge`, true)).toBe("Good");
    expect(await twins(alarm, "Unacknowledged", "Acknowledge")).toEqual([false, false]);
  });

  test("shelves until the alarm clears or for a time, by method or variable", async () => {
    const alarm = alarmOf(3);
    const call = async (method: string, ...milliseconds: number[]) => {
      const args = milliseconds.map((value) => ({ dataType: DataType.Double, value }));
      return (await client.call(`${alarm}.Condition.ShelvingState.${method}`, ...args)).status;
    };
    const becomes = async (shelving: string) => {
      const shelved = shelving !== "Unshelved";
      expect(await panel.next(alarm)).toMatchObject({ shelving, shelved });
    };
    await trip(3);
    expect(await call("Unshelve")).toBe("BadConditionNotShelved");
    expect(await call("OneShotShelve")).toBe("Good");
    await becomes("OneShotShelved");
    expect(await client.value(`${alarm}.Shelved`)).toBe(true);
    expect(await call("OneShotShelve")).toBe("BadConditionAlreadyShelved");
    await hold(3, 0);
    await becomes("Unshelved");

    for (const time of [0, -1, NaN, 86_400_001]) {
      expect(await call("TimedShelve", time)).toBe("BadShelvingTimeOutOfRange");
    }
    expect(await call("TimedShelve", 100)).toBe("Good");
    await becomes("TimedShelved");
    await becomes("Unshelved");

    expect(await client.write(`${alarm}.ShelveSeconds`, 3600)).toBe("Good");
    await becomes("TimedShelved");
    const left = await client.value(`${alarm}.Condition.ShelvingState.UnshelveTime`);
    expect(left > 3_400_000 && left <= 3_600_000).toBe(true);
    expect(await trip(3)).toMatchObject({ active: true, shelved: true });
    expect(await client.write(`${alarm}.Shelved`, false)).toBe("Good");
    await becomes("Unshelved");
    expect(await twins(alarm, "Shelved", "ShelveSeconds")).toEqual([false, 0]);
  });

  test("cannot disable an alarm", async () => {
    expect(await callOn(client, `${alarmOf(3)}.Condition`, ID.disable)).toBe("BadNotExecutable");
  });
});

describe("a subscriber", () => {
  test("gets the retained alarms of its notifier from a refresh, and others get none", async () => {
    const original = await trip(10);
    const late = await openPanel(client, { where: ofType("AlarmConditionType") });
    const retained = await late.refresh();
    expect(retained.filter(({ name }) => name === alarmOf(10))).toEqual([original]);
    expect(retained.filter(({ retain }) => !retain)).toEqual([]);

    await client.until("Rig.AI.00.Alarm.Active", ({ value }) => value.value === true);
    const ofRig = await openPanel(client, { notifier: "Rig" });
    expect((await ofRig.refresh()).map(({ name }) => name)).toEqual(["Rig.AI.00.Alarm"]);
    expect(await trip(10, 0)).toMatchObject({ active: false });
    expect(panel.events.filter(({ type }) => type === ID.refreshStart)).toEqual([]);
  });

  test("that asks for a queue of 1 still gets five alarms that trip in one scan", async () => {
    const where = ofType("AlarmConditionType");
    const slow = await openPanel(client, { queueSize: 1, publishingEnabled: false, where });
    expect(slow.item.result!.revisedQueueSize).toBeGreaterThanOrEqual(5);
    await client.write("Card0.AO.Value", 9);
    for (const input of TOGETHER) await panel.next(alarmOf(input));
    await slow.subscription.setPublishingMode(true);
    for (const input of TOGETHER) expect((await slow.next(alarmOf(input))).active).toBe(true);
  });

  test("whose queue overflows is told so, once, where the events are missing", async () => {
    const where = ofType("AlarmConditionType");
    const options = { notifier: "Card0.AI", queueSize: 1, publishingEnabled: false, where };
    const slow = await openPanel(client, options);
    const places = slow.item.result!.revisedQueueSize;
    const comments = Array.from({ length: places + 5 }, (_, at) => `Note ${at}`);
    for (const comment of comments) await client.write(`${alarmOf(7)}.Comment`, comment);
    await slow.subscription.setPublishingMode(true);
    await waitFor("the last comment", () => slow.events.at(-1)?.comment === comments.at(-1));
    const [first, ...rest] = slow.events;
    expect(first.type).toBe(ID.queueOverflow);
    expect(rest.map(({ comment }) => comment)).toEqual(comments.slice(5));
  });
});

describe("a card's own alarms", () => {
  test("report an overrun", async () => {
    await client.write("Spare.Simulator.Overrun", true);
    expect(await panel.next("Spare.Alarms.Overrun")).toMatchObject({
      type: ID.systemOffNormal,
      source: "ns=2;s=Spare",
      active: true,
    });
    expect(await client.value("Card0.Alarms.Overrun.Active")).toBe(false);
  });

  test("report a failure, and its end", async () => {
    await client.write("Spare.Simulator.Unplugged", true);
    expect(await panel.next("Spare.Alarms.Failure")).toMatchObject({ active: true, severity: 900 });
    await client.write("Spare.Simulator.Unplugged", false);
    expect(await panel.next("Spare.Alarms.Failure")).toMatchObject({ active: false, acked: false });
  });
});

test("a healthy server has no alarm of its own, and none for Kafka without it", async () => {
  expect(await twins("Server.Alarms", "Disk.Active", "Certificate.Active")).toEqual([false, false]);
  expect(await client.status("Server.Alarms.Kafka.Active")).toBe("BadNodeIdUnknown");
});
