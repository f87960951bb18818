import type { Log } from "../common/log.js";
import { Owner } from "../common/owner.js";
import type { Role } from "../common/roles.js";
import { now, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import { isWithin, joinPath, nameOf, parentOf } from "./path.js";
import {
  Point,
  type Origin,
  type PointOptions,
  type PointType,
  type PointValue,
  type ValueOf,
} from "./point.js";

type ValuesOf<Types extends readonly PointType[]> = {
  [Index in keyof Types]: ValueOf<Types[Index]>;
};

/** A method. Its arguments' names and its results' types are in the nodeset. */
export interface Command<Inputs extends readonly PointType[] = readonly PointType[]> {
  readonly role: Role;
  readonly inputs: Inputs;
  /** Clients repeat it all the time, so the audit trail counts it and does not record each one. */
  readonly isHeartbeat?: () => boolean;
  /** Resolves with the results once the card has acted, or throws a Refusal. */
  run(...args: ValuesOf<Inputs>): Promise<PointValue[]> | Promise<void>;
}

/**
 * The paths of points, commands and groups, each parent before its children. A path that was
 * replaced is in both lists, so handle `removed` first.
 */
export interface RegistryChange {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** The scope of the server's own points. Every other top-level path is a card or a tag. */
export const SERVER_SCOPE = "Server";

/** One step of an edit. Until the edit ends, nothing outside the registry has noticed it. */
interface Step {
  readonly added?: string;
  readonly removed?: readonly string[];
  undo(): void;
  commit?(): void;
}

const NO_LOG: Log = { error() {}, warn() {}, info() {}, debug() {}, named: () => NO_LOG };

/** Every point and command by its dotted path, and the user's names for groups of them. */
export class Registry {
  readonly points = new Map<string, Point>();
  readonly commands = new Map<string, Command>();
  readonly labels = new Map<string, string>();
  readonly descriptions = new Map<string, string>();
  /** The path of a point or a group whose label or description has changed. */
  readonly renames = new Topic<string>();
  /** Once for each outermost edit, after it. Its removed points have sent their last reading. */
  readonly changes = new Topic<RegistryChange>();

  private readonly children = new Map<string, ReadonlySet<string>>([["", new Set()]]);
  private readonly origins = new Map<string, Origin>();
  /** By the path of each signal and alarm that has one. */
  private readonly tags = new Map<string, string>();
  /** Top-level names, which may have dots in them. */
  private readonly roots = new Map<string, true>();
  private readonly owners = new Map<string, Owner>();
  private readonly self: Owner;
  private steps: Step[] | undefined;
  private readonly unpublished: Step[][] = [];

  constructor(log = NO_LOG) {
    this.self = new Owner(log);
  }

  /** The root is "": `scope("").point("Zone1", "Double")` adds a point that belongs to no card. */
  scope(path: string, label?: string): Scope {
    if (label !== undefined) this.rename(path, label, undefined);
    return new Scope(this, path);
  }

  /** Whether there is a point, a command or a group at this path. */
  has(path: string): boolean {
    return this.children.has(path);
  }

  /** The names directly below a path, in the order they were added. */
  childrenOf(path: string): string[] {
    return [...(this.children.get(path) ?? [])];
  }

  /** Makes a path one top-level name although it has dots, as a tag may. */
  addRoot(path: string): void {
    this.edit(() => this.put(this.roots, path, true));
  }

  /** As in path.ts, but a top-level name with dots has no parent. */
  parentOf(path: string): string {
    return this.roots.has(path) ? "" : parentOf(path);
  }

  lineageOf(path: string): string[] {
    return path === "" ? [] : [...this.lineageOf(this.parentOf(path)), path];
  }

  /** Gives a group the user's name and description, or takes them away. */
  rename(path: string, label: string | undefined, description: string | undefined): void {
    if (label === this.labels.get(path) && description === this.descriptions.get(path)) return;
    this.edit(() => {
      this.put(this.labels, path, label);
      this.put(this.descriptions, path, description);
      this.steps?.push({ commit: () => this.renames.publish(path), undo: () => undefined });
    });
  }

  /** Replaces all tags, by the paths of their signals and alarms. */
  setTags(tags: ReadonlyMap<string, string>): void {
    this.edit(() => {
      for (const path of new Set([...this.tags.keys(), ...tags.keys()])) {
        this.put(this.tags, path, tags.get(path));
      }
    });
  }

  /** The tag of the signal at this path, above it, or whose alarm it is. */
  tagOf(path: string): string | undefined {
    return path === "" ? undefined : (this.tags.get(path) ?? this.tagOf(this.parentOf(path)));
  }

  /** The card and the input that were stated for this path or for a group above it. */
  originOf(path: string): Origin {
    return this.lineageOf(path).reduce(
      (origin, at) => ({ ...origin, ...this.origins.get(at) }),
      {},
    );
  }

  /** Holds the listeners and timers that feed a path. It is released when the path is removed. */
  ownerOf(path: string): Owner {
    const known = this.owners.get(path);
    if (known) return known;
    const owner = new Owner(this.self.log.named(path));
    this.edit(() => {
      this.steps?.push({ undo: () => void owner.release() });
      this.put(this.owners, path, owner);
    });
    return owner;
  }

  /** Makes several changes as one. Edits nest. If `change` throws, all that it did is undone. */
  edit<T>(change: () => T): T {
    const isOutermost = this.steps === undefined;
    const steps = (this.steps ??= []);
    const start = steps.length;
    try {
      return change();
    } catch (error) {
      for (const step of steps.splice(start).reverse()) step.undo();
      throw error;
    } finally {
      if (isOutermost) {
        this.steps = undefined;
        this.publish(steps);
      }
    }
  }

  /** Removes a path with all below it, and each group above it that is left empty. */
  remove(path: string): void {
    if (path === "" || !this.has(path)) throw new Error(`There is no ${path} to remove`);
    let top = path;
    while (this.holdsOneChildOnly(this.parentOf(top))) top = this.parentOf(top);
    this.edit(() => this.removeTree(top, now()));
  }

  addPoint(point: Point): void {
    this.edit(() => {
      this.claim(point.path);
      this.steps?.push({ undo: () => point.retire(now()) });
      this.put(this.points, point.path, point);
    });
  }

  addCommand(path: string, command: Command): void {
    this.edit(() => {
      this.claim(path);
      this.put(this.commands, path, command);
    });
  }

  setOrigin(path: string, origin: Origin): void {
    this.edit(() => this.put(this.origins, path, origin));
  }

  private holdsOneChildOnly(path: string): boolean {
    const isGroup = path !== "" && !this.points.has(path) && !this.commands.has(path);
    return isGroup && this.children.get(path)?.size === 1;
  }

  private claim(path: string): void {
    if (path.split(".").includes("")) throw new Error(`"${path}" is no path: a name is empty`);
    // The faces have already made an existing group an object, so it cannot become a variable.
    const isOldGroup = this.has(path) && !this.steps?.some(({ added }) => added === path);
    if (isOldGroup || this.points.has(path) || this.commands.has(path)) {
      throw new Error(`${path} is taken`);
    }
    for (const at of this.lineageOf(path).filter((each) => !this.has(each))) {
      const parent = this.parentOf(at);
      this.put(this.children, parent, new Set(this.children.get(parent)).add(this.nameOf(at)));
      this.put(this.children, at, new Set());
      this.steps?.push({ added: at, undo: () => undefined });
    }
  }

  private nameOf(path: string): string {
    return this.roots.has(path) ? path : nameOf(path);
  }

  private put<Value>(map: Map<string, Value>, path: string, value: Value | undefined): void {
    const set = (to: Value | undefined) =>
      to === undefined ? map.delete(path) : map.set(path, to);
    const old = map.get(path);
    set(value);
    this.steps?.push({ undo: () => set(old) });
  }

  /** Takes out what a map holds at and below `top`. Undoing this restores the map's order too. */
  private take<Value>(map: Map<string, Value>, top: string): Map<string, Value> {
    // Only their places are kept, because one edit may remove hundreds of trees.
    const taken: [place: number, entry: [string, Value]][] = [];
    let place = 0;
    map.forEach((value, path) => {
      if (isWithin(path, top)) taken.push([place, [path, value]]);
      place++;
    });
    for (const [, [path]] of taken) map.delete(path);
    this.steps?.push({
      undo() {
        const entries = [...map];
        for (const [at, entry] of taken) entries.splice(at, 0, entry);
        map.clear();
        for (const [path, value] of entries) map.set(path, value);
      },
    });
    return new Map(taken.map(([, entry]) => entry));
  }

  private removeTree(top: string, time: Ticks): void {
    const parent = this.parentOf(top);
    const siblings = this.childrenOf(parent).filter((name) => name !== this.nameOf(top));
    this.put(this.children, parent, new Set(siblings));
    const removed = [...this.take(this.children, top).keys()];
    const points = this.take(this.points, top);
    const owners = this.take(this.owners, top);
    this.take(this.commands, top);
    this.take(this.labels, top);
    this.take(this.descriptions, top);
    this.take(this.origins, top);
    this.take(this.roots, top);
    const commit = (): void => {
      for (const owner of owners.values()) void owner.release();
      for (const point of points.values()) this.self.guard(() => point.retire(time))();
    };
    this.steps?.push({ removed, commit, undo: () => undefined });
  }

  /** An edit that a listener makes waits for its turn, so all listeners see the same order. */
  private publish(steps: Step[]): void {
    if (this.unpublished.push(steps) > 1) return;
    for (const edit of this.unpublished) {
      for (const step of edit) step.commit?.();
      const change = netChangeOf(edit);
      if (change.added.length + change.removed.length === 0) continue;
      this.self.guard(() => this.changes.publish(change))();
    }
    this.unpublished.length = 0;
  }
}

function netChangeOf(steps: readonly Step[]): RegistryChange {
  const added = new Set<string>();
  const removed = new Set<string>();
  for (const step of steps) {
    if (step.added !== undefined) added.add(step.added);
    for (const path of step.removed ?? []) if (!added.delete(path)) removed.add(path);
  }
  // A child may have been removed before its parent was.
  return { added: [...added], removed: [...removed].sort() };
}

/** Adds to the registry below one path, such as `Card0.AI`. */
export class Scope {
  constructor(
    private readonly registry: Registry,
    readonly path: string,
  ) {}

  /** Holds the listeners and timers that feed this scope. It is released when the scope is removed. */
  get owner(): Owner {
    return this.registry.ownerOf(this.path);
  }

  scope(name: string, label?: string): Scope {
    return this.registry.scope(joinPath(this.path, name), label);
  }

  rename(label: string | undefined, description: string | undefined): void {
    this.registry.rename(this.path, label, description);
  }

  /** States the card or the input of the points that are added to this scope from now on. */
  from(origin: Origin): this {
    this.registry.setOrigin(this.path, origin);
    return this;
  }

  point<Type extends PointType>(
    name: string,
    type: Type,
    options: PointOptions<Type> = {},
  ): Point<Type> {
    const point = new Point(joinPath(this.path, name), type, options, this.registry);
    this.registry.addPoint(point);
    return point;
  }

  command<const Inputs extends readonly PointType[]>(name: string, command: Command<Inputs>): void {
    this.registry.addCommand(joinPath(this.path, name), command);
  }
}
