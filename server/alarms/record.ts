// An alarm's event. It is self-contained, so it stays true after the alarm changes or is removed.
import { z } from "zod";
import { LIMIT_NAMES, type Limits } from "../config/schema/alarms.js";
import type { AlarmType, JournalEvent } from "../journal/event.js";
import type { AlarmDefinition, AlarmKind } from "./definition.js";
import { eventMessage, stateSchema, type AlarmState } from "./state.js";

const ALARM_TYPES: Readonly<Record<AlarmKind["type"], AlarmType>> = {
  level: "ExclusiveLevelAlarmType",
  offNormal: "OffNormalAlarmType",
  system: "SystemOffNormalAlarmType",
  certificate: "CertificateExpirationAlarmType",
};

/** The event holds the rest of the state. */
const fieldsSchema = z.object({
  Path: z.string(),
  Name: z.string(),
  Tag: z.string().optional(),
  Input: z.string().optional(),
  Limits: z.partialRecord(z.enum(LIMIT_NAMES), z.number()).optional(),
  Expires: z.string().optional(),
  Certificate: z.string().optional(),
  State: stateSchema.omit({
    eventId: true,
    time: true,
    severity: true,
    message: true,
    cause: true,
    trip: true,
  }),
});

export type AlarmFields = z.output<typeof fieldsSchema>;

export function isAlarm({ type }: JournalEvent): boolean {
  return Object.values<string>(ALARM_TYPES).includes(type);
}

export function alarmEvent(definition: AlarmDefinition, state: AlarmState): JournalEvent {
  const { path, source, name, tag, kind } = definition;
  const { eventId: id, time, severity, message, cause, ...State } = state;
  const fields = fieldsSchema.encode({
    Path: path,
    Name: name,
    ...(tag && { Tag: tag }),
    ...fieldsOfKind(kind),
    State,
  });
  return {
    ...{ id, time, type: ALARM_TYPES[kind.type], source, severity },
    message: eventMessage({ cause, message }),
    fields: fields,
  };
}

export function alarmFieldsOf(event: JournalEvent): AlarmFields {
  return fieldsSchema.parse(event.fields);
}

function fieldsOfKind(kind: AlarmKind): Partial<AlarmFields> {
  if (kind.type === "system") return {};
  if (kind.type === "certificate") {
    return { Expires: kind.expires?.toISOString(), Certificate: kind.certificate?.toString("hex") };
  }
  if (kind.type === "offNormal") return { Input: kind.input.path };
  const limits: Limits = Object.fromEntries(
    Object.entries(kind.limits)
      .filter(([, point]) => !point.isRemoved)
      .map(([name, point]) => [name, point.reading.value]),
  );
  return { Input: kind.input.path, Limits: limits };
}
