import type { Role } from "../common/roles.js";
import {
  Point,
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
  /** Resolves with the results once the card has acted, or throws a Refusal. */
  run(...args: ValuesOf<Inputs>): Promise<PointValue[]> | Promise<void>;
}

/** The scope of the server's own points. Every other top-level scope is a card. */
export const SERVER_SCOPE = "Server";

/** Every point and command by its dotted path, and the user's names for groups of them. */
export class Registry {
  readonly points = new Map<string, Point>();
  readonly commands = new Map<string, Command>();
  readonly labels = new Map<string, string>();

  private readonly children = new Map<string, Set<string>>();

  scope(path: string): Scope {
    return new Scope(this, path);
  }

  /** The names directly below a path, in the order they were added. The root is "". */
  childrenOf(path: string): string[] {
    return [...(this.children.get(path) ?? [])];
  }

  /** Enters a new point's or command's path in the tree. */
  claim(path: string): void {
    if (this.points.has(path) || this.commands.has(path)) throw new Error(`${path} is taken`);
    let parent = "";
    for (const name of path.split(".")) {
      this.children.set(parent, (this.children.get(parent) ?? new Set<string>()).add(name));
      parent = parent ? `${parent}.${name}` : name;
    }
  }
}

/** Adds to the registry below one path, such as `Card0.AI`. */
export class Scope {
  constructor(
    private readonly registry: Registry,
    readonly path: string,
  ) {}

  scope(name: string, label?: string): Scope {
    const path = `${this.path}.${name}`;
    if (label !== undefined) this.registry.labels.set(path, label);
    return new Scope(this.registry, path);
  }

  point<Type extends PointType>(
    name: string,
    type: Type,
    options: PointOptions<Type> = {},
  ): Point<Type> {
    const point = new Point(`${this.path}.${name}`, type, options);
    this.registry.claim(point.path);
    this.registry.points.set(point.path, point);
    return point;
  }

  command<const Inputs extends readonly PointType[]>(name: string, command: Command<Inputs>): void {
    this.registry.claim(`${this.path}.${name}`);
    this.registry.commands.set(`${this.path}.${name}`, command);
  }
}

/** The name of an input or a line in a path: at least two digits. */
export function twoDigits(index: number): string {
  return String(index).padStart(2, "0");
}
