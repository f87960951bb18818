// Passes every sample from the card to its points, and sets the quality of inputs without samples.
import { isBad, Quality } from "../../common/quality.js";
import type { CodeBlock } from "../../common/samples.js";
import { now, type Ticks } from "../../common/time.js";
import { scannedInputs } from "../../config/schema/acquisition-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import { junctionInputOf } from "../../config/schema/inputs.js";
import type { Card, RunEnd, RunStart } from "../../device/card.js";
import { changesBetween } from "../../device/changes.js";
import type { ReadonlyState } from "../../device/state.js";
import type { Converter } from "../../signals/conversion.js";
import { ColdJunction } from "../../signals/junction.js";
import { samplesPerInterval } from "../../signals/live.js";
import { twoDigits } from "../../config/schema/signals.js";
import type { Scope } from "../registry.js";
import { AnalogInput } from "./analog-input.js";
import { LiveScans } from "./live-scans.js";

const FASTEST_RATE_HZ = 100_000;
/** A live interval of up to this length runs to its end when the settings shorten it. */
const LONGEST_LAST_INTERVAL_MS = 1000;

const QUALITY_AFTER: Record<RunEnd["reason"], Quality> = {
  overrun: Quality.dataLost,
  failure: Quality.deviceFailure,
  stop: Quality.outOfService,
  finished: Quality.outOfService,
  restart: Quality.outOfService,
};

/** To formulas, an external clock has stopped when a scan is overdue by this much. */
const OVERDUE_SCAN_MS = 1000;

export class AnalogInputs {
  readonly scans = new LiveScans();
  private readonly inputs: AnalogInput[];
  /** By the input that measures each. */
  private readonly junctions = new Map<number, ColdJunction>();
  private converting: readonly number[] = [];
  /** Thermocouples whose new junction the run in progress lacks, and the next one will have. */
  private readonly awaitingJunction = new Set<number>();
  /** The current run's rate, if the pacer clocks it. In a backlog the card's state may be newer. */
  private pacedRateHz: number | undefined;
  private acquisition: CardSettings["acquisition"];
  private intervalTimer?: NodeJS.Timeout;
  /** Counted in intervals, so that a stalled event loop is not mistaken for a stopped clock. */
  private silentIntervals = 0;

  constructor(
    scope: Scope,
    private readonly card: Card,
    settings: ReadonlyState<CardSettings>,
  ) {
    this.inputs = Array.from({ length: card.inputCount }, (_, number) => {
      const inputScope = scope.scope(twoDigits(number)).from({ input: number });
      return new AnalogInput(inputScope, undefined, card.bits, (summary) =>
        this.scans.add(number, summary),
      );
    });
    this.acquisition = settings.value.acquisition;
    settings.watch((next) => this.configure(next));
    const { state, blocks, runs } = card.acquisition;
    let describedGain = state.value.gain;
    state.watch(({ gain }) => {
      if (gain !== describedGain) for (const input of this.inputs) input.describeRanges(gain);
      describedGain = gain;
    });
    blocks.subscribe((delivery) => this.take(delivery));
    runs.subscribe((run) => (run.kind === "start" ? this.begin(run) : this.end(run)));
    card.events.subscribe(({ kind }) => {
      if (kind === "clockStep") for (const input of this.inputs) input.noteClockStep();
    });
    card.isBacklogged.watch((isLate) => this.inputs.forEach((input) => input.setLate(isLate)));
    card.health.watch(() => {
      this.markIdle(now());
      if (this.converting.length === 0) this.scans.interrupt();
    });
  }

  /** Scans per second, in the run that `scans` comes from. */
  get pace(): { rateHz: number; isEvenlySpaced: boolean } {
    const rateHz = this.pacedRateHz ?? this.card.acquisition.state.value.actualScanRateHz;
    return { rateHz, isEvenlySpaced: this.pacedRateHz !== undefined };
  }

  /** How an input's codes read at this moment, with its cold junction as last measured. */
  converterOf(number: number, gain: number): Converter {
    const input = this.input(number);
    const junction = this.junctions.get(junctionInputOf(input.settings) ?? -1);
    return input.converterAt(gain, junction?.celsius);
  }

  private configure({ inputs, acquisition }: CardSettings): void {
    const before = this.acquisition;
    this.acquisition = acquisition;
    const rescaled = new Set<number>();
    this.inputs.forEach((input, number) => {
      if (input.configure(inputs.find((each) => each.input === number))) rescaled.add(number);
      input.describeRanges(this.card.acquisition.state.value.gain);
    });
    this.renewJunctions(rescaled);
    this.awaitJunctions(changesBetween(before, acquisition));
    this.inputs.forEach((input, number) => {
      const isAffected =
        rescaled.has(number) || rescaled.has(junctionInputOf(input.settings) ?? -1);
      const block = input.latestBlock;
      if (!isAffected || !block) return;
      const converter = this.converterOf(number, block.gain);
      input.rescale(converter);
      this.scans.rescale(number, converter);
    });
    if (acquisition.liveIntervalMs !== before.liveIntervalMs)
      this.resizeIntervals(before.liveIntervalMs);
  }

  private resizeIntervals(formerMs: number): void {
    const endsNow = formerMs > Math.max(this.acquisition.liveIntervalMs, LONGEST_LAST_INTERVAL_MS);
    // If only some inputs had begun their next interval, they would be out of step from then on.
    const isInMidScan = this.converting.some((number) => this.input(number).isBetweenIntervals);
    for (const input of this.inputs) {
      if (endsNow || isInMidScan) input.flush();
      input.resizeIntervals(this.samplesPerInterval());
    }
    if (this.intervalTimer) this.timeExternalIntervals();
  }

  /**
   * A reload changes the inputs just before the scan. A junction missing meanwhile is no failure.
   */
  private awaitJunctions(changes: Partial<CardSettings["acquisition"]>): void {
    const coming = scannedInputs({ ...this.card.acquisition.state.value, ...changes });
    for (const number of this.converting) {
      const input = this.input(number);
      const sensor = junctionInputOf(input.settings);
      if (sensor === undefined || this.converting.includes(sensor) || !coming.includes(sensor))
        continue;
      this.awaitingJunction.add(number);
      input.setSilent();
      this.scans.expect([]);
    }
  }

  /** A new junction starts from its sensor's latest samples, so that no thermocouple turns Bad. */
  private renewJunctions(rescaled: ReadonlySet<number>): void {
    const sensors = new Set(this.inputs.flatMap(({ settings }) => junctionInputOf(settings) ?? []));
    for (const sensor of this.junctions.keys()) {
      if (!sensors.has(sensor) || rescaled.has(sensor)) this.junctions.delete(sensor);
    }
    for (const sensor of [...sensors].filter((each) => !this.junctions.has(each))) {
      const junction = new ColdJunction();
      const block = this.input(sensor).latestBlock;
      if (block) junction.add(block, this.converterOf(sensor, block.gain));
      this.junctions.set(sensor, junction);
    }
  }

  private input(number: number): AnalogInput {
    const input = this.inputs[number];
    if (!input) throw new RangeError(`${this.card.name} has no input ${number}`);
    return input;
  }

  private take(blocks: readonly CodeBlock[]): void {
    this.silentIntervals = 0;
    // Junctions first, since a thermocouple may come before its junction in the scan.
    for (const block of blocks) {
      this.junctions.get(block.input)?.add(block, this.converterOf(block.input, block.gain));
    }
    for (const block of blocks) {
      if (this.awaitingJunction.has(block.input)) continue;
      this.input(block.input).take(block, this.converterOf(block.input, block.gain));
    }
    this.scans.release();
  }

  private begin({ inputs, time }: RunStart): void {
    this.converting = inputs;
    this.awaitingJunction.clear();
    for (const input of inputs.map((number) => this.input(number))) {
      input.beginRun(this.samplesPerInterval());
      if (input.quality !== Quality.dataLost) input.setBad(Quality.waitingForData, time);
    }
    this.markIdle(time);
    this.scans.expect(inputs);
    const { clock, actualScanRateHz } = this.card.acquisition.state.value;
    this.pacedRateHz = clock === "pacer" ? actualScanRateHz : undefined;
    this.stopTimer();
    if (clock === "external") this.timeExternalIntervals();
  }

  private samplesPerInterval(): number {
    const { clock, actualScanRateHz } = this.card.acquisition.state.value;
    // An external clock has no rate to count by, so its intervals end by the timer.
    const fastest = FASTEST_RATE_HZ / Math.max(this.converting.length, 1);
    return samplesPerInterval(
      clock === "external" ? fastest : actualScanRateHz,
      this.acquisition.liveIntervalMs,
    );
  }

  private timeExternalIntervals(): void {
    this.stopTimer();
    this.silentIntervals = 0;
    this.intervalTimer = setInterval(
      () => this.endExternalInterval(),
      this.acquisition.liveIntervalMs,
    ).unref();
  }

  private stopTimer(): void {
    clearInterval(this.intervalTimer);
    this.intervalTimer = undefined;
  }

  private endExternalInterval(): void {
    const { liveIntervalMs, externalTimeoutMs } = this.acquisition;
    const silentMs = this.silentIntervals++ * liveIntervalMs;
    const isSilent = silentMs >= (externalTimeoutMs || Infinity);
    for (const input of this.inputs) {
      if (isSilent && !isBad(input.quality)) input.setSilent();
      else input.flush();
    }
    this.scans.release();
    const scanMs = 1000 / this.card.acquisition.state.value.scanRateHz;
    const isOverdue = silentMs >= OVERDUE_SCAN_MS + scanMs;
    // The inputs' own quality changes only at `isSilent`, and formulas take theirs from it.
    if ((isOverdue && this.scans.latest) || isSilent) this.scans.interrupt();
  }

  private end({ reason, time, gaps }: RunEnd): void {
    this.stopTimer();
    for (const number of this.converting) {
      const firstMissed = gaps.find(({ input }) => input === number)?.time ?? time;
      this.input(number).setBad(QUALITY_AFTER[reason], firstMissed);
    }
    this.scans.expect([]);
    if (reason === "overrun") return;
    this.converting = [];
    for (const junction of this.junctions.values()) junction.reset();
  }

  private markIdle(time: Ticks): void {
    const hasFailed = this.card.health.value.status === "failed";
    this.inputs.forEach((input, number) => {
      if (this.converting.includes(number)) return;
      input.setBad(hasFailed ? Quality.deviceFailure : Quality.outOfService, time);
    });
  }
}
