import { Refusal } from "../common/errors.js";
import { isBad, Quality } from "../common/quality.js";
import { quote } from "../common/quote.js";
import { isFarAhead, now, TICKS_PER_MS, ticksFromMs, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import { isSameEpisode, newEventId, nextEventId } from "../journal/event-id.js";
import { isMoreSevere, type Excursion } from "./level.js";
import { isRetained, type AlarmState, type Finding, type Trip } from "./state.js";

export const MAX_SHELVE_MS = 24 * 3_600_000;
export const MAX_COMMENT_LENGTH = 1000;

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

/**
 * `record`: the alarm became active, cleared or was acknowledged. `routine`: an event that a client
 * can repeat at will. `silent`: no event, as for a quality change of an alarm that is not listed.
 */
export type Importance = "record" | "routine" | "silent";

export interface AlarmChange {
  readonly state: AlarmState;
  readonly previous: AlarmState;
  readonly importance: Importance;
}

type Changes = Partial<AlarmState>;

/** `unshelveTime` is recalculated when the system clock has jumped by more than this. */
const LEAST_STEP_MS = 100;

const UNSHELVED = { shelving: "unshelved", unshelveTime: 0n } as const;

/** One alarm's state machine, as in OPC UA Part 9, without branches or confirmation. */
export class Alarm {
  readonly changes = new Topic<AlarmChange>();

  /** On the monotonic clock, so that a jump of the system clock does not change a shelving. */
  private unshelveAtMs: number;
  /**
   * The end of a shelving from before a restart. The system clock may have been behind at start.
   */
  private restoredEnd: Ticks | undefined;

  /** `lastEventTime` is that of the last event before a restart. */
  constructor(
    private current: AlarmState,
    private lastEventTime: Ticks = 0n,
  ) {
    // If the system clock is behind, the downtime is unknown. Unshelving early is the safer choice.
    const leftMs = Number(current.unshelveTime - now()) / TICKS_PER_MS;
    const isKnown = !isFarAhead(lastEventTime) && leftMs <= MAX_SHELVE_MS;
    this.unshelveAtMs = isKnown ? performance.now() + leftMs : -Infinity;
    this.restoredEnd = current.unshelveTime;
  }

  get state(): AlarmState {
    return this.current;
  }

  /** Applies the source's finding. A worse state needs a new acknowledgement; a better one not. */
  report(finding: Finding, time: Ticks): void {
    const state = this.current;
    const isClear = finding.level === 0;
    if (finding.level === state.level && (isClear || finding.severity === state.severity)) return;
    const changes = isClear ? clearing(state, finding, time) : raising(state, finding, time);
    this.change("record", time, { ...changes, cause: "" });
  }

  /** Records the peak value of this occurrence. It raises no event, so any sample may call it. */
  reach({ level, peak: value, isClipped }: Excursion, unit: string): void {
    const { trip, raisedLevel } = this.current;
    if (!trip || this.current.level === 0 || level * raisedLevel <= 0) return;
    const { peak } = trip;
    if (peak?.unit === unit && (value - peak.value) * level <= 0) return;
    this.current = { ...this.current, trip: { ...trip, peak: { value, unit, isClipped } } };
  }

  /** Changes the message of an active alarm whose level stays as it is. */
  reword(message: string): void {
    if (this.current.level === 0 || message === this.current.message) return;
    this.change("record", now(), { message, cause: "" });
  }

  /** Updates the message of an inactive alarm whose signal was renamed. It raises no event. */
  rewordNormal(message: string): void {
    if (this.current.level !== 0 || message === this.current.message) return;
    this.change("silent", now(), { message });
  }

  /** An Uncertain source counts as Good, unless `isInDoubt` says that the level is unsure. */
  setQuality(sourceQuality: Quality, time: Ticks, isInDoubt = false): void {
    const quality = isBad(sourceQuality) || isInDoubt ? sourceQuality : Quality.good;
    if (quality === this.current.quality) return;
    const changes = { quality, qualityTime: time };
    // A start passes through several Bad qualities, which are not worth an event each.
    if (isRetained(this.current) && isBad(quality) !== isBad(this.current.quality)) {
      const cause = isBad(quality) ? "Signal lost, last state" : "Signal restored, last state";
      this.change("routine", time, { ...changes, cause });
    } else {
      this.change("silent", time, changes);
    }
  }

  /** With an `eventId`, this is refused if the alarm has been raised again since that event. */
  acknowledge(user: string, comment: string, eventId?: string): void {
    this.check(comment, eventId);
    if (this.current.acknowledged) {
      throw new AlarmRefusal("alreadyAcknowledged", "The alarm is already acknowledged.");
    }
    const time = now();
    const cause = `Acknowledged by ${user}${comment && `, with ${quote(comment)}`}`;
    // An earlier comment stays, and keeps its author.
    const keepsComment = comment === "" && this.current.comment !== "";
    const remark = keepsComment ? {} : { user, ...(comment && { comment, commentTime: time }) };
    this.change("record", time, { acknowledged: true, cause, ...remark });
  }

  addComment(user: string, comment: string, eventId?: string): void {
    this.check(comment, eventId);
    const time = now();
    const cause = `Comment ${quote(comment)} by ${user}`;
    this.change("routine", time, { user, comment, commentTime: time, cause });
  }

  /** Shelves for `milliseconds`, or without them until the alarm next clears. */
  shelve(user: string, milliseconds?: number): void {
    const shelving = milliseconds === undefined ? "oneShot" : "timed";
    const duration = milliseconds ?? MAX_SHELVE_MS;
    if (!(duration > 0 && duration <= MAX_SHELVE_MS)) {
      throw new AlarmRefusal(
        "shelvingTime",
        `The shelving time must be more than 0 s and at most 24 hours; got ${duration / 1000} s.`,
      );
    }
    if (this.current.shelving === shelving) {
      throw new AlarmRefusal("alreadyShelved", "The alarm is already shelved.");
    }
    const time = now();
    this.unshelveAtMs = performance.now() + duration;
    this.restoredEnd = undefined;
    const span = shelving === "timed" ? `for ${duration / 1000} s` : "until it clears";
    const cause = `Shelved by ${user} ${span}`;
    this.change("routine", time, { shelving, unshelveTime: time + ticksFromMs(duration), cause });
  }

  unshelve(user: string): void {
    if (this.current.shelving === "unshelved") {
      throw new AlarmRefusal("notShelved", "The alarm is not shelved.");
    }
    this.change("routine", now(), { ...UNSHELVED, cause: `Unshelved by ${user}` });
  }

  /** Ends a shelving whose time is up. */
  expire(time: Ticks): void {
    const { shelving, unshelveTime } = this.current;
    if (shelving === "unshelved") return;
    const leftMs = this.unshelveAtMs - performance.now();
    if (leftMs <= 0 || (this.restoredEnd !== undefined && time >= this.restoredEnd)) {
      this.change("routine", time, { ...UNSHELVED, cause: "Shelving has expired" });
    } else if (Math.abs(Number(unshelveTime - time) / TICKS_PER_MS - leftMs) > LEAST_STEP_MS) {
      this.change("silent", time, { unshelveTime: time + ticksFromMs(leftMs) });
    }
  }

  /** For an alarm that is being removed. Its last event takes it off every client's list. */
  withdraw(cause = "Removed"): void {
    if (!isRetained(this.current)) return;
    const time = now();
    const inactive = { level: 0, activeTime: time, acknowledged: true } as const;
    this.change("record", time, { ...inactive, ...UNSHELVED, cause: `${cause}, last state` });
  }

  /** For an alarm that has taken over another's state. The event puts it on every client's list. */
  announceMove(from: string): void {
    if (isRetained(this.current)) this.change("record", now(), { cause: `Moved from ${from}` });
  }

  private check(comment: string, eventId: string | undefined): void {
    const latest = this.current.eventId;
    const isKnown = (id: string) =>
      id.length === latest.length && isSameEpisode(id, latest) && id <= latest;
    if (eventId !== undefined && !isKnown(eventId)) {
      throw new AlarmRefusal(
        "unknownEvent",
        "That event does not belong to the alarm's current occurrence. Use its latest event.",
      );
    }
    if (comment.length > MAX_COMMENT_LENGTH) {
      throw new Refusal(
        "outOfRange",
        `A comment can have at most ${MAX_COMMENT_LENGTH} characters.`,
      );
    }
  }

  private change(importance: Importance, time: Ticks, changes: Changes): void {
    const previous = this.current;
    this.current = { ...previous, ...changes };
    if (importance !== "silent") {
      const eventId = changes.eventId ?? nextEventId(previous.eventId);
      this.current = { ...this.current, eventId, time: this.inOrder(time) };
    }
    this.changes.publish({ state: this.current, previous, importance });
  }

  /**
   * A sample is evaluated some time after it was taken, and an operator may have acted since.
   * History sorts by time, so an event must not get an earlier timestamp than the one before it:
   * the older state would appear to be the last.
   */
  private inOrder(time: Ticks): Ticks {
    if (time > this.lastEventTime || isFarAhead(this.lastEventTime)) this.lastEventTime = time;
    return this.lastEventTime;
  }
}

/** A cleared alarm keeps its severity, and with it its place in a list, until it is acknowledged. */
function clearing(state: AlarmState, { message }: Finding, time: Ticks): Changes {
  const cleared = { level: 0, message, activeTime: time } as const;
  return state.shelving === "oneShot" ? { ...cleared, ...UNSHELVED } : cleared;
}

function raising(state: AlarmState, finding: Finding, time: Ticks): Changes {
  const rules: [applies: boolean, changes: () => Changes][] = [
    [state.level === 0, () => ({ activeTime: time })],
    [
      finding.severity !== state.severity,
      () => ({ lastSeverity: state.severity, severityTime: time }),
    ],
    // A comment on an earlier, finished occurrence would be misleading on this one.
    [!isRetained(state), () => ({ comment: "", user: "", commentTime: time })],
    [
      needsAcknowledging(state, finding),
      () => ({
        eventId: newEventId(),
        raisedLevel: finding.level,
        trip: tripOf(state, finding, time),
        acknowledged: false,
      }),
    ],
  ];
  return rules.reduce<Changes>(
    (all, [applies, changes]) => (applies ? { ...all, ...changes() } : all),
    finding,
  );
}

/** An alarm that only gets worse keeps its peak. */
function tripOf(state: AlarmState, { level, message }: Finding, time: Ticks): Trip {
  const goesOn = (state.level !== 0 || !state.acknowledged) && level * state.raisedLevel > 0;
  const peak = goesOn ? state.trip?.peak : undefined;
  return { message, time, ...(peak && { peak }) };
}

function needsAcknowledging(state: AlarmState, { level, severity }: Finding): boolean {
  if (level === state.level) return severity > state.severity;
  // An alarm that returns before it was acknowledged is still the same occurrence.
  const isNews = state.acknowledged || isMoreSevere(level, state.raisedLevel);
  return isMoreSevere(level, state.level) && isNews;
}
