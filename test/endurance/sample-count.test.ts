// At full rate, the count of samples passes 2^31 after six hours.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { stepsIn } from "../device/rig.js";
import { codesOf, connectTo, voltsOf, type ServedPlant } from "../device/served/plant.js";
import { sourceTicks } from "../support/client.js";
import { simulatedCard, startServer } from "../support/server.js";

const simulator = {
  signals: { 0: { kind: "counter" }, 1: { kind: "dc", volts: 2.5 }, 2: { kind: "dc", volts: -5 } },
};
/** Whole scans of three inputs, which divide neither power: a wrap would shift the inputs. */
const justUnder = (power: number) => 3 * (Math.floor(2 ** power / 3) - 500);

let plant: ServedPlant;
beforeAll(async () => {
  const aged = [31, 32].map((power) =>
    simulatedCard({
      name: `After${justUnder(power)}`,
      acquisition: { autoStart: false, lastInput: 2, scanRateHz: 2e6 / 60 },
      simulator,
    }),
  );
  const nodeArgs = ["--import", new URL("long-run.js", import.meta.url).href];
  plant = await connectTo(await startServer({ cards: aged }, { nodeArgs }));
});
afterAll(() => plant.close());

test.each([31, 32])("nothing happens as the count passes 2^%i", async (power) => {
  const card = plant.card(`After${justUnder(power)}`);
  const before = Date.now();
  await card.acquire(1000);
  const [counter, ...steady] = await Promise.all(
    ["00", "01", "02"].map((input) => plant.client.history(`${card.name}.AI.${input}.Sample`)),
  );
  expect(codesOf(voltsOf(counter))).toEqual([...Array(1000).keys()]);
  expect(steady.map(voltsOf)).toEqual([Array(1000).fill(2.5), Array(1000).fill(-5)]);
  expect(stepsIn(counter.map(sourceTicks))).toEqual([300]);
  expect(counter[0].sourceTimestamp!.getTime()).toBeGreaterThan(before - 10);
  expect(await card.value("Acquisition.SamplesAcquired")).toBe(justUnder(power) + 3000);
});
