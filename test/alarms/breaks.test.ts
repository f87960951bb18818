// Every kind of delay against breaks and steps of the date. An input's real points are fed with
// blocks of 100 samples a second, on Jest's clock.
import { afterEach, beforeEach, describe, expect, jest, test } from "@jest/globals";
import { addLevelAlarm } from "../../server/alarms/level-alarm.js";
import { addOffNormalAlarm } from "../../server/alarms/line-alarm.js";
import { addSensorAlarm } from "../../server/alarms/sensor-alarm.js";
import { Quality } from "../../server/common/quality.js";
import { now, ticksFromMs } from "../../server/common/time.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { ReadingState, State } from "../../server/device/state.js";
import { AnalogInput } from "../../server/tags/card/analog-input.js";
import { addDigitalInputPoints } from "../../server/tags/card/digital-inputs.js";
import { simulatedCard } from "../support/server.js";
import { alarmList } from "./rig.js";

const STEP_MS = 100;
const HOUR_MS = 3_600_000;
/** Volts across a shunt of 250 ohms, which read as mA. */
const [BROKEN, NORMAL, HIGH] = [0, 2, 4];
const LOOP = { unit: "mA", scale: { shuntOhms: 250, milliamps: [4, 20], to: [4, 20] } };

let list: ReturnType<typeof alarmList>["list"];
beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ["nextTick"] });
  ({ list } = alarmList());
});
afterEach(() => {
  const closed = list.owner.release();
  jest.useRealTimers();
  return closed;
});

const stepClock = (ms: number) => jest.setSystemTime(Date.now() + ms);
const pointAt = (path: string) => list.registry.points.get(path)!;
const isActive = (path: string) => list.entries.get(path)!.alarm.state.level !== 0;

interface Source {
  /** Reports this for one step. */
  feed(isFaulty: boolean): Promise<void>;
  lose(): void;
  /** Whether the delay has run out. */
  hasActed(): boolean;
}

function analog(alarms: object, path: string, fault: number, samplesPerValue = 10) {
  const inputs = [{ input: 0, ...LOOP, alarms: { high: 12, ...alarms } }];
  const [settings] = cardSchema.parse(simulatedCard({ inputs })).inputs;
  const input = new AnalogInput(list.registry.scope("AI"), settings, 16);
  input.beginRun(samplesPerValue);
  addLevelAlarm(list, pointAt("AI.Value"), settings.alarms!);
  addSensorAlarm(list, pointAt("AI.Value"), settings.alarms!);
  async function feedVolts(volts: number) {
    await jest.advanceTimersByTimeAsync(STEP_MS);
    const pacing = { origin: now() - ticksFromMs(STEP_MS), period: 100_000 };
    const codes = new Int16Array(10).fill(volts * 3276.8);
    const block = { input: 0, bits: 16, gain: 1, codes, pacing, first: 0, stride: 1 } as const;
    input.take(block, input.converterAt(1));
  }
  return {
    feedVolts,
    feed: (isFaulty: boolean) => feedVolts(isFaulty ? fault : NORMAL),
    lose: () => input.setBad(Quality.dataLost, now()),
    hasActed: () => isActive(path),
  };
}

function digital(line: object, refresh = () => Promise.resolve()) {
  const digitalInputs = { lines: [{ line: 0, ...line }] };
  const settings = cardSchema.parse(simulatedCard({ digitalInputs }));
  const di = new ReadingState<number>();
  const isBacklogged = new State(false);
  const card = { settings, isBacklogged, digitalInputs: { di, edi: new ReadingState(), refresh } };
  addDigitalInputPoints(list.registry.scope(""), card as never);
  const { alarm } = settings.digitalInputs.lines[0];
  addOffNormalAlarm(list, pointAt("DI.00"), "Door", alarm!);
  di.show(0, now());
  return {
    di,
    isBacklogged,
    async feed(isFaulty: boolean) {
      di.show(Number(isFaulty), now());
      await jest.advanceTimersByTimeAsync(STEP_MS);
    },
    lose: () => di.showBad(Quality.deviceFailure, now()),
    hasActed: () => isActive("Door"),
  };
}

/** Trips the alarm. The "fault" is then a normal value, and the wait is for the clearing. */
async function clearing(source: Source): Promise<Source> {
  await source.feed(true);
  return { ...source, feed: (is) => source.feed(!is), hasActed: () => !source.hasActed() };
}

async function feedFor(source: Source, ms: number): Promise<void> {
  for (let fed = 0; fed < ms; fed += STEP_MS) await source.feed(true);
}

async function breakFor(source: Source, ms: number): Promise<void> {
  source.lose();
  await jest.advanceTimersByTimeAsync(ms);
}

/** It acts within a step either side of `ms`. */
async function expectToActAfter(source: Source, ms: number): Promise<void> {
  await feedFor(source, ms - STEP_MS);
  expect(source.hasActed()).toBe(false);
  await feedFor(source, 2 * STEP_MS);
  expect(source.hasActed()).toBe(true);
}

const delayMs = 1000;
describe.each<[string, () => Source | Promise<Source>]>([
  ["a limit's delay", () => analog({ delayMs }, "AI.Alarm", HIGH)],
  ["a delay on every sample", () => analog({ delayMs, everySample: true }, "AI.Alarm", HIGH)],
  ["a sensor's delay", () => analog({ delayMs }, "AI.SensorAlarm", BROKEN)],
  ["a line's delay", () => digital({ alarm: { delayMs } })],
  ["the clearing on every sample", () => clearing(analog({ everySample: true }, "AI.Alarm", HIGH))],
  ["a sensor's clearing", () => clearing(analog({}, "AI.SensorAlarm", BROKEN))],
])("%s of a second", (_, make) => {
  test("runs on through repeated short breaks", async () => {
    const source = await make();
    for (let round = 0; round < 3; round++) {
      await feedFor(source, 100);
      await breakFor(source, 100);
    }
    await expectToActAfter(source, 400);
  });

  test("that runs out in a break of 10 s acts at the next value", async () => {
    const source = await make();
    await feedFor(source, 300);
    await breakFor(source, 10_000);
    expect(source.hasActed()).toBe(false);
    await source.feed(true);
    expect(source.hasActed()).toBe(true);
  });

  test("pauses for a longer break", async () => {
    const source = await make();
    await feedFor(source, 600);
    await breakFor(source, 10_100);
    await expectToActAfter(source, 400);
  });

  test("starts anew if the value after a break is back", async () => {
    const source = await make();
    await feedFor(source, 600);
    await breakFor(source, 2000);
    await source.feed(false);
    await expectToActAfter(source, 1000);
  });

  test.each([HOUR_MS, -HOUR_MS, 300, -300])("ignores clock steps of %d ms", async (ms) => {
    const source = await make();
    await feedFor(source, 300);
    stepClock(ms);
    await feedFor(source, 200);
    await breakFor(source, 100);
    stepClock(ms);
    await expectToActAfter(source, 400);
  });
});

test.each([HOUR_MS, -HOUR_MS])(
  "a step of %d ms within the live interval that begins a delay does not move it",
  async (ms) => {
    const source = analog({ delayMs }, "AI.Alarm", HIGH, 20);
    await source.feed(true);
    stepClock(ms);
    // The value of 1,000 ms is whole at 1,200 ms.
    await expectToActAfter(source, 1000);
  },
);

test.each([false, true])(
  "a loose wire restarts no delay (everySample: %s)",
  async (everySample) => {
    const source = analog({ delayMs, everySample }, "AI.Alarm", HIGH);
    for (const volts of [HIGH, BROKEN, HIGH, BROKEN]) await source.feedVolts(volts);
    await expectToActAfter(source, 600);
  },
);

test("a written limit restarts no delay", async () => {
  const source = analog({ delayMs }, "AI.Alarm", HIGH);
  await feedFor(source, 600);
  await pointAt("AI.Alarm.HighLimit").options.write!.apply(13, undefined as never);
  await expectToActAfter(source, 400);
});

test.each([HOUR_MS, -HOUR_MS])("debounce ignores a clock step of %d ms", async (ms) => {
  const source = digital({ debounceMs: 1000, alarm: {} });
  await feedFor(source, 300);
  stepClock(ms);
  source.di.show(0b11, now());
  await expectToActAfter(source, 700);
  expect(now() - pointAt("DI.00").reading.time).toBe(ticksFromMs(100));
});

test.each([
  ["a line's delay", { alarm: { delayMs } }],
  ["debounce", { debounceMs: delayMs, alarm: {} }],
])("%s waits for the changes that a backlog holds up", async (_, line) => {
  let endBacklog = () => {};
  const backlog = new Promise<void>((resolve) => (endBacklog = resolve));
  const source = digital(line, () => backlog);
  const closed = now() + ticksFromMs(500);
  await feedFor(source, 3000);
  source.di.show(0, closed);
  endBacklog();
  await jest.advanceTimersByTimeAsync(3000);
  expect(list.entries.get("Door")!.alarm.state).toMatchObject({ level: 0, acknowledged: true });
});

test.each([HOUR_MS, -HOUR_MS])("chatter is counted across a clock step of %d ms", async (ms) => {
  const source = digital({ alarm: {} });
  for (let trip = 1; trip <= 10; trip++) {
    if (trip === 5) stepClock(ms);
    await source.feed(false);
    await source.feed(true);
    expect(list.entries.get("Door")!.alarm.state.message.includes("chattering")).toBe(trip === 10);
  }
});

test.each([HOUR_MS, -HOUR_MS])("a backlog after a step of %d ms moves no delay", async (ms) => {
  const source = digital({ alarm: { delayMs } });
  await feedFor(source, 600);
  stepClock(ms);
  source.isBacklogged.set(true);
  await expectToActAfter(source, 400);
});

test("a line is Uncertain during a backlog, which restarts no delay", async () => {
  const source = digital({ alarm: { delayMs } });
  await feedFor(source, 300);
  source.isBacklogged.set(true);
  for (const path of ["DI.00", "DI.Word"]) {
    expect(pointAt(path).reading.quality).toBe(Quality.lastUsable);
  }
  await feedFor(source, 300);
  source.isBacklogged.set(false);
  expect(pointAt("DI.00").reading).toMatchObject({ value: true, quality: Quality.good });
  await expectToActAfter(source, 400);
});
