// When a condition trips, on Jest's clock.
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { Owner } from "../../server/common/owner.js";
import { steadyNow } from "../../server/common/time.js";
import { ConditionJudge } from "../../server/interlocks/judge.js";
import { memoryLog } from "../support/log.js";

const UNCERTAIN = 0x40930000;
const RESULTS = {
  true: { value: 1, quality: 0 },
  false: { value: 0, quality: 0 },
  bad: { value: NaN, quality: 0x808c0000 },
  uncertainTrue: { value: 1, quality: UNCERTAIN },
  uncertainFalse: { value: 0, quality: UNCERTAIN },
};
type Step = [result: keyof typeof RESULTS, lastsMs: number];

const tickAt = (steadyTime: number) => ({ kind: "tick", steadyTime }) as const;

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

function judgeWith(delayMs: number, badForMs: number, catchUp = async () => {}) {
  const start = performance.now();
  const trips: string[] = [];
  const trip = (verdict: string) => void trips.push(`${verdict} at ${performance.now() - start}`);
  const listener = { trip, clear: jest.fn(), catchUp };
  const judge = new ConditionJudge(
    { delayMs, badForMs, lagMs: 0 },
    listener,
    new Owner(memoryLog()),
  );
  return { judge, trips, listener };
}

// prettier-ignore
test.each<[string, Step[], string | undefined]>([
  ["true for its delay", [["false", 50], ["true", 900]], "true at 350"],
  ["true for less, again and again", [["true", 299], ["false", 1], ["true", 299], ["false", 5000]], undefined],
  ["Uncertain and true", [["uncertainTrue", 900]], "true at 300"],
  ["Bad", [["false", 50], ["bad", 5000]], "unknown at 1050"],
  ["Uncertain and false, then Bad", [["false", 0], ["uncertainFalse", 600], ["bad", 600]], "unknown at 1000"],
  ["Bad for less, again and again", [["false", 0], ["bad", 999], ["false", 1], ["bad", 999], ["false", 9]], undefined],
  ["true and Bad in turns", [["true", 200], ["bad", 200], ["true", 200]], "true at 400"],
  ["never judged", [["bad", 5000]], "unknown at 2000"],
])("a condition that is %s", async (_, steps, firstTrip) => {
  const { judge, trips } = judgeWith(300, 1000);
  judge.allowForFirstVerdict(2000);
  for (const [result, lastsMs] of steps) {
    judge.take(RESULTS[result], tickAt(steadyNow()), false);
    await jest.advanceTimersByTimeAsync(lastsMs);
  }
  expect(trips[0]).toBe(firstTrip);
});

// A block ends with a true result. The next, 900 ms later, tells how long that lasted.
test.each([
  ["was over in time", 200, undefined],
  ["outlasted the delay", 400, "true at 900"],
  ["is never told", undefined, "true at 1300"],
])("samples that come in blocks: a condition that %s", async (_, falseAfterMs, firstTrip) => {
  const { judge, trips } = judgeWith(300, 5000);
  judge.timing = { ...judge.timing, lagMs: 1000 };
  const start = steadyNow();
  judge.take(RESULTS.true, tickAt(start), false);
  await jest.advanceTimersByTimeAsync(900);
  if (falseAfterMs) judge.take(RESULTS.false, tickAt(start + falseAfterMs * 1e4), false);
  await jest.advanceTimersByTimeAsync(1000);
  expect(trips[0]).toBe(firstTrip);
});

test("with no delay it trips in the same turn", () => {
  const { judge, trips } = judgeWith(0, 1000);
  judge.take(RESULTS.true, tickAt(steadyNow()), false);
  expect(trips).toEqual(["true at 0"]);
});

test("a stall of the server is no trip, if the results that waited say so", async () => {
  const takeWhatWaited = async () => {
    judge.take(RESULTS.false, tickAt(steadyNow() - 1e7), true);
    expect(listener.clear).not.toHaveBeenCalled();
    judge.take(RESULTS.false, tickAt(steadyNow()), false);
  };
  const { judge, trips, listener } = judgeWith(0, 100, takeWhatWaited);
  judge.allowForFirstVerdict(1100);
  await jest.advanceTimersByTimeAsync(5000);
  expect([trips, judge.verdict]).toEqual([[], "false"]);
});

test("a delay that ran out during a stall trips", () => {
  const past = judgeWith(300, 1000);
  past.judge.take(RESULTS.true, tickAt(steadyNow() - 2e7), true);
  past.judge.take(RESULTS.false, tickAt(steadyNow() - 1.5e7), true);
  expect(past.trips).toEqual(["true at 0"]);
});

test("results that stay late for badForMs trip it, but not while the server starts", async () => {
  const { judge, trips } = judgeWith(0, 1000);
  async function takeLateResults(): Promise<void> {
    for (let interval = 0; interval < 30; interval++) {
      judge.take(RESULTS.false, tickAt(steadyNow() - 2e7), true);
      await jest.advanceTimersByTimeAsync(100);
    }
  }
  judge.excuseLateness(true);
  judge.allowForFirstVerdict(1100);
  await takeLateResults();
  judge.excuseLateness(false);
  await takeLateResults();
  expect(trips[0]).toBe("unknown at 4000");
});

test("once stopped, nothing trips it", async () => {
  const { judge, trips } = judgeWith(0, 100);
  judge.take(RESULTS.false, tickAt(steadyNow()), false);
  judge.take(RESULTS.bad, tickAt(steadyNow()), false);
  judge.stop();
  judge.take(RESULTS.true, tickAt(steadyNow()), false);
  await jest.advanceTimersByTimeAsync(5000);
  expect(trips).toEqual([]);
});
