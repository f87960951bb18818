// Keeps one face running: it starts it, stops it after a fault, and starts it again.
import type { SystemAlarm } from "../alarms/system-alarm.js";
import { withDeadline } from "../common/deadline.js";
import { messageOf, UserError } from "../common/errors.js";
import { AddressNotUp } from "../common/listening.js";
import type { Log } from "../common/log.js";
import { Owner } from "../common/owner.js";
import type { Face, FaceContext, Listening } from "../face/face.js";

/** The longest time for which clients may be unable to control the outputs after a fault. */
const RETURN_DEADLINE_MS = 10_000;
/** A face has recovered once it has run this long. One that fails at every start has not. */
const PROBATION_MS = 3000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = { urgent: 1000, other: 30_000 };
/** A broken face may never finish stopping, and must not keep its successor from starting. */
const RELEASE_LIMIT_MS = 3000;

export interface Supervision {
  readonly context: Omit<FaceContext, "owner">;
  readonly log: Log;
  readonly alarm: SystemAlarm;
  /** Called when an essential face has not come back in time. */
  readonly giveUp: (reason: string) => void;
}

export class Supervisor {
  /** Where the face listens, while it does. */
  listening: Listening | undefined;
  private status: "starting" | "running" | "down" | "stopped" = "starting";
  private owner: Owner | undefined;
  /** Logs the errors that a failed face still throws after it was stopped. */
  private readonly whileDown: Owner;
  private attempt: Promise<unknown> = Promise.resolve();
  private releasing: Promise<boolean> = Promise.resolve(true);
  /** The number of failures since the face last ran well. */
  private failures = 0;
  private hasRun = false;
  private lastProblem = "";
  /** For the next attempt, or for the end of probation. */
  private timer: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private isOverdue = false;

  constructor(
    readonly face: Face,
    private readonly supervision: Supervision,
  ) {
    this.whileDown = new Owner(supervision.log);
  }

  get isDown(): boolean {
    return this.failures > 0 && this.status !== "running";
  }

  /** Makes one attempt, and never rejects. After a failure it keeps trying by itself. */
  async start(): Promise<void> {
    if (this.status === "stopped") return;
    const { context, log } = this.supervision;
    const owner: Owner = new Owner(log, (error) => this.recover(owner, error));
    this.owner = owner;
    this.status = "starting";
    try {
      const attempt = this.face.start({ ...context, owner });
      this.attempt = attempt.catch(() => undefined);
      const listening = await attempt;
      if (this.owner === owner) this.noteRunning(listening);
    } catch (error) {
      if (!(error instanceof UserError)) owner.report("Cannot start", error);
      this.recover(owner, error);
    }
  }

  /** Takes an uncaught error that arose in this face. */
  fail(error: unknown): void {
    (this.owner ?? this.whileDown).fail(error);
  }

  /** Tells whether the face stopped cleanly. */
  async stop(): Promise<boolean> {
    const { owner } = this;
    this.status = "stopped";
    this.owner = this.listening = undefined;
    clearTimeout(this.timer);
    clearTimeout(this.deadline);
    await Promise.all([this.releasing, this.attempt]);
    return (await owner?.release()) ?? true;
  }

  private noteRunning(listening: Listening | undefined): void {
    this.listening = listening;
    this.status = "running";
    this.hasRun = true;
    if (this.failures === 0) {
      this.supervision.alarm.clear();
      return;
    }
    this.supervision.log.info(
      `${this.face.title} is running${listening ? ` at ${listening.url}` : ""}.`,
    );
    this.timer = setTimeout(() => this.noteBack(), PROBATION_MS);
  }

  private noteBack(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
    this.isOverdue = false;
    this.failures = 0;
    this.lastProblem = "";
    this.supervision.alarm.clear();
  }

  private recover(owner: Owner, error: unknown): void {
    if (this.owner !== owner) return;
    this.owner = this.listening = undefined;
    this.status = "down";
    this.failures++;
    clearTimeout(this.timer);
    // The fault may have come in the middle of an event, which must first reach its other listeners.
    this.releasing = Promise.resolve().then(() => {
      this.announce(error);
      // Wait for a start that is in progress, or it would open the port after the release.
      const release = this.attempt.then(() => owner.release());
      return withDeadline(release, RELEASE_LIMIT_MS, "It did not stop in time").catch(() => false);
    });
    // Do not exit for an address that has never been up: each restart would cycle the outputs.
    const isWaiting = error instanceof AddressNotUp && !this.hasRun;
    if (this.face.isEssential && !isWaiting) this.watchDeadline();
    const longestMs = LONGEST_RETRY_MS[this.face.isEssential || isWaiting ? "urgent" : "other"];
    const retry = (): void => void this.releasing.then(() => this.start());
    this.timer = setTimeout(retry, Math.min(FIRST_RETRY_MS * 2 ** (this.failures - 1), longestMs));
  }

  private announce(error: unknown): void {
    const { alarm, log } = this.supervision;
    const isExplained = error instanceof UserError;
    const reason = isExplained ? messageOf(error) : "It had an internal fault; the log has more.";
    const problem = `${this.face.title} is down, and is being started again. ${reason}`;
    // An alarm that was active before the server restarted logs nothing, so log the problem here.
    if (isExplained && problem !== this.lastProblem) log.warn(problem);
    this.lastProblem = problem;
    alarm.raise(problem);
  }

  private watchDeadline(): void {
    const giveUpIfDown = (): void => {
      this.isOverdue = true;
      if (this.status === "running") return;
      const late = `${this.face.title} did not recover within ${RETURN_DEADLINE_MS / 1000} s`;
      this.supervision.giveUp(
        `${late}. Stopping the server, because clients cannot control the outputs.`,
      );
    };
    if (this.isOverdue) giveUpIfDown();
    this.deadline ??= setTimeout(giveUpIfDown, RETURN_DEADLINE_MS);
  }
}
