import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { codeOf, messageOf, UserError } from "../common/errors.js";
import type { Ticks } from "../common/time.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { HistorySettings } from "../config/schema/history.js";
import { fileSizeLimit } from "./budget.js";
import type { Entry } from "./entry.js";
import { adoptSegments } from "./files/adopt.js";
import { isDamage } from "./files/database.js";
import { CATALOG_FILE, freeBytes, isWritable, prepareFolder, setAside } from "./files/folder.js";
import { Archive } from "./files/archive.js";
import { rescue } from "./files/rescue.js";
import {
  isMarkedRunning,
  markRunning,
  markStopped,
  uncleanStopNotice,
} from "./files/run-marker.js";
import { cardCapturedIn } from "./format/records.js";
import type { Notice, Report } from "./protocol.js";
import { Queries } from "./reading/queries.js";
import { oldestOfTags } from "./reading/tag-tracks.js";
import { seriesKey, signalOf, tagSeries } from "./tag-series.js";
import { AgeClock, systemUptime, type Uptime } from "./writing/age-clock.js";
import { Carryover } from "./writing/carryover.js";
import { restate } from "./writing/continuity.js";
import { EarlyDrops } from "./writing/early-drops.js";
import {
  guardLimits,
  limitProblems,
  saveLimits,
  type GuardedLimits,
} from "./writing/limit-guard.js";
import { Recorder } from "./writing/recorder.js";
import { Retention } from "./writing/retention.js";
import type { Series } from "./writing/series.js";

const LARGEST_LOG = 1e6;
/** Recording resumes only with this much free, or it would fail again at once. */
const ROOM_TO_RESUME = 2e6;
const VANISHED = "some of its files were deleted or replaced";
const HELD_MS = 600_000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 16_000;
const Severity = {
  failure: 900,
  damage: 800,
  unconfirmed: 700,
  loss: 600,
  shortOfRoom: 500,
  recovery: 300,
} as const;

function logBytesFor(settings: HistorySettings): number {
  return Math.min(LARGEST_LOG, fileSizeLimit(settings) / 2);
}

export interface StoreOptions {
  readonly folder: string;
  readonly settings: HistorySettings;
  /** True if it replaces a store whose thread has died, within one run of the server. */
  readonly isSuccessor?: boolean;
  readonly uptime?: () => Uptime;
}

/**
 * Records and reads the history of one folder, synchronously. It recovers from any disk fault as it
 * does from a crash: it discards what was not committed, and restarts from the last commit.
 */
export class Store {
  private files:
    { archive: Archive; clock: AgeClock; guarded: GuardedLimits; retention: Retention } | undefined;
  private readonly earlyDrops = new EarlyDrops((notice) => this.notices.push(notice));
  /** Absent while nothing can be written. */
  private recorder: Recorder | undefined;
  private readonly carryover = new Carryover();
  private readonly uptime: () => Uptime;
  private failure: string | undefined;
  private isReadOnly = false;
  private retry = { at: 0, delay: FIRST_RETRY_MS };
  private notices: Notice[] = [];
  private damagedFiles = 0;
  private bytes = 0;
  private oldest = new Map<string, Ticks>();
  private oldestOfTags = new Map<string, Ticks>();
  private areTagsStale = false;
  private readonly sampleSeries = new Set<string>();
  private isOldestStale = true;
  private hasToldCaptures = false;
  private committedAt: Ticks = 0n;
  private aliveAtStart: string | undefined;
  /** The file that has waited longest for its deletion. */
  private held: { readonly name: string; tellAt: number } | undefined;

  /** Throws only if the folder has a newer format. */
  constructor(
    private options: StoreOptions,
    now: Ticks,
  ) {
    this.uptime = options.uptime ?? systemUptime;
    const wasInterrupted = !options.isSuccessor && isMarkedRunning(options.folder);
    this.commit(now);
    if (wasInterrupted) this.notify("loss", uncleanStopNotice(this.aliveAtStart));
    if (!this.recorder) return;
    this.tidy(0);
    this.checkRoom();
  }

  record(entry: Entry): void {
    this.carryover.note(entry);
    this.areTagsStale ||= entry.kind === "tags";
    this.withRecorder((recorder) => recorder.record(entry));
  }

  /** Declares that all up to `now` has been recorded, so a read of the present is correct. */
  advance(now: Ticks): void {
    this.withRecorder((recorder) => recorder.advance(now));
  }

  /** Writes what was recorded to disk. After a failure, it tries to resume recording. */
  commit(now: Ticks, isLast = false, knownUntil = now): number {
    this.rescueDisplacedFiles();
    if (!this.recorder && !isLast && this.uptime().milliseconds < this.retry.at) return 0;
    try {
      const bytes = (this.recorder ??= this.resume(now, knownUntil)).commit(knownUntil, isLast);
      this.committedAt = knownUntil;
      const lossNote = this.carryover.committed();
      if (this.failure) {
        const message =
          "History is being recorded again. Data that was not recorded appears as a gap.";
        this.notify("recovery", message + lossNote);
      }
      this.failure = undefined;
      // Recording continues. The failure is set until the next commit, only to raise the alarm.
      if (this.files && this.reportMissing(this.files.archive) && !isLast) this.failure = VANISHED;
      return bytes;
    } catch (error) {
      if (error instanceof UserError) throw error;
      this.fail(error);
      return 0;
    }
  }

  /** Applies retention, which must not happen during a read. `bytes` is what `commit` returned. */
  tidy(bytes: number): void {
    if (!this.files) return;
    try {
      this.recorder?.pruneConversions();
      if (this.files.retention.run(this.recorder, bytes)) this.isOldestStale = true;
      this.bytes = this.files.retention.bytesAfterRun + this.files.archive.held.bytes;
      this.reportHeld(this.files.archive.held.names);
    } catch (error) {
      if (this.recorder) this.fail(error);
    }
  }

  /** A long read calls `yieldToRecording` often, which may record and commit. */
  query<Result>(read: (queries: Queries) => Result, yieldToRecording?: () => void): Result {
    if (!this.files) throw new Error(`History cannot be read: ${this.failure ?? "it is closed"}`);
    try {
      const { assignment } = this.carryover;
      return read(new Queries(this.files.archive, this.recorder, yieldToRecording, assignment));
    } catch (error) {
      if (isDamage(error)) this.fail(error);
      throw error;
    }
  }

  /** Changes nothing. Throws while the files cannot be read. */
  problemsWith(settings: HistorySettings): Problem[] {
    if (!this.files) throw new Error(this.failure ?? "it is closed");
    const { archive, clock, guarded } = this.files;
    return limitProblems(guardLimits(archive, settings, clock), guarded);
  }

  changeLimits(settings: HistorySettings): void {
    this.options = { ...this.options, settings };
    const { files } = this;
    if (!files) return;
    try {
      const { archive, clock, guarded: before } = files;
      const next = guardLimits(archive, settings, clock);
      if (next.warning && !isDeepStrictEqual(next.held, before.held))
        this.notify("unconfirmed", next.warning);
      const hasGrown = next.limits.maxSize > before.limits.maxSize;
      // The recorder, its writers and retention all hold this one object.
      files.guarded = { ...next, limits: Object.assign(before.limits, next.limits) };
      archive.limitLogs(logBytesFor(settings));
      if (!this.recorder) return;
      saveLimits(archive.catalog, next);
      if (hasGrown) this.checkRoom();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Each notice is reported once. */
  report(): Report {
    const hasChanged = this.findOldest();
    const earliest = (times: Ticks[]) =>
      times.reduce<Ticks | undefined>((a, b) => (a === undefined || b < a ? b : a), undefined);
    const ofSamples = [...this.oldest].filter(([name]) => this.sampleSeries.has(name));
    const status = {
      bytes: this.bytes,
      oldest: earliest([...this.oldest.values()]),
      oldestSample: earliest(ofSamples.map(([, time]) => time)),
      failure: this.failure,
      damagedFiles: this.damagedFiles,
      unconfirmed: this.files?.guarded.warning,
    };
    return {
      status,
      oldest: hasChanged ? new Map([...this.oldest, ...this.oldestOfTags]) : undefined,
      lastCaptures: this.lastCapturesOnce(),
      notices: this.notices.splice(0),
    };
  }

  close(now: Ticks): void {
    this.tidy(this.commit(now, true));
    this.earlyDrops.flush();
    if (this.failure) {
      const message = `The server is stopping, and history still cannot be written: ${this.failure}.`;
      this.notify("failure", message + this.carryover.abandon());
    }
    this.closeFiles();
    try {
      if (!this.failure) markStopped(this.options.folder);
    } catch {
      // Everything is on disk. The only effect is a needless warning at the next start.
    }
  }

  /** Recording can meet a disk fault too: after the clock was set back, it reads stored entries. */
  private withRecorder(work: (recorder: Recorder) => void): void {
    try {
      if (this.recorder) work(this.recorder);
    } catch (error) {
      if (codeOf(error) === undefined && !isDamage(error)) throw error;
      this.fail(error);
    }
  }

  private lastCapturesOnce(): Report["lastCaptures"] {
    if (this.hasToldCaptures || !this.files) return undefined;
    try {
      const marks = new Queries(this.files.archive).lastCaptures();
      this.hasToldCaptures = true;
      return marks;
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  /** Waveforms are stored under their triggers' times, and read under those of their first samples. */
  private oldestWaveform(series: string): Ticks | undefined {
    const card = cardCapturedIn(series, "codes");
    return card === undefined
      ? undefined
      : this.query((queries) => queries.firstCapturedTime(card));
  }

  private findOldest(): boolean {
    const { files, recorder } = this;
    if (!files || !recorder) return false;
    const isStale = this.isOldestStale;
    let hasChanged = isStale;
    const isNewToItsTag = ({ name, head }: Series) =>
      head.tenure !== undefined &&
      head.hasGrown &&
      !this.oldestOfTags.has(seriesKey(tagSeries(head.tenure.tag, signalOf(name)?.part)));
    try {
      for (const series of recorder.series.values()) {
        const { name, tier, head } = series;
        const unsealed = head.closed[0] ?? head.open;
        // A capture is sealed by the commit that first has it.
        const isNew = unsealed !== undefined || (tier === "captures" && head.hasGrown);
        if (!isStale && (this.oldest.has(name) || !isNew)) continue;
        const time =
          this.oldestWaveform(name) ?? files.archive.catalog.oldestOf(name) ?? unsealed?.first;
        if (time === undefined) {
          this.oldest.delete(name);
          restate(series, this.committedAt);
        } else this.oldest.set(name, time);
        if (tier === "samples") this.sampleSeries.add(name);
        hasChanged = true;
      }
      if (hasChanged || this.areTagsStale || [...recorder.series.values()].some(isNewToItsTag)) {
        const heads = [...recorder.series.values()];
        this.oldestOfTags = oldestOfTags(files.archive, heads, this.carryover.assignment);
        for (const { head } of heads) head.hasGrown = false;
        hasChanged = true;
      }
      this.isOldestStale = this.areTagsStale = false;
    } catch (error) {
      this.fail(error);
    }
    return hasChanged;
  }

  private resume(now: Ticks, knownUntil: Ticks): Recorder {
    const { folder } = this.options;
    let recorder: Recorder;
    // SQLite opens a file read-only if it cannot write to it, and never tries again by itself.
    if (this.isReadOnly && isWritable(path.join(folder, CATALOG_FILE))) this.closeFiles();
    const start = () => {
      const { archive, clock, guarded } = (this.files ??= this.openFiles());
      markRunning(folder);
      if (this.failure && freeBytes(folder) < ROOM_TO_RESUME) throw new Error("the disk is full");
      archive.catalog.upgrade();
      saveLimits(archive.catalog, guarded);
      return new Recorder(archive, guarded.limits, clock, now);
    };
    try {
      recorder = start();
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.setCatalogAside(error);
      recorder = start();
    }
    for (const entry of this.carryover.replay(recorder, knownUntil)) recorder.record(entry);
    return recorder;
  }

  private openFiles() {
    const { folder, settings } = this.options;
    prepareFolder(folder);
    const archive = new Archive({
      folder,
      logBytes: logBytesFor(settings),
      onDamage: (message) => this.reportDamage(message),
    });
    try {
      const clock = new AgeClock(archive.catalog.fact("clock"), this.uptime);
      const rebuilt = adoptSegments(archive, clock.now);
      if (rebuilt) this.notify("loss", rebuilt);
      this.reportMissing(archive);
      this.aliveAtStart ??= archive.catalog.fact("alive") ?? "0";
      const guarded = guardLimits(archive, settings, clock);
      if (guarded.warning) this.notify("unconfirmed", guarded.warning);
      const retention = new Retention(archive, guarded.limits, clock, this.earlyDrops);
      return { archive, clock, guarded, retention };
    } catch (error) {
      archive.close();
      throw error;
    }
  }

  /** Data written to an open file that was deleted or replaced would be lost at the next start. */
  private rescueDisplacedFiles(): void {
    try {
      const displaced = this.files?.archive.displaced() ?? [];
      if (displaced.length === 0) return;
      this.fail(new Error(VANISHED));
      rescue(this.options.folder, displaced, () => this.closeFiles());
      this.files = this.openFiles();
      this.isOldestStale = true;
    } catch (error) {
      this.fail(error);
    }
  }

  /** Reports only a file that stays open for long. An export or a virus scanner is normal. */
  private reportHeld(names: readonly string[]): void {
    const time = this.uptime().milliseconds;
    const [name] = names;
    if (name !== this.held?.name) this.held = name ? { name, tellAt: time + HELD_MS } : undefined;
    if (!this.held || time < this.held.tellAt) return;
    this.held.tellAt = Infinity;
    this.notify(
      "shortOfRoom",
      `The old history file ${path.join(this.options.folder, this.held.name)} cannot be deleted: another program has it open, or the server has no permission. Until it is deleted, history may use more disk space than history.maxSize.`,
    );
  }

  /** Returns whether any file is newly missing. */
  private reportMissing(archive: Archive): boolean {
    const [first, ...others] = archive.takeMissing();
    if (first === undefined) return false;
    const names = others.length === 0 ? first : `${first} and ${others.length} more`;
    this.notify(
      "loss",
      `History files are missing from ${this.options.folder}: ${names}. Their data appears as a gap.`,
    );
    return true;
  }

  private closeFiles(): void {
    this.files?.archive.close();
    this.files = this.recorder = undefined;
    this.isReadOnly = false;
  }

  /** A segment's damage is handled where it is read, so damage that gets here is the catalog's. */
  private setCatalogAside(error: unknown): void {
    this.closeFiles();
    const file = path.join(this.options.folder, CATALOG_FILE);
    this.reportDamage(
      `The history catalog ${file} is damaged (${messageOf(error)}). It was moved to ${setAside(file)} and is rebuilt from the other files; the last minutes before the damage may be missing. Check the disk.`,
    );
  }

  private fail(error: unknown): void {
    this.recorder = undefined;
    this.isReadOnly ||= /^SQLITE_READONLY/.test(codeOf(error) ?? "");
    let cause = error;
    try {
      if (isDamage(error)) this.setCatalogAside(error);
    } catch (further) {
      cause = further;
    }
    const time = this.uptime().milliseconds;
    // A disk that fails again soon after each recovery is tried less and less often.
    const isRelapse =
      !this.failure && time - this.retry.at < 4 * LONGEST_RETRY_MS && this.retry.at > 0;
    if (!this.failure)
      this.retry.delay = isRelapse
        ? Math.min(2 * this.retry.delay, LONGEST_RETRY_MS)
        : FIRST_RETRY_MS;
    this.retry.at = time + this.retry.delay;
    if (this.failure && this.failure !== VANISHED) return;
    this.failure = messageOf(cause);
    this.notify(
      "failure",
      `History cannot be written to ${this.options.folder}: ${this.failure}. Live data and outputs are not affected. Recording resumes automatically when the disk works and has free space.`,
    );
  }

  private checkRoom(): void {
    const { folder } = this.options;
    const settings = this.files?.guarded.limits ?? this.options.settings;
    const room = this.bytes + freeBytes(folder);
    if (room >= settings.maxSize) return;
    const megabytes = (bytes: number) => `${Math.floor(bytes / 1e6)} MB`;
    this.notify(
      "shortOfRoom",
      `history.maxSize is ${megabytes(settings.maxSize)}, but the disk of ${folder} has room for ${megabytes(room)}. Lower history.maxSize, or recording will stop when the disk is full.`,
    );
  }

  private reportDamage(message: string): void {
    this.damagedFiles++;
    this.notify("damage", message);
  }

  private notify(kind: keyof typeof Severity, message: string): void {
    this.notices.push({ severity: Severity[kind], message });
  }
}
