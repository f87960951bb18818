import { afterEach, describe, expect, test } from "@jest/globals";
import { Refusal } from "../../server/common/errors.js";
import { simulatorSchema } from "../../server/config/schema/simulator.js";
import {
  openCard,
  type CardEvent,
  type CardSource,
  type NativeCard,
  type OpenOptions,
  type RunSettings,
} from "../../server/device/addon.js";
import { Simulator, type SimulatedCard } from "../../server/device/backends/simulator/simulator.js";
import { waitFor } from "../support/wait.js";

const FULL_RATE: RunSettings = {
  clock: "pacer",
  gain: 1,
  lastInput: 15,
  autoScan: true,
  divisors: [2, 10],
};
const ALL = 0xffff;

const opened: { card: NativeCard; simulator: Simulator }[] = [];

afterEach(async () => {
  for (const { card, simulator } of opened.splice(0)) {
    await card.close();
    expect(simulator.misuse()).toEqual({});
  }
});

function simulate(card: Partial<SimulatedCard> = {}): Simulator {
  const signals = { 0: { kind: "counter" }, 1: { kind: "dc", volts: -5 } };
  return new Simulator({ model: "HR", ...card }, simulatorSchema.parse({ signals }));
}

async function open(simulator: Simulator, options: Partial<OpenOptions> = {}) {
  const events: CardEvent[] = [];
  const card = await openCard(simulator.source, { model: "HR", ...options }, (event) =>
    events.push(event),
  );
  opened.push({ card, simulator });
  const all = <Type extends CardEvent["type"]>(type: Type) =>
    events.filter((event): event is Extract<CardEvent, { type: Type }> => event.type === type);
  const codes = () => all("block").flatMap((block) => Array.from(block.codes));
  return { card, events, all, codes };
}

async function refusalOf(attempt: Promise<unknown>): Promise<string> {
  const error = await attempt.then(
    () => undefined,
    (reason: unknown) => reason,
  );
  return error instanceof Refusal ? `${error.code}: ${error.message}` : "not refused";
}

describe("acquisition", () => {
  test("nothing is lost at 100 kS/s while the event loop stalls for 10 s", async () => {
    const { card, all, codes } = await open(simulate());
    await card.start(FULL_RATE);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10_050);
    let turns = 0;
    let immediate = setImmediate(function count() {
      turns++;
      immediate = setImmediate(count);
    });
    await card.stop();
    clearImmediate(immediate);

    const samples = codes();
    const misplaced = samples.findIndex((code, index) => {
      if (index % 16 === 0) return code !== ((index / 16) << 16) >> 16;
      return code !== (index % 16 === 1 ? -16384 : 0);
    });
    expect(samples.length).toBeGreaterThan(1_000_000);
    expect(misplaced).toBe(-1);
    expect(all("overrun")).toEqual([]);
    expect(all("ended")).toMatchObject([{ reason: "stopped", conversions: samples.length }]);
    // The backlog came in slices, with the loop free in between.
    expect(turns).toBeGreaterThan(10);
  });

  test("times are on the clock of process.hrtime", async () => {
    const { card, all } = await open(simulate());
    const before = process.hrtime.bigint();
    await card.start({ ...FULL_RATE, scans: 10 });
    await waitFor("the run to finish", () => all("ended").length);
    const [segment] = all("segment");
    expect(segment?.periodNs).toBe(10_000);
    expect(segment?.start.atNs).toBeGreaterThan(before);
    expect(segment?.start.atNs).toBeLessThan(process.hrtime.bigint());
  });

  test("an overrun comes between two segments, each of which begins at input 0", async () => {
    const simulator = simulate({ model: "DG", manualTime: true });
    const { card, events, all } = await open(simulator, { model: "DG" });
    await card.start({ ...FULL_RATE, lastInput: 2, deliveryIntervalMs: 1000 });
    await simulator.step(8);
    await simulator.stall(20);
    await simulator.step(8);
    await card.stop();

    expect(events.map((event) => event.type).join(" ")).toBe(
      "outputs inputs segment block overrun segment block ended",
    );
    expect(all("overrun")[0]?.cause).toBe("fifo");
    expect(all("overrun")[0]?.lost).toBeGreaterThan(2000);
    expect(all("block").map((block) => [block.firstIndex, block.codes[1]])).toEqual([
      [0, -1024],
      [0, -1024],
    ]);
  });

  test("a pre-trigger run tells which conversion followed the signal", async () => {
    const simulator = simulate({ manualTime: true });
    const { card, all } = await open(simulator);
    await card.start({ ...FULL_RATE, trigger: "pre", conversionsAfterTrigger: 160 });
    await simulator.step(5);
    simulator.pulseTrigger();
    await simulator.step(30);
    await card.stop();
    const [ended] = all("ended");
    expect(ended?.reason).toBe("finished");
    expect(ended?.conversions).toBe((ended?.triggerIndex ?? NaN) + 160);
    expect(all("triggered")).toHaveLength(1);
  });
});

describe("commands", () => {
  test("each caller resumes after its own event and before the next one's", async () => {
    const { card, all } = await open(simulate(), { initial: { digital: { mask: ALL, value: 0 } } });
    const seen = await Promise.all(
      [1, 2, 4, 8].map(async (line) => {
        const written = await card.writeOutputs({ digital: { mask: line, value: ALL } });
        return [written.digital, all("outputs").at(-1)?.digital];
      }),
    );
    expect(seen).toEqual([1, 3, 7, 15].map((word) => [word, word]));
  });

  test("each of them reaches the card", async () => {
    const simulator = simulate({ manualTime: true, inputs: 32 });
    const { card, all } = await open(simulator, { initial: { digital: { mask: ALL, value: 0 } } });
    expect(card.capabilities).toMatchObject({ backend: "simulator", triggers: true });

    simulator.setExtendedInputs(6);
    simulator.hold(17, 2.5);
    expect(await card.readInputs()).toMatchObject({ digital: 0, extended: 6 });
    await card.writeOutputs({ analogCode: 0xc00, edoMode: 3 });
    const reading = { input: 17, gain: 2, multiplexed: true, settlingUs: 500 };
    expect(await card.readOnce(reading)).toMatchObject({ code: 16384 });
    expect(await card.readRegisters()).toMatchObject({ channel: 1, gain: 2, clock: "software" });

    await card.programCounter(1, { mode: 0, count: 9000, bcd: true });
    await simulator.step(1);
    expect(await card.readCounter(1)).toMatchObject({ mode: 0, count: 7001, bcd: true });
    expect(await card.latchCounter(1)).toBe(7001);
    expect(await card.stopCounter(1)).toMatchObject({ output: false, nullCount: false });

    await card.setInterruptSources({ int1: "halfFull", int2: "preTrigger" });
    await card.watchExternalEdges(true);
    await card.clearInterrupts();
    simulator.pulseExternal();
    expect(await card.readInterrupts()).toEqual({
      sources: { int1: "halfFull", int2: "external" },
      int1: false,
      int2: true,
    });

    await card.setSafeOutputs({ analogCode: 0x800 });
    await card.feedWatchdog(20);
    await card.pulseDigital({ mask: 2, value: 2 }, 10);
    expect(simulator.meter()).toMatchObject({ digital: 2, analogVolts: 5 });
    await simulator.step(21);
    await card.stop();
    expect(simulator.meter()).toMatchObject({ digital: 0, analogVolts: 0 });
    expect(
      all("outputs")
        .map((event) => event.cause)
        .slice(-2),
    ).toEqual(["pulseEnd", "watchdog"]);
    expect(all("edge")).toHaveLength(1);
  });

  test.each<[string, (card: NativeCard) => Promise<unknown>]>([
    [
      "outOfRange: The gain is 3; expected 1, 2, 4, 8 or 16.",
      (card) => card.start({ ...FULL_RATE, gain: 3 }),
    ],
    [
      "invalidArgument: clock is sundial; expected one of pacer, software, external.",
      (card) => card.start({ ...FULL_RATE, clock: "sundial" as never }),
    ],
    [
      "invalidArgument: softwarePeriodNs is undefined; expected a number.",
      (card) => card.start({ ...FULL_RATE, clock: "software" }),
    ],
    [
      "outOfRange: analogCode is NaN; expected a number that the card accepts.",
      (card) => card.writeOutputs({ analogCode: NaN }),
    ],
    [
      "outOfRange: analogCode is 4294967297; expected a number that the card accepts.",
      (card) => card.writeOutputs({ analogCode: 2 ** 32 + 1 }),
    ],
    [
      "outOfRange: analogCode is 1.5; expected a whole number.",
      (card) => card.writeOutputs({ analogCode: 1.5 }),
    ],
    [
      "invalidState: EDO can be written only in mode 2 (output).",
      (card) => card.writeOutputs({ extended: { mask: 1, value: 1 } }),
    ],
    ["outOfRange: The counter is 3; expected 0 to 2.", (card) => card.readCounter(3)],
    [
      "outOfRange: The count is 1; modes 2 and 3 need at least 2.",
      (card) => card.programCounter(0, { mode: 2, count: 1 }),
    ],
    [
      "outOfRange: The count is 10000; expected 0 to 9999.",
      (card) => card.programCounter(0, { mode: 0, count: 10_000, bcd: true }),
    ],
  ])("%s", async (expected, attempt) => {
    const simulator = simulate({ manualTime: true });
    const { card } = await open(simulator);
    const pins = simulator.meter();
    expect(await refusalOf(attempt(card))).toBe(expected);
    expect(simulator.meter()).toEqual(pins);
  });
});

describe("opening and closing", () => {
  const safe = { digital: { mask: ALL, value: 0x5afe } };

  test("a closed card is safe, refuses commands and can be opened again", async () => {
    const simulator = simulate();
    const { card } = await open(simulator, { safe });
    expect(await refusalOf(open(simulator))).toMatch(/^invalidState/);
    await Promise.all([card.close(), card.close()]);
    expect(simulator.meter().digital).toBe(0x5afe);
    expect(await refusalOf(card.readInputs())).toBe("invalidState: The card is closed.");
    expect(card.makeSafe()).toBe(false);
    await open(simulator);
  });

  test("no write that was waiting undoes makeSafe", async () => {
    const simulator = simulate();
    const { card } = await open(simulator, { safe });
    const writes = Array.from({ length: 200 }, (_, value) =>
      card.writeOutputs({ digital: { mask: ALL, value } }),
    );
    expect(card.makeSafe()).toBe(true);
    expect(simulator.meter().digital).toBe(0x5afe);
    await Promise.allSettled(writes);
    expect(simulator.meter().digital).toBe(0x5afe);
  });

  test("a card that goes says so once, and works again when reopened", async () => {
    const simulator = simulate();
    const { card, all } = await open(simulator);
    await card.start(FULL_RATE);
    simulator.setUnplugged(true);
    expect(await refusalOf(card.writeOutputs({ analogCode: 0 }))).toMatch(/^deviceFailure/);
    expect(all("ended")).toMatchObject([{ reason: "failed" }]);
    expect(all("failed")).toHaveLength(1);
    await card.close();

    simulator.setUnplugged(false);
    await open(simulator, { initial: safe });
    expect(simulator.meter().digital).toBe(0x5afe);
  });

  test("bad options move no pin and leave the card free", async () => {
    const simulator = simulate();
    const pins = simulator.meter();
    const options = { initial: safe, safe: { analogCode: 5000 } };
    expect(await refusalOf(open(simulator, options))).toMatch(/^outOfRange: The D\/A code is 5000/);
    await expect(openCard({} as CardSource, { model: "HR" }, () => undefined)).rejects.toThrow(
      "Expected a card source.",
    );
    expect(simulator.meter()).toEqual(pins);
    await open(simulator);
  });
});
