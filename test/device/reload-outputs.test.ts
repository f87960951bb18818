// New settings for the outputs of a running card. `rig.reload` fails if a pin moves.
import { expect, jest, test } from "@jest/globals";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { openRig, problem, refusal, settingsWith, type Rig } from "./rig.js";

const TRIPPED = refusal("invalidState", /watchdog has tripped/);
const inverted = (line: number) => ({ lines: [{ line, invert: true }] });

/** Stops the server's clock. Returns a way to move it and the simulator's on together. */
function stopClock(): (rig: Rig, milliseconds: number) => Promise<void> {
  let nowMs = Math.ceil(performance.now());
  jest.spyOn(performance, "now").mockImplementation(() => nowMs);
  return (rig, milliseconds) => {
    nowMs += milliseconds;
    return rig.step(milliseconds);
  };
}

async function trip(rig: Rig): Promise<void> {
  await rig.card.watchdog.setTimeout(20);
  await rig.step(21);
}

function resting(values: { initial?: number; safe?: number; watchdog?: number }) {
  return {
    analogOutput: values,
    digitalOutputs: values,
    extendedOutputs: { ...values, mode: "output" },
  };
}

const pinsAt = (level: number) => ({ analogVolts: level, digital: level, extended: level });

test.each([
  ["a crash", 5, (rig: Rig) => rig.card.makeSafe()],
  ["a stop", 5, (rig: Rig) => rig.card.close()],
  ["a trip", 0, trip],
  ["the card's return", 5, (rig: Rig) => rig.unplug().then(() => rig.plugIn())],
])("%s sets the new values", async (what, level, happen) => {
  const rig = await openRig(resting({ initial: 1, safe: 2, watchdog: 3 }));
  const isReturn = what === "the card's return";
  await rig.reload(resting({ initial: isReturn ? 5 : 4, safe: isReturn ? 4 : 5, watchdog: 0 }));
  await happen(rig);
  expect(rig.simulator.meter()).toMatchObject(pinsAt(level));
});

test("a port that is newly held may be switched off in a trip, by its new inversion", async () => {
  const rig = await openRig({ digitalOutputs: { initial: 1 } });
  await rig.reload({ digitalOutputs: { safe: "hold", ...inverted(1) } });
  await trip(rig);
  await expect(rig.card.outputs.writeDigital(0, 0b10)).rejects.toMatchObject(TRIPPED);
  await rig.card.outputs.writeDigital(0b10, 0b11);
  expect(rig.simulator.meter().digital).toBe(0b10);
});

test("a pulse under way ends on time", async () => {
  const rig = await openRig();
  await rig.card.outputs.pulseDigital(1, 1, 50);
  await rig.step(20);
  await rig.reload({ gain: 2, digitalOutputs: { safe: "hold", ...inverted(4) } });
  await rig.step(25);
  expect(rig.simulator.meter().digital).toBe(1);
  await rig.step(6);
  expect(rig.simulator.meter().digital).toBe(0);
});

test("a line that is in use cannot be inverted", async () => {
  const rig = await openRig({ digitalOutputs: { initial: 0b10, lines: [{ line: 0 }] } });
  await rig.card.outputs.writeDigital(0, 0b100);
  await rig.card.outputs.pulseDigital(0xffff, 0b1000, 1000);
  const lines = [4, 3, 2, 1, 0].map((line) => ({ line, invert: true }));
  expect(rig.problemsWith({ digitalOutputs: { lines } })).toEqual([
    problem("digitalOutputs.lines[4].invert", /DO\.00 is in use \(the running settings list it/),
    problem("digitalOutputs.lines[3].invert", /DO\.01 is in use \(it is on/),
    problem("digitalOutputs.lines[2].invert", /DO\.02 is in use \(a client has written it/),
    problem("digitalOutputs.lines[1].invert", /DO\.03 is in use \(a client has written it/),
  ]);
});

test.each(["input", "output", "channel"])(
  "an inverted line cannot be dropped or turned back, with EDO in mode %s",
  async (mode) => {
    const extendedOutputs = { mode, ...inverted(1) };
    const rig = await openRig({ digitalOutputs: inverted(2), extendedOutputs });
    expect(rig.problemsWith({ extendedOutputs: { mode, lines: [{ line: 1 }] } })).toEqual([
      problem("digitalOutputs.lines", /DO\.02 is inverted.*keep it listed/),
      problem("extendedOutputs.lines[0].invert", /EDO\.01 is in use/),
    ]);
  },
);

test("an unused line may be inverted: its pin stays, and its safe level is high", async () => {
  const rig = await openRig({ extendedOutputs: { mode: "output" } });
  await rig.reload({
    digitalOutputs: inverted(3),
    extendedOutputs: { mode: "output", ...inverted(1) },
  });
  await rig.card.outputs.writeDigital(1, 1);
  expect(rig.simulator.meter()).toMatchObject({ digital: 1, extended: 0 });
  rig.card.makeSafe();
  expect(rig.simulator.meter()).toMatchObject({ digital: 0b1000, extended: 0b10 });
});

test.each(["input", "channel"])(
  "an EDO line that is inverted in mode %s is off when it becomes an output",
  async (mode) => {
    const rig = await openRig({ extendedOutputs: { mode }, acquisition: { autoStart: false } });
    rig.simulator.setEdoInputs(0xf);
    await rig.step(2);
    await rig.reload({
      extendedOutputs: { mode, ...inverted(1) },
      acquisition: { autoStart: false },
    });
    const { extendedChanges } = rig.simulator.meter();
    await rig.card.outputs.setExtendedMode("output");
    expect(rig.simulator.meter()).toMatchObject({
      extended: 0b10,
      extendedChanges: extendedChanges + 1,
    });
  },
);

test("in a trip, the watchdog's time and levels are fixed, and the rest is not", async () => {
  const rig = await openRig({ digitalOutputs: { watchdog: 1 } });
  await trip(rig);
  const next = {
    analogOutput: { safe: 1 },
    digitalOutputs: { watchdog: 2 },
    extendedOutputs: inverted(0),
    watchdog: { timeoutMs: 5000 },
  };
  expect(rig.problemsWith(next)).toEqual(
    [
      "analogOutput.safe",
      "digitalOutputs.watchdog",
      "extendedOutputs.lines",
      "watchdog.timeoutMs",
    ].map((key) => problem(key, /has tripped.*send a heartbeat/)),
  );
  await rig.reload({ gain: 2, digitalOutputs: { watchdog: 1, safe: 8 } });
  expect(rig.card.watchdog.state.value).toEqual({ timeoutMs: 20, tripped: true });
  await expect(rig.card.outputs.writeDigital(4)).rejects.toMatchObject(TRIPPED);
});

test("a trip that overtakes a reload stands, and is remembered as it happened", async () => {
  const digitalOutputs = { initial: "last", safe: "hold", watchdog: 1 };
  const rig = await openRig({ digitalOutputs, watchdog: { timeoutMs: 200_000 } });
  await rig.card.watchdog.setTimeout(20);
  const next = settingsWith({
    digitalOutputs: { ...digitalOutputs, watchdog: 2 },
    watchdog: { timeoutMs: 600_000 },
  });
  expect(rig.card.problemsWith(next)).toEqual([]);
  // The event loop gets no turn, so the server has not heard of the trip.
  void rig.simulator.step(21);
  while (rig.simulator.meter().digital !== 1);
  await rig.card.reconfigure(next);

  expect(rig.card.watchdog.state.value).toEqual({ timeoutMs: 600_000, tripped: true });
  await expect(rig.card.outputs.writeDigital(4)).rejects.toMatchObject(TRIPPED);
  expect(rig.simulator.meter().digital).toBe(1);
  await rig.unplug();
  await rig.plugIn();
  expect(rig.simulator.meter().digital).toBe(1);
});

test.each([100, 150])("a reload to %d ms is no heartbeat", async (timeoutMs) => {
  const pass = stopClock();
  const digitalOutputs = { initial: 1 };
  const rig = await openRig({ digitalOutputs, watchdog: { timeoutMs: 100 } });
  await pass(rig, 80);
  await rig.reload({ digitalOutputs, watchdog: { timeoutMs } });
  await pass(rig, timeoutMs - 85);
  expect(rig.simulator.meter().digital).toBe(1);
  await pass(rig, 10);
  expect(rig.simulator.meter().digital).toBe(0);
});

test("a watchdog that is turned off no longer trips", async () => {
  const rig = await openRig({ digitalOutputs: { initial: 1 }, watchdog: { timeoutMs: 100 } });
  await rig.reload({ digitalOutputs: { initial: 1 } });
  await rig.step(200);
  expect(rig.simulator.meter().digital).toBe(1);
});

test.each([0, 1000])("from %d ms, a stricter watchdog needs heartbeats to match", async (from) => {
  const pass = stopClock();
  const rig = await openRig({ ...resting({ initial: 5 }), watchdog: { timeoutMs: from } });
  const next = { ...resting({ initial: 5 }), watchdog: { timeoutMs: 100 } };
  const refused = [problem("watchdog.timeoutMs", /every 100 ms.*change AO, DO, EDO;/)];
  for (const gapMs of [0, 150, 50]) {
    expect(rig.problemsWith(next)).toEqual(refused);
    await pass(rig, gapMs);
    await rig.card.watchdog.heartbeat();
  }
  expect(rig.problemsWith(next)).toEqual([]);
  await pass(rig, 100);
  expect(rig.problemsWith(next)).toEqual(refused);

  await rig.card.watchdog.heartbeat();
  await rig.card.watchdog.heartbeat();
  await rig.reload(next);
  await pass(rig, 95);
  expect(rig.simulator.meter()).toMatchObject(pinsAt(5));
  await pass(rig, 10);
  expect(rig.simulator.meter()).toMatchObject(pinsAt(0));
});

test("a watchdog whose trip moves nothing needs no heartbeats, and counts from the reload", async () => {
  const pass = stopClock();
  const next = { extendedOutputs: { safe: 5 }, watchdog: { timeoutMs: 100 } };
  const rig = await openRig();
  await rig.card.outputs.pulseDigital(1, 1, 150);
  expect(rig.problemsWith(next)).toEqual([problem("watchdog.timeoutMs", /change DO;/)]);
  await pass(rig, 200);
  await rig.reload(next);
  await pass(rig, 95);
  expect(rig.card.watchdog.state.value).toEqual({ timeoutMs: 100, tripped: false });
  await pass(rig, 10);
  expect(rig.card.watchdog.state.value.tripped).toBe(true);
});

test("a trip would cut a pulse short, even on a port that it holds", async () => {
  const held = { digitalOutputs: { safe: "hold" } };
  const next = { ...held, watchdog: { timeoutMs: 100 } };
  const rig = await openRig(held);
  await rig.card.outputs.pulseDigital(1, 1, 150);
  expect(rig.problemsWith(next)).toEqual([problem("watchdog.timeoutMs", /change DO;/)]);
  await rig.step(200);
  expect(rig.problemsWith(next)).toEqual([]);
});

test.each([
  { from: 1000, to: 1000, longestMs: 500 },
  { from: 1000, to: 400, longestMs: 200 },
  // The new time arrives only after the pause.
  { from: 1000, to: 9000, longestMs: 500 },
  { from: 1000, to: 0, longestMs: 500 },
])(
  "from $from to $to ms, a reload may pause for $longestMs ms",
  async ({ from, to, longestMs }) => {
    stopClock();
    const timed = (timeoutMs: number) => ({
      digitalOutputs: { initial: 1 },
      watchdog: { timeoutMs },
    });
    const rig = await openRig(timed(from));
    for (let beat = 0; beat < 2; beat++) await rig.card.watchdog.heartbeat();
    expect(rig.problemsWith(timed(to), longestMs)).toEqual([]);
    expect(rig.problemsWith(timed(to), longestMs + 1)).toEqual([
      problem("watchdog.timeoutMs", /delay heartbeats.*change DO;/),
    ]);
    await rig.card.outputs.writeDigital(0);
    expect(rig.problemsWith(timed(to), 60_000)).toEqual([]);
  },
);

test("a longer time does not rescue a card that has been away for too long", async () => {
  const pass = stopClock();
  const rig = await openRig({ watchdog: { timeoutMs: 100 } });
  await rig.unplug();
  const passing = pass(rig, 101);
  expect(rig.problemsWith({ watchdog: { timeoutMs: 5000 } })).toEqual([
    problem("watchdog.timeoutMs", /has tripped/),
  ]);
  await passing;
});

test("`last` starts and stops its file, which follows the watchdog", async () => {
  const rig = await openRig();
  const file = path.join(rig.dataDir, "outputs", "Card0.json");
  const saved = (): unknown => JSON.parse(readFileSync(file, "utf8"));
  const digitalOutputs = { initial: "last", watchdog: 2 };
  await rig.card.outputs.writeDigital(5);
  await rig.reload({ digitalOutputs });
  expect(saved()).toMatchObject({ digital: 5 });

  await rig.card.watchdog.heartbeat();
  await rig.card.watchdog.heartbeat();
  await rig.reload({ digitalOutputs, watchdog: { timeoutMs: 600_000 } });
  expect(saved()).toMatchObject({ digital: 2 });

  await rig.reload({});
  expect(existsSync(file)).toBe(false);
  await rig.card.outputs.writeDigital(6);
  await rig.card.close();
  expect(existsSync(file)).toBe(false);
});

test("a card that was never opened has no last value, and so gets the safe one", async () => {
  const rig = await openRig({ digitalOutputs: { initial: 3 } }, { unplugged: true });
  await rig.reload({ digitalOutputs: { initial: "last", safe: 4 } });
  await rig.plugIn();
  expect(rig.simulator.meter().digital).toBe(4);
});

test("a card that is being opened during the reload gets the new values", async () => {
  const rig = await openRig({}, { unplugged: true });
  const next = settingsWith({ gain: 2, digitalOutputs: { safe: 4 } });
  const { source } = rig.simulator;
  await new Promise((resolve) => {
    // The source is asked for when the options of the opening have been settled.
    const get = () => {
      queueMicrotask(() => resolve(rig.card.reconfigure(next)));
      rig.simulator.setUnplugged(false);
      return source;
    };
    Object.defineProperty(rig.simulator, "source", { get });
  });
  await rig.step(30);
  expect(rig.stream.at(-1)).toMatchObject({ gain: 2 });
  rig.card.makeSafe();
  expect(rig.simulator.meter().digital).toBe(4);
});
