import { now, ticksAt, type Ticks } from "../../common/time.js";
import { MAX_WATCHDOG_MS, type CardSettings } from "../../config/schema/card.js";
import type { CardEvent, NativeCard } from "../addon.js";
import type { Watchdog, WatchdogState } from "../card.js";
import { checkWhole } from "../checks.js";
import type { Connection, Subsystem } from "../connection.js";
import { State } from "../state.js";
import { namedOutputs, watchdogValueOf } from "./resting.js";

/** The card's thread keeps the time, so the outputs go safe even if the event loop has hung. */
export class OutputWatchdog implements Watchdog, Subsystem {
  readonly state: State<WatchdogState>;
  /** Ahead of `state` while a change is on its way, so that a heartbeat cannot undo it. */
  private timeoutMs: number;
  private lastBeatMs: number | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly settings: CardSettings,
  ) {
    const { timeoutMs } = settings.watchdog;
    this.timeoutMs = timeoutMs;
    this.state = new State<WatchdogState>({ timeoutMs, tripped: false });
  }

  heartbeat(): Promise<void> {
    return this.setTimeout(this.timeoutMs);
  }

  async setTimeout(timeoutMs: number): Promise<void> {
    checkWhole("The watchdog's time in ms", timeoutMs, 0, MAX_WATCHDOG_MS);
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

  /** Nobody keeps the time while the card is offline, so each opening and heartbeat checks it. */
  catchUp(): void {
    if (this.timeoutMs === 0 || this.lastBeatMs === undefined || this.state.value.tripped) return;
    if (performance.now() - this.lastBeatMs > this.timeoutMs) this.trip(now());
  }

  /** A card's return is no heartbeat, so it gets only the time that is left. */
  async setUp(card: NativeCard): Promise<void> {
    this.lastBeatMs ??= performance.now();
    if (this.state.value.tripped || this.timeoutMs === 0) return;
    await card.feedWatchdog(Math.max(1, this.lastBeatMs + this.timeoutMs - performance.now()));
  }

  handle(event: CardEvent): void {
    if (event.type !== "outputs" || event.cause !== "watchdog") return;
    this.trip(ticksAt(event.atNs));
  }

  private trip(time: Ticks): void {
    this.state.update({ tripped: true });
    const silence = `No heartbeat came for ${this.state.value.timeoutMs} ms`;
    const message = `${silence}, so the watchdog of ${this.connection.name} has tripped. ${this.effect()}`;
    this.connection.raise({ kind: "watchdog", time, severity: 900, message });
  }

  private effect(): string {
    const namesWhere = (isHeld: boolean) =>
      namedOutputs(this.settings)
        .filter(([, output]) => (watchdogValueOf(output) === "hold") === isHeld)
        .map(([name]) => name)
        .join(", ");
    const [set, held] = [namesWhere(false), namesWhere(true)];
    const isOffline = this.connection.health.value.status === "failed";
    const when = isOffline ? "To be made safe when the card returns" : "Made safe";
    return [set && `${when}: ${set}.`, held && `Left unchanged: ${held}.`].join(" ").trim();
  }
}
