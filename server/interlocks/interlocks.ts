// Creates and updates the interlocks from the settings, and tells each card which outputs to hold.
import type { AlarmList } from "../alarms/list.js";
import type { Outlet } from "../calculated/calculator.js";
import type { Forecast } from "../calculated/forecast.js";
import { patiently } from "../common/deadline.js";
import type { Owner } from "../common/owner.js";
import type { SaveStatus } from "../common/state-file.js";
import { now } from "../common/time.js";
import type { InterlockRule } from "../config/formulas/formula.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { Card } from "../device/card.js";
import { isSameTag } from "../history/tag-series.js";
import { holdsOn } from "./holds.js";
import { Interlock, type InterlockState } from "./interlock.js";
import { Latches, type Latch } from "./latches.js";
import { reloadProblems } from "./reload-rules.js";

/** A card whose thread hangs must not keep an interlock from setting another card's outputs. */
const LONGEST_CATCH_UP_MS = 1000;
const LATCH_UNKNOWN = "it is not known whether it was latched before the restart";

export interface InterlockStatus {
  /** By the path of each held output, the tags of the interlocks that hold it. */
  readonly heldBy: Readonly<Record<string, readonly string[]>>;
  /** The tags of the latched interlocks whose condition is false. */
  readonly readyToReset: readonly string[];
}

export class Interlocks implements InterlockStatus {
  private readonly running = new Map<string, Interlock>();
  private readonly latches: Latches;
  /** True until the first `apply`, which is the server's start. Every later one is a reload. */
  private isFirst = true;

  constructor(
    private readonly list: AlarmList,
    private readonly cards: readonly Card[],
    dataDir: string,
    private readonly owner: Owner,
  ) {
    this.latches = new Latches(dataDir, owner.log);
    owner.own(() => this.latches.close());
  }

  get status(): SaveStatus {
    return this.latches.status;
  }

  get heldBy(): Record<string, string[]> {
    const heldBy: Record<string, string[]> = {};
    for (const { rule, state } of this.running.values()) {
      if (state === "armed") continue;
      for (const { path } of rule.targets) (heldBy[path] ??= []).push(rule.tag);
    }
    return heldBy;
  }

  get readyToReset(): string[] {
    return [...this.running].flatMap(([tag, { isReadyToReset }]) => (isReadyToReset ? tag : []));
  }

  problemsWith(rules: readonly InterlockRule[], forecast: Forecast): Problem[] {
    return reloadProblems(this.running, rules, forecast, this.cards);
  }

  /** Removes the interlocks that are not in `rules`, which frees their tags. */
  removeOthers(rules: readonly InterlockRule[]): void {
    for (const tag of this.running.keys()) {
      if (rules.some((rule) => rule.tag === tag)) continue;
      this.list.registry.remove(tag);
      this.running.delete(tag);
    }
  }

  apply(rules: readonly InterlockRule[]): void {
    for (const rule of rules) {
      const known = this.running.get(rule.tag);
      if (known) known.reconfigure(rule);
      else this.running.set(rule.tag, this.add(rule));
    }
    this.hold();
    // A trip is recorded by marking the latch file as out of date, so the file must exist.
    if (!this.isFirst && this.hasLatches) void this.latches.save(this.latched);
    this.isFirst = false;
  }

  outletOf({ tag }: InterlockRule): Outlet {
    const { judge } = this.running.get(tag) ?? {};
    return (value, moment, isLate) => judge?.take(value, moment, isLate);
  }

  /** Call it before the cards open. */
  async recall(): Promise<void> {
    for (const { tag, cause } of this.latches.atStart ?? []) {
      if (this.latched.some((latch) => isSameTag(latch.tag, tag))) continue;
      this.owner.log.warn(
        `${tag} was latched (${cause}), but the settings no longer have it as a latching interlock.`,
      );
    }
    if (!this.hasLatches && !this.latches.hadFile) return;
    if (await this.latches.confirm(this.latched)) return;
    for (const interlock of this.running.values()) {
      if (interlock.rule.settings.latch) interlock.trip(LATCH_UNKNOWN);
    }
  }

  /** Call it once the cards are open. Waiting for a first result is safe: the outputs are held. */
  start(): void {
    for (const { judge, rule } of this.running.values()) {
      judge.allowForFirstVerdict(Math.max(rule.patienceMs, rule.badForMs));
    }
  }

  /** Call it once the faces have been loaded, and the events that queued up have been handled. */
  endStart(): void {
    for (const { judge } of this.running.values()) judge.excuseLateness(false);
  }

  /** Call it before the cards close, since the end of their samples is no reason to trip. */
  stop(): void {
    for (const { judge } of this.running.values()) judge.stop();
  }

  /** Call it once the cards are closed. */
  endRecording(): void {
    for (const { point } of this.running.values()) point.gaps.publish(now());
  }

  private get hasLatches(): boolean {
    return [...this.running.values()].some(({ rule }) => rule.settings.latch);
  }

  private get latched(): Latch[] {
    const latched = [...this.running.values()].filter(({ isLatched }) => isLatched);
    return latched.map(({ rule: { tag }, cause }) => ({ tag, cause }));
  }

  private add(rule: InterlockRule): Interlock {
    const surroundings = {
      list: this.list,
      onChange: this.onChange.bind(this),
      catchUp: this.catchUp.bind(this),
    };
    if (this.isFirst) {
      const cause = this.causeFromLastRun(rule);
      const state = cause === undefined ? "starting" : "tripped";
      const interlock = new Interlock(rule, state, surroundings, cause);
      interlock.judge.excuseLateness(true);
      return interlock;
    }
    // A reload must not move outputs, so an interlock that it adds starts armed, and holds nothing
    // while it waits for its first result.
    const interlock = new Interlock(rule, "armed", surroundings);
    interlock.judge.allowForFirstVerdict(Math.max(rule.badForMs, 1));
    return interlock;
  }

  private causeFromLastRun({ tag, settings }: InterlockRule): string | undefined {
    const { atStart, hadFile } = this.latches;
    if (!settings.latch) return undefined;
    // If the latch file has been deleted, the saved alarm state may still show a trip.
    const isAlarmActive = Boolean(this.list.memory.stateOf(`${tag}.Alarm`)?.level);
    if (!atStart || (!hadFile && isAlarmActive)) return LATCH_UNKNOWN;
    return atStart.find((latch) => isSameTag(latch.tag, tag))?.cause;
  }

  private async onChange(interlock: Interlock, before: InterlockState): Promise<void> {
    const { isLatched, rule } = interlock;
    if (isLatched) this.latches.noteTrip(this.latched);
    this.hold();
    if (before === "tripped" && rule.settings.latch) await this.latches.save(this.latched);
  }

  private hold(): void {
    for (const { name, outputs } of this.cards) {
      const held = outputs.setHolds(holdsOn(name, this.running.values()));
      held.catch((error: unknown) => this.owner.fail(error));
    }
  }

  private async catchUp(names: readonly string[]): Promise<void> {
    const cards = this.cards.filter(({ name }) => names.includes(name));
    const told = Promise.all(cards.map(({ digitalInputs }) => digitalInputs.refresh()));
    await patiently(told, LONGEST_CATCH_UP_MS);
  }
}
