// What every back end must do. It runs under Jest on the simulator, on the stand-in for ADLINK's
// library and on a real card, and without Jest in the QEMU guest and under Wine, so it uses
// node:assert.
//
// The card wears the test plug of docs/hardware-facts.md: the D/A drives input 1, input 2 is
// grounded, DO drives DI and EDO drives EDI. JP1 is on BI.
import assert from "node:assert/strict";
import {
  openCard,
  type CardEvent,
  type CardSource,
  type NativeCard,
  type OpenOptions,
  type RunSettings,
} from "../../../server/device/addon.js";
import { guessModel } from "../../../server/device/backends/linux/survey.js";
import { waitFor } from "../../support/wait.js";

export interface Rig {
  readonly model: "HR" | "DG";
  source(): CardSource;
  /** Present if the card is simulated. Input 0 then carries the `counter` signal. */
  readonly simulator?: {
    overrun(): void;
    setUnplugged(unplugged: boolean): void;
    setExternalClock(hertz: number): void;
  };
}

export interface Case {
  readonly name: string;
  readonly needsSimulator?: true;
  run(bench: Bench): Promise<void>;
}

/** Room for a real card's calibration and noise. */
const TOLERANCE_VOLTS = 0.03;
/** The manual's bipolar D/A: 20 V × code / 4096 − 10 V. */
const FIVE_VOLTS = 0xc00;
// Three inputs, so that blocks of 512 end in mid-scan. 991 conversions a second leave an emulated
// PC a second to empty the FIFO, and comedi takes this rate without oversampling.
export const SCAN = {
  clock: "pacer",
  gain: 1,
  lastInput: 2,
  autoScan: true,
  divisors: [2, 1009],
} as const;

/** Whether the kernel's or ADLINK's driver works the registers, in place of our own. */
const usesOtherDriver = (card: NativeCard) =>
  ["comedi", "dask"].includes(card.capabilities.backend);

/** One case's use of a rig. */
class Bench {
  events: CardEvent[] = [];
  readonly opened: NativeCard[] = [];

  constructor(readonly rig: Rig) {}

  async open(options: Partial<OpenOptions> = { initial: { analogCode: FIVE_VOLTS } }) {
    const all = { model: this.rig.model, pollIntervalMs: 10, ringSamples: 100_000, ...options };
    const card = await openCard(this.rig.source(), all, (event) => this.events.push(event));
    this.opened.push(card);
    return card;
  }

  all<Type extends CardEvent["type"]>(type: Type) {
    return this.events.filter((event) => event.type === type) as (CardEvent & { type: Type })[];
  }

  /** The codes since the last segment began. */
  codes(): number[] {
    const codes: number[] = [];
    for (const event of this.events) {
      if (event.type === "segment") codes.length = 0;
      if (event.type !== "block") continue;
      assert.equal(event.firstIndex, codes.length);
      codes.push(...event.codes);
    }
    return codes;
  }

  async samples(count: number): Promise<number[]> {
    await waitFor(`${count} samples`, () => this.codes().length >= count);
    return this.codes();
  }

  /** Makes a run of so many scans, which must lose nothing. */
  async acquire(card: NativeCard, settings: RunSettings & { scans: number }): Promise<number[]> {
    this.events = [];
    await card.start(settings);
    const ended = await waitFor("the run to end", () => this.all("ended")[0]);
    assert.deepEqual([...this.all("overrun"), ...this.all("failed")], []);
    assert.equal(ended.reason, "finished");
    assert.equal(this.codes().length, settings.scans * (settings.autoScan ? 3 : 1));
    return this.codes();
  }

  get fullScale(): number {
    return this.rig.model === "HR" ? 32768 : 2048;
  }

  assertVolts(code: number, expected: number, gain = 1): void {
    const volts = (code * 10) / (this.fullScale * gain);
    assert.ok(Math.abs(volts - expected) < TOLERANCE_VOLTS, `${volts} V is not ${expected} V`);
  }

  /** Every input is in its place. On a simulated card, gives the steps that input 0 took. */
  assertScan(codes: number[]): number[] {
    const of = (input: number) => codes.filter((_, index) => index % 3 === input);
    for (const code of of(1)) this.assertVolts(code, 5);
    for (const code of of(2)) this.assertVolts(code, 0);
    if (!this.rig.simulator) return [1];
    const span = 2 * this.fullScale;
    const steps = of(0).map((code, index, all) => (code - all[index - 1] + span) % span);
    return [...new Set(steps.slice(1))];
  }
}

export async function runCase(testCase: Case, rig: Rig): Promise<void> {
  const bench = new Bench(rig);
  try {
    await testCase.run(bench);
  } finally {
    rig.simulator?.setUnplugged(false);
    rig.simulator?.setExternalClock(0);
    for (const card of bench.opened) await card.close();
  }
}

const outputCases: Case[] = [
  {
    name: "each DO line reaches its DI line, and all ones is a value like any other",
    async run(bench) {
      const card = await bench.open();
      for (const value of [0, 0xffff, ...Array.from({ length: 16 }, (_, line) => 1 << line)]) {
        await card.writeOutputs({ digital: { mask: 0xffff, value } });
        assert.equal((await card.readInputs()).digital, value);
      }
    },
  },
  {
    name: "a hold takes its outputs from the opening on, and refuses a write",
    async run(bench) {
      const initial = { analogCode: 0x800, digital: { mask: 0xffff, value: 0b101 } };
      const starting = { analogCode: FIVE_VOLTS, digital: { mask: 1, value: 0 } };
      const card = await bench.open({ initial, holds: { starting } });
      await assert.rejects(card.writeOutputs(initial), { code: "invalidState" });
      assert.equal((await card.readInputs()).digital, 0b100);
      bench.assertVolts((await card.readOnce({ input: 1, gain: 1 })).code, 5);
      await card.setHolds({});
      assert.equal((await card.readInputs()).digital, 0b101);
      bench.assertVolts((await card.readOnce({ input: 1, gain: 1 })).code, 0);
    },
  },
  {
    name: "a ramp takes the D/A to its target in steps",
    async run(bench) {
      const card = await bench.open({ initial: { analogCode: 0x800 } });
      await card.rampAnalog(FIVE_VOLTS, 8000);
      await waitFor("the ramp's end", () => bench.all("outputs").at(-1)?.analogCode === FIVE_VOLTS);
      assert.ok(new Set(bench.all("outputs").map(({ analogCode }) => analogCode)).size > 2);
      bench.assertVolts((await card.readOnce({ input: 1, gain: 1 })).code, 5);
    },
  },
  {
    name: "the A/D reads the D/A at every gain, either side of zero",
    async run(bench) {
      const card = await bench.open();
      for (const gain of [1, 2, 4, 8, 16]) {
        for (const sign of [-1, 1]) {
          await card.writeOutputs({ analogCode: 0x800 + (sign * 0x600) / gain });
          bench.assertVolts((await card.readOnce({ input: 2, gain })).code, 0, gain);
          const { code } = await card.readOnce({ input: 1, gain });
          bench.assertVolts(code, (sign * 7.5) / gain, gain);
        }
      }
    },
  },
  {
    name: "closing leaves the safe outputs, and neither opening nor telling the model moves them",
    async run(bench) {
      const safe = { analogCode: 0x400, digital: { mask: 0xffff, value: 0x5a0f } };
      const first = await bench.open({ initial: { digital: { mask: 0xffff, value: 3 } }, safe });
      assert.equal((await first.readInputs()).digital, 3);
      await first.close();
      assert.deepEqual(await guessModel(bench.rig.source()), { model: bench.rig.model });
      const second = await bench.open({});
      assert.equal((await second.readInputs()).digital, 0x5a0f);
      bench.assertVolts((await second.readOnce({ input: 1, gain: 1 })).code, -5);
    },
  },
  {
    name: "a card that is open cannot be opened again, and goes on working",
    async run(bench) {
      const card = await bench.open();
      await assert.rejects(bench.open({ initial: { analogCode: 0 } }), /in use|already/);
      bench.assertVolts((await card.readOnce({ input: 1, gain: 1 })).code, 5);
    },
  },
  {
    name: "EDO reaches EDI, or comedi refuses it as not supported",
    async run(bench) {
      const card = await bench.open();
      const write = (value: number) =>
        card.writeOutputs({ edoMode: 2, extended: { mask: 0xf, value } });
      if (card.capabilities.backend === "comedi") {
        return assert.rejects(write(1), { code: "notSupported" });
      }
      for (const value of [1, 2, 4, 8]) {
        await write(value);
        assert.equal((await card.readInputs()).extended, value);
      }
      await card.writeOutputs({ edoMode: 1 });
    },
  },
  {
    name: "a counter takes its mode, or another's driver refuses it as not supported",
    async run(bench) {
      const card = await bench.open();
      const programming = card.programCounter(1, { mode: 3, count: 1000 });
      if (usesOtherDriver(card)) return assert.rejects(programming, { code: "notSupported" });
      await programming;
      assert.equal((await card.readCounter(1)).mode, 3);
    },
  },
];

const acquisitionCases: Case[] = [
  {
    name: "each transfer mode delivers a scan longer than the FIFO, in order, with none missing",
    async run(bench) {
      const card = await bench.open();
      assert.ok(card.capabilities.transfers.includes("halfFullInterrupt"));
      for (const transfer of card.capabilities.transfers) {
        const codes = await bench.acquire(card, { ...SCAN, transfer, scans: 400 });
        assert.deepEqual(bench.assertScan(codes), [1], transfer);
        assert.equal(bench.all("segment")[0].periodNs, 2 * 1009 * 500);
      }
    },
  },
  {
    name: "a slow scan is evenly spaced, and does not wait for half a FIFO",
    async run(bench) {
      const card = await bench.open();
      await card.start({ ...SCAN, divisors: [200, 500] });
      const codes = await bench.samples(15);
      assert.ok(codes.length < 512);
      assert.equal(bench.assertScan(codes).length, 1);
      assert.equal(bench.all("segment")[0].periodNs, 50_000_000);
    },
  },
  {
    name: "one input is converted alone, at the gain asked for",
    async run(bench) {
      const card = await bench.open({ initial: { analogCode: 0x700 } });
      const alone = { ...SCAN, lastInput: 1, autoScan: false, gain: 4, scans: 100 };
      for (const code of await bench.acquire(card, alone)) bench.assertVolts(code, -1.25, 4);
    },
  },
  {
    name: "the software clock scans in order, also after a run that was stopped in mid-scan",
    async run(bench) {
      const card = await bench.open();
      await card.start(SCAN);
      await bench.samples(1);
      await card.stop();
      const software = { ...SCAN, clock: "software", softwarePeriodNs: 5e6, scans: 10 } as const;
      assert.equal(bench.assertScan(await bench.acquire(card, software)).length, 1);
    },
  },
];

const simulatorCases: Case[] = [
  {
    name: "the external clock converts once for each edge",
    needsSimulator: true,
    async run(bench) {
      const card = await bench.open();
      // Other drivers wait for 512 edges. Our own cannot know their rate, and so takes a FIFO
      // that an emulated PC has left half full for one that may have overflowed.
      const hertz = usesOtherDriver(card) ? 1000 : 100;
      bench.rig.simulator!.setExternalClock(hertz);
      const codes = await bench.acquire(card, { ...SCAN, clock: "external", scans: hertz / 5 });
      assert.deepEqual(bench.assertScan(codes), [1]);
    },
  },
  {
    name: "an overrun is reported, and afterwards every input is still in its place",
    needsSimulator: true,
    async run(bench) {
      const card = await bench.open();
      await card.start(SCAN);
      await bench.samples(100);
      bench.rig.simulator!.overrun();
      await waitFor("a second segment", () => bench.all("segment").length > 1);
      assert.equal(bench.all("overrun")[0].cause, "fifo");
      assert.deepEqual(bench.assertScan(await bench.samples(100)), [1]);
    },
  },
  {
    name: "a card that reads as all ones has failed, gives no false value, and can come back",
    needsSimulator: true,
    async run(bench) {
      const card = await bench.open({
        initial: { analogCode: FIVE_VOLTS, digital: { mask: 0xffff, value: 0 } },
      });
      await card.start(SCAN);
      await bench.samples(100);
      bench.rig.simulator!.setUnplugged(true);
      await waitFor("the failure", () => bench.all("failed")[0]);
      bench.assertScan(bench.codes());
      assert.deepEqual([...new Set(bench.all("inputs").map(({ digital }) => digital))], [0]);
      await assert.rejects(card.writeOutputs({ analogCode: 0 }), { code: "deviceFailure" });
      await card.close();
      await assert.rejects(async () => bench.open());

      bench.rig.simulator!.setUnplugged(false);
      const back = await waitFor("the card", () => bench.open().catch(() => undefined));
      assert.deepEqual(bench.assertScan(await bench.acquire(back, { ...SCAN, scans: 50 })), [1]);
    },
  },
];

export const CONTRACT: readonly Case[] = [...outputCases, ...acquisitionCases, ...simulatorCases];
