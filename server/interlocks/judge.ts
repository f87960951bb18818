// Decides when an interlock's condition trips it, and when the condition is clear.
import { movesTimeOn, type Moment } from "../calculated/moment.js";
import type { Value } from "../calculated/value.js";
import type { Owner } from "../common/owner.js";
import { isBad, isGood, Quality } from "../common/quality.js";
import { steadyNow, TICKS_PER_MS, type SteadyTime } from "../common/time.js";

export interface Timing {
  readonly delayMs: number;
  readonly badForMs: number;
  /** How late the samples that cover the end of a delay may arrive. */
  readonly lagMs: number;
}

export type Verdict = "true" | "false" | "unknown";

export interface Listener {
  /** The condition has been true for its delay, or unknown for too long. May be called again. */
  trip(verdict: "true" | "unknown", quality: Quality): void;
  /** The condition is false now. */
  clear(): void;
  /** Resolves once the formulas have handled every event so far from the condition's cards. */
  catchUp(): Promise<void>;
}

export class ConditionJudge {
  verdict: Verdict = "unknown";
  private quality: Quality = Quality.waitingForData;
  /**
   * When the delay began. Only a false condition resets it, not an unknown one: otherwise a loose
   * wire could postpone a trip indefinitely.
   */
  private trueSince: SteadyTime | undefined;
  /** The time at which an unknown condition trips the interlock. */
  private unknownUntil: SteadyTime | undefined = Infinity;
  private lateSince: SteadyTime | undefined;
  private isLatenessExcused = false;
  private timer: NodeJS.Timeout | undefined;
  private timerDue = Infinity;
  private isStopped = false;

  constructor(
    public timing: Timing,
    private readonly listener: Listener,
    private readonly owner: Owner,
  ) {
    owner.own(() => this.stop());
  }

  /** Starts the time limit for the first result. Until then, a missing result causes no trip. */
  allowForFirstVerdict(milliseconds: number): void {
    if (this.unknownUntil === Infinity) this.unknownUntil = after(steadyNow(), milliseconds);
    this.schedule();
  }

  /** The server's start stalls the event loop repeatedly, so late results are no fault then. */
  excuseLateness(isExcused: boolean): void {
    this.isLatenessExcused = isExcused;
  }

  take({ value, quality }: Value, moment: Moment, isLate: boolean): void {
    if (this.isStopped) return;
    const time = moment.steadyTime;
    // In a backlog, the delay may have run out before its timer could.
    if (this.verdict === "true" && movesTimeOn(moment)) this.tripIfDueBy(time);
    this.quality = isLate && isGood(quality) ? Quality.lastUsable : quality;
    if (!isLate) this.lateSince = undefined;
    if (value === 1 && !isBad(quality)) {
      [this.verdict, this.unknownUntil] = ["true", undefined];
      this.trueSince ??= time;
    } else if (isGood(quality)) {
      this.takeFalse(isLate);
    } else {
      this.verdict = "unknown";
      this.unknownUntil ??= after(time, this.timing.badForMs);
    }
    if (this.verdict === "false") this.listener.clear();
    else if (movesTimeOn(moment)) this.tripIfDueBy(time);
    this.schedule();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  /** A late false result resets the delay, but the present state is still unknown. */
  private takeFalse(isLate: boolean): void {
    this.verdict = isLate ? "unknown" : "false";
    this.trueSince = this.unknownUntil = undefined;
    if (!isLate || this.isLatenessExcused) return;
    this.lateSince ??= steadyNow();
    this.unknownUntil = after(this.lateSince, this.timing.badForMs);
  }

  private get due(): SteadyTime {
    if (this.verdict === "unknown") return this.unknownUntil ?? Infinity;
    return this.trueSince === undefined ? Infinity : after(this.trueSince, this.timing.delayMs);
  }

  private tripIfDueBy(time: SteadyTime): void {
    if (this.verdict === "false" || this.isStopped || this.due > time) return;
    this.listener.trip(this.verdict, this.quality);
  }

  /** A timer is needed because a line reports only its changes, and a stopped card nothing. */
  private schedule(): void {
    const { due } = this;
    if (due === this.timerDue || this.isStopped) return;
    clearTimeout(this.timer);
    this.timerDue = due;
    if (due === Infinity) return;
    const settle = this.owner.guard(() => this.tripIfDueBy(due));
    // Analog samples trip the interlock as they arrive, so the timer waits `lagMs` longer for them.
    const lagMs = this.verdict === "true" && this.timing.delayMs > 0 ? this.timing.lagMs : 0;
    const waitMs = Math.max(Math.ceil((due - steadyNow()) / TICKS_PER_MS) + lagMs, 0);
    // After a stall of the event loop, the result that ends the wait may still be queued.
    const onTime = () => void this.listener.catchUp().then(settle, settle);
    this.timer = setTimeout(onTime, Math.min(waitMs, 2 ** 31 - 1)).unref();
  }
}

function after(time: SteadyTime, milliseconds: number): SteadyTime {
  return time + milliseconds * TICKS_PER_MS;
}
