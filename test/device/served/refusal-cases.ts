import { expect, test } from "@jest/globals";
import type { Cards } from "./cards.js";
import { double, isGap } from "./plant.js";

const STATE = [
  ...["Running", "Clock", "Transfer", "LastInput", "ScanRateHz"].map((n) => `Acquisition.${n}`),
  ...["Armed", "Mode", "ScansAfter", "Input", "Level"].map((name) => `Capture.${name}`),
  ...["DO", "AO", "EDO"].map((name) => `Simulator.${name}.Changes`),
  ...["AI.Gain", "EDO.Mode", "Counter.0.Reload", "Counter.1.Reload", "Counter.2.Running"],
];

const pin = (mode: number) => ({ "Capture.Mode": mode, "Capture.ScansAfter": 50 });
/** Paced, so that the EDO lines keep still. */
const firstBoard = { "Acquisition.LastInput": 15, "Acquisition.Clock": 0, "Acquisition.Scans": 0 };
const armed = { ...pin(0), "Capture.Armed": true };
const level = { "Capture.Mode": 2, "Capture.Input": 1, "Capture.Level": 4 };
const armedLevel = { ...level, "Capture.Armed": true };

/** A path with a value to write, or with the arguments of a call. */
type Request = [path: string, valueOrArguments: unknown];
type Refused = [card: keyof Cards, before: object, ...Request, status: string, reason: RegExp];

// prettier-ignore
const REFUSED: Refused[] = [
  ["dg", pin(1), "Capture.Arm", [], "BadNotSupported", /supportsPostTrigger/],
  ["dg", pin(1), "Capture.Armed", true, "BadNotSupported", /supportsPostTrigger/],
  ["dg", armedLevel, "Capture.Mode", 1, "BadNotSupported", /supportsPostTrigger/],
  ["dg", {}, "AO.Value", -1, "BadOutOfRange", /0 to 10/],
  ["hr", {}, "Acquisition.ScanRateHz", 25_001, "BadOutOfRange", /to 25000 Hz/],
  ["hr", {}, "Acquisition.Transfer", 5, "BadOutOfRange", /4 \(half full interrupt\)/],
  ["hr", {}, "Acquisition.LastInput", 16, "BadOutOfRange", /0 to 15; got 16/],
  ["hr", { "Acquisition.ScanRateHz": 2600 }, "Acquisition.Clock", 1, "BadInvalidState", /at most 2500/],
  ["hr", {}, "AI.ReadInput", [9], "BadInvalidState", /not sampling input 9/],
  ["hr", {}, "Counter.1.Reload", 100, "BadInvalidState", /in use by acquisition/],
  ["hr", {}, "Counter.2.Stop", [], "BadInvalidState", /in use by acquisition/],
  ["hr", armed, "Counter.0.Program", [0, 5, false], "BadInvalidState", /in use by a capture/],
  ["hr", {}, "Counter.0.Program", [3, 1, false], "BadOutOfRange", /cannot be 1/],
  ["hr", {}, "Counter.0.Program", [0, 10_000, true], "BadOutOfRange", /0 to 9999/],
  ["hr", armed, "Acquisition.Clock", 1, "BadInvalidState", /does not work with the software clock/],
  ["hr", armed, "Capture.ScansAfter", 20_000, "BadOutOfRange", /can count at most 65535/],
  ["hr", { ...level, "Capture.Input": 9 }, "Capture.Arm", [], "BadInvalidState", /must be in the scan/],
  ["hr", armedLevel, "Acquisition.LastInput", 0, "BadInvalidState", /must be in the scan/],
  ["hr", armedLevel, "AI.Gain", 4, "BadInvalidState", /within ±2\.5 V/],
  ["hr", { "Acquisition.Transfer": 4 }, "Interrupts.Int1Source", 0, "BadInvalidState", /by INT1/],
  ["hr", { "Interrupts.EdgeEvents": true }, "Interrupts.Int2Source", 0, "BadInvalidState", /INT2/],
  ["hr", {}, "EDO.Word", 3, "BadInvalidState", /only in mode 2/],
  ["hr", {}, "DO.Pulse", [1, double(0)], "BadOutOfRange", /from 1 to 3600000/],
  ["hr", {}, "DO.WriteMasked", [1, 65_536], "BadOutOfRange", /mask must be/],
  ["mux", firstBoard, "EDO.Mode", 2, "BadInvalidState", /addresses the multiplexers/],
];

export function refusalCases(cards: Cards): void {
  test.each(REFUSED)(
    "%s with %j: %s %j is %s",
    async (name, before, path, value, status, reason) => {
      const card = cards[name];
      await card.set({ ...before, "Acquisition.Running": true });
      await card.reaches("AI.00.Sample", "Good");
      const history = await card.historyFromNow("AI.00.Sample");
      const state = await card.values(...STATE);

      const isCall = Array.isArray(value);
      const answer = isCall
        ? (await card.call(path, ...value)).status
        : await card.write(path, value);
      expect(answer).toBe(status);
      await card.logs(new RegExp(`warn .*${card.name}\\.${path}[:(].*${reason.source}`));
      expect(await card.values(...STATE)).toEqual(state);
      const entries = await history();
      expect(entries.filter(isGap)).toEqual([]);
      await card.run("Acquisition.Stop");
    },
  );
}
