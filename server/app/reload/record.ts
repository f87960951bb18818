// Logs and journals each change of the settings, whether a reload or a restart applied it.
import path from "node:path";
import { z } from "zod";
import { messageOf } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import type { Actor } from "../../common/roles.js";
import { StateFile } from "../../common/state-file.js";
import { now, type Ticks } from "../../common/time.js";
import { changeText, type Change } from "../../config/compare/change.js";
import { compareSettings, storable } from "../../config/compare/compare.js";
import type { Settings } from "../../config/schema/settings.js";
import type { History } from "../../history/history.js";
import type { Journal } from "../../journal/journal.js";
import type { Position } from "../../journal/reading.js";
import {
  settingsEvents,
  settingsHeading,
  type SettingsChange,
} from "../../journal/settings-events.js";
import type { NewSettings } from "./reader.js";

const MOST_LOGGED = 200;
/**
 * Changes kept while history cannot be written. History itself reports any events that it loses.
 */
const MOST_UNCONFIRMED = 10;
/** Text per day that is stored with the alarms. The rest is routine, so it displaces no alarm. */
const DAILY_CHARACTERS = 100_000;
const DAY_MS = 86_400_000;
const EVENTS_PER_READ = 1000;
const AT_START = { name: "", origin: "start" };

const ticks = z.codec(z.string().regex(/^\d+$/), z.bigint(), { decode: BigInt, encode: String });
const change = z.object({
  setting: z.string(),
  from: z.string(),
  to: z.string(),
  isMove: z.boolean().optional(),
});
const settingsChange = z.object({
  time: ticks,
  user: z.string(),
  origin: z.string(),
  changes: z.array(change),
});

const FORMAT = {
  version: 1,
  schema: z.object({
    settings: z.custom<Settings>((value) => typeof value === "object" && value !== null),
    unconfirmed: z.array(settingsChange),
  }),
  subject: "a copy of the current settings",
  ifLost: "the journal will not say what has changed since the last run",
};
type Unconfirmed = z.output<typeof settingsChange>;

interface Stores {
  readonly journal: Pick<Journal, "record" | "read">;
  readonly history: Pick<History, "flush" | "status">;
}

/**
 * A change is first saved in the state file, with the new settings, and stays there until the
 * journal has it on disk. After a kill, the next start thus finds either the old settings or the
 * change.
 */
export class SettingsRecord {
  private readonly file: StateFile<typeof FORMAT.schema>;
  private readonly log: Log;
  private settings: Settings | undefined;
  private unconfirmed: Unconfirmed[];
  private latest: Promise<unknown> = Promise.resolve();
  private day = { startMs: performance.now(), characters: 0 };
  private isClosed = false;

  /** Throws for a file of a newer release. */
  constructor(
    dataDir: string,
    private readonly stores: Stores,
    log: Log,
  ) {
    this.log = log.named("settings");
    this.file = new StateFile(path.join(dataDir, "settings-in-force.json"), FORMAT, this.log);
    const last = this.file.load();
    this.settings = last?.settings;
    this.unconfirmed = last?.unconfirmed ?? [];
  }

  /** Call it once the start has succeeded. It never rejects. */
  async noteStart(settings: Settings, startTime = now()): Promise<void> {
    for (const record of this.unconfirmed) void this.complete(record);
    const stored = storable(settings);
    const changes = this.changesSinceLastRun(stored);
    // Timestamped just after the start, and so before any event that the new settings cause.
    if (changes.length > 0) return this.note(stored, changes, AT_START, startTime + 1n);
    const isSaved = JSON.stringify(stored) === JSON.stringify(this.settings);
    this.settings = stored;
    if (!isSaved) this.saveInBackground();
  }

  /** Logs the changes at once, and resolves when the journal has them. */
  noteReload({ stored, changes, warnings }: NewSettings, actor: Actor): Promise<void> {
    for (const warning of warnings) this.log.warn(warning);
    return this.note(stored, changes, actor, now());
  }

  async close(): Promise<void> {
    await this.latest;
    this.isClosed = true;
    await this.file.close();
  }

  private changesSinceLastRun(settings: Settings): Change[] {
    try {
      return this.settings ? compareSettings(this.settings, settings) : [];
    } catch (error) {
      this.log.warn(
        `The settings of the last run are damaged (${messageOf(error)}), so ${FORMAT.ifLost}.`,
      );
      return [];
    }
  }

  private async note(
    settings: Settings,
    changes: readonly Change[],
    { name, origin }: Pick<Actor, "name" | "origin">,
    time: Ticks,
  ): Promise<void> {
    const record = { time, user: name, origin, changes: [...changes] };
    this.logChanges(record);
    this.settings = settings;
    this.unconfirmed = [...this.unconfirmed, record].slice(-MOST_UNCONFIRMED);
    const saved = this.file.save({ settings, unconfirmed: this.unconfirmed });
    await (this.latest = saved.then(() => this.tell(record)));
  }

  private logChanges(record: SettingsChange): void {
    const { changes } = record;
    this.log.info(`${settingsHeading(record)}:`);
    for (const each of changes.slice(0, MOST_LOGGED)) this.log.info(`  ${changeText(each)}`);
    const more = changes.length - MOST_LOGGED;
    if (more > 0) this.log.info(`  and ${more} more, listed in the journal`);
  }

  /** Records those events of an earlier run that did not reach the disk. */
  private async complete(record: Unconfirmed): Promise<void> {
    const range = {
      from: record.time,
      to: record.time + 1n,
      limit: EVENTS_PER_READ,
      withAudit: false,
    };
    const known = new Set<string>();
    try {
      for (let after: Position | undefined = {}; after;) {
        const page = await this.stores.journal.read({ ...range, after });
        for (const { event } of page.entries) known.add(event.message);
        after = page.next;
      }
      if (!this.isClosed) this.tell(record, known);
    } catch (error) {
      this.log.warn(
        `The last change of the settings may be missing from the journal: ${messageOf(error)}`,
      );
    }
  }

  private tell(record: Unconfirmed, known?: ReadonlySet<string>): void {
    for (const event of settingsEvents(record)) {
      if (known?.has(event.message)) continue;
      this.stores.journal.record({ ...event, isRoutine: !this.fitsToday(event.message) });
    }
    void this.confirm(record);
  }

  private fitsToday(message: string): boolean {
    const nowMs = performance.now();
    if (nowMs - this.day.startMs > DAY_MS) this.day = { startMs: nowMs, characters: 0 };
    this.day.characters += message.length;
    return this.day.characters <= DAILY_CHARACTERS;
  }

  private async confirm(record: Unconfirmed): Promise<void> {
    const { history } = this.stores;
    const isFlushed = await history.flush().then(
      () => true,
      () => false,
    );
    if (!isFlushed || history.status.failure !== undefined || this.isClosed) return;
    this.unconfirmed = this.unconfirmed.filter((each) => each !== record);
    this.saveInBackground();
  }

  private saveInBackground(): void {
    const { settings, unconfirmed } = this;
    if (settings) this.file.saveInBackground({ settings, unconfirmed });
  }
}
