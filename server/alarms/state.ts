import { z } from "zod";
import { Quality } from "../common/quality.js";
import { now, TICKS_PER_MS, type Ticks } from "../common/time.js";
import { newEventId } from "../journal/event-id.js";
import type { Level } from "./level.js";

export const SHELVINGS = ["unshelved", "oneShot", "timed"] as const;
export type Shelving = (typeof SHELVINGS)[number];

/** What an alarm's source says of it. An alarm without levels is at 0 or 1. */
export interface Finding {
  readonly level: Level;
  readonly severity: number;
  readonly message: string;
}

/** The most extreme value that was seen beyond a limit. */
export interface Peak {
  readonly value: number;
  readonly unit: string;
  /** The converter was at its end, so the signal may have gone further. */
  readonly isClipped: boolean;
}

/** What raised the alarm to its `raisedLevel`. An operator still needs it once the alarm has cleared. */
export interface Trip {
  readonly message: string;
  readonly time: Ticks;
  readonly peak?: Peak | undefined;
}

export interface AlarmState extends Finding {
  /** 16 bytes in hex. The first 8 stay the same until there is something new to acknowledge. */
  readonly eventId: string;
  /** What the latest event was, such as `Acknowledged by anna`; empty if the level changed. */
  readonly cause: string;
  /** The time of the latest change of any kind. */
  readonly time: Ticks;
  /** When it last became active or inactive. */
  readonly activeTime: Ticks;
  readonly lastSeverity: number;
  readonly severityTime: Ticks;
  /** The level that the acknowledgement is for: the most severe since the alarm was raised. */
  readonly raisedLevel: Level;
  /** Absent until the alarm is first active, and in a state that an earlier release saved. */
  readonly trip?: Trip | undefined;
  readonly acknowledged: boolean;
  readonly comment: string;
  readonly commentTime: Ticks;
  /** Who gave the comment or, if there is none, the acknowledgement. */
  readonly user: string;
  readonly shelving: Shelving;
  /** When the shelving ends at the latest; 0 while it is not shelved. */
  readonly unshelveTime: Ticks;
  /** Bad while the source cannot be evaluated, and Uncertain while it clips before a limit. */
  readonly quality: Quality;
  readonly qualityTime: Ticks;
}

const ticks = z.codec(z.string().regex(/^\d+$/), z.bigint(), {
  decode: (text) => BigInt(text),
  encode: String,
});
const level = z.literal([-2, -1, 0, 1, 2]);
const peak = z.object({ value: z.number(), unit: z.string(), isClipped: z.boolean() });

/** As `alarms.json` and the journal store it. */
export const stateSchema = z.object({
  level,
  severity: z.int().min(1).max(1000),
  message: z.string(),
  eventId: z.string().regex(/^[0-9a-f]{32}$/),
  cause: z.string().default(""),
  time: ticks,
  activeTime: ticks,
  lastSeverity: z.int().min(0).max(1000),
  severityTime: ticks,
  raisedLevel: level,
  trip: z.object({ message: z.string(), time: ticks, peak: peak.optional() }).optional(),
  acknowledged: z.boolean(),
  comment: z.string(),
  commentTime: ticks,
  user: z.string(),
  shelving: z.enum(SHELVINGS),
  unshelveTime: ticks,
  quality: z.uint32(),
  qualityTime: ticks,
});

/** Whether an operator should see it: it is active, unacknowledged or shelved. */
export function isRetained(
  state: Pick<AlarmState, "level" | "acknowledged" | "shelving">,
): boolean {
  return state.level !== 0 || !state.acknowledged || state.shelving !== "unshelved";
}

export function shelvedForMs(
  state: Pick<AlarmState, "shelving" | "unshelveTime">,
  time: Ticks,
): number {
  if (state.shelving === "unshelved") return 0;
  return Math.max(0, Number(state.unshelveTime - time) / TICKS_PER_MS);
}

export function eventMessage({ cause, message }: Pick<AlarmState, "cause" | "message">): string {
  return cause === "" ? message : `${cause}: ${message}`;
}

export function normalMessage(name: string): string {
  return `${name} is normal.`;
}

export function quietState(message: string, severity: number): AlarmState {
  const time = now();
  return {
    level: 0,
    severity,
    message,
    eventId: newEventId(),
    cause: "",
    time,
    activeTime: time,
    lastSeverity: 0,
    severityTime: time,
    raisedLevel: 0,
    acknowledged: true,
    comment: "",
    commentTime: time,
    user: "",
    shelving: "unshelved",
    unshelveTime: 0n,
    quality: Quality.good,
    qualityTime: time,
  };
}
