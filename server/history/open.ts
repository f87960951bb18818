import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../common/errors.js";
import type { SystemEvent } from "../common/events.js";
import type { Log } from "../common/log.js";
import type { Reading } from "../common/reading.js";
import type { CodeBlock } from "../common/samples.js";
import { now, ticksFromMs, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { Problem } from "../config/schema/acquisition-rules.js";
import type { HistorySettings } from "../config/schema/history.js";
import { twoDigits } from "../config/schema/signals.js";
import { unpackRows } from "./aggregates/packed-rows.js";
import type { Answer, Query } from "./aggregates/query.js";
import { refuseUnfinishedBackup } from "./backup/marker.js";
import { CaptureNumbers } from "./capture-numbers.js";
import { ClockWatch } from "./clock-steps.js";
import { COMMIT_INTERVAL_MS } from "./budget.js";
import type { Entry } from "./entry.js";
import { historyFolder } from "./files/folder.js";
import type { Caption } from "./format/caption.js";
import type * as Api from "./history.js";
import { LIMIT_NAMES, limitText } from "./limit-text.js";
import { Outbox } from "./outbox.js";
import type { Method, Notice, Report } from "./protocol.js";
import type { Queries } from "./reading/queries.js";
import { seriesKey } from "./tag-series.js";
import { ThreadKeeper } from "./thread-keeper.js";

const FAILURE_SEVERITY = 900;
const LOSS_SEVERITY = 800;
const RECOVERY_SEVERITY = 300;
/** A reload waits no longer than this for a disk that does not respond. */
const PATIENCE_MS = 5000;

export interface HistoryOptions {
  /** The caller holds the lock of this folder. */
  readonly dataDir: string;
  readonly settings: HistorySettings;
  readonly log: Log;
}

/** Rejects if history has a newer format. A disk that fails only shows in the status. */
export async function openHistory({
  dataDir,
  settings,
  log,
}: HistoryOptions): Promise<Api.History> {
  refuseUnfinishedBackup(dataDir);
  const folder = historyFolder(dataDir);
  const captureNumbers = new CaptureNumbers(dataDir, log);
  const keeper = new ThreadKeeper({ folder, settings }, log);
  const report = await keeper.thread.opened;
  await captureNumbers.learn(report.lastCaptures);
  const { bytes, unconfirmed } = report.status;
  const limit = unconfirmed ? "" : ` of ${Math.round(settings.maxSize / 1e6)} MB`;
  log.info(`History in ${folder} uses ${Math.round(bytes / 1e6)} MB${limit}`);
  return new ThreadedHistory(keeper, captureNumbers, report);
}

class ThreadedHistory implements Api.History {
  status: Api.HistoryStatus;
  readonly statusChanges = new Topic<Api.HistoryStatus>();
  readonly events = new Topic<SystemEvent>();
  private readonly outbox = new Outbox();
  private readonly clock = new ClockWatch((step) => this.outbox.markStep(step));
  private readonly timer = setInterval(() => this.tick(), COMMIT_INTERVAL_MS);
  private oldest: ReadonlyMap<string, Ticks>;
  /** Notices from the start wait here until `events` has a listener. */
  private readonly notices: Notice[];
  private isCommitting = false;
  private lagMs = (): number => 0;
  private isStuck = false;
  private restarting: Promise<void> | undefined;
  /** The count of damaged files that earlier threads found before they died. */
  private earlierDamage = 0;
  private closed: Promise<void> | undefined;

  constructor(
    private readonly keeper: ThreadKeeper,
    private readonly captureNumbers: CaptureNumbers,
    report: Report,
  ) {
    this.status = report.status;
    this.oldest = report.oldest ?? new Map();
    this.notices = [...report.notices];
  }

  recordSamples(
    series: string,
    block: CodeBlock,
    { conversion, junction }: Api.Scaling,
    name?: string,
  ): void {
    this.add({ kind: "samples", series, block, conversion, junction, name });
  }

  recordValue(
    series: string,
    { value, quality, time }: Reading<number | boolean>,
    thinning?: Api.Thinning,
    caption?: Caption,
  ): void {
    this.add({
      kind: "value",
      series,
      value: value === null ? null : Number(value),
      quality,
      time,
      thinning,
      caption,
    });
  }

  recordGap(series: string, time: Ticks): void {
    this.add({ kind: "gap", series, time });
  }

  recordEvent(event: Api.HistoryEvent, series: Api.EventSeries = "#events"): void {
    this.add({ kind: "event", series, event });
  }

  recordCapture(
    card: string,
    { triggerTime, details, waveforms }: Api.Capture,
  ): number | undefined {
    if (this.closed) return undefined;
    const plain = waveforms.map(({ block, scaling: { conversion, junction } }) => ({
      block: detached(block),
      scaling: { conversion, junction },
      tag: this.outbox.assignment?.get(`${card}.AI.${twoDigits(block.input)}`),
    }));
    const number = this.captureNumbers.take(card);
    this.add({
      kind: "capture",
      card,
      capture: { triggerTime, details, waveforms: plain },
      number,
    });
    return number.isReserved ? number.id : undefined;
  }

  recordTags(tags: readonly { tag: string; signal: string }[]): void {
    if (this.closed) return;
    const bySignal = new Map(tags.map(({ tag, signal }) => [signal, tag]));
    this.outbox.addTags({ kind: "tags", tags: bySignal, time: this.clock.now() });
  }

  read(series: string, range: Api.Range): Promise<Api.Page> {
    return this.call("read", series, range);
  }

  readBlocks(series: string, range: Api.BlockRange): Promise<Api.BlockPage> {
    return this.call("readBlocks", series, range);
  }

  readEvents(range: Api.EventRange, series?: Api.EventSeries): Promise<Api.StoredEvent[]> {
    return this.call("readEvents", range, series);
  }

  listCaptures(card: string, range: Api.Range): Promise<Api.StoredCaptureInfo[]> {
    return this.call("listCaptures", card, range);
  }

  readCapture(card: string, id: number): Promise<Api.Capture | undefined> {
    return this.call("readCapture", card, id);
  }

  readCaptured(
    card: string,
    input: number | undefined,
    range: Api.CaptureRange,
  ): Promise<Api.CapturePage> {
    return this.call("readCaptured", card, input, range);
  }

  lastCaptureOf(card: string): Api.CaptureMark | undefined {
    return this.captureNumbers.storedLast(card);
  }

  async query(series: string, query: Query): Promise<Answer> {
    return { rows: unpackRows(await this.call("packedAggregate", series, query)) };
  }

  unitsOf(series: string): Promise<Api.UnitChange[]> {
    return this.call("unitsOf", series);
  }

  thinnedSpansOf(series: string): Promise<Api.Span[]> {
    return this.call("thinnedSpansOf", series);
  }

  allowForLag(lagMs: () => number): void {
    this.lagMs = lagMs;
  }

  oldestOf(series: string): Ticks | undefined {
    return this.oldest.get(seriesKey(series));
  }

  async problemsWith(settings: HistorySettings): Promise<Problem[]> {
    const { thread, options } = this.keeper;
    // While a limit is held back, even a raised value may be below the limit in effect.
    const isHolding = this.status.unconfirmed !== undefined;
    const doubtful = LIMIT_NAMES.filter((name) => {
      const [value, present] = [settings[name], options.settings[name]];
      return isHolding ? value !== present : value < present;
    });
    if (doubtful.length === 0) return [];
    try {
      const now = this.send();
      return await patiently(thread.ask((id) => ({ kind: "checkLimits", id, settings, now })));
    } catch (error) {
      return doubtful.map((name) => ({
        key: `history.${name}`,
        message: `Cannot check how much history \`${limitText(name, settings[name])}\` would delete (${messageOf(error)}). Reload when history works again, or leave this limit as it was.`,
      }));
    }
  }

  async changeLimits(settings: HistorySettings): Promise<void> {
    const { keeper } = this;
    if (this.closed || isDeepStrictEqual(settings, keeper.options.settings)) return;
    keeper.options = { ...keeper.options, settings };
    this.sendLimits();
    // The status shows a disk that fails. The limits apply once it works again.
    await patiently(this.flush()).catch(() => undefined);
  }

  async openCursor(name: string): Promise<Api.Cursor> {
    await this.flush();
    const { storeId, position: start } = await this.call("cursorStart", name);
    let reached = start;
    return {
      storeId,
      next: async (limit) => {
        const { failure } = this.status;
        if (failure !== undefined) throw new Error(`History cannot be written: ${failure}`);
        const batch = await this.call("follow", storeId, reached, limit);
        reached = { ...reached, ...batch.position };
        return batch;
      },
      acknowledge: (position) => this.add({ kind: "cursor", name, storeId, position }),
    };
  }

  flush(): Promise<void> {
    return this.closed ?? this.commit("commit");
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    return (this.closed ??= this.commit("close").then(() => this.captureNumbers.close()));
  }

  private add(entry: Entry): void {
    if (this.closed) return;
    const isStream = entry.kind === "samples" || (entry.kind === "value" && entry.thinning);
    if (isStream) this.clock.checkOnceATurn();
    else this.clock.now();
    this.outbox.add(entry);
  }

  /** Returns the time up to which the history thread has been sent everything. */
  private send(): Ticks {
    const { thread } = this.keeper;
    const time = this.clock.now();
    const entries = thread.ended ? [] : this.outbox.take();
    if (entries.length > 0) thread.record(entries, time);
    return time;
  }

  private sendLimits(): void {
    const { thread, options } = this.keeper;
    if (!thread.ended)
      thread.tell({ kind: "limits", settings: options.settings, now: this.send() });
  }

  private async call<Name extends Method>(method: Name, ...parameters: Parameters<Queries[Name]>) {
    if (this.closed) throw new Error("History is closed");
    if (this.isStuck) throw new Error(`History cannot be read: ${this.status.failure ?? ""}`);
    const time = this.send();
    return this.keeper.thread.ask<ReturnType<Queries[Name]>>((id) => ({
      kind: "query",
      id,
      now: time,
      method,
      parameters,
    }));
  }

  private tick(): void {
    if (this.isCommitting && this.outbox.isOverflowing) this.getStuck("the disk does not respond");
    if (this.isStuck && this.isCommitting) return;
    this.isCommitting = true;
    void this.commit("commit").then(() => (this.isCommitting = false));
  }

  private async commit(kind: "commit" | "close"): Promise<void> {
    try {
      if (this.keeper.thread.ended) await this.restart(kind === "close");
      const knownUntil = this.knownUntil();
      const time = this.send();
      const confirm = this.outbox.mark();
      const times = { now: time, knownUntil };
      const report = await this.keeper.thread.ask<Report>((id) => ({ kind, id, ...times }));
      confirm(report.status.failure === undefined);
      this.recover();
      this.absorb(report);
      const damagedFiles = this.earlierDamage + report.status.damagedFiles;
      this.publish({ ...report.status, damagedFiles });
    } catch (error) {
      this.getStuck(`its thread failed (${messageOf(error)}), and will be restarted`);
    }
  }

  /** Commits that overlap share one restart. The last commit skips the restart delay. */
  private async restart(isLast: boolean): Promise<void> {
    if (isLast) await this.restarting?.catch(() => undefined);
    if (!this.keeper.thread.ended) return;
    const { options } = this.keeper;
    this.restarting ??= this.keeper
      .restart(isLast)
      .then((report) => {
        this.earlierDamage = this.status.damagedFiles;
        this.absorb(report);
        this.outbox.writeOff();
        this.outbox.restate("all", this.knownUntil());
        // The limits may have changed while the thread was starting.
        if (this.keeper.options !== options) this.sendLimits();
      })
      .finally(() => (this.restarting = undefined));
    await this.restarting;
  }

  private knownUntil(): Ticks {
    return this.clock.now() - ticksFromMs(this.lagMs());
  }

  private absorb(report: Report): void {
    this.oldest = report.oldest ?? this.oldest;
    this.notices.push(...report.notices);
    void this.captureNumbers.learn(report.lastCaptures);
  }

  /**
   * Runs after each commit that the thread has answered, even if it was not stuck: a burst may
   * overflow the outbox between two commits.
   */
  private recover(): void {
    this.outbox.restate("dropped", this.knownUntil());
    const isRoutine = !this.outbox.losses.includesAlarms;
    const lossNote = this.outbox.losses.takeNote();
    if (this.isStuck) {
      const message = `History is responding again. Data that was not recorded appears as a gap.${lossNote}`;
      this.notices.push({ severity: RECOVERY_SEVERITY, message });
    } else if (lossNote) {
      const message = `History could not keep up.${lossNote}`;
      this.notices.push({ severity: LOSS_SEVERITY, message, isRoutine });
    }
    this.isStuck = false;
  }

  private getStuck(failure: string): void {
    if (this.isStuck) return;
    this.isStuck = true;
    const message = `History cannot be written: ${failure}. Live data and outputs are not affected.`;
    this.notices.push({ severity: FAILURE_SEVERITY, message });
    this.publish({ ...this.status, failure });
  }

  private publish(status: Api.HistoryStatus): void {
    this.status = status;
    this.statusChanges.publish(status);
    if (!this.events.hasListeners) return;
    for (const notice of this.notices.splice(0))
      this.events.publish({ kind: "storage", time: now(), ...notice });
  }
}

async function patiently<Result>(work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error("the disk does not respond")), PATIENCE_MS);
  });
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** `postMessage` would clone the whole buffer behind a view, so a partial view is copied first. */
function detached(block: CodeBlock): CodeBlock {
  const { input, pacing, first, stride, codes, bits, gain } = block;
  const own = codes.byteLength === codes.buffer.byteLength ? codes : codes.slice();
  return { input, pacing, first, stride, codes: own, bits, gain };
}
