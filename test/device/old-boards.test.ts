import { describe, expect, test } from "@jest/globals";
import { COUNTER, openRig, refusal, stepsIn } from "./rig.js";

describe("a capture on pin 12", () => {
  test.each([
    ["preTrigger", { revision: 0 }, undefined, 50],
    ["preTrigger", { revision: 1, faults: { unreadableBridge: true } }, undefined, 50],
    ["preTrigger", { revision: 2 }, false, 50],
    ["postTrigger", { revision: 2 }, undefined, 30],
    ["postTrigger", { revision: 1, hasPostTrigger: true }, true, 30],
  ])("%s works on %j", async (mode, board, supportsPostTrigger, scans) => {
    const rig = await openRig({
      supportsPostTrigger,
      capture: { mode, armed: true, scansBefore: 20, scansAfter: 30 },
      simulator: { ...board, signals: { 0: COUNTER } },
    });
    await rig.step(100);
    expect([rig.card.capture.ready.value, rig.captures]).toEqual([true, []]);
    rig.simulator.hold(1, 5);
    rig.simulator.pulseTrigger();
    await rig.step(100);

    const [counter, stepped] = rig.captures[0].blocks;
    expect(stepsIn(counter.codes)).toEqual([1]);
    expect([...stepped.codes]).toEqual([...Array(scans - 30).fill(0), ...Array(30).fill(16384)]);
  });

  test.each([
    [1, undefined],
    [2, false],
  ])("postTrigger is refused on revision %i, set to %s", async (revision, supportsPostTrigger) => {
    const rig = await openRig({
      supportsPostTrigger,
      capture: { mode: "postTrigger" },
      simulator: { revision, hasPostTrigger: false },
    });
    await expect(rig.card.capture.arm()).rejects.toMatchObject(
      refusal("notSupported", /supportsPostTrigger/),
    );
    expect(rig.card.capture.state.value.armed).toBe(false);
  });
});

test("no input behind a multiplexer is converted while EDO cannot address it", async () => {
  const simulator = { revision: 1, faults: { unreadableBridge: true } };
  const rig = await openRig({ multiplexers: { boards: 2 }, simulator });
  await rig.step(100);
  expect(rig.samples(0)).toEqual([]);
  await expect(rig.card.acquisition.start()).rejects.toMatchObject(refusal("notSupported", /EDO/));
  await rig.card.outputs.writeDigital(0x8001);
  expect(rig.simulator.meter().digital).toBe(0x8001);
});

test.each([
  ["pacer", "auto", 4],
  ["external", "auto", 5],
  ["external", "eocInterrupt", 5],
])(
  "the %s clock, by %s, loses nothing at %i µs an access",
  async (clock, transfer, accessTimeUs) => {
    const rig = await openRig({
      acquisition: { clock, transfer, lastInput: 3, scanRateHz: 25_000 },
      simulator: { accessTimeUs, externalClockHz: 100_000, signals: { 0: COUNTER } },
    });
    await rig.step(200);
    await rig.card.acquisition.stop();
    const codes = rig.samples(0).map(({ code }) => code);
    // A stop that takes time lets further scans in.
    expect(codes.length).toBeGreaterThan(5000);
    expect(stepsIn(codes)).toEqual([1]);
    expect(rig.eventKinds).toEqual([]);
  },
);
