// Binds points to the states of a card.
import { Refusal } from "../../common/errors.js";
import { Quality } from "../../common/quality.js";
import type { Reading } from "../../common/reading.js";
import type { Role } from "../../common/roles.js";
import { now } from "../../common/time.js";
import type { OutputLineSettings } from "../../config/schema/lines.js";
import type { Card } from "../../device/card.js";
import type { ReadonlyState } from "../../device/state.js";
import type { Point, PointType, Semantics, ValueOf } from "../point.js";
import type { Scope } from "../registry.js";

/**
 * Keeps a point equal to one part of a reading from the card. Call the returned function when
 * `part` would give another value for the same reading, as after a change of scale.
 */
export function bindReading<T, Type extends PointType>(
  point: Point<Type>,
  state: ReadonlyState<Reading<T>>,
  /** Undefined for a part that this card cannot read. */
  part: (value: T) => ValueOf<Type> | undefined,
): () => void {
  function show({ value, quality, time }: Reading<T>): void {
    const shown = value === null ? undefined : part(value);
    if (shown !== undefined) point.set(shown, time);
    else point.setBad(value === null ? quality : Quality.notSupported, time);
  }
  state.watch(show);
  return () => show({ ...state.value, time: now() });
}

/** What the settings call a line and its states. */
export function meaningOfLine(lines: readonly OutputLineSettings[], line: number): Semantics {
  const { name: label, description, states } = lines.find((each) => each.line === line) ?? {};
  return { label, description, states };
}

type KeyOf<T, Value> = { [Key in keyof T]: T[Key] extends Value ? Key : never }[keyof T];

type NamedAction = readonly [method: string, run: () => Promise<void>];

interface StateOptions<T> {
  /** Who may write. Default engineer. */
  readonly role?: Role;
  readonly isSupported?: boolean;
  /** Carries out a write to any setting that has no `apply` of its own. */
  readonly change?: (changes: Partial<T>) => Promise<void>;
}

/** Adds points for the parts of one state of a card. They are Bad while the card has failed. */
export class StatePoints<T> {
  constructor(
    private readonly scope: Scope,
    private readonly card: Card,
    private readonly state: ReadonlyState<T>,
    private readonly options: StateOptions<T> = {},
  ) {}

  /** With `apply`, the point is writable. */
  add<Type extends PointType>(
    name: string,
    type: Type,
    part: (state: T) => ValueOf<Type>,
    apply?: (value: ValueOf<Type>) => Promise<void>,
  ): void {
    const { role = "engineer", isSupported = true } = this.options;
    const point = this.scope.point(name, type, { write: apply && { role, apply } });
    const publish = () => {
      if (!isSupported) point.setBad(Quality.notSupported);
      else if (this.card.health.value.status === "failed") point.setBad(Quality.deviceFailure);
      else point.set(part(this.state.value));
    };
    this.state.watch(publish);
    this.card.health.watch(publish);
  }

  addSetting<Type extends PointType>(
    name: string,
    type: Type,
    key: KeyOf<T, ValueOf<Type>>,
    apply = (value: ValueOf<Type>) => this.change(key, value),
  ): void {
    this.add(name, type, (state) => state[key] as unknown as ValueOf<Type>, apply);
  }

  /** A setting that numbers its choices from 0. */
  addChoice<Key extends keyof T>(name: string, key: Key, choices: readonly T[Key][]): void {
    const apply = (number: number) => this.change(key, chosen(name, choices, number));
    this.add(name, "Int32", (state) => choices.indexOf(state[key]), apply);
  }

  /** Two methods without arguments, and a Boolean that does the same for HMIs. */
  addSwitch(name: string, key: KeyOf<T, boolean>, on: NamedAction, off: NamedAction): void {
    const { role = "engineer" } = this.options;
    for (const [method, run] of [on, off]) this.scope.command(method, { role, inputs: [], run });
    this.addSetting(name, "Boolean", key, (isOn) => (isOn ? on : off)[1]());
  }

  private change(key: keyof T, value: unknown): Promise<void> {
    if (!this.options.change) throw new Error(`Nothing carries out a change of ${String(key)}`);
    return this.options.change({ [key]: value } as Partial<T>);
  }
}

export function chosen<Choice>(
  name: string,
  choices: readonly Choice[],
  number: number,
  first = 0,
): Choice {
  const choice = choices[number - first];
  if (choice !== undefined) return choice;
  const inWords = (each: Choice) =>
    String(each).replace(/[A-Z]/g, (cap) => ` ${cap.toLowerCase()}`);
  const accepted = choices.map((each, at) => `${at + first} (${inWords(each)})`).join(", ");
  throw new Refusal("outOfRange", `${name} must be one of ${accepted}; got ${number}.`);
}

/** A method without arguments, and the variable `<name>Request`: writing true calls it. */
export function addAction(scope: Scope, name: string, role: Role, act: () => Promise<void>): void {
  scope.command(name, { role, inputs: [], run: act });
  const apply = (isAsked: boolean) => (isAsked ? act() : undefined);
  scope.point(`${name}Request`, "Boolean", { initial: false, write: { role, apply } });
}
