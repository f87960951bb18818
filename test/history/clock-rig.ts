import { jest } from "@jest/globals";
import { cpSync } from "node:fs";
import { now, type Ticks } from "../../server/common/time.js";
import { historySchema } from "../../server/config/schema/history.js";
import { DEFAULT_CONFIGURATION } from "../../server/history/aggregates/status.js";
import type { History } from "../../server/history/history.js";
import { openHistory } from "../../server/history/open.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

/** A history with its thread, in a process whose clocks move only when they are told to. */
export class ClockRig {
  history!: History;
  private dataDir = scratchFolder();
  private monotonicMs = 1000;

  constructor(public dateMs: number) {
    jest.spyOn(Date, "now").mockImplementation(() => this.dateMs);
    jest.spyOn(process.hrtime, "bigint").mockImplementation(() => BigInt(this.monotonicMs * 1e6));
  }

  async start(): Promise<void> {
    const settings = historySchema.parse({});
    this.history = await openHistory({ dataDir: this.dataDir, settings, log: memoryLog() });
  }

  /** The next start finds the files as they were before the last commit of a clean stop. */
  async kill(): Promise<void> {
    // An idle store commits every 5 s by its own thread's clock, which is the real one.
    this.history.recordValue("busy", { value: 0, quality: 0, time: now() });
    await this.history.flush();
    const survivor = scratchFolder();
    cpSync(this.dataDir, survivor, { recursive: true });
    await this.history.close();
    this.dataDir = survivor;
  }

  stall(seconds: number): void {
    this.dateMs += 1000 * seconds;
    this.monotonicMs += 1000 * seconds;
  }

  async run(seconds: number): Promise<void> {
    this.stall(seconds);
    await this.history.flush();
  }

  /** With simple bounds, so null in a gap. */
  async valuesAt(series: string, times: Ticks[], stepped = true): Promise<(number | null)[]> {
    const values: (number | null)[] = [];
    while (values.length < times.length) {
      const { rows } = await this.history.query(series, {
        kind: "atTime",
        times: BigInt64Array.from(times.slice(values.length)),
        useSimpleBounds: true,
        limit: Infinity,
        stepped,
        heldUntil: stepped ? now() : undefined,
        configuration: DEFAULT_CONFIGURATION,
      });
      values.push(...rows.map(([{ value }]) => value));
    }
    return values;
  }
}
