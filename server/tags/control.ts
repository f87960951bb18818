import { messageOf, Refusal } from "../common/errors.js";
import { holdsRole, type Actor, type Role } from "../common/roles.js";
import { now } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Action, Effect, Outcome } from "../journal/audit-records.js";
import { Hold } from "./hold.js";
import type { Point, PointType, PointValue } from "./point.js";
import type { Registry } from "./registry.js";

/** The one gate for every change that a client asks for, whichever face it came through. */
export class Control {
  readonly outcomes = new Topic<Outcome>();
  readonly hold = new Hold();

  constructor(private readonly registry: Registry) {}

  mayWrite(actor: Actor, path: string): boolean {
    const write = this.registry.points.get(path)?.options.write;
    return write !== undefined && holdsRole(actor, write.role);
  }

  mayCall(actor: Actor, path: string): boolean {
    const command = this.registry.commands.get(path);
    return command !== undefined && holdsRole(actor, command.role);
  }

  async write(actor: Actor, path: string, value: unknown): Promise<void> {
    const mayPass = this.registry.points.get(path)?.options.write?.isHeartbeat?.();
    while (this.hold.ending && !mayPass) await this.hold.ending;
    const point = this.registry.points.get(path);
    if (!point) throw new Refusal("unknown", `There is no variable ${path}.`);
    const { write } = point.options;
    if (!write) throw new Refusal("notWritable", `${path} cannot be written.`);
    const isHeartbeat = write.isHeartbeat?.();
    const oldValue = point.reading.value;
    const action = { kind: "write", path, isHeartbeat, oldValue, newValue: value } as const;
    const apply = () => write.apply(fit(value, point.type, path), actor);
    await this.perform(actor, write.role, action, apply, () => effectOn(point, oldValue, value));
  }

  async call(actor: Actor, path: string, args: readonly unknown[]): Promise<PointValue[]> {
    const mayPass = this.registry.commands.get(path)?.isHeartbeat?.();
    while (this.hold.ending && !mayPass) await this.hold.ending;
    const command = this.registry.commands.get(path);
    if (!command) throw new Refusal("unknown", `There is no method ${path}.`);
    const { role, inputs } = command;
    const isHeartbeat = command.isHeartbeat?.();
    return this.perform(actor, role, { kind: "call", path, args, isHeartbeat }, async () => {
      if (args.length !== inputs.length) {
        const counts = `${inputs.length} arguments; got ${args.length}`;
        throw new Refusal("invalidArgument", `${path} needs ${counts}.`);
      }
      const fitted = inputs.map((type, at) => fit(args[at], type, `Argument ${at + 1} of ${path}`));
      const results: unknown = await command.run(...fitted);
      return Array.isArray(results) ? (results as PointValue[]) : [];
    });
  }

  /** Checks the role, acts, and reports the outcome. For actions that are not in the registry too. */
  async perform<T>(
    actor: Actor,
    role: Role,
    asked: Action,
    act: () => T | Promise<T>,
    effectOfAct: () => Effect = () => "other",
  ): Promise<T> {
    const tag = this.registry.points.get(asked.path)?.tag ?? this.registry.tagOf(asked.path);
    const action = { ...asked, tag };
    let result: T;
    try {
      if (!holdsRole(actor, role)) {
        throw new Refusal("accessDenied", `${action.path} needs the ${role} role.`);
      }
      result = await this.hold.track(Promise.resolve(act()));
    } catch (error) {
      this.outcomes.publish({
        action,
        actor,
        time: now(),
        effect: "none",
        refusal: messageOf(error),
      });
      throw error;
    }
    const effect = action.isHeartbeat ? "none" : effectOfAct();
    this.outcomes.publish({ action, actor, time: now(), effect });
    return result;
  }
}

/** Compares readings, since an output rounds what is written. Buttons and masks never change. */
function effectOn(point: Point, oldValue: PointValue | null, written: unknown): Effect {
  if (!Object.is(point.reading.value, oldValue)) return "value";
  return point.isStepped || Object.is(written, oldValue) ? "none" : "other";
}

function fit(value: unknown, type: PointType, place: string): PointValue {
  if (type === "Boolean" && typeof value === "boolean") return value;
  if (type === "String" && typeof value === "string") return value;
  if (type === "Double" && typeof value === "number") return value;
  if (type === "Int32" && typeof value === "number") {
    if ((value | 0) === value) return value | 0;
    const isFraction = Number.isFinite(value) && !Number.isInteger(value);
    const code = isFraction ? "typeMismatch" : "outOfRange";
    const wanted = Number.isInteger(value)
      ? "a whole number that fits in 32 bits"
      : "a whole number";
    throw new Refusal(code, `${place} must be ${wanted}; got ${value}.`);
  }
  throw new Refusal("typeMismatch", `${place} must be a single value of type ${type}.`);
}
