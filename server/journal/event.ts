import type { SystemEventKind } from "../common/events.js";
import type { Ticks } from "../common/time.js";
import type { Json } from "../history/history.js";

export type AlarmType =
  | "ExclusiveLevelAlarmType"
  | "OffNormalAlarmType"
  | "SystemOffNormalAlarmType"
  | "CertificateExpirationAlarmType";

export type AuditType = `Audit${string}EventType`;

/** The names are those of the information model, and are stored and forwarded as they are. */
export type EventType =
  | `${Capitalize<SystemEventKind>}EventType`
  | "SystemStatusChangeEventType"
  | "SemanticChangeEventType"
  | `${"Base" | "General"}ModelChangeEventType`
  | "SettingsChangeEventType"
  | "BatchEventType"
  | AlarmType
  | AuditType;

export type Fields = Readonly<Record<string, Json>>;

/** Something that happened. docs/storage-format.md lists the fields of each type. */
export interface JournalEvent {
  /** It is the same live, in history and after a restart. */
  readonly id: string;
  readonly time: Ticks;
  readonly type: EventType;
  /** The path of what it concerns, `Server`, or for some audit records the service. */
  readonly source: string;
  /** 1 to 1,000. */
  readonly severity: number;
  readonly message: string;
  readonly fields: Fields;
}

export interface NewEvent extends Omit<JournalEvent, "id" | "fields"> {
  /** An alarm gives the id that is in its state. Other events get a new id. */
  readonly id?: string;
  readonly fields?: Fields;
  /** For an event that is frequent, or that a client can cause. It is stored apart from alarms. */
  readonly isRoutine?: boolean;
}

/** The audit trail is for engineers alone. */
export function isAudit({ type }: { readonly type: string }): boolean {
  return type.startsWith("Audit");
}
