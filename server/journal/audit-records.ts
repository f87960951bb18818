// What an audit record says, in the words and fields of Part 5's audit events.
import { quote } from "../common/quote.js";
import type { Actor } from "../common/roles.js";
import { now, type Ticks } from "../common/time.js";
import type { Json } from "../history/history.js";
import type { AuditType, Fields, NewEvent } from "./event.js";

const SEVERITY = { done: 100, refused: 500 };
const VALUE_ATTRIBUTE = 13;
/** A client may send megabytes, and a record needs only enough to tell what it was. */
const LONGEST_TEXT = 1000;
const MOST_ARGUMENTS = 10;

/** What someone asked for. */
export type Action = {
  readonly path: string;
  /** The tag of the signal that the path belongs to. */
  readonly tag?: string | undefined;
  /** True for a write that only shows that the client is alive. */
  readonly isHeartbeat?: boolean;
} & (
  | { readonly kind: "write"; readonly oldValue: unknown; readonly newValue: unknown }
  | { readonly kind: "call"; readonly args: readonly unknown[] }
);

/**
 * What an action changed. `value`: the point that was written. `other`: other points, as a method,
 * a button or a mask does. `none`: nothing, as for a refusal, a heartbeat, or a write of the value
 * that the point already had.
 */
export type Effect = "none" | "value" | "other";

/** An action and how it ended. */
export interface Outcome {
  readonly action: Action;
  readonly actor: Actor;
  readonly time: Ticks;
  /** Why it was not carried out; absent on success. */
  readonly refusal?: string;
  readonly effect: Effect;
}

export interface AuditRecord {
  readonly type: AuditType;
  /** Such as `Attribute/Write`. */
  readonly service: string;
  /** The path that was acted on, if there is one. */
  readonly source?: string;
  readonly message: string;
  readonly user?: string;
  readonly isDone: boolean;
  readonly time?: Ticks;
  readonly severity?: number;
  readonly fields?: Fields;
}

export function auditEvent(record: AuditRecord): NewEvent {
  const { type, service, source = service, message, user = "", isDone, time = now() } = record;
  const severity = record.severity ?? (isDone ? SEVERITY.done : SEVERITY.refused);
  const common = { SourceName: service, Status: isDone, ClientUserId: plainValue(user) };
  return { type, time, source, severity, message, fields: { ...common, ...record.fields } };
}

export function recordOfOutcome(outcome: Outcome, message = sentenceFor(outcome)): AuditRecord {
  const { action, actor, time, refusal } = outcome;
  const common = { message, time, user: actor.name, isDone: refusal === undefined };
  const tagged: Fields = action.tag === undefined ? {} : { Tag: action.tag };
  if (action.kind === "write") {
    const [OldValue, NewValue] = [plainValue(action.oldValue), plainValue(action.newValue)];
    const fields = { AttributeId: VALUE_ATTRIBUTE, OldValue, NewValue, ...tagged };
    const type = "AuditWriteUpdateEventType";
    return { ...common, type, service: "Attribute/Write", source: action.path, fields };
  }
  const source = action.path.slice(0, action.path.lastIndexOf("."));
  const InputArguments = action.args.slice(0, MOST_ARGUMENTS).map(plainValue);
  const fields = { MethodId: action.path, InputArguments, ...tagged };
  return {
    ...common,
    type: "AuditUpdateMethodEventType",
    service: "Attribute/Call",
    source,
    fields,
  };
}

export function sentenceFor({ action, actor, refusal }: Outcome): string {
  const who = `${actor.name} (${actor.origin})`;
  const { path, tag } = action;
  const named = tag === undefined || `${path}.`.startsWith(`${tag}.`) ? "" : ` (${tag})`;
  const what =
    action.kind === "write"
      ? `${path}${named}: ${formatted(action.oldValue)} -> ${formatted(action.newValue)}`
      : `${path}(${action.args.slice(0, MOST_ARGUMENTS).map(formatted).join(", ")})${named}`;
  if (refusal !== undefined) return `${who} failed to ${action.kind} ${what}. ${refusal}`;
  return `${who} ${action.kind === "write" ? "wrote" : "called"} ${what}`;
}

function formatted(value: unknown): string {
  if (typeof value === "string") return quote(value);
  const isPlain = ["number", "boolean", "bigint"].includes(typeof value);
  return isPlain ? String(value) : "(no value)";
}

export function plainValue(value: unknown): Json {
  if (typeof value === "string") return value.slice(0, LONGEST_TEXT);
  if (typeof value === "boolean") return value;
  if (typeof value !== "number") return null;
  // JSON has no NaN, no infinity and no negative zero.
  if (Object.is(value, -0)) return { number: "-0" };
  return Number.isFinite(value) ? value : { number: String(value) };
}

export function recordOfLogin({ name, origin }: Pick<Actor, "name" | "origin">): AuditRecord {
  const message = `Refused the login of ${quote(name)} from ${origin}`;
  const type = "AuditSecurityEventType";
  return { type, service: "Security/Login", message, user: name, isDone: false };
}
