import { messageOf, Refusal, UserError } from "../common/errors.js";
import type { SystemEvent } from "../common/events.js";
import { KeyedQueue } from "../common/keyed-queue.js";
import type { Log } from "../common/log.js";
import { now, ticksAt, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Capabilities, CardEvent, NativeCard } from "./addon.js";
import type { Health } from "./card.js";
import type { Retries } from "./retries.js";
import { State } from "./state.js";

/** A longer wait before the next attempt to open is logged, or it would look like a hang. */
const SILENT_DELAY_MS = 60_000;
const POLL_MS = 250;

/** One function of the card, such as its counters. */
export interface Subsystem {
  /** The card was opened, for the first time or again: give it this subsystem's settings. */
  setUp?(card: NativeCard): Promise<void>;
  handle?(event: CardEvent): void;
  /** Reads what the card does not report by itself. */
  poll?(card: NativeCard): Promise<void>;
  lost?(time: Ticks): void;
  /** The outputs that have an interlock's value after an opening. */
  exemptFromInitial?(): string[];
}

/** True if the card is working, and has refused the command. */
export function isDeclined(error: unknown): boolean {
  return error instanceof Refusal && error.code !== "deviceFailure";
}

export type Opener = (onEvent: (event: CardEvent) => void) => Promise<NativeCard>;

/** The connection to one card: opens it, orders its commands, and opens it again when it is lost. */
export class Connection {
  readonly health = new State<Health>({ status: "closed" });
  readonly events = new Topic<SystemEvent>();
  /** What the card could do when it was last opened. */
  capabilities: Capabilities | undefined;
  /** The card has been open, or an attempt to open it may have touched the hardware. */
  hasReachedCard = false;
  private subsystems: readonly Subsystem[] = [];
  private card: NativeCard | undefined;
  private readonly queue = new KeyedQueue();
  private timer: NodeJS.Timeout | undefined;
  private openedAtMs = 0;
  private loggedDelayMs = 0;
  private isEnding = false;
  private hasMissedSafeOutputs = false;

  constructor(
    readonly name: string,
    readonly log: Log,
    private readonly opener: Opener,
    private readonly retries: Retries,
  ) {}

  get isWorking(): boolean {
    return this.health.value.status === "working";
  }

  /** The subsystems are set up in the order given. */
  open(subsystems: readonly Subsystem[]): Promise<void> {
    this.subsystems = subsystems;
    return this.enqueue(() => this.connect());
  }

  /** False if the card failed while its outputs were being set to their safe values. */
  async close(): Promise<boolean> {
    this.isEnding = true;
    await this.enqueue(async () => {
      clearTimeout(this.timer);
      await this.card?.close();
      this.card = undefined;
      this.health.set({ status: "closed" });
    });
    return !this.hasMissedSafeOutputs;
  }

  makeSafe(): void {
    this.isEnding = true;
    if (this.card?.makeSafe() === false) this.noteMissedSafeOutputs();
  }

  /** Runs a command once those before it have ended, so that what it checks cannot change. */
  inTurn<T>(command: (card: NativeCard) => Promise<T>): Promise<T> {
    return this.enqueue(() => command(this.working()));
  }

  /** For follow-up work that no client waits for. If the card is lost, `setUp` redoes it later. */
  later(command: (card: NativeCard) => Promise<void>): void {
    this.inTurn(command).catch((error: unknown) => this.report(error));
  }

  /** Like `inTurn`, but the change also runs while the card is offline, with no `card`. */
  inTurnAnyway(change: (card: NativeCard | undefined) => Promise<void>): Promise<void> {
    const card = () => (this.isEnding ? undefined : this.card);
    return this.enqueue(() => change(card())).catch((error: unknown) => this.report(error));
  }

  /** Sends a command at once. If the card is offline or is lost, `setUp` redoes it later. */
  async ifWorking(command: (card: NativeCard) => Promise<unknown>): Promise<void> {
    try {
      await command(this.working());
    } catch (error) {
      this.report(error);
    }
  }

  /** The card, for a command that need not queue because the native layer does it in one step. */
  working(): NativeCard {
    const health = this.health.value;
    if (health.status === "failed") {
      throw new Refusal("deviceFailure", `${this.name} is offline: ${health.reason}`);
    }
    if (!this.card || this.isEnding) throw new Refusal("deviceFailure", `${this.name} is closed.`);
    return this.card;
  }

  raise(event: Omit<SystemEvent, "card">): void {
    this.events.publish({ ...event, card: this.name });
  }

  /** Logs a refusal that has no client to go to. Any other error is a fault, and is thrown. */
  report(error: unknown): void {
    if (!(error instanceof Refusal)) throw error;
    if (error.code !== "deviceFailure") this.log.error(error.message);
  }

  private enqueue<T>(task: () => Promise<T>): Promise<T> {
    return this.queue.take(this.name, task);
  }

  private async connect(): Promise<void> {
    if (this.isEnding) return;
    const wasFailed = this.health.value.status === "failed";
    let card: NativeCard;
    let hasReported = false as boolean;
    try {
      card = await this.opener((event) => {
        hasReported = true;
        this.handle(event);
      });
    } catch (error) {
      const mayHaveReachedCard = !isDeclined(error) && !(error instanceof UserError);
      this.hasReachedCard ||= mayHaveReachedCard;
      // The outputs that it reported before it failed again must not stay Good.
      if (wasFailed && hasReported) for (const each of this.subsystems) each.lost?.(now());
      // The back end's message starts with the card's name, which `showFailure` would repeat.
      const reason = messageOf(error).replace(new RegExp(`^${this.name}: `), "");
      this.fail(reason, now(), this.retries.afterFailedOpening(mayHaveReachedCard));
      return;
    }
    this.card = card;
    this.hasReachedCard = true;
    this.capabilities = card.capabilities;
    this.openedAtMs = performance.now();
    for (const warning of card.warnings) this.log.warn(warning);
    const time = now();
    this.health.set({ status: "working", since: time, revision: card.capabilities.revision });
    if (wasFailed) {
      const exempt = this.subsystems.flatMap((each) => each.exemptFromInitial?.() ?? []).join(", ");
      const except = exempt && `, except for those that an interlock has set: ${exempt}`;
      const message = `${this.name} is back online, and its outputs have their initial values${except}.`;
      this.raise({ kind: "cardRecovery", time, severity: 300, message });
    }
    for (const subsystem of this.subsystems) {
      await subsystem.setUp?.(card).catch((error: unknown) => this.report(error));
    }
    await this.poll(card);
  }

  private async poll(card: NativeCard): Promise<void> {
    // All at once, so that the card's thread and this one wake each other less often.
    const pollOne = (subsystem: Subsystem) =>
      subsystem.poll?.(card).catch((error: unknown) => this.report(error)) ?? [];
    await Promise.all(this.subsystems.flatMap(pollOne));
    if (this.card === card) this.schedule(POLL_MS, () => this.poll(card));
  }

  private schedule(delayMs: number, task: () => Promise<void>): void {
    clearTimeout(this.timer);
    if (this.isEnding) return;
    this.timer = setTimeout(() => {
      void this.enqueue(async () => (this.isEnding ? undefined : task()));
    }, delayMs);
  }

  private handle(event: CardEvent): void {
    for (const subsystem of this.subsystems) subsystem.handle?.(event);
    if (event.type !== "failed") return;
    if (this.isEnding) this.noteMissedSafeOutputs();
    const delayMs = this.card
      ? this.retries.afterFailure(performance.now() - this.openedAtMs)
      : this.retries.afterFailedOpening(true);
    this.fail(event.message, ticksAt(event.atNs), delayMs);
  }

  private noteMissedSafeOutputs(): void {
    if (!this.hasMissedSafeOutputs)
      this.log.error("The outputs could not be set to their safe values.");
    this.hasMissedSafeOutputs = true;
  }

  private fail(reason: string, time: Ticks, delayMs: number): void {
    const { card } = this;
    this.card = undefined;
    // A card that has failed may also fail to close, which must not stop the other cards.
    if (card) this.enqueue(() => card.close()).catch(() => undefined);
    this.schedule(delayMs, () => this.connect());
    this.showFailure(reason, time);
    this.logLongDelay(delayMs);
  }

  private logLongDelay(delayMs: number): void {
    const isNew = delayMs !== this.loggedDelayMs;
    this.loggedDelayMs = delayMs;
    if (!isNew || delayMs <= SILENT_DELAY_MS) return;
    const minutes = Math.round(delayMs / 6000) / 10;
    const reason = `${this.name} keeps failing, and each attempt to open it may change its outputs`;
    this.log.warn(`${reason}. The next try is in ${minutes} min, or when the server is restarted.`);
  }

  private showFailure(reason: string, time: Ticks): void {
    const health = this.health.value;
    if (health.status === "failed") {
      if (reason !== health.reason) this.log.warn(`${this.name} cannot be opened: ${reason}`);
      this.health.set({ ...health, reason });
      return;
    }
    for (const subsystem of this.subsystems) subsystem.lost?.(time);
    this.health.set({ status: "failed", since: time, reason });
    const message = `${this.name} is offline: ${reason}`;
    this.raise({ kind: "cardFailure", time, severity: 900, message });
  }
}
