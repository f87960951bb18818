// The audit trail of every face: a log line and an event for each write and call.
import type { Owner } from "../common/owner.js";
import { isoFromTicks } from "../common/time.js";
import { auditEvent, recordOfOutcome, sentenceFor, type Outcome } from "./audit-records.js";
import type { Journal } from "./journal.js";

export const REPEATS_INTERVAL_MS = 600_000;

/** A client's latest action on one path, and how often it has come since it was last recorded. */
interface Tally {
  latest: Outcome;
  since: Outcome["time"];
  repeats: number;
}

/** An HMI writes its heartbeat, and often its outputs, in every cycle. Those repeats are counted. */
export class AuditTrail {
  /** By path, and then by client. */
  private readonly tallies = new Map<string, Map<string, Tally>>();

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
    if (outcome.refusal === undefined) {
      this.noteSuccess(outcome);
      return;
    }
    this.warn(sentenceFor(outcome));
    this.journal.record(auditEvent(recordOfOutcome(outcome)));
  }

  private noteSuccess(outcome: Outcome): void {
    const { action, actor, time } = outcome;
    const client = `${actor.name} ${actor.origin}`;
    const ofPath = this.tallies.get(action.path) ?? new Map<string, Tally>();
    this.tallies.set(action.path, ofPath);
    const tally = ofPath.get(client);
    if (tally && isRepeat(outcome, tally.latest)) {
      tally.latest = outcome;
      tally.repeats++;
      return;
    }
    // The counts come before what follows them, so the trail stays in order.
    for (const other of ofPath.values()) this.recordRepeats(other);
    ofPath.set(client, { latest: outcome, since: time, repeats: 0 });
    this.record(outcome, sentenceFor(outcome));
  }

  private recordAllRepeats(): void {
    for (const [path, ofPath] of this.tallies) {
      for (const [client, tally] of ofPath) {
        if (tally.repeats === 0) ofPath.delete(client);
        this.recordRepeats(tally);
      }
      if (ofPath.size === 0) this.tallies.delete(path);
    }
  }

  private recordRepeats(tally: Tally): void {
    const { latest, since, repeats } = tally;
    if (repeats === 0) return;
    const times = repeats === 1 ? "once more" : `${repeats} more times`;
    this.record(latest, `${sentenceFor(latest)}, ${times} since ${isoFromTicks(since)}`);
    tally.since = latest.time;
    tally.repeats = 0;
  }

  private record(outcome: Outcome, message: string): void {
    this.owner.log.info(message);
    this.journal.record(auditEvent(recordOfOutcome(outcome, message)));
  }
}

function isRepeat({ action }: Outcome, { action: previous }: Outcome): boolean {
  if (action.isHeartbeat) return true;
  if (action.kind !== "write" || previous.kind !== "write") return false;
  if (action.newValue !== previous.newValue) return false;
  // An analog output reads back its nearest step, so a rewrite finds the same value as the last did.
  const isSameStep = typeof action.oldValue === "number" && action.oldValue === previous.oldValue;
  return action.oldValue === action.newValue || isSameStep;
}
