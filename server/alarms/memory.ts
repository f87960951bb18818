import path from "node:path";
import { z } from "zod";
import type { Log } from "../common/log.js";
import { peekState, StateFile, type SaveStatus } from "../common/state-file.js";
import { LIMIT_NAMES, type Limits } from "../config/schema/alarms.js";
import { stateSchema, type AlarmState } from "./state.js";

/** States are gathered this long: a chattering alarm costs the disk little, and a crash loses little. */
const GATHER_MS = 250;

const limits = z.partialRecord(z.enum(LIMIT_NAMES), z.number());
const limitsSchema = z.object({ unit: z.string(), configured: limits, written: limits });

const contentSchema = z.object({
  states: z.record(z.string(), stateSchema),
  limits: z.record(z.string(), limitsSchema),
});

const FORMAT = {
  version: 1,
  schema: contentSchema,
  subject: "the alarms' states and limits",
  ifLost: "the alarms start anew, with the limits in the settings",
  // A full disk raises an alarm, whose state cannot be saved. That must not cost the limits.
  salvage: ({ limits }: z.output<typeof contentSchema>) => ({ states: {}, limits }),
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

/** By each alarm's path. For a report, so the server may be running. */
export function peekWrittenLimits(dataDir: string): Record<string, WrittenLimits> {
  return peekState(alarmsFile(dataDir), FORMAT)?.limits ?? {};
}

/** What outlasts a restart, by each alarm's path: `alarms.json` in the data folder. */
export class AlarmMemory {
  private readonly file: StateFile<typeof contentSchema>;
  private readonly states: Map<string, AlarmState>;
  private readonly limits: Map<string, WrittenLimits>;
  private timer: NodeJS.Timeout | undefined;

  constructor(dataDir: string, log: Log) {
    this.file = new StateFile(alarmsFile(dataDir), FORMAT, log);
    const content = this.file.load();
    this.states = new Map(Object.entries(content?.states ?? {}));
    this.limits = new Map(Object.entries(content?.limits ?? {}));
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
    };
  }
}
