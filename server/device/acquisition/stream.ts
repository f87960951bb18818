import type { CodeBlock } from "../../common/samples.js";
import {
  earliest,
  latest,
  now,
  TICKS_PER_MS,
  TICKS_PER_SECOND,
  ticksAt,
  type Ticks,
} from "../../common/time.js";
import { Topic } from "../../common/topic.js";
import type {
  BlockEvent,
  CardEvent,
  EndedEvent,
  OverrunEvent,
  SegmentEvent,
  Started,
} from "../addon.js";
import type { RunEnd, RunStart, Totals } from "../card.js";
import type { Connection } from "../connection.js";
import { State } from "../state.js";
import type { Plan } from "./plan.js";
import { SampleClock } from "./sample-clock.js";
import { distanceTo, splitByInput, type Conversions } from "./split.js";

/**
 * A gap is timestamped when the first missed sample was due. That may be in the future, and the
 * next run must wait until then. If it is further ahead than this, the gap gets the stop's time.
 */
const GAP_HORIZON = BigInt(100 * TICKS_PER_MS);

const OVERRUN_CAUSES: Record<OverrunEvent["cause"], string> = {
  fifo: "its FIFO overflowed",
  ring: "the server fell behind",
  order: "a sample came from the wrong input",
};

const END_REASONS: Record<EndedEvent["reason"], RunEnd["reason"]> = {
  finished: "finished",
  stopped: "stop",
  overrun: "overrun",
  failed: "failure",
};

export interface Ended {
  readonly plan: Plan;
  readonly event: EndedEvent;
}

/** Turns the native layer's events into timed blocks for each input, with every gap marked. */
export class SampleStream {
  readonly blocks = new Topic<readonly CodeBlock[]>();
  readonly runs = new Topic<RunStart | RunEnd>();
  readonly conversions = new Topic<Conversions & { readonly plan: Plan }>();
  /** Published before the run's last RunEnd. */
  readonly ended = new Topic<Ended>();
  readonly totals = new State<Totals>({
    samplesAcquired: 0,
    samplesLost: 0,
    overruns: 0,
    scansDone: 0,
    longestDrainGapMs: 0,
  });
  readonly clock = new SampleClock(ticksAt, (size) => this.reportStep(size));

  /** The time between conversions in the latest segment; 0 unless the pacer clocks them. */
  periodNs = 0;

  private run: { number: number; plan: Plan; isOver: boolean } | undefined;
  /** The run that the card has been asked for, and has not yet reported on. */
  private expected: { plan: Plan; onBegun: () => void } | undefined;
  /** The number of conversions in the current segment; undefined between segments. */
  private count: number | undefined;
  /** A RunEnd held back until the next segment begins: its gaps must precede the new samples. */
  private heldEnd: RunEnd | undefined;
  private lastEndTime: Ticks = 0n;
  private gapsPassAtMs = 0;

  constructor(
    private readonly connection: Connection,
    private readonly bits: 12 | 16,
  ) {}

  /** The run in progress, even if it only waits for a trigger. */
  get active(): Plan | undefined {
    return this.run?.isOver === false ? this.run.plan : undefined;
  }

  /** The card has been asked for a run that has not begun yet. */
  get isStarting(): boolean {
    return this.expected !== undefined;
  }

  get isConverting(): boolean {
    return this.count !== undefined;
  }

  /** How long a new run has to wait, so that it begins after the gaps already marked. */
  get restMs(): number {
    return this.gapsPassAtMs - performance.now();
  }

  /**
   * A run's first events may come before `start` resolves with its number, or long after. `onBegun`
   * is called after the previous run's last sample, and before the new run is announced.
   */
  async expect(plan: Plan, start: () => Promise<Started>, onBegun: () => void): Promise<void> {
    this.expected = { plan, onBegun };
    try {
      this.planOf((await start()).run);
    } finally {
      this.expected = undefined;
      if (!this.active || this.active.run.trigger === "post") this.releaseEnd();
    }
  }

  handle(event: CardEvent): void {
    if (!("run" in event)) return;
    const plan = this.planOf(event.run);
    if (!plan) return;
    if (event.type === "segment") this.begin(plan, event);
    else if (event.type === "block") this.deliver(plan, event);
    else if (event.type === "overrun") this.overrun(plan, event);
    else if (event.type === "ended") this.finish(plan, event);
  }

  lost(): void {
    if (this.run) this.holdEnd(this.run.plan, "failure", this.clock.after(process.hrtime.bigint()));
    this.releaseEnd();
    this.run = undefined;
    this.expected = undefined;
  }

  private planOf(number: number): Plan | undefined {
    if (number !== this.run?.number && this.expected) {
      const { plan, onBegun } = this.expected;
      this.expected = undefined;
      this.run = { number, plan, isOver: false };
      onBegun();
    }
    return number === this.run?.number ? this.run.plan : undefined;
  }

  private begin({ inputs }: Plan, { start, periodNs }: SegmentEvent): void {
    const origin = this.clock.begin(start, periodNs);
    // At a slow rate, the first conversion is well in the future.
    const time = earliest(origin, latest(now(), this.lastEndTime));
    this.clock.reserve(time);
    this.releaseEnd(inputs);
    this.count = 0;
    this.periodNs = periodNs;
    this.runs.publish({ kind: "start", time, inputs });
  }

  private deliver(plan: Plan, block: BlockEvent): void {
    const { codes, firstIndex } = block;
    const { inputs, run } = plan;
    if (codes.length === 0) return;
    const timing = this.clock.stamp(block, codes.length);
    this.count = firstIndex + codes.length;

    const { samplesAcquired, scansDone, longestDrainGapMs } = this.totals.value;
    const scans = Math.floor(this.count / inputs.length) - Math.floor(firstIndex / inputs.length);
    const conversions = {
      codes,
      firstIndex,
      timing,
      inputs,
      bits: this.bits,
      gain: run.gain,
      steadyOrigin: this.clock.steadyOrigin,
      plan,
    };
    this.blocks.publish(splitByInput(conversions));
    this.totals.update({
      samplesAcquired: samplesAcquired + codes.length,
      scansDone: plan.pinCapture ? scansDone : scansDone + scans,
      longestDrainGapMs: Math.max(longestDrainGapMs, block.longestDrainGapNs / 1e6),
    });
    this.conversions.publish(conversions);
  }

  private overrun(plan: Plan, { atNs, lost, cause }: OverrunEvent): void {
    const time = this.clock.after(atNs);
    this.holdEnd(plan, "overrun", time);
    const { overruns, samplesLost } = this.totals.value;
    this.totals.update({ overruns: overruns + 1, samplesLost: samplesLost + lost });
    const message = `${this.connection.name} lost ${lost} samples: ${OVERRUN_CAUSES[cause]}.`;
    this.connection.raise({
      kind: "overrun",
      time,
      severity: 700,
      message,
      fields: { SamplesLost: lost },
    });
  }

  private finish(plan: Plan, event: EndedEvent): void {
    if (this.run) this.run.isOver = true;
    this.ended.publish({ plan, event });
    const isReplaced = event.reason === "stopped" && this.isStarting;
    const reason = isReplaced ? "restart" : END_REASONS[event.reason];
    this.holdEnd(plan, reason, this.clock.after(event.atNs));
    if (!isReplaced) this.releaseEnd();
  }

  private holdEnd({ inputs }: Plan, reason: RunEnd["reason"], time: Ticks): void {
    const { count } = this;
    if (count === undefined) return;
    this.count = undefined;
    const gaps = inputs.slice(0, count).map((input, place) => ({
      input,
      time: this.clock.timeOf(count + distanceTo(place, count, inputs.length)),
    }));
    this.clock.reserve(time);
    this.lastEndTime = time;
    this.heldEnd = { kind: "end", reason, time, gaps };
  }

  /** `nextInputs` is the scan of the segment that the clock has just begun, if there is one. */
  private releaseEnd(nextInputs: readonly number[] = []): void {
    const end = this.heldEnd;
    if (!end) return;
    this.heldEnd = undefined;
    const isPause = nextInputs.length === 0;
    // A run that waits for a trigger may start at any moment, so its start cannot be delayed.
    const horizon = end.time + (isPause && end.reason === "restart" ? 0n : GAP_HORIZON);
    let lastGap = end.time;
    const gaps = end.gaps.map(({ input, time: due }) => {
      const place = nextInputs.indexOf(input);
      const limit = place < 0 ? horizon : earliest(horizon, this.clock.timeOf(place) - 1n);
      const time = due <= limit ? due : end.time;
      lastGap = latest(lastGap, time);
      return { input, time };
    });
    if (isPause) this.clock.reserve(lastGap);
    this.gapsPassAtMs = performance.now() + Number(lastGap - end.time) / TICKS_PER_MS;
    this.runs.publish({ ...end, gaps });
  }

  private reportStep(size: Ticks): void {
    this.lastEndTime += size;
    const seconds = Number(size) / TICKS_PER_SECOND;
    const step = `${Math.abs(seconds).toFixed(3)} s ${seconds < 0 ? "back" : "forward"}`;
    const message = `The timestamps of ${this.connection.name} jumped ${step}, to follow the system clock.`;
    const fields = { StepSeconds: seconds };
    this.connection.raise({ kind: "clockStep", time: now(), severity: 500, message, fields });
  }
}
