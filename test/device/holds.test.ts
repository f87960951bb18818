import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import type { OutputHold } from "../../server/device/card.js";
import { waitFor } from "../support/wait.js";
import { openRig, refusal, type Rig } from "./rig.js";

const NONE = { mask: 0, value: 0 };
const HELD = refusal("invalidState", /held by the interlock OverTemp/);
const LAST = { initial: "last", safe: "hold" };

/** Holds DO.00 low, DO.01 high and AO at 2.5 V, unless `changes` say otherwise. */
function hold(state: OutputHold["state"], changes: Partial<OutputHold> = {}): OutputHold {
  const digital = { mask: 0b11, value: 0b10 };
  return { by: "OverTemp", state, volts: 2.5, digital, extended: NONE, ...changes };
}

function pins({ simulator }: Rig) {
  const { analogVolts, digital } = simulator.meter();
  return [analogVolts, digital];
}

function remembered({ dataDir, card }: Rig) {
  const file = path.join(dataDir, "outputs", `${card.name}.json`);
  const { volts, digital } = JSON.parse(readFileSync(file, "utf8"));
  return [volts, digital];
}

async function tripWatchdog(rig: Rig) {
  await rig.card.watchdog.setTimeout(20);
  await rig.step(21);
  expect(rig.card.watchdog.state.value.tripped).toBe(true);
}

function openHeld(settings: object, state: OutputHold["state"], options = {}) {
  return openRig(settings, {
    ...options,
    prepare: (card) => void card.outputs.setHolds([hold(state)]),
  });
}

test.each(["tripped", "starting"] as const)(
  "a %s hold refuses what would move it",
  async (state) => {
    const rig = await openRig();
    const { outputs } = rig.card;
    await outputs.setHolds([hold(state)]);
    expect(pins(rig)).toEqual([2.5, 0b10]);

    await expect(outputs.writeDigital(0b111)).rejects.toMatchObject(
      refusal("invalidState", /^DO\.00 cannot change.*OverTemp/),
    );
    await expect(outputs.writeDigital(0, 0b10)).rejects.toMatchObject(HELD);
    await expect(outputs.pulseDigital(0b10, 0b110, 5)).rejects.toMatchObject(HELD);
    await expect(outputs.pulseDigital(1, 1, 5)).rejects.toMatchObject(HELD);
    await expect(outputs.writeVolts(3)).rejects.toMatchObject(HELD);
    await expect(outputs.writeCode(0)).rejects.toMatchObject(HELD);
    expect(pins(rig)).toEqual([2.5, 0b10]);

    await outputs.writeVolts(2.5001);
    await outputs.writeDigital(0b110);
    expect(pins(rig)).toEqual([2.5, 0b110]);
  },
);

test("a trip ends the pulses on its lines alone, and its release moves nothing", async () => {
  const rig = await openRig();
  const { outputs } = rig.card;
  await outputs.pulseDigital(0b110, 0b110, 10);
  await outputs.setHolds([hold("tripped")]);
  await outputs.setHolds([hold("armed")]);
  await rig.step(20);
  expect(pins(rig)).toEqual([2.5, 0b010]);
  await outputs.writeDigital(1);
  expect(pins(rig)).toEqual([2.5, 1]);
});

test("writes in flight end at the held value, and each refusal names the interlock", async () => {
  const rig = await openRig();
  const { outputs } = rig.card;
  const writes = Promise.allSettled(Array.from({ length: 200 }, () => outputs.writeDigital(1)));
  await outputs.setHolds([hold("tripped")]);
  for (const write of await writes) {
    if (write.status === "rejected") expect(write.reason).toMatchObject(HELD);
  }
  expect(pins(rig)).toEqual([2.5, 0b10]);
});

test("a hold wins over the watchdog before and after its trip, and only a stop wins over it", async () => {
  const rig = await openRig({ digitalOutputs: { watchdog: 0b1101, safe: 0 } });
  const { outputs } = rig.card;
  await outputs.setHolds([hold("tripped")]);
  await tripWatchdog(rig);
  expect(pins(rig)).toEqual([2.5, 0b1110]);
  expect(rig.events.at(-1)!.message).toMatch(
    /watchdog value: DO, EDO\. Still held by interlocks: AO, DO\.00, DO\.01\.$/,
  );
  await outputs.setHolds([hold("tripped", { digital: { mask: 0b100, value: 0 } })]);
  expect(pins(rig)).toEqual([2.5, 0b1010]);

  rig.card.makeSafe();
  await outputs.setHolds([hold("tripped")]);
  await rig.close();
  await outputs.setHolds([hold("starting")]);
  expect(pins(rig)).toEqual([0, 0]);
});

test("after a starting hold come `initial`, or what was written, but not on a line that tripped", async () => {
  const rig = await openHeld(
    { analogOutput: { initial: 5 }, digitalOutputs: { initial: 0b101 } },
    "starting",
  );
  const { outputs } = rig.card;
  expect(pins(rig)).toEqual([2.5, 0b110]);
  await outputs.writeDigital(0b10, 0b10);
  const other = { by: "Other", digital: { mask: 1, value: 0 }, extended: NONE };
  await outputs.setHolds([hold("starting"), { ...other, state: "tripped" }]);
  await outputs.setHolds([hold("starting")]);
  await outputs.setHolds([hold("armed")]);
  expect(pins(rig)).toEqual([5, 0b110]);
});

test("a starting hold leaves the `last` values in the file, and gives them back", async () => {
  const settings = { analogOutput: LAST, digitalOutputs: LAST };
  const first = await openRig(settings);
  await Promise.all([first.card.outputs.writeVolts(5), first.card.outputs.writeDigital(1)]);
  await first.close();
  const rig = await openHeld(settings, "starting", first);
  await rig.card.outputs.writeDigital(0b100, 0b100);
  expect([pins(rig), remembered(rig)]).toEqual([
    [2.5, 0b110],
    [5, 0b101],
  ]);
  await rig.card.outputs.setHolds([]);
  expect(pins(rig)).toEqual([5, 0b101]);
});

test("after a watchdog's trip, a starting hold ends in its value, or stays under `hold`", async () => {
  const rig = await openHeld(
    { analogOutput: { initial: 5, watchdog: -5 }, digitalOutputs: { initial: 1, safe: "hold" } },
    "starting",
  );
  await tripWatchdog(rig);
  expect(pins(rig)).toEqual([2.5, 0b10]);
  await rig.card.outputs.setHolds([hold("armed")]);
  expect(pins(rig)).toEqual([-5, 0b10]);
  await rig.unplug();
  await rig.plugIn();
  expect(pins(rig)).toEqual([-5, 0b10]);
});

test("a trip reaches the file, also while the watchdog is on", async () => {
  const last = { initial: "last", safe: 0 };
  const watchdog = { timeoutMs: 600_000 };
  const rig = await openRig({ analogOutput: last, digitalOutputs: last, watchdog });
  await rig.card.outputs.writeDigital(1);
  await rig.card.outputs.setHolds([hold("tripped")]);
  await waitFor("the file", () => remembered(rig)[0] === 2.5);
  expect(remembered(rig)).toEqual([2.5, 0b10]);
});

test("a trip that came and went while the card was away keeps `initial` off until a write", async () => {
  const rig = await openRig({ analogOutput: { initial: 5 }, digitalOutputs: { initial: 0b101 } });
  const { outputs } = rig.card;
  await rig.unplug();
  await outputs.setHolds([hold("tripped")]);
  await outputs.setHolds([hold("armed")]);
  await rig.plugIn();
  expect(pins(rig)).toEqual([2.5, 0b110]);
  expect(rig.events.at(-1)!.message).toMatch(/initial values, except .*: AO, DO\.00, DO\.01\.$/);

  await Promise.all([outputs.writeVolts(0), outputs.writeDigital(0)]);
  await rig.unplug();
  await rig.plugIn();
  expect(pins(rig)).toEqual([5, 0b101]);
});

test("a trip that comes and goes during the opening is not lost", async () => {
  const rig = await openRig(
    { digitalOutputs: { initial: 1 } },
    {
      // The first report of the outputs comes before the opening has ended.
      prepare: ({ outputs }) =>
        outputs.digital.watch(({ value }) => {
          if (value !== 1) return;
          void outputs.setHolds([hold("tripped")]);
          void outputs.setHolds([hold("armed")]);
        }),
    },
  );
  expect(pins(rig)).toEqual([2.5, 0b10]);
});

test("EDO stays an output while an interlock names a line of it", async () => {
  const rig = await openRig({ extendedOutputs: { mode: "output" } });
  const { outputs } = rig.card;
  const extended = { mask: 1, value: 1 };
  await outputs.setHolds([hold("armed", { extended })]);
  await expect(outputs.setExtendedMode("input")).rejects.toMatchObject(
    refusal("invalidState", /EDO\.Mode.*OverTemp/),
  );
  await outputs.setHolds([hold("tripped", { extended })]);
  await expect(outputs.writeExtended(0)).rejects.toMatchObject(HELD);
  expect(rig.simulator.meter().extended).toBe(1);
});

test("a card that returns with an interlock on EDO has EDO as an output again", async () => {
  const rig = await openRig({ extendedOutputs: { mode: "output" } });
  await rig.card.outputs.setExtendedMode("input");
  await rig.unplug();
  await rig.card.outputs.setHolds([hold("tripped", { extended: { mask: 1, value: 1 } })]);
  await rig.plugIn();
  expect(rig.card.outputs.extendedMode.value.value).toBe("output");
  expect(rig.simulator.meter().extended).toBe(1);
});

test("a reload may not invert a held line, and may start a watchdog that would move nothing", async () => {
  const rig = await openRig();
  await rig.card.outputs.setHolds([hold("tripped")]);
  expect(rig.problemsWith({ digitalOutputs: { lines: [{ line: 0, invert: true }] } })).toEqual([
    expect.objectContaining({ message: expect.stringMatching(/an interlock holds it/) }),
  ]);
  expect(rig.problemsWith({ watchdog: { timeoutMs: 1000 } })).toEqual([]);
});

test("where EDO is out of reach, the other outputs are held and the log says so", async () => {
  const simulator = { revision: 1, faults: { unreadableBridge: true } };
  const held = hold("tripped", { extended: { mask: 1, value: 1 } });
  const rig = await openRig(
    { extendedOutputs: { mode: "output" }, simulator },
    { prepare: (card) => void card.outputs.setHolds([held]) },
  );
  expect(pins(rig)).toEqual([2.5, 0b10]);
  expect(JSON.stringify(rig.log)).toMatch(/OverTemp cannot hold its EDO lines/);
});
