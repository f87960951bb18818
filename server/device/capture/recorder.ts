import { sampleOffset } from "../../common/samples.js";
import { TICKS_PER_MS, type Ticks } from "../../common/time.js";
import type { CaptureSettings } from "../../config/schema/acquisition.js";
import { voltsPerCode } from "../../signals/conversion.js";
import { splitByInput, type Conversions } from "../acquisition/split.js";
import type { Capture, TriggerLevel } from "../card.js";
import { LevelTrigger } from "./level-trigger.js";

/** Bounds the events and stored captures that a re-arming level trigger can make. */
const LEAST_HOLD_OFF_MS = 10;
/** A manual trigger waits at most this long for its sample, in case the clock was set back. */
const LONGEST_MANUAL_WAIT_MS = 1000;

export type Waveforms = Omit<Capture, "number">;

/** Keeps the latest conversions of one unbroken segment, and cuts captures out of them. */
export class Recorder {
  private readonly width: number;
  private readonly scansBefore: number;
  private readonly codes: Int16Array;
  /** Ticks since `origin`, not counting jumps of the system clock. */
  private readonly times: Float64Array;
  private readonly origin: Ticks;
  private stepped: Ticks = 0n;
  /** The number of the next conversion. */
  private next: number;
  /** The first scan that the next capture may hold. Captures never overlap. */
  private firstScan: number;

  private readonly trigger: LevelTrigger;
  private crossing: number | undefined;
  private cause: Pick<Capture, "level" | "isManual"> = { level: undefined, isManual: false };
  /** When a manual trigger is due, as one of `times`. */
  private manualAt = Infinity;
  private holdOffUntil = -Infinity;

  constructor(
    private readonly settings: CaptureSettings,
    private readonly first: Conversions,
    private level: TriggerLevel,
  ) {
    this.width = first.inputs.length;
    this.scansBefore = settings.mode === "postTrigger" ? 0 : settings.scansBefore;
    // A pre-trigger run stops in mid-scan, past the capture's end.
    const capacity = (this.scansBefore + settings.scansAfter + 1) * this.width;
    this.codes = new Int16Array(capacity);
    this.times = new Float64Array(capacity);
    this.origin = first.timing.pacing.origin;
    this.next = first.firstIndex;
    this.firstScan = Math.ceil(first.firstIndex / this.width);
    this.trigger = new LevelTrigger(settings.hysteresis);
    this.aim(level, false);
  }

  aim(level: TriggerLevel, isDrift: boolean): void {
    this.level = level;
    this.trigger.aim(level.atPin, isDrift);
  }

  /** Triggers on the first sample from `time` on. Those before it may still be on their way. */
  triggerAt(time: Ticks): void {
    const latest = this.timeOf(this.next - 1) + LONGEST_MANUAL_WAIT_MS * TICKS_PER_MS;
    this.manualAt = Math.min(Number(time - this.stepped - this.origin), latest);
  }

  /** Whether enough scans have been recorded for the part before the trigger. */
  get isFilled(): boolean {
    return this.scanOf(this.next) - this.scansBefore >= this.firstScan;
  }

  /** The trigger has come, and the scans after it are being collected. */
  get isTriggered(): boolean {
    return this.crossing !== undefined || this.manualAt < Infinity;
  }

  /** Returns the level captures that these conversions complete. */
  add({ codes, timing }: Conversions, stepped: Ticks): Waveforms[] {
    this.stepped = stepped;
    const base = Number(timing.pacing.origin - stepped - this.origin);
    const watched =
      this.settings.mode === "level" ? this.first.inputs.indexOf(this.settings.input) : -1;
    const scale = voltsPerCode(this.first);
    const finished: Waveforms[] = [];
    for (let at = 0; at < codes.length; at++) {
      const index = this.next++;
      const code = codes[at] ?? 0;
      const time = base + sampleOffset(timing, at);
      this.codes[index % this.codes.length] = code;
      this.times[index % this.codes.length] = time;
      if (index % this.width === watched) {
        if (this.trigger.crosses(code * scale)) this.cross(index, time);
        if (time >= this.manualAt) this.fire(index, time, true);
      }
      if (this.crossing === undefined) continue;
      const scan = this.scanOf(this.crossing);
      if (this.next < (scan + this.settings.scansAfter) * this.width) continue;
      finished.push(this.cut(scan, this.crossing));
      this.crossing = undefined;
      this.firstScan = this.scanOf(this.next);
    }
    return finished;
  }

  /** The capture of a finished run, given its first conversion after the signal on pin 12. */
  finish(triggerIndex: number): Waveforms | undefined {
    const scan = Math.ceil(triggerIndex / this.width);
    const [from, to] = [scan - this.scansBefore, scan + this.settings.scansAfter];
    const isKept = from >= this.firstScan && from * this.width >= this.next - this.codes.length;
    return isKept && to * this.width <= this.next ? this.cut(scan, triggerIndex) : undefined;
  }

  private scanOf(index: number): number {
    return Math.floor(index / this.width);
  }

  private timeOf(index: number): number {
    return this.times[index % this.times.length] ?? 0;
  }

  private cross(index: number, time: number): void {
    const isFilled = this.scanOf(index) - this.scansBefore >= this.firstScan;
    if (this.isTriggered || !isFilled || time < this.holdOffUntil) return;
    this.fire(index, time, false);
  }

  private fire(index: number, time: number, isManual: boolean): void {
    this.crossing = index;
    this.manualAt = Infinity;
    this.cause = { level: this.level, isManual };
    this.holdOffUntil = time + Math.max(LEAST_HOLD_OFF_MS, this.settings.holdOffMs) * TICKS_PER_MS;
  }

  /** The samples are spaced evenly, at their mean period, around the trigger's timestamp. */
  private cut(triggerScan: number, triggerIndex: number): Waveforms {
    const { scansBefore, width } = this;
    const { mode, scansAfter } = this.settings;
    const from = (triggerScan - scansBefore) * width;
    const codes = new Int16Array((scansBefore + scansAfter) * width);
    const start = from % this.codes.length;
    const head = this.codes.subarray(start, start + codes.length);
    codes.set(head);
    codes.set(this.codes.subarray(0, codes.length - head.length), head.length);

    const span = this.timeOf(from + codes.length - 1) - this.timeOf(from);
    const period = codes.length > 1 ? span / (codes.length - 1) : this.first.timing.pacing.period;
    const triggerTime = this.origin + this.stepped + BigInt(this.timeOf(triggerIndex));
    const origin = triggerTime - BigInt(Math.round((triggerIndex - from) * period));
    const timing = { pacing: { origin, period }, first: 0, stride: 1 };
    const blocks = splitByInput({ ...this.first, codes, firstIndex: 0, timing });
    return { mode, triggerTime, ...this.cause, scansBefore, scansAfter, blocks };
  }
}
