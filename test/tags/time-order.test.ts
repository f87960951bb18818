// Settings change as fast as the card takes them, in real time, while every point is watched.
import { afterEach, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { setTimeout as sleep } from "node:timers/promises";
import { addCardAlarms } from "../../server/alarms/card-alarms.js";
import { Refusal } from "../../server/common/errors.js";
import { Quality } from "../../server/common/quality.js";
import { sampleTime } from "../../server/common/samples.js";
import { now, ticksFromMs, type Ticks } from "../../server/common/time.js";
import { Topic } from "../../server/common/topic.js";
import { SignalAlarms } from "../../server/alarms/signal-alarms.js";
import { addCardPoints } from "../../server/tags/card/card-points.js";
import { Point } from "../../server/tags/point.js";
import { alarmList } from "../alarms/rig.js";
import { openRig } from "../device/rig.js";
import { walks, WALK_SIGNALS, WALK_START, type Step } from "../device/walk.js";

const engineer = { name: "test", role: "engineer", origin: "test" } as const;

afterEach(() => void jest.useRealTimers());

async function stepsBackIn(steps: Step[], acquisition: object): Promise<string[]> {
  const { list } = alarmList();
  const { registry } = list;
  const inputs = [{ input: 1, alarms: { high: 0 } }];
  const rig = await openRig(
    { acquisition, inputs, simulator: { signals: WALK_SIGNALS } },
    {
      realTime: true,
      prepare(card) {
        addCardPoints(registry.scope("Card0"), card, {
          recordCapture: () => 1,
          lastCaptureOf() {},
        } as never);
        new SignalAlarms(list).apply([card.settings]);
        addCardAlarms(list, card, new Topic());
      },
    },
  );
  const faults: string[] = [];
  for (const point of registry.points.values()) {
    let last = { time: point.reading.time, quality: point.reading.quality };
    const note = (time: Ticks, quality: number) => {
      const qualities = `${last.quality.toString(16)} to ${quality.toString(16)}`;
      if (time < last.time) faults.push(`${point.path}: ${last.time - time} back, ${qualities}`);
      last = { time, quality };
    };
    point.changes.subscribe(({ time, quality }) => note(time, quality));
    point.runs.subscribe(({ block }) => {
      for (const index of [0, block.codes.length - 1]) note(sampleTime(block, index), 0);
    });
  }
  async function write(path: string, value: number | boolean): Promise<void> {
    try {
      await registry.points.get(`Card0.${path}`)!.options.write!.apply(value, engineer);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  for (const [path, value] of Object.entries(WALK_START)) await write(path, value);
  for (const { action, thenMs } of steps) {
    if (action === "replug") await rig.unplug().then(() => rig.plugIn());
    else if (action !== "stall") await write(...action);
    if (thenMs > 0) await sleep(thenMs);
  }
  await rig.close();
  await list.owner.release();
  return faults;
}

test.each([
  { lastInput: 3, scanRateHz: 1000 },
  { lastInput: 15, scanRateHz: 12 },
  { lastInput: 2, scanRateHz: 100, clock: "external", externalTimeoutMs: 10, liveIntervalMs: 10 },
])("no point's time steps back, from %j", async (acquisition) => {
  const all = fc.sample(walks(false, 30), { numRuns: 3, seed: jest.getSeed() });
  for (const steps of all) expect(await stepsBackIn(steps, acquisition)).toEqual([]);
});

test.each([-3_600_000, -300])("a state follows a clock that steps by %d ms, and no other", (ms) => {
  jest.useFakeTimers();
  const point = new Point("Door", "Boolean", { initial: false });
  const start = now();
  point.setBad(Quality.deviceFailure, start - 5n);
  point.setBad(Quality.outOfService, start - 5n);
  expect(point.reading.time).toBe(start + 1n);
  jest.setSystemTime(Date.now() + ms);
  point.set(true);
  expect(point.reading.time).toBe(start + ticksFromMs(ms));
});
