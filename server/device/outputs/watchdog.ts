import { now, ticksAt, type Ticks } from "../../common/time.js";
import { MAX_WATCHDOG_MS } from "../../config/schema/card.js";
import type { CardEvent, NativeCard } from "../addon.js";
import type { Watchdog, WatchdogState } from "../card.js";
import { checkWhole } from "../checks.js";
import type { Connection, Subsystem } from "../connection.js";
import { State } from "../state.js";
import type { Fallbacks } from "./fallbacks.js";
import { namesOf } from "./held-levels.js";
import { levelsOf, type Holds } from "./holds.js";
import { namedOutputs, watchdogValueOf } from "./resting.js";

/** The timer runs on the card's thread, so the watchdog trips even if the event loop has hung. */
export class OutputWatchdog implements Watchdog, Subsystem {
  readonly state: State<WatchdogState>;
  /** Updated before `state` during a change, so that a heartbeat cannot undo the change. */
  private timeoutMs: number;
  /** When the timer last started: at a heartbeat, or when the watchdog was turned on. */
  private lastBeatMs: number | undefined;
  /** When the two latest heartbeats came. */
  private beatsMs: readonly [earlier: number, latest: number] = [-Infinity, -Infinity];

  constructor(
    private readonly connection: Connection,
    private readonly fallbacks: Fallbacks,
    private readonly holds: Holds,
    timeoutMs: number,
  ) {
    this.timeoutMs = timeoutMs;
    this.state = new State<WatchdogState>({ timeoutMs, tripped: false });
  }

  /** True if it has tripped, or is overdue while the card is offline and will trip at `catchUp`. */
  get hasRunOut(): boolean {
    const isOffline = this.connection.health.value.status === "failed";
    return this.state.value.tripped || (isOffline && this.isOverdue);
  }

  /** How far apart the heartbeats are. Infinite until there have been two. */
  get heartbeatGapMs(): number {
    const [earlier, latest] = this.beatsMs;
    if (earlier === -Infinity) return Infinity;
    return Math.max(latest - earlier, performance.now() - latest);
  }

  heartbeat(): Promise<void> {
    this.beatsMs = [this.beatsMs[1], performance.now()];
    return this.setTimeout(this.timeoutMs);
  }

  async setTimeout(timeoutMs: number): Promise<void> {
    checkWhole("The watchdog's timeout in ms", timeoutMs, 0, MAX_WATCHDOG_MS);
    if (this.connection.health.value.status === "failed") this.catchUp();
    this.lastBeatMs = performance.now();
    const card = this.connection.working();
    this.timeoutMs = timeoutMs;
    try {
      await card.feedWatchdog(timeoutMs);
    } catch (error) {
      this.timeoutMs = this.state.value.timeoutMs;
      throw error;
    }
    this.state.set({ timeoutMs, tripped: false });
  }

  /** Changes the timeout without a heartbeat: a trip remains, and the time so far still counts. */
  async retime(timeoutMs: number): Promise<void> {
    if (timeoutMs === this.timeoutMs) return;
    if (this.connection.health.value.status === "failed") this.catchUp();
    if (this.timeoutMs === 0 && this.lastBeatMs !== undefined) this.lastBeatMs = performance.now();
    this.timeoutMs = timeoutMs;
    await this.connection.ifWorking((card) => card.retimeWatchdog(this.leftMs));
    // A heartbeat that failed meanwhile may have restored the old timeout.
    this.timeoutMs = timeoutMs;
    this.state.update({ timeoutMs });
  }

  /** No timer runs while the card is offline, so each opening and heartbeat checks the time. */
  catchUp(): void {
    if (this.isOverdue && !this.state.value.tripped) this.trip(now());
  }

  /**
   * Coming back online is not a heartbeat, so the card gets only the remaining time. No time
   * remains if the watchdog tripped while the card was being opened.
   */
  async setUp(card: NativeCard): Promise<void> {
    this.lastBeatMs ??= performance.now();
    if (this.timeoutMs === 0) return;
    await card.retimeWatchdog(this.leftMs);
  }

  handle(event: CardEvent): void {
    if (event.type !== "outputs" || event.cause !== "watchdog") return;
    this.trip(ticksAt(event.atNs));
  }

  private get silenceMs(): number {
    return this.lastBeatMs === undefined ? 0 : performance.now() - this.lastBeatMs;
  }

  private get isOverdue(): boolean {
    return this.timeoutMs > 0 && this.silenceMs > this.timeoutMs;
  }

  /** The time left until a trip. 0 only if the watchdog is off. */
  private get leftMs(): number {
    return this.timeoutMs === 0 ? 0 : Math.max(1, this.timeoutMs - this.silenceMs);
  }

  private trip(time: Ticks): void {
    this.state.update({ tripped: true });
    const silence = `No heartbeat was received for ${this.state.value.timeoutMs} ms`;
    const message = `${silence}, so the watchdog of ${this.connection.name} has tripped. ${this.effect()}`;
    this.connection.raise({ kind: "watchdog", time, severity: 900, message });
  }

  private effect(): string {
    const interlocked = namesOf(levelsOf(this.holds.inForce, "starting", "tripped"));
    const namesWhere = (isHeld: boolean) =>
      namedOutputs(this.fallbacks.ofTrip)
        .filter(([, output]) => (watchdogValueOf(output) === "hold") === isHeld)
        .map(([name]) => name)
        .filter((name) => !interlocked.includes(name))
        .join(", ");
    const [set, held] = [namesWhere(false), namesWhere(true)];
    const isOffline = this.connection.health.value.status === "failed";
    const when = isOffline
      ? "To be set to the watchdog value when the card is back online"
      : "Set to the watchdog value";
    const sentences = [
      set && `${when}: ${set}.`,
      held && `Left unchanged: ${held}.`,
      interlocked.length > 0 && `Still held by interlocks: ${interlocked.join(", ")}.`,
    ];
    return sentences.filter(Boolean).join(" ");
  }
}
