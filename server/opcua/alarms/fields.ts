// An alarm's state as the fields of a Part 9 condition, each by its dotted browse path.
import type { X509Certificate } from "node:crypto";
import {
  coerceStatusCode,
  NodeId,
  resolveNodeId,
  type AddressSpace,
  type BaseNode,
} from "node-opcua";
import { isRetained, MAX_SHELVE_MS, type AlarmState, type Shelving } from "../../alarms/alarm.js";
import { limitAt } from "../../alarms/level.js";
import { now, TICKS_PER_MS } from "../../common/time.js";
import { LIMIT_NAMES } from "../../config/schema/alarms.js";
import { LIMIT_NODES } from "../../alarms/level-alarm.js";
import type { AlarmKind, ListedAlarm } from "../../alarms/list.js";
import { preciseDate } from "../encoding/values.js";

/** Null is a field without a value. The node's own DataType says how the others are sent. */
export type Fields = Record<string, unknown>;

/** What the fields name besides the alarm itself. */
export interface Surroundings {
  readonly source: BaseNode;
  readonly input: BaseNode | undefined;
  /** The server's own. */
  readonly certificate: X509Certificate;
}

export const CONDITION_TYPES: Readonly<Record<AlarmKind["type"], string>> = {
  level: "ExclusiveLevelAlarmType",
  offNormal: "OffNormalAlarmType",
  system: "SystemOffNormalAlarmType",
  certificate: "CertificateExpirationAlarmType",
};

const SHELVING_STATES: Readonly<Record<Shelving, string>> = {
  unshelved: "Unshelved",
  oneShot: "OneShotShelved",
  timed: "TimedShelved",
};

function twoState(path: string, isTrue: boolean, texts: [string, string]): Fields {
  return { [path]: texts[isTrue ? 1 : 0], [`${path}.Id`]: isTrue };
}

function machineState(
  space: AddressSpace,
  path: string,
  type: string,
  state: string | undefined,
): Fields {
  const node =
    state === undefined ? undefined : space.findObjectType(type)?.getComponentByName(state);
  return {
    [`${path}.CurrentState`]: state ?? null,
    [`${path}.CurrentState.Id`]: node?.nodeId ?? null,
  };
}

export function shelvedForMs({ shelving, unshelveTime }: AlarmState): number {
  return shelving === "unshelved" ? 0 : Math.max(0, Number(unshelveTime - now()) / TICKS_PER_MS);
}

function fieldsOfKind(
  kind: AlarmKind,
  state: AlarmState,
  { source, certificate }: Surroundings,
): Fields {
  const space = source.addressSpace as AddressSpace;
  if (kind.type === "level") {
    const limit = limitAt(state.level);
    const limitState = limit && LIMIT_NODES[limit].replace("Limit", "");
    const limits = LIMIT_NAMES.flatMap((name) => {
      const point = kind.limits[name];
      return point ? [[LIMIT_NODES[name], point.reading.value] as const] : [];
    });
    return {
      ...machineState(space, "LimitState", "ExclusiveLimitStateMachineType", limitState),
      ...Object.fromEntries(limits),
      ...(limitState && { "ActiveState.EffectiveDisplayName": limitState }),
    };
  }
  // Part 9 wants the NodeId of a variable that holds the normal state, and null if there is none.
  const offNormal = { NormalState: NodeId.nullNodeId };
  if (kind.type !== "certificate") return offNormal;
  return {
    ...offNormal,
    ExpirationDate: new Date(certificate.validTo),
    CertificateType: resolveNodeId("RsaSha256ApplicationCertificateType"),
    Certificate: certificate.raw,
  };
}

export function fieldsOf(entry: ListedAlarm, state: AlarmState, nodes: Surroundings): Fields {
  const space = nodes.source.addressSpace as AddressSpace;
  const time = preciseDate(state.time);
  const isActive = state.level !== 0;
  const conditionClass = nodes.input ? "ProcessConditionClassType" : "SystemConditionClassType";
  return {
    EventId: Buffer.from(state.eventId, "hex"),
    EventType: resolveNodeId(CONDITION_TYPES[entry.kind.type]),
    SourceNode: nodes.source.nodeId,
    SourceName: nodes.input ? entry.name : entry.source,
    Time: time,
    ReceiveTime: time,
    Message: state.message,
    Severity: state.severity,
    ConditionClassId: resolveNodeId(conditionClass),
    ConditionClassName: conditionClass,
    ConditionName: entry.path,
    BranchId: NodeId.nullNodeId,
    Retain: isRetained(state),
    Quality: coerceStatusCode(state.quality),
    "Quality.SourceTimestamp": preciseDate(state.qualityTime),
    LastSeverity: state.lastSeverity,
    "LastSeverity.SourceTimestamp": preciseDate(state.severityTime),
    Comment: state.comment,
    "Comment.SourceTimestamp": preciseDate(state.commentTime),
    ClientUserId: state.user,
    InputNode: nodes.input?.nodeId ?? NodeId.nullNodeId,
    ...twoState("EnabledState", true, ["Disabled", "Enabled"]),
    ...twoState("AckedState", state.acknowledged, ["Unacknowledged", "Acknowledged"]),
    ...twoState("ActiveState", isActive, ["Inactive", "Active"]),
    "ActiveState.EffectiveDisplayName": isActive ? "Active" : "Inactive",
    "ActiveState.TransitionTime": preciseDate(state.activeTime),
    ...machineState(
      space,
      "ShelvingState",
      "ShelvedStateMachineType",
      SHELVING_STATES[state.shelving],
    ),
    "ShelvingState.UnshelveTime": shelvedForMs(state),
    SuppressedOrShelved: state.shelving !== "unshelved",
    MaxTimeShelved: MAX_SHELVE_MS,
    ...fieldsOfKind(entry.kind, state, nodes),
  };
}
