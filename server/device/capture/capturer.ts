import { isDeepStrictEqual } from "node:util";
import { Refusal } from "../../common/errors.js";
import { now } from "../../common/time.js";
import { Topic } from "../../common/topic.js";
import { inputsBehind } from "../../config/schema/acquisition-rules.js";
import type { CaptureSettings } from "../../config/schema/acquisition.js";
import { scaledLevelProblems } from "../../config/schema/capture-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Acquirer } from "../acquisition/acquisition.js";
import { pinCaptureOf, setupIn, type Plan } from "../acquisition/plan.js";
import { merge, type Conversion } from "../acquisition/reload-rules.js";
import type { Conversions } from "../acquisition/split.js";
import type { Ended, SampleStream } from "../acquisition/stream.js";
import type { CardEvent, NativeCard } from "../addon.js";
import type { Capture, Capturing, Setup, TriggerLevel } from "../card.js";
import { isDeclined, type Connection, type Subsystem } from "../connection.js";
import { State } from "../state.js";
import { triggerLevelOf, withChanges } from "./level.js";
import { captureObstacle, checkCaptureNumbers } from "./limits.js";
import { Recorder, type Waveforms } from "./recorder.js";

/** Arming waits this long for the scans before the trigger: less than clients' shortest timeout. */
const LONGEST_ARMING_MS = 600;
/** A cold junction must change by this much, in °C, before the level is converted again. */
const JUNCTION_STEP = 0.02;

/** Captures triggered by pin 12 take the card over. Level captures use the running scan. */
export class Capturer implements Capturing, Subsystem {
  readonly state: State<CaptureSettings>;
  readonly ready = new State(false);
  readonly level: State<TriggerLevel>;
  readonly finished = new Topic<Capture>();
  private recorder: Recorder | undefined;
  private hasPinFallen = false;
  private count = 0;
  private junctionOf: (input: number) => number = () => NaN;
  /** The cold junction that `level` was calculated with. */
  private junction = NaN;

  constructor(
    private readonly connection: Connection,
    private settings: CardSettings,
    private readonly acquirer: Acquirer,
    private readonly stream: SampleStream,
  ) {
    this.state = new State(settings.capture);
    this.level = new State(this.presentLevel());
    acquirer.checkCapture = (setup) => this.check(this.state.value, setup, "invalidState");
    acquirer.onPinCaptureStopped = () => this.state.update({ armed: false });
    acquirer.plan.watch(() => this.showReady());
    this.state.watch(() => this.showReady());
    let { gain } = acquirer.state.value;
    acquirer.state.watch((state) => {
      if (state.gain !== gain) this.showLevel();
      gain = state.gain;
    });
    stream.conversions.subscribe((conversions) => this.record(conversions));
    stream.ended.subscribe((ended) => this.afterRun(ended));
    stream.runs.subscribe((run) => {
      if (run.kind === "end") this.breakOff(run.reason);
    });
  }

  async change(changes: Partial<CaptureSettings>): Promise<void> {
    await this.connection.inTurn(async (card) => {
      const before = this.state.value;
      const keys = Object.keys(changes) as (keyof CaptureSettings)[];
      const capture = withChanges(before, changes, this.level.value, this.settings);
      if (isDeepStrictEqual(capture, before)) return;
      const inputs = inputsBehind(this.settings.multiplexers);
      checkCaptureNumbers(capture, changes, this.acquirer.state.value, inputs);
      const isNumber = keys.some((key) => typeof changes[key] === "number");
      const code = isNumber ? "outOfRange" : "invalidState";
      this.check(capture, this.acquirer.state.value, code, keys.includes("scaledLevel"));
      await this.takeCard(card, capture);
      this.adopt(capture);
    });
    await this.readiness();
  }

  arm(): Promise<void> {
    return this.change({ armed: true });
  }

  disarm(): Promise<void> {
    return this.change({ armed: false });
  }

  triggerNow(): Promise<void> {
    return this.connection.inTurn(() => {
      const obstacle = this.obstacleToTrigger();
      if (obstacle)
        throw new Refusal("invalidState", `The capture cannot be triggered: ${obstacle}.`);
      this.recorder?.triggerAt(now());
      this.showReady();
      return Promise.resolve();
    });
  }

  useJunctions(junctionOf: (input: number) => number): void {
    this.junctionOf = junctionOf;
    this.showLevel();
  }

  /** The scan and the capture as new settings would leave them. */
  mergedWith(next: CardSettings): Conversion {
    const setup = setupIn(this.acquirer.state.value);
    return merge({ setup, capture: this.state.value }, this.settings, next);
  }

  /** Changes the scan and the capture together, so that the run restarts at most once. */
  reconfigure(next: CardSettings): Promise<void> {
    return this.connection.inTurnAnyway(async (card) => {
      const merged = this.mergedWith(next);
      const { capture } = merged;
      // A pin capture must be armed again even if its settings are equal: its last run may just
      // have finished and disarmed it.
      const isTaken = pinCaptureOf(capture) ?? !isDeepStrictEqual(capture, this.state.value);
      this.settings = next;
      try {
        await this.acquirer.reconfigure(card, next, merged, () => {
          if (isTaken) this.adopt(capture);
        });
      } catch (error) {
        if (!card || !isDeclined(error)) throw error;
        this.connection.report(error);
        if (pinCaptureOf(capture)) this.state.update({ armed: false });
        await this.acquirer.fallBack(card);
      } finally {
        this.showLevel();
      }
    });
  }

  async setUp(card: NativeCard): Promise<void> {
    try {
      await this.takeCard(card, this.state.value);
    } catch (error) {
      if (isDeclined(error)) this.state.update({ armed: false });
      throw error;
    }
  }

  handle(event: CardEvent): void {
    if (event.type === "triggered") this.hasPinFallen = true;
    if (event.type === "ended" || event.type === "failed") this.hasPinFallen = false;
    if (event.type !== "block") this.showReady();
  }

  private adopt(capture: CaptureSettings): void {
    if (!this.stream.active?.pinCapture) this.recorder = undefined;
    this.state.set(capture);
    this.showLevel();
  }

  private obstacleToTrigger(): string | undefined {
    const { armed, mode, scansBefore } = this.state.value;
    if (mode !== "level") return "it waits for CN3 pin 12; set its mode to the level trigger";
    if (!armed) return "it is not armed; arm it first";
    if (!this.stream.active) return "acquisition is stopped; start it first";
    if (this.recorder?.isTriggered) return "it has been triggered, and is not finished yet";
    if (this.ready.value) return undefined;
    return `the ${scansBefore} scans before its trigger have not been acquired yet; wait until it is ready`;
  }

  private presentLevel(): TriggerLevel {
    const capture = this.state.value;
    this.junction = this.junctionOf(capture.input);
    return triggerLevelOf(capture, this.settings, this.acquirer.state.value.gain, this.junction);
  }

  private showLevel(isDrift = false): void {
    const level = this.presentLevel();
    if (isDeepStrictEqual(level, this.level.value)) return;
    this.level.set(level);
    this.recorder?.aim(level, isDrift);
  }

  private followJunction(): void {
    const junction = this.junctionOf(this.state.value.input);
    const isSame =
      Object.is(junction, this.junction) || Math.abs(junction - this.junction) < JUNCTION_STEP;
    if (!isSame) this.showLevel(true);
  }

  private check(
    capture: CaptureSettings,
    setup: Setup,
    code: Refusal["code"],
    isNewLevel = false,
  ): void {
    const obstacle = captureObstacle(capture, setup, inputsBehind(this.settings.multiplexers));
    if (obstacle) throw new Refusal(code, obstacle);
    const [problem] = scaledLevelProblems(capture, setup.gain, this.settings, isNewLevel);
    if (problem) throw new Refusal(code, `The trigger level does not fit: ${problem.message}.`);
  }

  private async takeCard(card: NativeCard, capture: CaptureSettings): Promise<void> {
    await this.acquirer.usePinCapture(card, pinCaptureOf(capture));
  }

  private showReady(): void {
    const { armed, mode } = this.state.value;
    const { recorder } = this;
    const isWaiting =
      mode === "postTrigger"
        ? this.stream.active?.run.trigger === "post"
        : recorder?.isFilled === true && !recorder.isTriggered;
    this.ready.set(armed && isWaiting && !this.hasPinFallen);
  }

  /** Waits for the scans before the trigger, if that is quick, so a client can trigger at once. */
  private async readiness(): Promise<void> {
    const { armed, scansBefore } = this.state.value;
    const fillMs = (1000 * scansBefore) / this.acquirer.state.value.actualScanRateHz;
    if (!armed || this.ready.value || !this.stream.active || fillMs > LONGEST_ARMING_MS) return;
    await new Promise<void>((resolve) => {
      const done = () => {
        clearTimeout(timer);
        unsubscribe();
        resolve();
      };
      const timer = setTimeout(done, LONGEST_ARMING_MS);
      const unsubscribe = this.ready.watch((isReady) => {
        if (isReady) done();
      });
    });
  }

  private record(conversions: Conversions & { plan: Plan }): void {
    this.followJunction();
    const capture = this.state.value;
    const level = capture.armed && capture.mode === "level" ? capture : undefined;
    const settings = conversions.plan.pinCapture ?? level;
    if (!settings) return;
    this.recorder ??= new Recorder(settings, conversions, this.level.value);
    for (const waveforms of this.recorder.add(conversions, this.stream.clock.stepped)) {
      this.complete(waveforms);
    }
    this.showReady();
  }

  private afterRun({ plan, event }: Ended): void {
    if (!plan.pinCapture) return;
    if (event.reason === "overrun") this.drop("samples were lost after its trigger");
    if (event.reason !== "finished") return;
    const waveforms = this.recorder?.finish(event.triggerIndex ?? 0);
    if (waveforms) this.complete(waveforms);
    else
      this.drop(`its trigger came before ${plan.pinCapture.scansBefore} scans had been acquired`);
  }

  private breakOff(reason: string): void {
    if (this.recorder?.isTriggered)
      this.drop(`acquisition was interrupted (${reason}) before it was complete`);
    this.recorder = undefined;
    this.showReady();
  }

  private drop(reason: string): void {
    this.connection.log.warn(`A capture was discarded, because ${reason}. It stays armed.`);
  }

  private complete(waveforms: Waveforms): void {
    const { armed, rearm } = this.state.value;
    if (!armed) return;
    this.finished.publish({ ...waveforms, number: ++this.count });
    if (rearm) return;
    this.recorder = undefined;
    this.acquirer.forgetPinCapture();
    this.state.update({ armed: false });
  }
}
