// `Server.Batch`. The journal keeps all batches. `batch.json` keeps the last one too, so that it runs
// on after a restart even if history is failing or the clock was set back.
import path from "node:path";
import { z } from "zod";
import { patiently } from "../common/deadline.js";
import { Refusal } from "../common/errors.js";
import type { Owner } from "../common/owner.js";
import { Quality } from "../common/quality.js";
import type { Actor } from "../common/roles.js";
import { StateFile, type SaveStatus } from "../common/state-file.js";
import { isoFromTicks, now, ticksFromIso, type Ticks } from "../common/time.js";
import type { History } from "../history/history.js";
import { batchEvent, type Batch, type BatchChange } from "../journal/batch-events.js";
import { readBatches } from "../journal/batches.js";
import type { Journal } from "../journal/journal.js";
import type { Point } from "./point.js";
import type { Scope } from "./registry.js";

const MOST_CHARACTERS = { Name: 100, Note: 1000 };
const CHECK_INTERVAL_MS = 60_000;
/** How long a client's write waits for history. */
const PATIENCE_MS = 2000;

const time = z.codec(z.iso.datetime(), z.bigint(), { decode: ticksFromIso, encode: isoFromTicks });
const batchSchema = z.object({
  number: z.int().positive(),
  name: z.string(),
  note: z.string(),
  user: z.string(),
  from: time,
  to: time.optional(),
  /** The time of its last record in the journal. */
  recordedAt: time,
});
const contentSchema = z.object({ last: batchSchema.optional(), nextNote: z.string() });

const FORMAT = {
  version: 1,
  schema: contentSchema,
  subject: "the running batch",
  ifLost: "the running batch is looked up in the journal",
};

export class BatchKeeper {
  private readonly file: StateFile<typeof contentSchema>;
  private last: (Batch & { readonly recordedAt: Ticks }) | undefined;
  /** A note that was written while no batch was running. The next batch gets it. */
  private nextNote: string;
  private readonly recalled: Promise<void>;
  private readonly name: Point<"String">;
  private readonly note: Point<"String">;
  private readonly number: Point<"Int32">;
  private readonly startTime: Point<"DateTime">;
  private readonly startTimeText: Point<"String">;

  constructor(
    server: Scope,
    private readonly history: History,
    private readonly journal: Journal,
    dataDir: string,
    private readonly owner: Owner,
  ) {
    this.file = new StateFile(path.join(dataDir, "batch.json"), FORMAT, owner.log);
    const { last, nextNote = "" } = this.file.load() ?? {};
    [this.last, this.nextNote] = [last && { to: undefined, ...last }, nextNote];

    const scope = server.scope("Batch");
    const textPoint = (key: "Name" | "Note", change: (text: string, user: string) => boolean) =>
      scope.point(key, "String", {
        write: {
          role: "operator",
          apply: (text: string, { name }: Actor) => {
            const checked = checkedText(key, text);
            return this.write(() => change(checked, name));
          },
        },
      });
    this.name = textPoint("Name", (name, user) => this.changeName(name, user));
    this.note = textPoint("Note", (note, user) => this.changeNote(note, user));
    this.number = scope.point("Number", "Int32");
    this.startTime = scope.point("StartTime", "DateTime");
    this.startTimeText = scope.point("StartTimeText", "String");
    this.publish();

    this.recalled = this.unlessHistoryFails(() => this.recall());
    owner.every(CHECK_INTERVAL_MS, () => {
      if (this.running) void this.unlessHistoryFails(() => this.restateIfLost());
    });
    owner.own(() => this.file.close());
  }

  get status(): SaveStatus {
    return this.file;
  }

  private get running(): Batch | undefined {
    return this.last?.to === undefined ? this.last : undefined;
  }

  /** `change` tells whether it changed anything. An HMI may write the same text again and again. */
  private async write(change: () => boolean): Promise<void> {
    await patiently(this.recalled, PATIENCE_MS);
    if (!change()) return;
    this.publish();
    const flushed = this.history.flush().catch(() => undefined);
    await Promise.all([this.save(), patiently(flushed, PATIENCE_MS)]);
  }

  private changeName(name: string, user: string): boolean {
    const { running } = this;
    if (name === (running?.name ?? "")) return false;
    const time = now();
    if (running) this.record({ ...running, to: time }, "ended", user, time);
    if (name === "") return true;
    const [number, note] = [(this.last?.number ?? 0) + 1, this.nextNote];
    this.nextNote = "";
    this.record({ number, name, note, user, from: time, to: undefined }, "began", user, time);
    return true;
  }

  private changeNote(note: string, user: string): boolean {
    const { running } = this;
    if (note === (running?.note ?? this.nextNote)) return false;
    if (running) this.record({ ...running, note }, "noted", user, now());
    else this.nextNote = note;
    return true;
  }

  private record(batch: Batch, change: BatchChange, user: string, time: Ticks): void {
    const event = batchEvent(batch, change, user, time);
    const before = this.last?.number === batch.number ? this.last.recordedAt : time;
    const recordedAt = before > time ? before + 1n : time;
    this.last = { ...batch, recordedAt };
    this.journal.record(event);
    // Readers use a batch's latest record. After the clock was set back, that would be a stale one.
    if (recordedAt > time) this.journal.record(batchEvent(batch, "restated", "", recordedAt));
    this.owner.log.info(event.message);
  }

  private publish(): void {
    const { running } = this;
    this.name.set(running?.name ?? "");
    this.note.set(running?.note ?? this.nextNote);
    this.number.set(running?.number ?? 0);
    this.startTimeText.set(running ? isoFromTicks(running.from) : "");
    if (running) this.startTime.set(running.from);
    else this.startTime.setBad(Quality.waitingForData);
  }

  private save(): Promise<void> {
    return this.file.save({ last: this.last, nextNote: this.nextNote });
  }

  /** A crash or a full disk may have left either the file or the journal behind the other. */
  private async recall(): Promise<void> {
    const [stored] = await readBatches(this.history, { limit: 1 });
    if (!stored || !isLater(stored, this.last)) return this.restateIfLost();
    this.last = { ...stored, recordedAt: stored.to ?? stored.from };
    this.publish();
    void this.save();
  }

  /** Records the batch again if its record is gone, as after running longer than `keepValues`. */
  private async restateIfLost(): Promise<void> {
    const { last, history } = this;
    if (!last || history.status.failure !== undefined) return;
    const range = { from: last.recordedAt, to: last.recordedAt + 1n, limit: 1 };
    const [record] = await history.readEvents(range, "#batches");
    const hasExpired = last.to !== undefined && last.to < (history.status.oldest ?? last.to + 1n);
    if (record || hasExpired || this.last !== last) return;
    const time = last.to ?? now();
    this.record(last, "restated", "", time > last.recordedAt ? time : last.recordedAt);
    void this.save();
  }

  /** History reports its own faults. */
  private unlessHistoryFails(work: () => Promise<void>): Promise<void> {
    return work().catch((error: unknown) =>
      this.owner.log.debug(`The batch was not compared with the journal: ${String(error)}`),
    );
  }
}

function isLater(batch: Batch, other: Batch | undefined): boolean {
  if (batch.number !== other?.number) return batch.number > (other?.number ?? 0);
  return batch.to !== undefined && other.to === undefined;
}

/** Without the spaces and NULs with which a PLC pads its strings. A note may have several lines. */
function checkedText(key: keyof typeof MOST_CHARACTERS, given: string): string {
  const text = given.replaceAll("\0", " ").trim();
  const [place, most] = [`Server.Batch.${key}`, MOST_CHARACTERS[key]];
  if (text.length > most) {
    throw new Refusal(
      "outOfRange",
      `${place} accepts up to ${most} characters; got ${text.length}.`,
    );
  }
  if (!/[\p{Cc}\p{Cs}]/u.test(key === "Note" ? text.replace(/[\t\r\n]/g, "") : text)) return text;
  throw new Refusal(
    "outOfRange",
    `${place} does not accept control characters; got ${JSON.stringify(text)}.`,
  );
}
