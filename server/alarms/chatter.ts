// Noise around a limit would raise and clear an alarm with every value, and flood the history.
import type { Owner } from "../common/owner.js";
import { now, steadyTimeOf, TICKS_PER_MS, type SteadyTime, type Ticks } from "../common/time.js";
import type { Alarm } from "./alarm.js";
import { isMoreSevere, type Level } from "./level.js";
import type { Finding } from "./state.js";

/** An alarm is chattering from its tenth activation within a minute. */
const CHATTER = { trips: 10, span: 60_000 * TICKS_PER_MS };
const STEADY_MS = 10_000;
const NOTE = ` It is chattering, and is held until it has been steady for ${STEADY_MS / 1000} s.`;

/** The note is true only while the alarm is held. */
export function withoutChatterNote(message: string): string {
  return message.endsWith(NOTE) ? message.slice(0, -NOTE.length) : message;
}

/** Passes a source's findings to its alarm. One that chatters is held active at its worst level. */
export class ChatterFilter {
  private latest: Finding | undefined;
  private tripTimes: SteadyTime[] = [];
  /** Set while the alarm is held. `worst` is the worst finding since the last review. */
  private hold: { worst: Finding; reviewMs: number; changeMs: number } | undefined;
  /** When each level was last found. */
  private readonly foundMs = new Map<Level, number>();
  private isWordingOld = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly alarm: Alarm,
    private readonly owner: Owner,
  ) {
    owner.own(() => clearTimeout(this.timer));
  }

  report(finding: Finding, time: Ticks, steadyTime?: SteadyTime): void {
    const previous = this.latest;
    if (finding.level !== previous?.level || finding.severity !== previous.severity) {
      this.take(finding, time, steadyTime);
    }
    if (this.isWordingOld && finding.level === this.alarm.state.level) {
      this.isWordingOld = false;
      this.alarm.reword(finding.message + (this.hold ? NOTE : ""));
    }
  }

  /** The alarm's settings have changed, so the next finding at its level gives it a new message. */
  renewWording(): void {
    this.isWordingOld = true;
  }

  private take(finding: Finding, time: Ticks, steadyTime?: SteadyTime): void {
    this.latest = finding;
    const isNews = performance.now() - (this.foundMs.get(finding.level) ?? -Infinity) > STEADY_MS;
    this.foundMs.set(finding.level, performance.now());
    if (this.hold) {
      this.hold.changeMs = performance.now();
      if (isWorse(finding, this.hold.worst)) this.hold.worst = finding;
      // Crossing a limit on the other side is another fault, unless it is part of the chatter.
      const isOtherFault = isNews && isMoreSevere(finding.level, this.alarm.state.level);
      if (isOtherFault || isWorse(finding, this.alarm.state)) this.reportHeld(finding, time);
    } else if (
      isMoreSevere(finding.level, this.alarm.state.level) &&
      this.isTooOften(steadyTime ?? steadyTimeOf(time))
    ) {
      this.hold = { worst: finding, reviewMs: performance.now(), changeMs: performance.now() };
      this.reportHeld(finding, time);
      this.reviewIn(STEADY_MS);
    } else {
      this.pass(finding, time);
    }
  }

  private pass(finding: Finding, time: Ticks): void {
    this.alarm.report(finding, time);
    // The alarm was held for chatter, now or before a restart, and has settled while active.
    if (this.alarm.state.message.endsWith(NOTE)) this.alarm.reword(finding.message);
  }

  private isTooOften(time: SteadyTime): boolean {
    const recent = this.tripTimes.filter((trip) => time - trip < CHATTER.span);
    this.tripTimes = [...recent, time].slice(-CHATTER.trips);
    return this.tripTimes.length === CHATTER.trips;
  }

  private reportHeld(finding: Finding, time: Ticks): void {
    this.alarm.report({ ...finding, message: finding.message + NOTE }, time);
  }

  private reviewIn(milliseconds: number): void {
    const review = this.owner.guard(() => this.review());
    this.timer = setTimeout(review, milliseconds).unref();
  }

  private review(): void {
    const { hold, latest } = this;
    if (!hold || !latest) return;
    const steadyMs = performance.now() - hold.changeMs;
    if (steadyMs >= STEADY_MS) {
      this.hold = undefined;
      this.pass(latest, now());
      return;
    }
    // The chatter may have moved to another limit, and the alarm follows it.
    if (performance.now() - hold.reviewMs >= STEADY_MS) {
      if (hold.worst.level !== 0) this.reportHeld(hold.worst, now());
      hold.worst = latest;
      hold.reviewMs = performance.now();
    }
    this.reviewIn(STEADY_MS - steadyMs);
  }
}

/** A change of side is not worse, or noise across both limits would raise events without end. */
function isWorse(finding: Finding, than: Finding): boolean {
  if (finding.level === than.level) return finding.level !== 0 && finding.severity > than.severity;
  return Math.abs(finding.level) > Math.abs(than.level);
}
