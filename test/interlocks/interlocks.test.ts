// Interlocks on a simulated card that runs in real time.
import { expect, test } from "@jest/globals";
import { rmSync, writeFileSync } from "node:fs";
import { HUNDREDFOLD, listOf, openPlant, type Changes } from "../calculated/rig.js";
import { refusal } from "../device/rig.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";

/** A busy host must not trip it. */
const PATIENT = { badForMs: 50_000 };
const HOT = { tag: "Hot", when: "A > 5", set: { Heater: false }, ...PATIENT };
const card = {
  digitalOutputs: { initial: 3 },
  simulator: { signals: { 0: { kind: "dc", volts: 2.5 } } },
};

async function start(changes: Changes = {}, dataDir = scratchFolder()) {
  const plant = await openPlant({ card, interlocks: [HOT], ...changes }, dataDir, true);
  const until = (path: string, value: unknown) =>
    waitFor(`${path} to be ${value}`, () => plant.value(path) === value);
  async function heat(volts: number): Promise<void> {
    plant.simulator.hold(0, volts);
    const readings = plant.record("A");
    await waitFor("two live values", () => readings.filter((a) => a.value === volts).length > 1);
    await plant.rig.card.digitalInputs.refresh();
  }
  return { ...plant, until, heat };
}

test("it holds its outputs until it is first judged, then trips, latches, and is reset", async () => {
  const plant = await start();
  await plant.until("Heater", true);
  await plant.heat(7.5);
  expect(["Hot", "Hot.Cause", "Hot.Alarm.Active"].map(plant.value)).toEqual([true, "A > 5", true]);
  expect(plant.events()).toEqual(["Hot has tripped: A > 5. It holds Heater."]);
  await expect(plant.write("Hot.Reset", true)).rejects.toMatchObject(
    refusal("invalidState", /A > 5, is still true/),
  );

  await plant.heat(2.5);
  await plant.write("Hot.Alarm.Acknowledge", true);
  await plant.write("Hot.Alarm.Shelved", true);
  await plant.write("Hot.Reset", false);
  await expect(plant.write("Heater", true)).rejects.toMatchObject(
    refusal("invalidState", /^Heater cannot change.*Hot/),
  );
  await plant.write("Hot.Reset", true);
  await plant.heat(2.5);
  expect(["Hot", "Hot.Cause", "Hot.Alarm.Active"].map(plant.value)).toEqual([false, "", false]);
  expect(plant.words).toEqual([2, 3, 2]);
  await plant.write("Heater", true);
});

test("a condition that is true at the start lets no output take its initial value, even in a delay", async () => {
  const plant = await start({ interlocks: [{ ...HOT, when: "A > 1", delayMs: 150 }] });
  await plant.until("Hot", true);
  expect(plant.words).toEqual([2]);
});

test("an output that two interlocks hold is free only when both have let go", async () => {
  const door = { tag: "Open", when: "Door", set: { Heater: false, Fan: true }, latch: false };
  const plant = await start({
    interlocks: [
      { ...HOT, latch: false },
      { ...door, ...PATIENT },
    ],
  });
  await plant.until("Heater", true);
  plant.simulator.setDigitalInputs(1);
  await plant.heat(7.5);
  await plant.heat(2.5);
  expect(["Hot", "Open"].map(plant.value)).toEqual([false, true]);
  await expect(plant.write("Heater", true)).rejects.toMatchObject(refusal("invalidState", /Open/));
  plant.simulator.setDigitalInputs(0);
  await plant.until("Open", false);
  expect(plant.words).toEqual([2, 3, 2]);
  await plant.write("Heater", true);
});

test("one interlock can follow another", async () => {
  const follower = { tag: "Then", when: "Hot", set: { Fan: false }, ...PATIENT };
  const plant = await start({ interlocks: [follower, HOT] });
  await plant.until("Card0.DO.Word", 3);
  await plant.heat(7.5);
  expect(plant.value("Card0.DO.Word")).toBe(0);
});

test("stopped acquisition trips it, and it cannot be reset until it can be evaluated", async () => {
  const plant = await start({ interlocks: [{ ...HOT, badForMs: 700 }] });
  await plant.until("Hot", false);
  await plant.write("Card0.Acquisition.Running", false);
  await plant.until("Hot.Cause", "A > 5 could not be evaluated (a signal is not being acquired)");
  await expect(plant.write("Hot.Reset", true)).rejects.toMatchObject(
    refusal("invalidState", /cannot be evaluated/),
  );
  await plant.until("Heater", false);
});

test("a stop of the server is no trip", async () => {
  const interlocks = [{ ...HOT, badForMs: 0 }];
  const first = await start({ interlocks });
  await first.until("Hot", false);
  await first.close();
  expect((await start({ interlocks }, first.dataDir)).value("Hot")).not.toBe(true);
});

test.each([
  ["as it was left", () => undefined, "A > 5"],
  ["damaged", (file: string) => writeFileSync(file, "\0\0"), /not known whether it was latched/],
  ["deleted", (file: string) => rmSync(file), /not known whether it was latched/],
])("a latch outlasts a restart with its file %s", async (_, tamper, cause) => {
  const first = await start();
  await first.heat(7.5);
  await first.close();
  tamper(`${first.dataDir}/interlocks.json`);
  const second = await start({}, first.dataDir);
  await second.heat(2.5);
  expect([second.value("Hot"), second.words]).toEqual([true, [2]]);
  expect(second.value("Hot.Cause")).toMatch(cause);

  await second.write("Hot.Reset", true);
  await second.close();
  await (await start({}, first.dataDir)).until("Heater", true);
});

test("a reload may not change or remove a tripped interlock, or what its values mean", async () => {
  const hot = { ...HOT, set: { Heater: false, "Card0.AO": 1 } };
  const plant = await start({ interlocks: [hot] });
  await plant.heat(7.5);
  const analogOutput = { scale: { volts: [0, 10], to: [0, 100] } };
  const refused = [
    { card },
    { card, interlocks: [{ ...hot, when: "A > 9" }] },
    { card: { ...card, analogOutput }, interlocks: [hot] },
  ];
  expect(refused.flatMap(plant.problemsWith)).toEqual([
    expect.stringMatching(/^Hot: .* tripped, and a reload may not remove it; reset it first/),
    expect.stringMatching(/may not change it/),
    expect.stringMatching(/may not change the scale/),
  ]);

  // Its sensor may go to a spare input, which is how a broken one is mended.
  await plant.reload({ card: { ...card, inputs: [{ input: 3, tag: "A" }] }, interlocks: [hot] });
  expect(plant.value("Hot")).toBe(true);
  await plant.write("Hot.Reset", true);
  await plant.reload({ card });
  await plant.write("Heater", true);
});

test("a reload that would trip an interlock is refused, whichever key would do it", async () => {
  const calculated = listOf({ Zone: "A" });
  const hot = { ...HOT, when: "Zone > 5 or Door" };
  const plant = await start({ calculated, interlocks: [hot] });
  await plant.until("Heater", true);
  const withCard = (keys: object) => ({ card: { ...card, ...keys } });
  const withAnother = (keys: object) => ({ interlocks: [hot, { ...HOT, tag: "New", ...keys }] });
  const cases: [Changes, RegExp][] = [
    [withAnother({ when: "A > 1" }), /^New: .* would trip at once, since A > 1 is true/],
    [withAnother({ when: "A > 1", delayMs: 5000 }), /is true/],
    [withAnother({ when: "lowpass(rms(A), 9) > 1" }), /is true/],
    [withAnother({ when: "Card0.AI.09 > 1" }), /cannot be evaluated/],
    [withAnother({ when: "rms(A) > 9", badForMs: 500 }), /not be evaluated for 1040 ms/],
    [{ calculated: listOf({ Zone: "A * 3" }) }, /^Hot: .* is true/],
    [withCard({ inputs: [{ input: 0, tag: "A", scale: HUNDREDFOLD }] }), /is true/],
    [
      withCard({ inputs: [{ input: 1, tag: "A", scale: { shuntOhms: 250, to: [0, 1] } }] }),
      /sensor/,
    ],
    [withCard({ digitalInputs: { lines: [{ line: 0, tag: "Door", invert: true }] } }), /is true/],
    [withCard({ acquisition: { autoScan: false } }), /not being acquired/],
  ];
  for (const [changes, message] of cases) {
    const problems = plant.problemsWith({ card, calculated, interlocks: [hot], ...changes });
    expect(problems).toEqual([expect.stringMatching(message)]);
  }
});

test("an interlock that a reload adds moves nothing while it settles, and then works", async () => {
  const plant = await start({ interlocks: [] });
  await plant.heat(2.5);
  await plant.reload({ card, interlocks: [{ ...HOT, when: "rms(A) > 5", windowMs: 100 }] });
  await plant.heat(2.5);
  expect([plant.value("Hot"), plant.words]).toEqual([false, [3]]);
  plant.simulator.hold(0, 7.5);
  await plant.until("Heater", false);
  await plant.close();
  expect((await start({}, plant.dataDir)).value("Hot")).toBe(true);
});

test("what happens during a stall of the server is judged and counted by its own times", async () => {
  const stall = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const plant = await start({
    calculated: listOf({ Seconds: "total(if(Fan, 1, 0))" }),
    card: { ...card, digitalOutputs: { initial: 1 } },
    interlocks: [{ ...HOT, when: "Fan", delayMs: 1200 }],
  });
  await plant.until("Heater", true);
  const edges = plant.record("Fan");
  await plant.rig.card.outputs.pulseDigital(2, 2, 100);
  stall(1400);
  await plant.until("Fan", false);
  await plant.heat(2.5);
  const measured = edges.filter(({ time }, at) => time !== edges[at - 1]?.time);
  expect(plant.value("Seconds")).toBeCloseTo(Number(measured[1].time - measured[0].time) / 1e7, 2);
  expect([plant.quality("Seconds"), plant.value("Hot")]).toEqual([0, false]);
});

test("an external clock that stops trips it, although the inputs are still Good", async () => {
  const acquisition = { clock: "external", externalTimeoutMs: 0, scanRateHz: 250 };
  const simulator = { ...card.simulator, externalClockHz: 1000 };
  const plant = await start({
    card: { ...card, acquisition, simulator },
    calculated: listOf({ Used: "total(A)" }),
    interlocks: [{ ...HOT, badForMs: 100 }],
  });
  await plant.until("Hot", false);
  plant.simulator.setExternalClock(0);
  await plant.until("Hot", true);
  expect([plant.quality("A"), plant.quality("Used")]).toEqual([0, 0x40950000]);
});

test("a reload that would trip it by the gain or by a cold junction is refused", async () => {
  const changes = (gain: number, junctionAt10V: number) => ({
    card: {
      gain,
      inputs: [
        { input: 0, tag: "A" },
        { input: 1, unit: "°C", scale: { volts: [0, 10], to: [0, junctionAt10V] } },
        { input: 2, tag: "TT", thermocouple: { type: "K", coldJunction: { input: 1 } } },
      ],
      simulator: { signals: { ...[2.5, 0.5, 0.02].map((volts) => ({ kind: "dc", volts })) } },
    },
    // 20 mV is 485 °C against a junction at 0 °C, and each degree of the junction adds about one.
    interlocks: [{ ...HOT, when: "A > 5 or TT > 530" }],
  });
  const plant = await start(changes(1, 400));
  await plant.until("Hot", false);
  expect(plant.problemsWith(changes(2, 500))).toEqual([]);
  expect(plant.problemsWith(changes(1, 1400))).toEqual([expect.stringMatching(/is true/)]);
  expect(plant.problemsWith(changes(8, 400))).toEqual([
    expect.stringMatching(/cannot be evaluated/),
  ]);
});
