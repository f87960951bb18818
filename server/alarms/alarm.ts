import { randomBytes } from "node:crypto";
import { Refusal } from "../common/errors.js";
import { isBad, Quality } from "../common/quality.js";
import { now, ticksFromMs, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Level } from "./level.js";

export const MAX_SHELVE_MS = 24 * 3_600_000;
export const MAX_COMMENT_LENGTH = 1000;

export const SHELVINGS = ["unshelved", "oneShot", "timed"] as const;
export type Shelving = (typeof SHELVINGS)[number];

/** What an alarm's source says of it. An alarm without levels is at 0 or 1. */
export interface Finding {
  readonly level: Level;
  readonly severity: number;
  readonly message: string;
}

export interface AlarmState extends Finding {
  /** 16 bytes in hex. The first 8 stay the same until there is something new to acknowledge. */
  readonly eventId: string;
  /** Of the latest change of any kind. */
  readonly time: Ticks;
  /** When it last became active or inactive. */
  readonly activeTime: Ticks;
  readonly lastSeverity: number;
  readonly severityTime: Ticks;
  /** The level that the acknowledgement is for: the gravest since the alarm was raised. */
  readonly raisedLevel: Level;
  readonly acknowledged: boolean;
  readonly comment: string;
  readonly commentTime: Ticks;
  /** Who gave the comment or the acknowledgement. */
  readonly user: string;
  readonly shelving: Shelving;
  /** When the shelving ends at the latest; 0 while it is not shelved. */
  readonly unshelveTime: Ticks;
  /** Bad while the source cannot be judged. The alarm then stays as it was. */
  readonly quality: Quality;
  readonly qualityTime: Ticks;
}

export type AlarmRefusalReason =
  "unknownEvent" | "alreadyAcknowledged" | "alreadyShelved" | "notShelved" | "shelvingTime";

/** A refusal for which Part 9 has a status code of its own. */
export class AlarmRefusal extends Refusal {
  constructor(
    readonly reason: AlarmRefusalReason,
    message: string,
  ) {
    super(reason === "shelvingTime" ? "outOfRange" : "invalidState", message);
  }
}

const EPISODE_DIGITS = 16;

function newEventId(): string {
  return randomBytes(EPISODE_DIGITS / 2)
    .toString("hex")
    .padEnd(2 * EPISODE_DIGITS, "0");
}

/** It counts on from the clock, since a crash may have lost the last few that were given out. */
function nextEventId(eventId: string): string {
  const [next, time] = [BigInt(`0x${eventId.slice(EPISODE_DIGITS)}`) + 1n, now()];
  const count = next > time ? next : time;
  return eventId.slice(0, EPISODE_DIGITS) + count.toString(16).padStart(EPISODE_DIGITS, "0");
}

/** Whether nothing new came up for acknowledgement between two events. */
export function isSameEpisode(eventId: string, other: string): boolean {
  return eventId.startsWith(other.slice(0, EPISODE_DIGITS));
}

function isGraver(level: Level, than: Level): boolean {
  return level !== 0 && (level * than < 0 || Math.abs(level) > Math.abs(than));
}

/** Whether an operator should see it: it is active, unacknowledged or shelved. */
export function isRetained(state: AlarmState): boolean {
  return state.level !== 0 || !state.acknowledged || state.shelving !== "unshelved";
}

export function quietState(message: string, severity: number): AlarmState {
  const time = now();
  return {
    level: 0,
    severity,
    message,
    eventId: newEventId(),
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

export interface AlarmChange {
  readonly state: AlarmState;
  readonly previous: AlarmState;
  /** False for a change that is no news, such as the quality of an alarm that nobody is shown. */
  readonly isEvent: boolean;
}

/** A card with a fast crystal dates its samples ahead of the system clock, but never this far. */
const LONGEST_LEAD = ticksFromMs(1000);

const UNSHELVED = { shelving: "unshelved", unshelveTime: 0n } as const;

/** The life of one alarm, as Part 9 has it, without branches or confirmation. */
export class Alarm {
  readonly changes = new Topic<AlarmChange>();
  private lastEventTime: Ticks = 0n;

  constructor(private current: AlarmState) {}

  get state(): AlarmState {
    return this.current;
  }

  /** Takes what the source says. Getting worse needs a new acknowledgement; getting better does not. */
  report(finding: Finding, time: Ticks): void {
    const { level, raisedLevel, acknowledged, shelving, severity } = this.current;
    const isClear = finding.level === 0;
    if (finding.level === level && (isClear || finding.severity === severity)) return;
    const isWorse =
      finding.level === level ? finding.severity > severity : isGraver(finding.level, level);
    // An alarm that comes and goes unacknowledged is still the one that the operator has before them.
    const isNew =
      isWorse && (acknowledged || finding.level === level || isGraver(finding.level, raisedLevel));
    this.change(time, {
      ...finding,
      // A cleared alarm keeps its severity, and with it its place in a list, until it is acknowledged.
      ...(isClear && { severity }),
      ...(!isClear &&
        finding.severity !== severity && { lastSeverity: severity, severityTime: time }),
      ...(isClear !== (level === 0) && { activeTime: time }),
      ...(isClear && shelving === "oneShot" && UNSHELVED),
      // What was said about an earlier alarm, since dealt with, would mislead about this one.
      ...(!isRetained(this.current) && { comment: "", user: "", commentTime: time }),
      ...(isNew && { eventId: newEventId(), raisedLevel: finding.level, acknowledged: false }),
    });
  }

  setQuality(sourceQuality: Quality, time: Ticks): void {
    const quality = isBad(sourceQuality) ? sourceQuality : Quality.good;
    if (quality === this.current.quality) return;
    // A start passes through several Bad qualities, which are not worth an event each.
    const isNews = isRetained(this.current) && isBad(quality) !== isBad(this.current.quality);
    this.change(time, { quality, qualityTime: time }, isNews);
  }

  /** With an `eventId`, this is refused if the alarm has been raised anew since that event. */
  acknowledge(user: string, comment: string, eventId?: string): void {
    this.check(comment, eventId);
    if (this.current.acknowledged) {
      throw new AlarmRefusal("alreadyAcknowledged", "The alarm is already acknowledged.");
    }
    const time = now();
    this.change(time, { acknowledged: true, user, ...(comment && { comment, commentTime: time }) });
  }

  addComment(user: string, comment: string, eventId?: string): void {
    this.check(comment, eventId);
    const time = now();
    this.change(time, { user, comment, commentTime: time });
  }

  /** For a time, or without one until the alarm next clears. */
  shelve(milliseconds?: number): void {
    const shelving = milliseconds === undefined ? "oneShot" : "timed";
    const duration = milliseconds ?? MAX_SHELVE_MS;
    if (!(duration > 0 && duration <= MAX_SHELVE_MS)) {
      throw new AlarmRefusal(
        "shelvingTime",
        `An alarm is shelved for up to 24 hours; got ${duration} ms.`,
      );
    }
    if (this.current.shelving === shelving) {
      throw new AlarmRefusal("alreadyShelved", "The alarm is already shelved.");
    }
    const time = now();
    this.change(time, { shelving, unshelveTime: time + ticksFromMs(duration) });
  }

  unshelve(): void {
    if (this.current.shelving === "unshelved") {
      throw new AlarmRefusal("notShelved", "The alarm is not shelved.");
    }
    this.change(now(), UNSHELVED);
  }

  /** Ends a shelving whose time is up. */
  expire(time: Ticks): void {
    const { shelving, unshelveTime } = this.current;
    // If the clock has stepped far back, the alarm is better shown early than hidden for longer.
    const isOver = time >= unshelveTime || unshelveTime - time > ticksFromMs(MAX_SHELVE_MS * 1.01);
    if (shelving !== "unshelved" && isOver) this.change(time, UNSHELVED);
  }

  private check(comment: string, eventId: string | undefined): void {
    const latest = this.current.eventId;
    const isKnown = (id: string) =>
      id.length === latest.length && isSameEpisode(id, latest) && id <= latest;
    if (eventId !== undefined && !isKnown(eventId)) {
      throw new AlarmRefusal("unknownEvent", "That event is not of the alarm as it now stands.");
    }
    if (comment.length > MAX_COMMENT_LENGTH) {
      throw new Refusal("outOfRange", `A comment has at most ${MAX_COMMENT_LENGTH} characters.`);
    }
  }

  private change(time: Ticks, changes: Partial<AlarmState>, isEvent = true): void {
    const previous = this.current;
    const stamp = isEvent && { eventId: nextEventId(previous.eventId), time: this.inOrder(time) };
    this.current = { ...previous, ...stamp, ...changes };
    this.changes.publish({ state: this.current, previous, isEvent });
  }

  /**
   * A sample is judged some time after it was taken, and an operator may have acted since. History
   * sorts by time, so an event dated before the one that it follows would leave the older state last.
   */
  private inOrder(time: Ticks): Ticks {
    const hasClockSteppedBack = this.lastEventTime - now() > LONGEST_LEAD;
    if (time > this.lastEventTime || hasClockSteppedBack) this.lastEventTime = time;
    return this.lastEventTime;
  }
}
