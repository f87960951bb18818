import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../../common/errors.js";
import { TICKS_PER_SECOND, type Ticks } from "../../common/time.js";
import { achievedScanRate } from "../../config/rates.js";
import { inputsBehind } from "../../config/schema/acquisition-rules.js";
import type { CaptureSettings } from "../../config/schema/acquisition.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { CardEvent, NativeCard } from "../addon.js";
import { backendOf } from "../backends/backends.js";
import { multiplexerObstacle } from "../backends/reload-rules.js";
import type { Acquisition, AcquisitionState, Setup, SingleReading } from "../card.js";
import { checkWhole } from "../checks.js";
import { isDeclined, type Connection, type Subsystem } from "../connection.js";
import { State } from "../state.js";
import { checkScan } from "./limits.js";
import {
  deliveryIntervalOf,
  isSameRun,
  pinCaptureOf,
  planRun,
  setupOf,
  type Plan,
} from "./plan.js";
import type { Conversion } from "./reload-rules.js";
import { convertOnce, nextSample } from "./single-reading.js";
import type { Ended, SampleStream } from "./stream.js";

/** Decides what the card converts: a client's run, a capture triggered by pin 12, or nothing. */
export class Acquirer implements Acquisition, Subsystem {
  readonly state: State<AcquisitionState>;
  /** The run in progress, from the moment that the card has started it. */
  readonly plan = new State<Plan | undefined>(undefined);
  readonly blocks;
  readonly runs;
  readonly totals;
  /** Throws if the setup does not suit the capture that is armed. */
  checkCapture: (setup: Setup) => void = () => undefined;
  /** Called when `stop` has ended the run of a capture triggered by pin 12. */
  onPinCaptureStopped: () => void = () => undefined;

  private pinCapture: CaptureSettings | undefined;
  private rateMark: { time: Ticks; index: number } | undefined;

  constructor(
    private readonly connection: Connection,
    private settings: CardSettings,
    private readonly stream: SampleStream,
  ) {
    const setup = setupOf(settings);
    this.state = new State<AcquisitionState>({
      ...setup,
      running: settings.acquisition.autoStart,
      actualScanRateHz: expectedRate(settings, setup),
    });
    ({ blocks: this.blocks, runs: this.runs, totals: this.totals } = stream);
    stream.ended.subscribe((ended) => this.afterRun(ended));
    stream.runs.subscribe(() => (this.rateMark = undefined));
    stream.conversions.subscribe(({ firstIndex, inputs }) => this.measureRate(firstIndex, inputs));
  }

  start(): Promise<void> {
    return this.connection.inTurn(async (card) => {
      if (this.state.value.running && this.stream.active) return;
      if (!this.pinCapture) return this.beginAnew(card, { running: true });
      // A pin capture has the card now. The client's run starts when the capture ends.
      this.totals.update({ scansDone: 0 });
      this.state.update({ running: true });
    });
  }

  restart(): Promise<void> {
    return this.connection.inTurn((card) => this.beginAnew(card, { running: true }));
  }

  stop(): Promise<void> {
    return this.connection.inTurn(async (card) => {
      await this.halt(card);
      this.state.update({ running: false });
      if (!this.pinCapture) return;
      this.pinCapture = undefined;
      this.onPinCaptureStopped();
    });
  }

  change(changes: Partial<Setup>): Promise<void> {
    return this.connection.inTurn(async (card) => {
      const before = this.state.value;
      const setup = { ...before, ...changes };
      this.check(card, setup, changes);
      if (Object.entries(changes).every(([key, value]) => before[key as keyof Setup] === value))
        return;
      const updates = { ...changes, actualScanRateHz: expectedRate(this.settings, setup) };
      if (before.running || this.pinCapture) await this.beginAnew(card, updates);
      else this.state.update(updates);
    });
  }

  async readOnce(input: number): Promise<SingleReading> {
    checkWhole("The input", input, 0, inputsBehind(this.settings.multiplexers).count - 1);
    // Waiting for a running scan to reach the input must not hold up other commands.
    const { reading } = await this.connection.inTurn(async (card) => {
      if (this.stream.active) return { reading: nextSample(this.stream, input) };
      return { reading: await convertOnce(card, this.settings, input, this.state.value.gain) };
    });
    return reading;
  }

  /** Gives the card to a capture triggered by pin 12, or takes it back. Call it inside `inTurn`. */
  async usePinCapture(card: NativeCard, capture: CaptureSettings | undefined): Promise<void> {
    if (!capture && !this.pinCapture) return;
    await this.resume(card, capture);
    this.pinCapture = capture;
  }

  /**
   * Applies new settings, with the scan and the capture that result from them. It restarts the run
   * at most once, and only if the card has to convert differently. `onAdopted` is called once,
   * after the last sample under the old settings, even if the card fails. Call it inside `inTurn`.
   */
  async reconfigure(
    card: NativeCard | undefined,
    next: CardSettings,
    { setup, capture }: Conversion,
    onAdopted: () => void,
  ): Promise<void> {
    const [before, state, pinCapture] = [this.settings, this.state.value, pinCaptureOf(capture)];
    const differs = (was?: CaptureSettings, is?: CaptureSettings) =>
      !isSameRun(planRun(before, state, was), planRun(next, setup, is));
    // Turning autoStart off stops nothing, since that would lose samples.
    const starts = next.acquisition.autoStart && !before.acquisition.autoStart && !state.running;
    const isNewScan = differs();
    const isNewRun = starts || (isNewScan && (state.running || pinCapture !== undefined));
    const adopt = once(() => {
      this.pinCapture = card && pinCapture;
      if (isNewRun) this.totals.update({ scansDone: 0 });
      const rate = isNewScan && { actualScanRateHz: expectedRate(this.settings, setup) };
      this.state.update({ ...setup, ...rate, ...(starts && { running: true }) });
      onAdopted();
    });
    this.settings = next;
    if (!card || !(differs(this.pinCapture, pinCapture) || (starts && !pinCapture))) {
      adopt();
      return card?.setDeliveryInterval(deliveryIntervalOf(next));
    }
    const change = isNewRun
      ? this.launch(card, planRun(next, setup, pinCapture), adopt)
      : this.resume(card, pinCapture);
    await change.finally(adopt);
  }

  /** For when the card refuses new settings: resumes without a capture, or stops if that fails. */
  async fallBack(card: NativeCard): Promise<void> {
    this.pinCapture = undefined;
    await this.halt(card);
    await this.setUp(card);
  }

  /** The capture's run has ended by itself, and is not to be repeated. */
  forgetPinCapture(): void {
    this.pinCapture = undefined;
  }

  async setUp(card: NativeCard): Promise<void> {
    try {
      await this.resume(card, undefined);
    } catch (error) {
      if (isDeclined(error)) this.state.update({ running: false });
      throw error;
    }
  }

  handle(event: CardEvent): void {
    this.stream.handle(event);
  }

  poll(): Promise<void> {
    this.stream.clock.followStep();
    return Promise.resolve();
  }

  lost(): void {
    this.stream.lost();
    this.plan.set(undefined);
    this.pinCapture = undefined;
  }

  private check(card: NativeCard, setup: Setup, changes: Partial<Setup>): void {
    const { backend, transfers } = card.capabilities;
    if (changes.transfer && changes.transfer !== "auto" && !transfers.includes(changes.transfer)) {
      const message = `The ${backend} back end has no transfer mode ${changes.transfer}.`;
      throw new Refusal("notSupported", message);
    }
    checkScan(setup, changes, inputsBehind(this.settings.multiplexers));
    this.checkCapture(setup);
  }

  private async beginAnew(card: NativeCard, changes: Partial<AcquisitionState>): Promise<void> {
    const setup = { ...this.state.value, ...changes };
    await this.launch(card, planRun(this.settings, setup, this.pinCapture), () => {
      this.totals.update({ scansDone: 0 });
      this.state.update(changes);
    });
  }

  /** Runs the capture, or else whatever is left of the client's run. */
  private async resume(card: NativeCard, capture: CaptureSettings | undefined): Promise<void> {
    const setup = this.state.value;
    const scans = setup.scans === 0 ? 0 : setup.scans - this.totals.value.scansDone;
    if (setup.scans > 0 && scans <= 0) this.state.update({ running: false });
    if (capture || this.state.value.running) {
      await this.launch(card, planRun(this.settings, { ...setup, scans }, capture));
    } else {
      await this.halt(card);
    }
  }

  private async launch(card: NativeCard, plan: Plan, onBegun?: () => void): Promise<void> {
    const abilities = { backend: backendOf(this.settings).capabilities, board: card.capabilities };
    const reason = multiplexerObstacle(this.settings, abilities);
    if (reason) {
      // Even inputs 0 to 15 would come from whichever board the undriven pins happen to select.
      throw new Refusal("notSupported", `${this.connection.name} cannot acquire: ${reason}.`);
    }
    if (this.stream.restMs > 0) await sleep(Math.ceil(this.stream.restMs));
    await this.stream.expect(
      plan,
      () => card.start(plan.run),
      () => {
        onBegun?.();
        this.plan.set(plan);
      },
    );
  }

  private async halt(card: NativeCard): Promise<void> {
    await card.stop();
    this.plan.set(undefined);
  }

  private afterRun({ plan, event }: Ended): void {
    if (event.reason === "stopped" || event.reason === "failed") return;
    this.plan.set(undefined);
    // Queued behind other commands, since one that is under way may have started another run.
    this.connection.later(async (card) => {
      if (this.stream.active) return;
      if (!plan.pinCapture) this.state.update({ running: false });
      await this.resume(card, this.pinCapture);
    });
  }

  private measureRate(index: number, inputs: readonly number[]): void {
    if (this.stream.periodNs > 0) {
      // The back end's actual period may differ from the one that the divisors give.
      const rate = 1e9 / (this.stream.periodNs * inputs.length);
      const differs = Math.abs(rate / this.state.value.actualScanRateHz - 1) > 1e-9;
      if (differs) this.state.update({ actualScanRateHz: rate });
      return;
    }
    const time = this.stream.clock.timeOf(index) - this.stream.clock.stepped;
    this.rateMark ??= { time, index };
    const seconds = Number(time - this.rateMark.time) / TICKS_PER_SECOND;
    if (seconds < 1) return;
    const rate = (index - this.rateMark.index) / inputs.length / seconds;
    this.rateMark = { time, index };
    this.state.update({ actualScanRateHz: Number(rate.toPrecision(4)) });
  }
}

function once(act: () => void): () => void {
  let isDone = false;
  return () => {
    if (isDone) return;
    isDone = true;
    act();
  };
}

function expectedRate({ backend }: CardSettings, setup: Setup): number {
  return setup.clock === "external" ? 0 : achievedScanRate({ backend, acquisition: setup });
}
