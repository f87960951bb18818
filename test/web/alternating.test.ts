import { expect, test } from "@jest/globals";
import { Owner } from "../../server/common/owner.js";
import { ticksFromMs } from "../../server/common/time.js";
import { Registry } from "../../server/tags/registry.js";
import { AcDetector, watchAlternating } from "../../server/web/alternating.js";
import { memoryLog } from "../support/log.js";

const SPAN = 100;
type Signal = (seconds: number) => number;
const sine =
  (amplitude: number, hertz: number, offset = 0): Signal =>
  (seconds) =>
    offset + amplitude * Math.sin(2 * Math.PI * hertz * seconds);

/** The states in turn, over 20 s in live intervals of 100 ms and 200 samples. */
function statesOf(signal: Signal): boolean[] {
  const detector = new AcDetector();
  const states = [false];
  for (let timeMs = 0; timeMs < 20_000; timeMs += 100) {
    const samples = Array.from({ length: 200 }, (_, at) => signal((timeMs + at / 2) / 1000));
    const meanOf = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
    const [min, max] = [Math.min(...samples), Math.max(...samples)];
    const rms = Math.sqrt(meanOf(samples.map((value) => value ** 2)));
    detector.take({ timeMs, mean: meanOf(samples), min, max, rms }, SPAN);
    if (detector.isAlternating !== states.at(-1)) states.push(detector.isAlternating);
  }
  return states;
}

const until =
  (end: number, first: Signal, then: Signal): Signal =>
  (seconds) =>
    (seconds < end ? first : then)(seconds);

test.each<[string, Signal, boolean[]]>([
  ["a motor's current", sine(16, 50), [false, true]],
  ["a tone that fits no interval, with an offset", sine(16, 47.3, 1), [false, true]],
  ["a motor that stops", until(9, sine(16, 50), sine(0.01, 50)), [false, true, false]],
  ["a sensor that fails", until(9, sine(16, 50), () => NaN), [false, true, false]],
  ["a little hum on 0", sine(0.05, 50), [false]],
  ["a level whose ripple touches 0", sine(5.5, 50, 5), [false]],
  ["a slow sine, which passes 0", sine(40, 0.25, 0.3), [false]],
  [
    "a size that wavers about the threshold",
    (t) => sine(sine(0.04, 0.2, 0.14)(t), 50)(t),
    [false, true],
  ],
  [
    "an offset that wavers about the threshold",
    (t) => sine(10, 50, sine(1.5, 0.2, 4)(t))(t),
    [false, true],
  ],
])("%s", (_, signal, states) => {
  expect(statesOf(signal)).toEqual(states);
});

test("an input is judged by its present range and unit", () => {
  const log = memoryLog();
  const registry = new Registry(log);
  const input = registry.scope("Card0").from({ card: "Card0" }).scope("AI.01").from({ input: 1 });
  const figures = Object.entries({ Value: 0, Min: -1.4, Max: 1.4, Rms: 1 }).map(
    ([name, figure]) => [input.point(name, "Double"), figure] as const,
  );
  const alternating = watchAlternating(registry, new Owner(log));
  let timeMs = Date.now();
  const isAcWith = (unit: string, limit: number) => {
    figures[0][0].describe({ unit, instrumentRange: [-limit, limit] });
    for (const end = timeMs + 2000; timeMs < end; timeMs += 100) {
      const time = ticksFromMs(timeMs);
      for (const [point, value] of figures) point.publish({ value, quality: 0, time });
    }
    return alternating().length === 1;
  };
  expect(isAcWith("V", 10)).toBe(true);
  expect(isAcWith("V", 10_000)).toBe(false);
  expect(isAcWith("A", 10)).toBe(true);
  expect(isAcWith("°C", 10)).toBe(false);
});
