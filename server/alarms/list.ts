// Every alarm of the plant, as OPC UA and the console both see it.
import { Alarm, isRetained, isSameEpisode, quietState, type AlarmChange } from "./alarm.js";
import { AlarmMemory } from "./memory.js";
import { Refusal } from "../common/errors.js";
import type { Log } from "../common/log.js";
import type { Actor } from "../common/roles.js";
import { now } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { LimitName } from "../config/schema/alarms.js";
import type { Control } from "../tags/control.js";
import type { Point } from "../tags/point.js";
import { addAlarmPoints } from "./points.js";
import type { Registry } from "../tags/registry.js";

const SHELF_CHECK_MS = 250;
const MOST_EARLY_CHANGES = 1000;

/** What only some kinds of alarm have. */
export type AlarmKind =
  | {
      readonly type: "level";
      readonly input: string;
      readonly limits: Partial<Record<LimitName, Point<"Double">>>;
    }
  | { readonly type: "offNormal"; readonly input: string }
  | { readonly type: "system" | "certificate" };

export interface AlarmDefinition {
  /** Of its plain variables, such as `Card0.AI.01.Alarm` or `Server.Alarms.Disk`. */
  readonly path: string;
  /** The path of what it watches: an input, a line, a card or `Server`. */
  readonly source: string;
  /** What an operator calls it. */
  readonly name: string;
  readonly severity: number;
  readonly kind: AlarmKind;
}

export interface ListedAlarm extends AlarmDefinition {
  readonly alarm: Alarm;
}

export interface ListChange extends AlarmChange {
  readonly entry: ListedAlarm;
}

export function normalMessage(name: string): string {
  return `${name} is normal.`;
}

export class AlarmList {
  readonly entries = new Map<string, ListedAlarm>();
  readonly changes = new Topic<ListChange>();
  readonly memory: AlarmMemory;
  private readonly loggedAsActive = new Set<string>();
  private early: ListChange[] | undefined = [];
  private readonly shelfTimer = setInterval(() => this.expireShelves(), SHELF_CHECK_MS).unref();

  constructor(
    readonly registry: Registry,
    private readonly control: Control,
    dataDir: string,
    readonly log: Log,
  ) {
    this.memory = new AlarmMemory(dataDir, log);
  }

  /** Adds an alarm, as it stood before the restart, with its plain variables. Before OPC UA starts. */
  add(definition: AlarmDefinition, subject = definition.name): Alarm {
    const { path, severity, kind } = definition;
    const alarm = new Alarm(
      this.memory.stateOf(path) ?? quietState(normalMessage(subject), severity),
    );
    const entry = { ...definition, alarm };
    this.entries.set(path, entry);
    addAlarmPoints(this.registry.scope(path), alarm, kind.type === "level");
    alarm.changes.subscribe((change) => this.note({ ...change, entry }));
    return alarm;
  }

  /** The point that an alarm watches. */
  pointAt(path: string): Point {
    const point = this.registry.points.get(path);
    if (!point) throw new Error(`There is no point ${path}`);
    return point;
  }

  /** What an operator should see: the active, unacknowledged and shelved ones, the gravest first. */
  get retained(): ListedAlarm[] {
    return [...this.entries.values()]
      .filter(({ alarm }) => isRetained(alarm.state))
      .sort((a, b) => b.alarm.state.severity - a.alarm.state.severity);
  }

  /** `eventId` is that of the state which the operator saw. */
  acknowledge(actor: Actor, path: string, comment: string, eventId?: string): Promise<void> {
    return this.perform(actor, path, "Acknowledge", [comment], (alarm) =>
      alarm.acknowledge(actor.name, comment, eventId),
    );
  }

  addComment(actor: Actor, path: string, comment: string, eventId?: string): Promise<void> {
    return this.perform(actor, path, "AddComment", [comment], (alarm) =>
      alarm.addComment(actor.name, comment, eventId),
    );
  }

  /** For a time, or without one until the alarm next clears. */
  shelve(actor: Actor, path: string, milliseconds?: number): Promise<void> {
    const [method, args] =
      milliseconds === undefined ? ["OneShotShelve", []] : ["TimedShelve", [milliseconds]];
    return this.perform(actor, path, `ShelvingState.${method}`, args, (alarm) =>
      alarm.shelve(milliseconds),
    );
  }

  unshelve(actor: Actor, path: string): Promise<void> {
    return this.perform(actor, path, "ShelvingState.Unshelve", [], (alarm) => alarm.unshelve());
  }

  /** The events from while the cards ran and OPC UA, which records them, was still loading. */
  takeEarlyChanges(): ListChange[] {
    const changes = this.early ?? [];
    this.early = undefined;
    return changes;
  }

  /** Call after the cards have closed, since their last samples may trip an alarm. */
  async close(): Promise<void> {
    clearInterval(this.shelfTimer);
    await this.memory.flush();
  }

  private async perform(
    actor: Actor,
    path: string,
    method: string,
    args: readonly unknown[],
    act: (alarm: Alarm) => void,
  ): Promise<void> {
    const entry = this.entries.get(path);
    if (!entry) throw new Refusal("unknown", `There is no alarm ${path}.`);
    const action = { kind: "call", path: `${path}.Condition.${method}`, args } as const;
    await this.control.perform(actor, "operator", action, () => act(entry.alarm));
  }

  private note(change: ListChange): void {
    const { entry, state, isEvent } = change;
    if (isEvent) this.memory.keepState(entry.path, state);
    this.logChange(change);
    if (isEvent && this.early && this.early.length < MOST_EARLY_CHANGES) this.early.push(change);
    this.changes.publish(change);
  }

  /** An alarm that chatters unacknowledged is logged once; event history has every change. */
  private logChange({ entry: { path }, state, previous }: ListChange): void {
    if (!isSameEpisode(state.eventId, previous.eventId)) {
      this.log.warn(`${path}: ${state.message}`);
      this.loggedAsActive.add(path);
    } else if (state.level === 0 && this.loggedAsActive.delete(path)) {
      this.log.info(`${path}: ${state.message}`);
    }
  }

  private expireShelves(): void {
    const time = now();
    for (const { alarm } of this.entries.values()) alarm.expire(time);
  }
}
