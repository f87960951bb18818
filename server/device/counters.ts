import { Refusal } from "../common/errors.js";
import { Quality } from "../common/quality.js";
import { now, type Ticks } from "../common/time.js";
import type { Plan } from "./acquisition/plan.js";
import type { NativeCard } from "./addon.js";
import type { Counter, CounterReading, CounterSetup, CounterState } from "./card.js";
import { checkWhole } from "./checks.js";
import type { Connection, Subsystem } from "./connection.js";
import { ReadingState, State, type ReadonlyState } from "./state.js";

const TERMINAL_COUNT = 0;
const RATE_GENERATOR = 2;
const SQUARE_WAVE = 3;

/** One counter of the 8254. 1 and 2 make the pacer; 0 counts the conversions after a pre-trigger. */
export class TimerCounter implements Counter, Subsystem {
  readonly state = new State<CounterState>({
    mode: TERMINAL_COUNT,
    reload: 0,
    bcd: false,
    running: false,
    heldBy: null,
  });
  readonly reading: ReadingState<CounterReading>;

  constructor(
    private readonly connection: Connection,
    private readonly index: 0 | 1 | 2,
    isSupported: boolean,
    plan: ReadonlyState<Plan | undefined>,
  ) {
    this.reading = new ReadingState(isSupported);
    plan.watch((current) => this.follow(current));
  }

  program(changes: Partial<CounterSetup>): Promise<void> {
    return this.connection.inTurn(async (card) => {
      this.checkFree(card);
      const { mode, reload, bcd } = { ...this.state.value, ...changes };
      checkWhole("The mode", mode, 0, 5);
      checkWhole("The reload value", reload, 0, bcd ? 9999 : 0xffff);
      if (reload === 1 && (mode === RATE_GENERATOR || mode === SQUARE_WAVE)) {
        throw new Refusal(
          "outOfRange",
          `In mode ${mode} the reload value cannot be 1. Give 2 or more, or 0 for the longest count.`,
        );
      }
      await card.programCounter(this.index, { mode, count: reload, bcd });
      this.state.update({ mode, reload, bcd, running: true });
      await this.readFrom(card);
    });
  }

  stop(): Promise<void> {
    return this.connection.inTurn(async (card) => {
      this.checkFree(card);
      await card.stopCounter(this.index);
      this.state.update({ running: false });
      await this.readFrom(card);
    });
  }

  read(): Promise<CounterReading> {
    return this.connection.inTurn((card) => this.readFrom(card));
  }

  latch(): Promise<number> {
    return this.connection.inTurn((card) => card.latchCounter(this.index));
  }

  /** A card that comes back online has lost what a client programmed. */
  async setUp(card: NativeCard): Promise<void> {
    const { running, heldBy, mode, reload, bcd } = this.state.value;
    if (running && !heldBy) await card.programCounter(this.index, { mode, count: reload, bcd });
  }

  async poll(card: NativeCard): Promise<void> {
    if (card.capabilities.counters) await this.readFrom(card);
  }

  lost(time: Ticks): void {
    this.reading.showBad(Quality.deviceFailure, time);
  }

  private checkFree({ capabilities }: NativeCard): void {
    const { heldBy } = this.state.value;
    if (!heldBy || !capabilities.counters) return;
    const holder = heldBy === "capture" ? "a capture; disarm it" : "acquisition; stop it";
    throw new Refusal("invalidState", `Counter ${this.index} is in use by ${holder} first.`);
  }

  private async readFrom(card: NativeCard): Promise<CounterReading> {
    const { count, output, nullCount } = await card.readCounter(this.index);
    const reading = { count, output, loaded: !nullCount };
    this.reading.show(reading, now());
    return reading;
  }

  private follow(plan: Plan | undefined): void {
    const { run, pinCapture } = plan ?? {};
    const reload =
      this.index === 0 ? run?.conversionsAfterTrigger : run?.divisors?.[this.index - 1];
    if (reload !== undefined) {
      const mode = this.index === 0 ? TERMINAL_COUNT : RATE_GENERATOR;
      const heldBy = pinCapture ? "capture" : "acquisition";
      this.state.set({ mode, reload, bcd: false, running: true, heldBy });
    } else if (this.state.value.heldBy) {
      this.state.update({ running: false, heldBy: null });
    }
  }
}
