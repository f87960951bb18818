import type { Load } from "../../server/history/lifetimes.js";
import { SECOND, seeded, START, type StoreRig } from "./store-rig.js";

const RULES = ["mean", "min", "max", "rms"] as const;

/** Records what a card would: for each input and live interval, a block of noise and four values. */
export class CardLoad {
  private readonly random = seeded(1);
  private intervals = 0;

  constructor(
    private readonly rig: StoreRig,
    private readonly load: Load,
  ) {}

  /** Lets this much time pass, with no commit. */
  record(milliseconds: number): void {
    const { rig, random } = this;
    const { inputs, scanRateHz, liveIntervalMs } = this.load;
    const pacing = { origin: START, period: 1e7 / scanRateHz / inputs };
    const scansIn = (intervals: number) =>
      Math.floor((intervals * liveIntervalMs * scanRateHz) / 1000);
    rig.pass(milliseconds);
    const elapsedMs = Number(rig.now - START) / 1e4;
    for (; (this.intervals + 1) * liveIntervalMs <= elapsedMs; this.intervals++) {
      const [from, to] = [scansIn(this.intervals), scansIn(this.intervals + 1)];
      const time = START + BigInt(this.intervals * liveIntervalMs) * 10_000n;
      for (let input = 0; input < inputs; input++) {
        const codes = new Int16Array(to - from).map(() => 65_000 * (random() - 0.5));
        const block = { input, pacing, first: from * inputs + input, stride: inputs, codes };
        rig.samples({ ...block, bits: 16, gain: 1 }, `Card0.AI.${input}.Sample`);
        for (const rule of RULES) {
          rig.value(`Card0.AI.${input}.${rule}`, { value: random(), time }, rule);
        }
      }
    }
  }

  /** Commits as the server does. */
  run(milliseconds: number, afterEach?: () => void): void {
    for (let passed = 0; passed < milliseconds; passed += 400) {
      this.record(400);
      this.rig.commit();
      afterEach?.();
    }
  }

  /** How far back the samples of an input reach. */
  heldMs(input = 0): number {
    const [oldest] = this.rig.store.query((queries) => [
      queries.series(`Card0.AI.${input}.Sample`).atOrAfter(START),
    ]);
    return (1000 * Number(this.rig.now - (oldest?.time ?? this.rig.now))) / Number(SECOND);
  }
}
