// What only a meter that outlives the server, or works while it hangs, can show.
import { expect, test } from "@jest/globals";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";
import { openRig } from "./rig.js";

const remembered = { initial: "last", safe: "hold" };
const HELD = {
  analogOutput: remembered,
  digitalOutputs: { ...remembered, lines: [{ line: 3, invert: true }] },
  extendedOutputs: remembered,
};

function folderRemembering(text: string) {
  const dataDir = scratchFolder();
  const file = path.join(dataDir, "outputs/Card0.json");
  mkdirSync(path.dirname(file));
  writeFileSync(file, text);
  return { dataDir, file };
}

test("with `safe: hold` and `initial: last`, a restart moves no pin, however briefly", async () => {
  const first = await openRig(HELD);
  const { outputs } = first.card;
  await outputs.setExtendedMode("output");
  await Promise.all([
    outputs.writeVolts(5),
    outputs.writeDigital(0xbeef),
    outputs.writeExtended(9),
  ]);
  const before = first.simulator.meter();
  expect(before).toMatchObject({ analogVolts: 5, digital: 0xbeef, extended: 9 });

  await first.close();
  await openRig(HELD, { dataDir: first.dataDir, simulator: first.simulator });
  expect(first.simulator.meter()).toEqual(before);
});

test("the D/A goes to the nearest code, whichever side that is on", async () => {
  const { card, simulator } = await openRig();
  const step = 20 / 4096;
  for (const [steps, nearest] of [
    [0.4, 0],
    [0.6, 1],
    [-0.4, 0],
    [-0.6, -1],
  ]) {
    await card.outputs.writeVolts(steps * step);
    expect(simulator.meter().analogVolts).toBeCloseTo(nearest * step, 6);
  }
});

test("an inverted line's pin is high when its initial or safe value is off", async () => {
  const lines = [{ line: 3, invert: true }];
  const rig = await openRig({ digitalOutputs: { initial: 0b0001, safe: 0, lines } });
  expect(rig.simulator.meter().digital).toBe(0b1001);
  await rig.close();
  expect(rig.simulator.meter().digital).toBe(0b1000);
});

test("a pulse does not outlast the server, even where outputs are held", async () => {
  const rig = await openRig(HELD);
  await rig.card.outputs.writeDigital(0b0001);
  await rig.card.outputs.pulseDigital(0b0010, 0b0010, 60_000);
  expect(rig.simulator.meter().digital).toBe(0b0011);
  await rig.close();
  expect(rig.simulator.meter().digital).toBe(0b0001);
  await openRig(HELD, { dataDir: rig.dataDir, simulator: rig.simulator });
  expect(rig.simulator.meter().digital).toBe(0b0001);
});

test("a card that returns after the heartbeat has stopped gets its safe values", async () => {
  const rig = await openRig({ digitalOutputs: { initial: "last", safe: 6 } });
  await rig.card.outputs.writeDigital(1);
  // Simulated time stands still, so the card's own thread does not trip it.
  await rig.card.watchdog.setTimeout(100);
  const lastBeat = performance.now();
  await rig.unplug();
  await waitFor("the time to run out", () => performance.now() > lastBeat + 100);
  await rig.plugIn();
  expect([rig.simulator.meter().digital, rig.card.watchdog.state.value.tripped]).toEqual([6, true]);
});

test("damaged remembered outputs give way to the safe values", async () => {
  const { dataDir } = folderRemembering('{"version":1,"digi');
  const rig = await openRig({ digitalOutputs: { initial: "last", safe: 6 } }, { dataDir });
  expect(rig.simulator.meter().digital).toBe(6);
});

test("outputs remembered by a newer release are refused, untouched", async () => {
  const { dataDir, file } = folderRemembering('{"version":2}');
  await expect(openRig(HELD, { dataDir })).rejects.toThrow(/newer release/);
  expect(readFileSync(file, "utf8")).toBe('{"version":2}');
});
