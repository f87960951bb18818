import { expect, test } from "@jest/globals";
import { LevelJudge } from "../../server/alarms/level.js";
import { TICKS_PER_MS } from "../../server/common/time.js";

/** The levels after values that come 10 ms apart. Null is a break in them. */
function levelsOf(rules: object, values: (number | null)[]) {
  const limits = { low: 0, high: 10, highHigh: 20 };
  const judge = new LevelJudge(limits, { deadband: 0, delayMs: 0, holdMs: 0, ...rules });
  return values.map((value, at) => {
    if (value !== null) return judge.judge(value, at * 10 * TICKS_PER_MS);
    judge.interrupt(at * 10 * TICKS_PER_MS);
    return null;
  });
}

test.each([
  ["a value at its limit is normal", {}, [10, 0, 10.1, 10], [0, 0, 1, 0]],
  ["a jump may skip levels", { deadband: 2 }, [25, -1, 1, 2], [2, -1, -1, 0]],
  ["a short excursion trips nothing", { delayMs: 20 }, [11, 11, 9, 11, 11, 11], [0, 0, 0, 0, 0, 1]],
  ["each limit has its own delay", { delayMs: 20 }, [11, 21, 21, 21], [0, 0, 1, 2]],
  ["a break restarts no delay", { delayMs: 20 }, [11, null, 11], [0, null, 1]],
  ["a hold outlasts a spike", { holdMs: 20 }, [11, 5, 5, 5], [1, 1, 1, 0]],
  ["a break clears nothing", {}, [11, null, 11], [1, null, 1]],
])("%s", (_name, rules, values, expected) => {
  expect(levelsOf(rules, values)).toEqual(expected);
});
