import { expect, test } from "@jest/globals";
import { ticksFromMs as ms } from "../../server/common/time.js";
import { InputLines } from "../../server/signals/lines.js";

test("an inverted line is true at a low pin, and the first reading is no edge", () => {
  const lines = new InputLines(2, [{ line: 1, invert: true }]);
  const words = [0b00, 0b11, 0b00].map((pins, at) => lines.update(pins, ms(at))[0].word);
  expect(words).toEqual([0b10, 0b01, 0b10]);
  expect(lines.risingEdges).toEqual([1, 1]);
});

test("a bouncing contact gives one edge once it is steady, and delays no other line", () => {
  const lines = new InputLines(2, [{ line: 0, invert: false, debounceMs: 20 }]);
  const readings = { 0: 0b00, 100: 0b01, 105: 0b00, 110: 0b01, 115: 0b11 };
  const changes = Object.entries(readings).flatMap(([at, pins]) => lines.update(pins, ms(+at)));
  expect(changes.slice(1)).toEqual([{ word: 0b10, time: ms(115) }]);
  expect(lines.advance(ms(129))).toEqual([]);
  expect(lines.advance(ms(500))).toEqual([{ word: 0b11, time: ms(130) }]);
  expect(lines.risingEdges).toEqual([1, 1]);
});

test("a level that lasted counts even if it is over by the next reading", () => {
  const lines = new InputLines(1, [{ line: 0, invert: false, debounceMs: 20 }]);
  lines.update(0, ms(0));
  lines.update(1, ms(10));
  expect(lines.update(0, ms(50))).toEqual([{ word: 1, time: ms(30) }]);
  expect(lines.nextDue).toBe(ms(70));
});

test("a card that was away keeps its counts, and its return is no edge", () => {
  const lines = new InputLines(1, []);
  [0, 1, 0].forEach((pins, at) => lines.update(pins, ms(at)));
  lines.reset();
  expect(lines.update(1, ms(9))).toEqual([{ word: 1, time: ms(9) }]);
  expect(lines.risingEdges).toEqual([1]);
});
