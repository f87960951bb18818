// What a server meets only after hours or years.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { sourceTicks } from "../support/client.js";
import { clockIn } from "../support/clock.js";
import { scratchFolder } from "../support/scratch.js";
import { hostServer } from "../support/hosted-server.js";
import { simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { stepsIn } from "./rig.js";
import { codesOf, connectTo, counterSteps, isGap, voltsOf } from "./served/plant.js";
import type { ServedPlant } from "./served/plant.js";

const HALF_AN_HOUR_MS = 30 * 60_000;
const simulator = {
  signals: { 0: { kind: "counter" }, 1: { kind: "dc", volts: 2.5 }, 2: { kind: "dc", volts: -5 } },
};
/** Whole scans of three inputs, which divide neither power: a wrap would shift the inputs. */
const justUnder = (power: number) => 3 * (Math.floor(2 ** power / 3) - 500);
const remembered = { initial: "last", safe: "hold" };

const card0 = simulatedCard({ simulator, analogOutput: remembered, digitalOutputs: remembered });

describe("a server that has run for hours", () => {
  let plant: ServedPlant;
  beforeAll(async () => {
    const aged = [31, 32].map((power) =>
      simulatedCard({
        name: `After${justUnder(power)}`,
        acquisition: { autoStart: false, lastInput: 2, scanRateHz: 2e6 / 60 },
        simulator,
      }),
    );
    const nodeArgs = ["--import", new URL("served/long-run.js", import.meta.url).href];
    plant = await connectTo(await startServer({ cards: [card0, ...aged] }, { nodeArgs }));
  });
  afterAll(() => plant.close());

  test("the log says that a card is simulated, and what it acquires", () => {
    expect(plant.server.output.stderr).toContain(
      "Card0: Simulated PCI-9111HR, acquiring 4 inputs at 1000 Hz.\n",
    );
  });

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
});

test("when the clock steps back, times follow, an event says so, and no sample is lost", async () => {
  const folder = scratchFolder();
  const clock = clockIn(folder);
  const server = await startServer({ cards: [card0] }, { folder, ...clock });
  const plant = await connectTo(server);
  const card = plant.card("Card0");
  const events = await card.events();
  const { values } = await card.monitor("AI.00.Sample");
  const isAfterStep = (value) => value.sourceTimestamp < Date.now() - HALF_AN_HOUR_MS / 2;
  await waitFor("samples before the step", () => values.length > 200);
  await clock.step(server.child, -HALF_AN_HOUR_MS);
  await waitFor("samples after it", () => values.filter(isAfterStep).length > 200);
  await waitFor("the event", () => events.length > 0);

  expect(events).toMatchObject([
    { type: "ClockStepEventType", StepSeconds: expect.closeTo(-HALF_AN_HOUR_MS / 1000, 1) },
  ]);
  expect(counterSteps(codesOf(voltsOf(values)))).toEqual([1]);
  const stepsMs = stepsIn(values.map(sourceTicks)).map((ticks) => ticks / 10_000);
  expect(stepsMs.filter((step) => Math.abs(step - 1) > 0.001)).toEqual([
    expect.closeTo(-HALF_AN_HOUR_MS, -2),
  ]);

  // In time order, the samples taken since the step come first.
  const stored = await plant.client.history("Card0.AI.00.Sample");
  expect(stored.filter(isGap)).toEqual([]);
  const step = stored.findIndex((entry) => !isAfterStep(entry));
  const asTaken = codesOf(voltsOf([...stored.slice(step), ...stored.slice(0, step)]));
  expect([asTaken[0], counterSteps(asTaken)]).toEqual([0, [1]]);
  expect(step).toBeGreaterThan(200);
  await plant.close();
});

test("after SIGKILL, `initial: last` sets the last outputs that were answered Good", async () => {
  const server = await startServer({ cards: [card0] });
  const killed = await connectTo(server);
  await killed.card("Card0").set({ "DO.Word": 0x1234, "AO.Value": -2.5 });
  await server.stop("SIGKILL");
  await killed.client.close();
  const plant = await connectTo(await hostServer({ cards: [card0] }, { folder: server.folder }));
  const pins = ["DO", "AO", "DO.Changes", "AO.Changes"].map((name) => `Simulator.${name}`);
  expect(await plant.card("Card0").values(...pins)).toEqual([0x1234, -2.5, 1, 1]);
  await plant.close();
});
