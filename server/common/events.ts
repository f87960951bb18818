import type { Ticks } from "./time.js";

/** Each kind is an event type of the information model: `overrun` is OverrunEventType. */
export type SystemEventKind =
  | "overrun"
  | "clockStep"
  | "cardFailure"
  | "cardRecovery"
  | "externalEdge"
  | "capture"
  | "watchdog"
  | "storage"
  | "certificate";

/** Something that happened to a card or to the server. The journal turns it into an event. */
export interface SystemEvent {
  readonly kind: SystemEventKind;
  readonly time: Ticks;
  /** The name of the card that it concerns; absent if it concerns the server. */
  readonly card?: string;
  /** 1 to 1,000. From 500 up it is logged as a warning. */
  readonly severity: number;
  readonly message: string;
  /** A client can cause it at will, so it is stored where it cannot displace alarms. */
  readonly isRoutine?: boolean;
  /** The event type's own properties, by browse name. */
  readonly fields?: Readonly<Record<string, number | string>>;
}
