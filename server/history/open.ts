import { messageOf } from "../common/errors.js";
import type { SystemEvent } from "../common/events.js";
import type { Log } from "../common/log.js";
import type { Reading } from "../common/reading.js";
import type { CodeBlock } from "../common/samples.js";
import { now, type Ticks } from "../common/time.js";
import { Topic } from "../common/topic.js";
import type { HistorySettings } from "../config/schema/history.js";
import type { Answer, Query } from "./aggregates/query.js";
import type { Entry } from "./entry.js";
import { historyFolder } from "./files/folder.js";
import type * as Api from "./history.js";
import { Outbox } from "./outbox.js";
import type { Method, Notice, Report } from "./protocol.js";
import type { Queries } from "./reading/queries.js";
import { StoreThread } from "./thread.js";
import { lossNote } from "./writing/carryover.js";

/** With a live interval and the time that a commit takes, this stays within the promised second. */
const COMMIT_INTERVAL_MS = 400;
const FAILURE_SEVERITY = 900;
const RECOVERY_SEVERITY = 300;

export interface HistoryOptions {
  /** The caller holds its lock. */
  readonly dataDir: string;
  readonly settings: HistorySettings;
  readonly log: Log;
}

/** Rejects for a store of a newer format. A disk that fails only shows in the status. */
export async function openHistory({
  dataDir,
  settings,
  log,
}: HistoryOptions): Promise<Api.History> {
  const folder = historyFolder(dataDir);
  const thread = new StoreThread({ folder, settings, now: now() });
  const report = await thread.opened;
  log.info(
    `History in ${folder} takes ${Math.round(report.status.bytes / 1e6)} MB of ${Math.round(settings.maxSize / 1e6)} MB`,
  );
  return new ThreadedHistory(thread, report);
}

class ThreadedHistory implements Api.History {
  status: Api.HistoryStatus;
  readonly statusChanges = new Topic<Api.HistoryStatus>();
  readonly events = new Topic<SystemEvent>();
  private readonly outbox = new Outbox();
  private readonly timer = setInterval(() => this.tick(), COMMIT_INTERVAL_MS);
  private oldest: ReadonlyMap<string, Ticks>;
  /** Those of the start wait for the first commit, by when there are listeners. */
  private readonly notices: Notice[];
  private isCommitting = false;
  private isStuck = false;
  private closed: Promise<void> | undefined;

  constructor(
    private readonly thread: StoreThread,
    report: Report,
  ) {
    this.status = report.status;
    this.oldest = report.oldest ?? new Map();
    this.notices = [...report.notices];
  }

  recordSamples(series: string, block: CodeBlock, { conversion, junction }: Api.Scaling): void {
    this.add({ kind: "samples", series, block: detached(block), conversion, junction });
  }

  recordValue(
    series: string,
    { value, quality, time }: Reading<number | boolean>,
    thinning?: Api.Thinning,
  ): void {
    this.add({
      kind: "value",
      series,
      value: value === null ? null : Number(value),
      quality,
      time,
      thinning,
    });
  }

  recordGap(series: string, time: Ticks): void {
    this.add({ kind: "gap", series, time });
  }

  recordEvent(event: Api.HistoryEvent, series: Api.EventSeries = "#events"): void {
    this.add({ kind: "event", series, event });
  }

  recordCapture(card: string, { triggerTime, details, waveforms }: Api.Capture): void {
    const plain = waveforms.map(({ block, scaling: { conversion, junction } }) => ({
      block: detached(block),
      scaling: { conversion, junction },
    }));
    this.add({ kind: "capture", card, capture: { triggerTime, details, waveforms: plain } });
  }

  read(series: string, range: Api.Range): Promise<Api.Page> {
    return this.call("read", series, range);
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

  query(series: string, query: Query): Promise<Answer> {
    return this.call("aggregate", series, query);
  }

  oldestOf(series: string): Ticks | undefined {
    return this.oldest.get(series);
  }

  async openCursor(name: string): Promise<Api.Cursor> {
    await this.flush();
    const start = await this.call("cursorStart", name);
    let reached = start.position;
    return {
      storeId: start.storeId,
      next: async (limit) => {
        const batch = await this.call("follow", start.storeId, reached, limit);
        reached = { ...reached, ...batch.position };
        return batch;
      },
      acknowledge: (position) => this.add({ kind: "cursor", name, position }),
    };
  }

  flush(): Promise<void> {
    return this.closed ?? this.commit("commit");
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    return (this.closed ??= this.commit("close"));
  }

  private add(entry: Entry): void {
    if (!this.closed && !this.thread.ended) this.outbox.add(entry);
  }

  private send(): void {
    const entries = this.outbox.take();
    if (entries.length > 0) this.thread.tell({ kind: "record", entries });
  }

  private async call<Name extends Method>(method: Name, ...parameters: Parameters<Queries[Name]>) {
    if (this.closed) throw new Error("History is closed");
    if (this.isStuck) throw new Error(`History cannot be read: ${this.status.failure ?? ""}`);
    this.send();
    return this.thread.ask<ReturnType<Queries[Name]>>((id) => ({
      kind: "query",
      id,
      method,
      parameters,
    }));
  }

  private tick(): void {
    if (this.isCommitting && this.outbox.isOverflowing) this.getStuck("the disk does not answer");
    if (this.isStuck && this.isCommitting) return;
    this.isCommitting = true;
    void this.commit("commit").then(() => (this.isCommitting = false));
  }

  private async commit(kind: "commit" | "close"): Promise<void> {
    const settle = this.outbox.mark();
    try {
      this.send();
      const report = await this.thread.ask<Report>((id) => ({ kind, id, now: now() }));
      settle();
      this.oldest = report.oldest ?? this.oldest;
      if (this.isStuck)
        this.notices.push({
          severity: RECOVERY_SEVERITY,
          message: `The disk of history answers again.${lossNote(this.outbox.takeLost())}`,
        });
      this.isStuck = false;
      this.notices.push(...report.notices);
      this.publish(report.status);
    } catch (error) {
      this.getStuck(`its thread failed (${messageOf(error)}); restart the server`);
    }
  }

  private getStuck(failure: string): void {
    if (this.isStuck) return;
    this.isStuck = true;
    const message = `History cannot be written: ${failure}. Live data and outputs go on.`;
    this.notices.push({ severity: FAILURE_SEVERITY, message });
    this.publish({ ...this.status, failure });
  }

  private publish(status: Api.HistoryStatus): void {
    this.status = status;
    this.statusChanges.publish(status);
    for (const notice of this.notices.splice(0))
      this.events.publish({ kind: "storage", time: now(), ...notice });
  }
}

/** A message takes the whole buffer behind an array along, so a small view of one is copied. */
function detached(block: CodeBlock): CodeBlock {
  const { input, pacing, first, stride, codes, bits, gain } = block;
  const own = codes.byteLength === codes.buffer.byteLength ? codes : codes.slice();
  return { input, pacing, first, stride, codes: own, bits, gain };
}
