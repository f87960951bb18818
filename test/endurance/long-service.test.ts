// What a server meets only once in a while.
import { expect, test } from "@jest/globals";
import { sourceTicks } from "../support/client.js";
import { clockIn } from "../support/clock.js";
import { scratchFolder } from "../support/scratch.js";
import { hostServer } from "../support/hosted-server.js";
import { simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { stepsIn } from "../device/rig.js";
import { codesOf, connectTo, counterSteps, isGap, voltsOf } from "../device/served/plant.js";

const HALF_AN_HOUR_MS = 30 * 60_000;
const simulator = { signals: { 0: { kind: "counter" } } };
const remembered = { initial: "last", safe: "hold" };

const card0 = simulatedCard({ simulator, analogOutput: remembered, digitalOutputs: remembered });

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

  // In time order, the samples taken since the step come first. The dates after the last sample
  // from before the step were never observed, so the only gap follows that sample.
  const stored = await plant.client.history("Card0.AI.00.Sample");
  const gap = stored.pop();
  expect([isGap(gap), stored.filter(isGap)]).toEqual([true, []]);
  expect(sourceTicks(gap) - sourceTicks(stored.at(-1))).toBe(1n);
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
