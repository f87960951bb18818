import { isDeepStrictEqual } from "node:util";
import { Refusal } from "../../common/errors.js";
import { Quality } from "../../common/quality.js";
import type { Ticks } from "../../common/time.js";
import type { CardSettings } from "../../config/schema/card.js";
import type * as native from "../addon.js";
import type { Ramp } from "../card.js";
import type { Connection } from "../connection.js";
import { ReadingState, State } from "../state.js";
import { outputValue } from "./analog.js";

type Settings = CardSettings["analogOutput"];

/** Far beyond the rate that crosses the whole range in one step. */
const MOST_CODES_PER_SECOND = 1e9;

/** The rate and the state of the analog output's ramp. The card's thread takes the steps. */
export class AnalogRamp implements Ramp {
  readonly target = new ReadingState<number>();
  readonly isRunning = new ReadingState<boolean>();
  readonly rate: State<number>;

  constructor(
    private readonly connection: Connection,
    private settings: Settings,
  ) {
    this.rate = new State(settings.rampRate ?? 0);
  }

  /** 0 only if there is no rate. */
  get codesPerSecond(): number {
    if (this.rate.value === 0) return 0;
    const valueOf = (code: number) => outputValue(code, this.settings);
    const codes = this.rate.value / Math.abs(valueOf(1) - valueOf(0));
    return Math.min(Math.max(codes, Number.MIN_VALUE), MOST_CODES_PER_SECOND);
  }

  async setRate(rate: number): Promise<void> {
    if (!Number.isFinite(rate) || rate < 0) {
      const message = `The ramp rate must be a finite number above 0, or 0 for no ramp; got ${rate}.`;
      throw new Refusal("outOfRange", message);
    }
    this.rate.set(Math.abs(rate));
    await this.connection.ifWorking((card) => card.setRampRate(this.codesPerSecond));
  }

  /** A reload must not make an output jump, so removing the rate ends the ramp where it is. */
  async reconfigure(next: Settings): Promise<void> {
    const before = this.settings;
    this.settings = next;
    const rate = next.rampRate ?? 0;
    const isNewRate = rate !== (before.rampRate ?? 0);
    if (isNewRate) this.rate.set(rate);
    if (!isDeepStrictEqual(before.scale, next.scale) || (isNewRate && rate === 0)) {
      await this.connection.ifWorking((card) => card.endRamp());
    } else if (isNewRate) {
      await this.setRate(rate);
    }
  }

  show({ analogCode, rampTarget }: native.Outputs, time: Ticks): void {
    const target = rampTarget ?? analogCode;
    if (target !== undefined) this.target.show(target, time);
    this.isRunning.show(rampTarget !== undefined, time);
  }

  lost(time: Ticks): void {
    this.target.showBad(Quality.deviceFailure, time);
    this.isRunning.showBad(Quality.deviceFailure, time);
  }
}
