import { expect, test } from "@jest/globals";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";
import { HUNDREDFOLD, listOf, openPlant } from "./rig.js";

const [GOOD, SUB_NORMAL] = [0, 0x40950000];
const card = {
  simulator: { signals: { 0: { kind: "dc", volts: 5 }, 1: { kind: "dc", volts: 5 } } },
};
const changes = { card, calculated: listOf({ Used: "total(A)" }) };
/** What 5 V add in one live interval. */
const INTERVAL = 0.2;

test("a total is the integral, and a reset loses none of it", async () => {
  const plant = await openPlant(changes);
  await plant.step(1030);
  const before = plant.value("Used");
  await plant.write("Used.Reset", false);
  expect(plant.value("Used")).toBe(before);
  await plant.write("Used.Reset", true);
  expect([plant.value("Used"), plant.quality("Used")]).toEqual([0, GOOD]);
  await plant.step(1000);
  expect(before + plant.value("Used")).toBeCloseTo(10, 1);
  expect([plant.quality("Used"), plant.value("Used.MissedSeconds")]).toEqual([GOOD, 0]);
});

test("a total that has missed time says how much, and is Uncertain until it is reset", async () => {
  const plant = await openPlant(changes);
  await plant.step(1000);
  await plant.write("Card0.Acquisition.Running", false);
  expect([plant.value("Used"), plant.quality("Used")]).toEqual([expect.closeTo(5, 1), SUB_NORMAL]);
  await plant.step(3000);
  await plant.write("Card0.Acquisition.Running", true);
  await plant.step(1030);
  expect([plant.value("Used"), plant.quality("Used")]).toEqual([expect.closeTo(10, 1), SUB_NORMAL]);
  expect(plant.value("Used.MissedSeconds")).toBeCloseTo(3, 1);
  await plant.write("Used.Reset", true);
  await plant.step(100);
  expect([plant.quality("Used"), plant.value("Used.MissedSeconds")]).toEqual([GOOD, 0]);
});

test("a total that has counted a clipped value is Uncertain", async () => {
  const plant = await openPlant(changes);
  plant.simulator.hold(0, 11);
  await plant.step(100);
  plant.simulator.hold(0, NaN);
  await plant.step(200);
  expect(plant.quality("Used")).toBe(SUB_NORMAL);
});

test("a total goes on after a restart, as Uncertain", async () => {
  const first = await openPlant(changes);
  await first.step(1000);
  await first.close();
  const second = await openPlant(changes, first.dataDir);
  expect([second.value("Used"), second.quality("Used")]).toEqual([
    expect.closeTo(5, 1),
    SUB_NORMAL,
  ]);
});

test("a reset is on the disk when it is answered", async () => {
  const plant = await openPlant(changes);
  await plant.step(1000);
  await plant.write("Used.Reset", true);
  const { version, totals } = JSON.parse(readFileSync(`${plant.dataDir}/totals.json`, "utf8"));
  expect([version, totals]).toEqual([1, [["used", [expect.objectContaining({ sum: 0 })]]]]);
});

test("a total whose file is damaged does not start from a Good 0, and a newer file is refused", async () => {
  const file = path.join(scratchFolder(), "totals.json");
  writeFileSync(file, "{");
  const plant = await openPlant(changes, path.dirname(file));
  await plant.step(100);
  expect(plant.quality("Used")).toBe(SUB_NORMAL);
  await plant.close();
  writeFileSync(file, '{"version":2}');
  await expect(openPlant(changes, path.dirname(file))).rejects.toThrow(/newer release/);
  expect(readFileSync(file, "utf8")).toBe('{"version":2}');
});

test.each([
  ["another factor outside it", "total(A) / 2", [{ input: 0, tag: "A" }], 2.5, GOOD],
  ["its tag on another input", "total(A)", [{ input: 1, tag: "A" }], 5, GOOD],
  ["another integrand", "total(A * 2)", [{ input: 0, tag: "A" }], 5, SUB_NORMAL],
  [
    "another unit",
    "total(A)",
    [{ input: 0, tag: "A", unit: "l/h", scale: HUNDREDFOLD }],
    5,
    SUB_NORMAL,
  ],
])("a total outlasts a reload with %s", async (_, formula, inputs, value, quality) => {
  const plant = await openPlant(changes);
  await plant.step(1030);
  await plant.reload({ card: { ...card, inputs }, calculated: listOf({ Used: formula }) });
  expect(Math.abs(plant.value("Used") - value)).toBeLessThan(INTERVAL);
  await plant.step(100);
  expect([plant.quality("Used"), plant.value("Used.MissedSeconds")]).toEqual([quality, 0]);
});

test("a total that is removed is logged with its value", async () => {
  const plant = await openPlant(changes);
  await plant.step(1030);
  await plant.reload({ card });
  expect(plant.log.lines.join()).toMatch(
    /no longer have the total used. The total\(\) in its formula had reached 4\.99/,
  );
});

test("a total of a line counts from edge to edge, with no acquisition", async () => {
  const calculated = listOf({ Seconds: "total(if(Heater, 1, 0))" });
  const stopped = { card: { acquisition: { autoStart: false } }, calculated };
  const plant = await openPlant(stopped, scratchFolder(), true);
  const edges = plant.record("Heater");
  await plant.write("Heater", true);
  await waitFor("the total to rise by itself", () => plant.value("Seconds") > 0.15);
  await plant.write("Heater", false);
  await plant.rig.card.digitalInputs.refresh();
  const times = [...new Set(edges.map(({ time }) => time))];
  expect(plant.value("Seconds")).toBeCloseTo(Number(times[1] - times[0]) / 1e7, 2);
  expect(plant.quality("Seconds")).toBe(GOOD);
});

test("a server without totals or interlocks keeps no file for them", async () => {
  const plant = await openPlant({ calculated: listOf({ Sum: "A + B" }) });
  await plant.close();
  expect(readdirSync(plant.dataDir).filter((name) => /totals|interlocks/.test(name))).toEqual([]);
});

test.each([100, 1700])(
  "a valve that opens after %d ms of an interval is counted from edge to edge",
  async (ms) => {
    const plant = await openPlant({
      card: { ...card, acquisition: { liveIntervalMs: 2000 } },
      calculated: listOf({ Dosed: "total(if(Door, A, 0))" }),
    });
    await plant.step(2000 + ms);
    plant.simulator.setDigitalInputs(1);
    await plant.step(800);
    plant.simulator.setDigitalInputs(0);
    await plant.step(4000);
    expect([plant.value("Dosed"), plant.quality("Dosed")]).toEqual([expect.closeTo(4, 1), GOOD]);
  },
);

test("a new total is saved at once, so that a kill does not let it start anew as Good", async () => {
  const first = await openPlant({ card });
  await first.reload(changes);
  await waitFor("the file", () => existsSync(`${first.dataDir}/totals.json`));
  const folder = scratchFolder();
  copyFileSync(`${first.dataDir}/totals.json`, `${folder}/totals.json`);
  const second = await openPlant(changes, folder);
  await second.step(100);
  expect(second.quality("Used")).toBe(SUB_NORMAL);
});
