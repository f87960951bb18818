// A number that is refused gets the limit that holds at that moment, in words for an operator.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { simulatedCard } from "../support/server.js";
import { startConsole, type Console } from "./rig.js";

const idle = { autoStart: false, lastInput: 3, scanRateHz: 1000 };
const alarms = { lowLow: 1, low: 2, high: 8, highHigh: 9, deadband: 0.5 };
const cards = [
  simulatedCard({ acquisition: idle, inputs: [{ input: 0, alarms }] }),
  simulatedCard({ name: "Fast", acquisition: { ...idle, scanRateHz: 20_000 } }),
  simulatedCard({ name: "Mux", acquisition: idle, multiplexers: { boards: 2 } }),
  simulatedCard({
    name: "Level",
    gain: 4,
    acquisition: idle,
    capture: { mode: "level", input: 1, level: 2, armed: true },
  }),
  simulatedCard({ name: "Pin", acquisition: idle, capture: { armed: true } }),
];
let web: Console;
beforeAll(async () => void (web = await startConsole({ cards })));
afterAll(() => web.stop());

async function refusalOf(path: string, value: number): Promise<string> {
  return (await web.request("/api/write", { body: { path, value } })).json.error;
}

// The converter makes 100,000 conversions a second, and the software clock 10,000.
// prettier-ignore
test.each([
  ["Card0.Acquisition.LastInput", 300, "The last input must be from 0 to 15; got 300. The card has 16 inputs."],
  ["Card0.Acquisition.LastInput", -1, "The last input must be from 0 to 15; got -1."],
  ["Fast.Acquisition.LastInput", 300, "must be from 0 to 4; got 300. More inputs need a scan rate below the present 20000 Hz."],
  ["Mux.Acquisition.LastInput", 300, "must be from 0 to 15; got 300. Inputs above 15 need the software clock."],
  ["Mux.Acquisition.LastInput", 20, "Inputs above 15 need the software clock."],
  ["Card0.Acquisition.LastInput", 2.5, "must be a whole number; got 2.5."],
  ["Card0.Acquisition.ScanRateHz", 0, "The scan rate must be from 0.001 to 25000 Hz; got 0."],
  ["Card0.Acquisition.ScanRateHz", 200_000, "The scan rate must be from 0.001 to 25000 Hz; got 200000."],
  ["Fast.Acquisition.Clock", 1, "With 4 inputs on the software clock, the scan rate is at most 2500 Hz."],
  ["Card0.Capture.Input", 300, "The trigger's input must be from 0 to 15; got 300."],
  ["Level.Capture.Input", 300, "The trigger's input must be from 0 to 3; got 300."],
  ["Card0.Capture.Level", 11, "The trigger level must be from -10 to 10 V; got 11."],
  ["Level.Capture.Level", 11, "The trigger level must be within ±2.5 V, the range at gain 4; got 11."],
  ["Level.AI.Gain", 8, "The trigger level of 2 V must be within ±1.25 V, the range at gain 8."],
  // 1,000,000 samples of 4 inputs, less the 900 scans after or the 100 before.
  ["Level.Capture.ScansBefore", 2_000_000, "must be from 0 to 249100; got 2000000."],
  ["Level.Capture.ScansAfter", 0, "must be from 1 to 249900; got 0."],
  // 65,536 conversions of 4 inputs, less the scan in which the pin falls.
  ["Pin.Capture.ScansAfter", 2_000_000, "must be from 1 to 16383; got 2000000."],
  ["Card0.AI.00.Alarm.HighLimit", 20, "The high limit must be above 2.5 V (the low limit plus the deadband) and below 9 V (the high high limit); got 20."],
  ["Card0.AI.00.Alarm.LowLowLimit", 3, "The low low limit must be below 2 V (the low limit); got 3."],
])("%s = %d", async (path, value, refusal) => {
  expect(await refusalOf(path, value)).toContain(refusal);
});

test("no number's refusal has a key of the settings or a validator's words", async () => {
  const { points } = web.core.registry;
  const paths = [...points.keys()].filter((path) => {
    const { type, options, card } = points.get(path);
    // These take any whole number, or any below or above their neighbour.
    const isOpen = /(Heartbeat|LowLowLimit|HighHighLimit|RampRate|\.Scans)$/.test(path);
    return card === "Card0" && options.write && /Int32|Double/.test(type) && !isOpen;
  });
  expect(paths.length).toBeGreaterThan(40);
  for (const path of paths) {
    for (const value of [-1e9, 2e9]) {
      const refusal = await refusalOf(path, value);
      expect([path, refusal]).toEqual([path, expect.stringContaining(`got ${value}`)]);
      expect(refusal).not.toMatch(/\b[a-z]+[A-Z]\w*|expected|Too (big|small)|[<>]=/);
    }
  }
});
