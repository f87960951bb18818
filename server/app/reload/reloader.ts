// Applies the settings file to the running server: one reload at a time, and all of it or nothing.
import { createHash } from "node:crypto";
import path from "node:path";
import { withDeadline } from "../../common/deadline.js";
import { messageOf, Refusal, stackOf } from "../../common/errors.js";
import { packageFile } from "../../common/package.js";
import { holdsRole, type Actor } from "../../common/roles.js";
import { now } from "../../common/time.js";
import { changeText, counted } from "../../config/compare/change.js";
import { settingName } from "../../config/compare/compare.js";
import type { Problem } from "../../config/schema/acquisition-rules.js";
import type { ReloadAnswer, Reloading, ReloadPreview } from "../../face/face.js";
import type { Effect } from "../../journal/audit-records.js";
import type { Core } from "../core.js";
import type { Logging } from "../logging.js";
import { SettingsReader, type NewSettings, type Reading } from "./reader.js";
import type { SettingsRecord } from "./record.js";

const MOST_WAITING = 8;
const MOST_LINES = 1000;
const LONGEST_AUDITED_REASON = 1000;
/** How long a stop waits for a reload in progress before it sets the safe outputs. */
const STOP_PATIENCE_MS = 2000;
const ACTION = { kind: "call", path: "Server.Reload", args: [] } as const;
const NOTHING_CHANGED = "Nothing was changed.";
const STOPPING = failed("the server is stopping");
const UNSEEN = "The settings have changed since you checked them. Check them again.";

interface Verdict extends ReloadAnswer {
  /**
   * Why it was not done, for the audit trail. It quotes neither an invalid file nor the value of a
   * key that needs a restart, because a password may have been typed in the wrong place.
   */
  readonly reason?: string;
}

/** The verdict of a reload that did not go ahead. */
type Obstacle = Verdict & Pick<ReloadPreview, "outcome">;

/** What to do with changes that need no restart. */
type Step<Result> = (next: NewSettings, running: Running) => Promise<Result>;

interface Running {
  readonly core: Pick<Core, "settings" | "reload" | "problemsWith" | "control">;
  readonly record: Pick<SettingsRecord, "noteReload">;
}

export class Reloader implements Reloading {
  /** Undefined for a server that was started without one. */
  readonly file: string | undefined;
  private running: Running | undefined;
  private endOfStart: () => void = () => undefined;
  private queue: Promise<unknown> = new Promise<void>((resolve) => (this.endOfStart = resolve));
  private applying: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private isClosed = false;

  constructor(
    file: string | undefined,
    private readonly logging: Pick<Logging, "shows" | "setLevel">,
    /** Sets the safe outputs and ends the process. */
    private readonly giveUp: (reason: string) => void,
    private readonly reader: Pick<SettingsReader, "read" | "abort"> = new SettingsReader(),
  ) {
    this.file = file === undefined ? undefined : path.resolve(file);
  }

  /** Says that the server has started. Requests wait until then. */
  open(core: Running["core"], record: Running["record"]): void {
    this.running = { core, record };
    this.endOfStart();
  }

  async request(actor: Actor, fingerprint?: string): Promise<ReloadAnswer> {
    if (!holdsRole(actor, "engineer")) {
      const refusal = new Refusal("accessDenied", "A reload needs the engineer role.");
      this.audit(actor, "none", refusal.message);
      throw refusal;
    }
    const { outcome, lines, reason } = await this.inTurn(
      async (next, running): Promise<Verdict> => {
        const isSeen = fingerprint === undefined || fingerprint === fingerprintOf(next);
        if (isSeen) return this.apply(next, running, actor);
        return { outcome: "refused", lines: [UNSEEN, NOTHING_CHANGED], reason: UNSEEN };
      },
    );
    this.audit(actor, outcome === "applied" ? "other" : "none", reason);
    return { outcome, lines };
  }

  async preview(): Promise<ReloadPreview> {
    const answer = await this.inTurn((next, running) =>
      this.rehearse(next, running).catch((error: unknown) => failed(messageOf(error))),
    );
    const { outcome, lines } = answer;
    return outcome === "ready" ? answer : { outcome, lines };
  }

  /** Refuses the reloads that are waiting, and waits briefly for the one that is being applied. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.endOfStart();
    this.reader.abort();
    await withDeadline(this.applying, STOP_PATIENCE_MS, "A reload did not end in time");
  }

  private get source(): string {
    return (
      this.file ??
      `${packageFile("config/simulator.yaml")} (the server was started without --config)`
    );
  }

  private async inTurn<Result>(step: Step<Result>): Promise<Result | Obstacle> {
    if (this.waiting >= MOST_WAITING) return failed(`${MOST_WAITING} reloads are waiting already`);
    this.waiting++;
    const answer = this.queue.then(() => this.read(step)).finally(() => this.waiting--);
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  private async read<Result>(step: Step<Result>): Promise<Result | Obstacle> {
    const { running, file } = this;
    if (!running || this.isClosed) return STOPPING;
    const reading = await this.reader
      .read({ file, inForce: running.core.settings })
      .catch((error: unknown) => failed(messageOf(error)));
    return this.judge(reading, (next) => step(next, running));
  }

  private async judge<Result>(
    reading: Reading | Obstacle,
    proceed: (next: NewSettings) => Promise<Result>,
  ): Promise<Result | Obstacle> {
    if (this.isClosed) return STOPPING;
    if ("outcome" in reading) return reading;
    if ("problems" in reading) {
      const reason = `${this.source}, or a file that it names, is invalid or cannot be read.`;
      return { outcome: "refused", lines: [...reading.problems, NOTHING_CHANGED], reason };
    }
    if (reading.changes.length === 0) {
      const heading = `No setting has changed in ${this.source}.`;
      return { outcome: "unchanged", lines: [heading, ...warningLines(reading)] };
    }
    const fixed = reading.changes.filter(({ needsRestart }) => needsRestart);
    if (fixed.length === 0) return proceed(reading);
    return this.refusal(
      fixed.map((change) => `${changeText(change)} needs a restart`),
      `A restart is needed to change ${fixed.map(({ setting }) => setting).join(", ")}.`,
    );
  }

  private async rehearse(next: NewSettings, { core }: Running): Promise<ReloadPreview> {
    const problems = await core.problemsWith(next.settings);
    if (problems.length > 0) return this.refusal(problemTexts(problems, next));
    const lines = this.changeLines("A reload would apply", next);
    return { outcome: "ready", lines, fingerprint: fingerprintOf(next) };
  }

  private async apply(
    next: NewSettings,
    { core, record }: Running,
    actor: Actor,
  ): Promise<Verdict> {
    const { settings } = next;
    try {
      const applied = core.reload(settings);
      this.applying = applied.catch(() => undefined);
      const problems = await applied;
      if (problems.length > 0) return this.refusal(problemTexts(problems, next));
    } catch (error) {
      // The cards may now follow a part of the old settings and a part of the new.
      this.isClosed = true;
      this.giveUp(`Stopping after an unexpected error in a reload: ${stackOf(error)}`);
      const reason = "The server had an internal fault, and is stopping; its log has more.";
      return { outcome: "failed", lines: [reason], reason };
    }
    // Log the changes if either the old or the new log level shows info lines.
    if (!this.logging.shows("info")) this.logging.setLevel(settings.log.level);
    const recorded = record.noteReload(next, actor);
    this.logging.setLevel(settings.log.level);
    await recorded;
    return { outcome: "applied", lines: this.changeLines("Applied", next) };
  }

  private changeLines(verb: string, next: NewSettings): string[] {
    const heading = `${verb} ${counted(next.changes.length, "change")} from ${this.source}`;
    return [heading, ...listed(next.changes.map(changeText)), ...warningLines(next)];
  }

  private refusal(problems: string[], reason = problems.join(" | ")): Obstacle {
    const heading = `${counted(problems.length, "problem")} in ${this.source}`;
    return { outcome: "refused", lines: [heading, ...listed(problems), NOTHING_CHANGED], reason };
  }

  /** Bypasses `control.perform`, because a reload waits for all actions in progress there. */
  private audit(actor: Actor, effect: Effect, reason: string | undefined): void {
    const isLong = reason !== undefined && reason.length > LONGEST_AUDITED_REASON;
    const refusal = isLong ? `${reason.slice(0, LONGEST_AUDITED_REASON)}…` : reason;
    this.running?.core.control.outcomes.publish({
      action: ACTION,
      actor,
      time: now(),
      effect,
      refusal,
    });
  }
}

/** It covers the settings too, because the text of a change may leave out most of a long value. */
function fingerprintOf({ stored, changes }: NewSettings): string {
  return createHash("sha256")
    .update(JSON.stringify([stored, changes]))
    .digest("hex");
}

function problemTexts(problems: readonly Problem[], { settings }: NewSettings): string[] {
  return problems.map(({ key, message }) => `${settingName(key, settings)}: ${message}`);
}

function failed(cause: string): Obstacle {
  const reason = `Cannot reload: ${cause}.`;
  return { outcome: "failed", lines: [reason, NOTHING_CHANGED], reason };
}

/** Shown even if nothing has changed: a row just added to an I/O list may have been skipped. */
function warningLines({ warnings }: NewSettings): string[] {
  return warnings.length === 0 ? [] : [counted(warnings.length, "warning"), ...listed(warnings)];
}

function listed(items: readonly string[]): string[] {
  const more = items.length > MOST_LINES ? [`and ${items.length - MOST_LINES} more`] : [];
  return [...items.slice(0, MOST_LINES), ...more].map((item) => `  ${item}`);
}
