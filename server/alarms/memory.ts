import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Log } from "../common/log.js";
import { peekState, StateFile, type SaveStatus } from "../common/state-file.js";
import { LIMIT_NAMES, type Limits } from "../config/schema/alarms.js";
import type { CardSettings } from "../config/schema/card.js";
import { alarmPathsOf, signalsOf } from "../config/schema/signals.js";
import { afterMoves, alarmMoves, type AlarmTags } from "./moves.js";
import { stateSchema, type AlarmState } from "./state.js";

/** Changes are saved in batches this long, so that a chattering alarm causes few disk writes. */
const GATHER_MS = 250;

const limits = z.partialRecord(z.enum(LIMIT_NAMES), z.number());
const limitsSchema = z.object({ unit: z.string(), configured: limits, written: limits });

const contentSchema = z.object({
  states: z.record(z.string(), stateSchema),
  limits: z.record(z.string(), limitsSchema),
  /** The tags at the time when the file was written. */
  tags: z.record(z.string(), z.string()).optional(),
});

const FORMAT = {
  version: 1,
  schema: contentSchema,
  subject: "the alarms' states and limits",
  ifLost: "the alarms lose their saved states, and use the limits in the settings",
  // A full disk raises an alarm, whose state cannot be saved. The written limits must survive that.
  salvage: (content: z.output<typeof contentSchema>) => ({ ...content, states: {} }),
};

/** Limits that a client wrote, and what the settings said at the time. */
export interface WrittenLimits {
  readonly unit: string;
  readonly configured: Limits;
  readonly written: Limits;
}

export function alarmsFile(dataDir: string): string {
  return path.join(dataDir, "alarms.json");
}

export function alarmTagsOf(cards: readonly CardSettings[]): AlarmTags {
  const entries = cards.flatMap(signalsOf).flatMap(({ tag, ...signal }) => {
    const paths = Object.values(alarmPathsOf(signal));
    return tag === undefined ? [] : paths.map((path) => [path, tag] as const);
  });
  return new Map(entries);
}

/**
 * The written limits by alarm path, as a start with these cards would find them. It only reads, so
 * the server may be running.
 */
export function peekWrittenLimits(
  dataDir: string,
  cards: readonly CardSettings[],
): Record<string, WrittenLimits> {
  const { limits = {}, tags = {} } = peekState(alarmsFile(dataDir), FORMAT) ?? {};
  const moves = alarmMoves(new Map(Object.entries(tags)), alarmTagsOf(cards));
  return Object.fromEntries(afterMoves(Object.entries(limits), moves));
}

/** What survives a restart, by each alarm's path: `alarms.json` in the data folder. */
export class AlarmMemory {
  private readonly file: StateFile<typeof contentSchema>;
  private states: Map<string, AlarmState>;
  private limits: Map<string, WrittenLimits>;
  private knownTags: AlarmTags;
  private timer: NodeJS.Timeout | undefined;

  constructor(dataDir: string, log: Log) {
    this.file = new StateFile(alarmsFile(dataDir), FORMAT, log);
    const content = this.file.load();
    this.states = new Map(Object.entries(content?.states ?? {}));
    this.limits = new Map(Object.entries(content?.limits ?? {}));
    this.knownTags = new Map(Object.entries(content?.tags ?? {}));
  }

  get tags(): AlarmTags {
    return this.knownTags;
  }

  get writtenLimits(): ReadonlyMap<string, WrittenLimits> {
    return this.limits;
  }

  /** Moves the states and limits of each tag that is now on another input or line. */
  followTags(tags: AlarmTags): void {
    if (isDeepStrictEqual(tags, this.knownTags)) return;
    const moves = alarmMoves(this.knownTags, tags);
    this.states = afterMoves(this.states, moves);
    this.limits = afterMoves(this.limits, moves);
    this.knownTags = tags;
    this.file.saveInBackground(this.gather());
  }

  get status(): SaveStatus {
    return this.file;
  }

  stateOf(alarm: string): AlarmState | undefined {
    return this.states.get(alarm);
  }

  keepState(alarm: string, state: AlarmState): void {
    this.states.set(alarm, state);
    this.timer ??= setTimeout(() => this.file.saveInBackground(this.gather()), GATHER_MS).unref();
  }

  forget(alarm: string): void {
    this.states.delete(alarm);
    void this.keepLimits(alarm, undefined);
  }

  limitsOf(alarm: string): WrittenLimits | undefined {
    return this.limits.get(alarm);
  }

  /** Resolves once they are on disk. */
  keepLimits(alarm: string, limits: WrittenLimits | undefined): Promise<void> {
    if (limits) this.limits.set(alarm, limits);
    else this.limits.delete(alarm);
    return this.file.save(this.gather());
  }

  /** Resolves once the states are on disk. */
  flush(): Promise<void> {
    return this.timer ? this.file.save(this.gather()) : this.file.settled();
  }

  async close(): Promise<void> {
    if (this.timer) this.file.saveInBackground(this.gather());
    await this.file.close();
  }

  private gather(): z.output<typeof contentSchema> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return {
      states: Object.fromEntries(this.states),
      limits: Object.fromEntries(this.limits),
      ...(this.knownTags.size > 0 && { tags: Object.fromEntries(this.knownTags) }),
    };
  }
}
