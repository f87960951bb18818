// The audit trail of all interfaces: a log line and an event for each write and call.
import type { Owner } from "../common/owner.js";
import { isoFromTicks, now, type Ticks } from "../common/time.js";
import { auditEvent, recordOfOutcome, sentenceFor, type Outcome } from "./audit-records.js";
import type { Journal } from "./journal.js";

const REPEATS_INTERVAL_MS = 600_000;

/** A client's latest action on one path, and how often it has come since it was last recorded. */
interface Tally {
  latest: Outcome;
  since: Ticks;
  repeats: number;
}

/**
 * An HMI writes its heartbeat, and often its outputs, in every cycle, even if it is refused. So
 * repeats that change nothing are counted, and recorded together in one event.
 */
export class AuditTrail {
  /** By the group of the path, such as `Card0.DO`, and then by path and client. */
  private readonly groups = new Map<string, Map<string, Tally>>();

  constructor(
    private readonly journal: Journal,
    private readonly owner: Owner,
    /** Logs a line that a refused client may provoke many times a second. */
    private readonly warn: (message: string) => void,
  ) {
    owner.every(REPEATS_INTERVAL_MS, () => this.recordAllRepeats());
    owner.own(() => this.recordAllRepeats());
  }

  note(outcome: Outcome): void {
    const { action, actor, time, refusal, effect } = outcome;
    if (refusal !== undefined) this.warn(sentenceFor(outcome));
    const tallies = this.talliesNear(action.path);
    const key = `${action.path} ${actor.name} ${actor.origin}`;
    const tally = tallies.get(key);
    if (tally && isRepeat(outcome, tally.latest)) {
      tally.latest = outcome;
      tally.repeats++;
      return;
    }
    // Record the counts that this action ends before the action itself. An action such as a pulse
    // ends all counts in its group, so the next write of that line is recorded even if it repeats.
    for (const [otherKey, other] of tallies) {
      const isAffected =
        effect === "value" ? other.latest.action.path === action.path : effect === "other";
      if (other !== tally && !isAffected) continue;
      this.recordRepeats(other);
      tallies.delete(otherKey);
    }
    tallies.set(key, { latest: outcome, since: time, repeats: 0 });
    this.record(outcome, sentenceFor(outcome));
  }

  private talliesNear(path: string): Map<string, Tally> {
    const group = path.slice(0, path.lastIndexOf(".") + 1);
    const tallies = this.groups.get(group) ?? new Map<string, Tally>();
    this.groups.set(group, tallies);
    return tallies;
  }

  private recordAllRepeats(): void {
    for (const [group, tallies] of this.groups) {
      for (const [key, tally] of tallies) {
        if (tally.repeats === 0) tallies.delete(key);
        this.recordRepeats(tally);
      }
      if (tallies.size === 0) this.groups.delete(group);
    }
  }

  /** The event has the present time, so a client that reads on from its last event finds it. */
  private recordRepeats(tally: Tally): void {
    const { latest, since, repeats } = tally;
    if (repeats === 0) return;
    const times = repeats === 1 ? "Once more" : `${repeats} more times`;
    const span = `from ${isoFromTicks(since)} to ${isoFromTicks(latest.time)}`;
    this.record({ ...latest, time: now() }, `${times} ${span}: ${sentenceFor(latest)}`);
    tally.since = latest.time;
    tally.repeats = 0;
  }

  private record(outcome: Outcome, message: string): void {
    if (outcome.refusal === undefined) this.owner.log.info(message);
    this.journal.record(auditEvent(recordOfOutcome(outcome, message)));
  }
}

function isRepeat(outcome: Outcome, previous: Outcome): boolean {
  if (outcome.effect !== "none" || outcome.refusal !== previous.refusal) return false;
  const [action, earlier] = [outcome.action, previous.action];
  if (action.isHeartbeat) return true;
  if (action.kind === "call") return sentenceFor(outcome) === sentenceFor(previous);
  return earlier.kind === "write" && Object.is(action.newValue, earlier.newValue);
}
