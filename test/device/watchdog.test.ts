import { expect, jest, test } from "@jest/globals";
import { waitFor } from "../support/wait.js";
import { openRig, refusal, type Rig } from "./rig.js";

const TRIPPED = refusal("invalidState", /watchdog has tripped/);
const watchdog = { timeoutMs: 600_000 };

async function trip(rig: Rig) {
  await rig.card.watchdog.setTimeout(20);
  await rig.step(21);
  expect(rig.card.watchdog.state.value.tripped).toBe(true);
}

test("a restart holds the outputs, and the watchdog still drops them", async () => {
  const held = { initial: "last", safe: "hold", watchdog: 0 };
  const settings = {
    analogOutput: held,
    digitalOutputs: held,
    extendedOutputs: { ...held, mode: "output" },
    watchdog,
  };
  const first = await openRig(settings);
  const { outputs } = first.card;
  await Promise.all([outputs.writeVolts(5), outputs.writeDigital(3), outputs.writeExtended(9)]);
  const before = first.simulator.meter();
  await first.close();
  const rig = await openRig(settings, first);
  expect(rig.simulator.meter()).toEqual(before);

  await trip(rig);
  expect(rig.simulator.meter()).toMatchObject({ analogVolts: 0, digital: 0, extended: 0 });
  expect(rig.events.at(-1)!.message).toMatch(
    /has tripped\. Set to the watchdog value: AO, DO, EDO\.$/,
  );
  await expect(rig.card.outputs.writeDigital(0)).rejects.toMatchObject(TRIPPED);
});

test("under `hold` alone, the event says so, and lines can be written false and no more", async () => {
  const held = { safe: "hold", lines: [{ line: 1, invert: true }] };
  const rig = await openRig({ digitalOutputs: held, extendedOutputs: { ...held, mode: "output" } });
  const { outputs } = rig.card;
  await Promise.all([outputs.writeDigital(0b101), outputs.writeExtended(0b101)]);
  await trip(rig);
  expect(rig.events.at(-1)!.message).toMatch(
    /Set to the watchdog value: AO\. Left unchanged: DO, EDO\.$/,
  );

  for (const write of [outputs.writeDigital.bind(outputs), outputs.writeExtended.bind(outputs)]) {
    await expect(write(0b1000, 0b1001)).rejects.toMatchObject(TRIPPED);
    await write(0b010, 0b011);
    await expect(write(0, 0b010)).rejects.toMatchObject(TRIPPED);
  }
  await expect(outputs.pulseDigital(0, 1, 10)).rejects.toMatchObject(TRIPPED);
  await expect(outputs.writeVolts(0)).rejects.toMatchObject(TRIPPED);
  await expect(outputs.setExtendedMode("input")).rejects.toMatchObject(TRIPPED);
  expect(rig.simulator.meter()).toMatchObject({ digital: 0b110, extended: 0b110 });
});

test("a card that returns while tripped is still tripped, and turns no held line on", async () => {
  const rig = await openRig({ digitalOutputs: { initial: 3, safe: "hold" } });
  await trip(rig);
  await rig.card.outputs.writeDigital(0, 1);
  await rig.unplug();
  await rig.plugIn();
  await expect(rig.card.outputs.writeDigital(1, 1)).rejects.toMatchObject(TRIPPED);
  expect(rig.simulator.meter().digital).toBe(2);
  await rig.card.watchdog.heartbeat();
  await rig.card.outputs.writeDigital(1, 1);
  expect(rig.simulator.meter().digital).toBe(3);
});

test("a trip while the card is away does not claim to have set anything", async () => {
  const rig = await openRig();
  await rig.card.watchdog.setTimeout(50);
  await rig.unplug();
  const { message } = await waitFor("the trip", () =>
    rig.events.find(({ kind }) => kind === "watchdog"),
  );
  expect(message).toMatch(/when the card is back online/);
});

/** Moves the clock by which the server times a card that is away. */
function skipAhead(milliseconds: number): void {
  const later = performance.now() + milliseconds;
  jest.spyOn(performance, "now").mockReturnValue(later);
}

test("a card that returns has only the time that is left since the last heartbeat", async () => {
  const rig = await openRig({ watchdog, digitalOutputs: { initial: 1 } });
  skipAhead(0);
  await rig.card.watchdog.heartbeat();
  await rig.unplug();
  skipAhead(watchdog.timeoutMs - 100);
  await rig.plugIn();
  await rig.step(90);
  expect(rig.simulator.meter().digital).toBe(1);
  await rig.step(20);
  expect(rig.simulator.meter().digital).toBe(0);
});

test("a heartbeat that comes too late for a card that is away saves nothing", async () => {
  const rig = await openRig({ watchdog, digitalOutputs: { initial: 1 } });
  await rig.unplug();
  skipAhead(watchdog.timeoutMs + 1);
  await expect(rig.card.watchdog.heartbeat()).rejects.toMatchObject(refusal("deviceFailure"));
  await rig.plugIn();
  expect(rig.simulator.meter().digital).toBe(0);
});

test("it trips while the event loop hangs, and writes sent before the server hears of it reach no pin", async () => {
  const settings = { digitalOutputs: { initial: 1, safe: 6 }, extendedOutputs: { mode: "output" } };
  const { card, simulator } = await openRig(settings, { realTime: true });
  await card.watchdog.setTimeout(200);
  const deadline = performance.now() + 60_000;
  while (simulator.meter().digital !== 6 && performance.now() < deadline) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
  const safe = simulator.meter();
  expect(safe.digital).toBe(6);
  const { outputs } = card;
  const writes = [
    outputs.writeDigital(1),
    outputs.pulseDigital(1, 1, 50),
    outputs.writeVolts(5),
    outputs.writeExtended(1),
  ];
  await Promise.all(writes.map((write) => expect(write).rejects.toMatchObject(TRIPPED)));
  expect(simulator.meter()).toEqual(safe);
});
