// The events of the cards, history and the server itself, for the log and the journal.
import type { SystemEvent, SystemEventKind } from "../common/events.js";
import type { Log } from "../common/log.js";
import { VERSION } from "../common/package.js";
import { now, type Ticks } from "../common/time.js";
import type { EventType, NewEvent } from "./event.js";

const SERVER = "Server";
const WARNING_SEVERITY = 500;
const SEVERITY = { status: 300, semanticChange: 100 };
/** Values of ServerState (Part 5). */
const SYSTEM_STATE = { running: 0, shutdown: 4 };

/** These may come many times a second. */
const FREQUENT: readonly SystemEventKind[] = ["externalEdge", "capture"];
/** These may repeat without end, and each has an alarm that keeps it on record. */
const ALARMED: readonly SystemEventKind[] = ["overrun", "watchdog", "cardFailure", "cardRecovery"];

export function systemEvent(event: SystemEvent): NewEvent {
  const { kind, time, card = SERVER, severity, message, fields } = event;
  const type = `${kind.charAt(0).toUpperCase()}${kind.slice(1)}EventType` as EventType;
  const isRoutine = event.isRoutine ?? (FREQUENT.includes(kind) || ALARMED.includes(kind));
  return { type, time, source: card, severity, message, fields, isRoutine };
}

export function logSystemEvent(serverLog: Log, event: SystemEvent): void {
  const log = event.card === undefined ? serverLog : serverLog.named(event.card);
  if (FREQUENT.includes(event.kind)) log.debug(event.message);
  else if (event.severity >= WARNING_SEVERITY) log.warn(event.message);
  else log.info(event.message);
}

export function startEvent(time: Ticks): NewEvent {
  return statusEvent("running", `The server has started, in version ${VERSION}.`, time);
}

export function stopEvent(): NewEvent {
  return statusEvent("shutdown", "The server is stopping.", now());
}

function statusEvent(state: keyof typeof SYSTEM_STATE, message: string, time: Ticks): NewEvent {
  const type = "SystemStatusChangeEventType";
  const fields = { SystemState: SYSTEM_STATE[state] };
  return { type, time, source: SERVER, severity: SEVERITY.status, message, fields };
}

/** One event names all the points that change together (Part 5, 6.4.33). */
export function semanticChangeEvent(paths: string[]): NewEvent {
  return {
    type: "SemanticChangeEventType",
    time: now(),
    source: SERVER,
    severity: SEVERITY.semanticChange,
    message: "Ranges or units have changed.",
    fields: { Changes: paths },
    isRoutine: true,
  };
}
