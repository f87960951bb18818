// A converter that clips short of a limit cannot tell which side of it the signal is on.
import { afterEach, beforeEach, describe, expect, test } from "@jest/globals";
import { addLevelAlarm } from "../../server/alarms/level-alarm.js";
import { Quality } from "../../server/common/quality.js";
import { now, TICKS_PER_SECOND } from "../../server/common/time.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { AnalogInput } from "../../server/tags/card/analog-input.js";
import { simulatedCard } from "../support/server.js";
import { alarmList } from "./rig.js";

let list: ReturnType<typeof alarmList>["list"];
beforeEach(() => void ({ list } = alarmList()));
afterEach(() => list.owner.release());

/** Returns a function that measures a voltage for some seconds, and gives the alarm's Level. */
function inputWith(changes: object) {
  const [settings] = cardSchema.parse(simulatedCard({ inputs: [{ input: 0, ...changes }] })).inputs;
  const input = new AnalogInput(list.registry.scope("AI"), settings, 16);
  const pointAt = (path: string) => list.registry.points.get(path)!;
  addLevelAlarm(list, pointAt("AI.Value"), settings.alarms!);
  const pacing = { origin: now(), period: TICKS_PER_SECOND };
  let first = 0;
  return (volts: number, gain: number) => {
    const code = Math.max(-32768, Math.min(32767, volts * gain * 3276.8));
    const codes = new Int16Array(3).fill(code);
    const block = { input: 0, bits: 16, gain, codes, pacing, first, stride: 1 } as const;
    first += codes.length;
    input.take(block, input.converterAt(gain));
    const { value, quality } = pointAt("AI.Alarm.Level").reading;
    return [value, quality];
  };
}

const { good, lastUsable } = Quality;
const FALLING = { scale: { volts: [-10, 10], to: [10, -10] } };

describe.each([false, true])("with everySample %s", (everySample) => {
  test.each([
    ["a high limit", { high: 2 }, {}, 9, 1],
    ["a low limit", { low: -2 }, {}, -9, -1],
    ["a high limit on a falling scale", { high: 2 }, FALLING, -9, 1],
  ])("a gain that clips short of %s clears nothing", (_, limits, scale, volts, level) => {
    const measure = inputWith({ ...scale, alarms: { ...limits, everySample } });
    expect(measure(volts, 1)).toEqual([level, good]);
    expect(measure(volts, 16)).toEqual([level, lastUsable]);
    expect(measure(0, 16)).toEqual([0, good]);
    expect(measure(volts, 16)).toEqual([0, lastUsable]);
  });

  test("a limit that is within reach still trips, and the next one is in doubt", () => {
    const measure = inputWith({ alarms: { high: 2, highHigh: 4, everySample } });
    expect(measure(9, 4)).toEqual([1, lastUsable]);
    expect(measure(9, 2)).toEqual([2, good]);
  });

  test("a value clipped high trips no low limit above the range", () => {
    expect(inputWith({ alarms: { low: 1, everySample } })(3, 16)).toEqual([0, lastUsable]);
  });
});
