// Every alarm, as OPC UA and the console both see it.
import { Refusal } from "../common/errors.js";
import type { Owner } from "../common/owner.js";
import type { Actor } from "../common/roles.js";
import { now, type SteadyTime, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import { isSameEpisode } from "../journal/event-id.js";
import type { Journal } from "../journal/journal.js";
import type { Control } from "../tags/control.js";
import { isWithin } from "../tags/path.js";
import type { Registry, RegistryChange } from "../tags/registry.js";
import { Alarm, type AlarmChange } from "./alarm.js";
import { ChatterFilter } from "./chatter.js";
import type { AlarmDefinition } from "./definition.js";
import { JudgingGate } from "./judging-gate.js";
import { AlarmMemory } from "./memory.js";
import { addAlarmPoints } from "./points.js";
import { alarmEvent } from "./record.js";
import { eventMessage, isRetained, normalMessage, quietState, type Finding } from "./state.js";
import type { Subject } from "./subject.js";

const SHELVING_CHECK_MS = 250;
/** A value that keeps rising must not keep the disk busy. */
const PEAK_SAVING_MS = 10_000;

export interface ListedAlarm extends AlarmDefinition {
  readonly alarm: Alarm;
  /** Holds what feeds the alarm, until it is removed. */
  readonly owner: Owner;
  /** Reports the source's finding. The same finding may be repeated. */
  readonly report: (finding: Finding, time: Ticks, steadyTime?: SteadyTime) => void;
  readonly renewWording: () => void;
}

export interface AlarmListOptions {
  readonly registry: Registry;
  readonly control: Control;
  readonly journal: Pick<Journal, "record">;
  readonly dataDir: string;
  readonly owner: Owner;
}

export class AlarmList {
  readonly registry: Registry;
  readonly owner: Owner;
  /** By path. It is updated before any face is notified of an edit of the registry. */
  readonly entries = new Map<string, ListedAlarm>();
  /** Each change of an alarm's state, also one that is no event. */
  readonly changes = new Topic<ListedAlarm>();
  readonly memory: AlarmMemory;
  readonly gate = new JudgingGate();
  /** The alarms added by an edit of the registry that has not ended yet. */
  private readonly pending = new Set<ListedAlarm>();
  private readonly loggedAsActive = new Set<string>();

  constructor(private readonly options: AlarmListOptions) {
    const { registry, owner, dataDir } = options;
    this.registry = registry;
    this.owner = owner;
    this.memory = new AlarmMemory(dataDir, owner.log);
    owner.own(() => this.memory.close());
    owner.own(() => this.keepPeaks());
    owner.every(PEAK_SAVING_MS, () => this.keepPeaks());
    owner.every(SHELVING_CHECK_MS, () => this.expireShelving());
    owner.listen(registry.changes, (change) => this.follow(change));
  }

  /**
   * Adds an alarm with its variables, in the state that was last known for its path. The alarm is
   * removed when its path or its input is removed from the registry.
   */
  add(definition: AlarmDefinition, subject = definition.name): ListedAlarm {
    const { path, severity, kind } = definition;
    const kept = this.memory.stateOf(path);
    const alarm = new Alarm(kept ?? quietState(normalMessage(subject), severity), kept?.time);
    if ("input" in kind) alarm.rewordNormal(normalMessage(subject));
    return this.registry.edit(() => {
      const scope = this.registry.scope(path);
      addAlarmPoints(scope, alarm, kind.type === "level", () => this.memory.flush());
      const owner = this.owner.child();
      scope.owner.own(() => owner.release());
      const filter = new ChatterFilter(alarm, owner);
      const report = filter.report.bind(filter);
      const renewWording = filter.renewWording.bind(filter);
      // This message has no reading in it, so it differs from the saved one only if the settings
      // do.
      if (kept && kind.type === "offNormal") renewWording();
      const entry = { ...definition, alarm, owner, report, renewWording };
      alarm.changes.subscribe(owner.guard((change) => this.note(entry, change)));
      this.pending.add(entry);
      owner.own(() => this.pending.delete(entry));
      return entry;
    });
  }

  /** For an alarm whose settings have changed. Its next finding renews its message. */
  rename(entry: ListedAlarm, { name, tag, title }: Subject): void {
    Object.assign(entry, { name, tag });
    entry.alarm.rewordNormal(normalMessage(title));
    entry.renewWording();
    this.changes.publish(entry);
  }

  /** Takes an alarm off the clients' lists, but remembers its state for its successor at `target`. */
  handOver(path: string, target: string | undefined): void {
    const alarm = this.entries.get(path)?.alarm;
    if (!alarm) return;
    const { state } = alarm;
    alarm.withdraw(target && `Moved to ${target}`);
    // The successor's events are numbered on from this one's last.
    const { eventId, time } = alarm.state;
    this.memory.keepState(path, { ...state, eventId, time });
  }

  /** What an operator should see: the active, unacknowledged and shelved ones, the most severe first. */
  get retained(): ListedAlarm[] {
    return [...this.entries.values()]
      .filter(({ alarm }) => isRetained(alarm.state))
      .sort((a, b) => b.alarm.state.severity - a.alarm.state.severity);
  }

  /** `eventId` identifies the state that the operator saw. */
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

  /** Shelves for `milliseconds`, or without them until the alarm next clears. */
  shelve(actor: Actor, path: string, milliseconds?: number): Promise<void> {
    const [method, args] =
      milliseconds === undefined ? ["OneShotShelve", []] : ["TimedShelve", [milliseconds]];
    return this.perform(actor, path, `ShelvingState.${method}`, args, (alarm) =>
      alarm.shelve(actor.name, milliseconds),
    );
  }

  unshelve(actor: Actor, path: string): Promise<void> {
    return this.perform(actor, path, "ShelvingState.Unshelve", [], (alarm) =>
      alarm.unshelve(actor.name),
    );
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
    await this.options.control.perform(actor, "operator", action, () => {
      act(entry.alarm);
      return this.memory.flush();
    });
  }

  private follow({ removed }: RegistryChange): void {
    const gone = removed.flatMap((path) => this.entries.get(path) ?? []);
    for (const { path } of gone) this.entries.delete(path);
    for (const entry of this.pending) this.entries.set(entry.path, entry);
    this.pending.clear();
    // An alarm that the same edit has added again keeps its state, so it is not withdrawn.
    for (const { path, alarm } of gone.filter((entry) => !this.entries.has(entry.path))) {
      alarm.withdraw();
      this.memory.forget(path);
    }
    if (removed.length === 0) return;
    for (const { path, kind } of this.entries.values()) {
      if ("input" in kind && kind.input.isRemoved && this.registry.has(path))
        this.registry.remove(path);
    }
  }

  private note(entry: ListedAlarm, change: AlarmChange): void {
    const { state, previous, importance } = change;
    this.logChange(entry, change);
    this.changes.publish(entry);
    const isEvent = importance !== "silent";
    if (isEvent || state.unshelveTime !== previous.unshelveTime)
      this.memory.keepState(entry.path, state);
    if (!isEvent) return;
    this.options.journal.record({
      ...alarmEvent(entry, state),
      isRoutine: importance === "routine",
    });
  }

  /** An alarm that comes and goes unacknowledged is logged once; the journal has every change. */
  private logChange({ path, tag }: ListedAlarm, { state, previous }: AlarmChange): void {
    const place = tag === undefined || isWithin(path, tag) ? path : `${path} (${tag})`;
    if (!isSameEpisode(state.eventId, previous.eventId)) {
      this.owner.log.warn(`${place}: ${state.message}`);
      this.loggedAsActive.add(path);
    } else if (state.level === 0 && this.loggedAsActive.delete(path)) {
      this.owner.log.info(`${place}: ${eventMessage(state)}`);
    }
  }

  private keepPeaks(): void {
    for (const { path, alarm } of this.entries.values()) {
      const [kept, { trip }] = [this.memory.stateOf(path), alarm.state];
      if (kept && kept.trip !== trip) this.memory.keepState(path, { ...kept, trip });
    }
  }

  private expireShelving(): void {
    const time = now();
    for (const { alarm } of this.entries.values()) alarm.expire(time);
  }
}
