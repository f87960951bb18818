// A long list takes a second to parse, and a disk may hang, so another thread reads the settings.
import { Worker } from "node:worker_threads";
import { withDeadline } from "../../common/deadline.js";
import { packageFile } from "../../common/package.js";
import type { Change } from "../../config/compare/change.js";
import type { Settings } from "../../config/schema/settings.js";

export interface ReadingTask {
  readonly file: string | undefined;
  readonly inForce: Settings;
}

export interface NewSettings {
  readonly settings: Settings;
  /** The new settings without their secrets. */
  readonly stored: Settings;
  readonly changes: readonly Change[];
  /** Possible mistakes in the I/O lists. */
  readonly warnings: readonly string[];
}

export type Reading = NewSettings | { readonly problems: readonly string[] };

export class SettingsReader {
  private worker: Worker | undefined;

  constructor(private readonly patienceMs = 30_000) {}

  /** One call at a time. Rejects, with a reason for the user, if the thread gives no answer. */
  async read(task: ReadingTask): Promise<Reading> {
    // A thread that is blocked on a disk cannot be ended, so do not start a second one.
    if (this.worker)
      throw new Error("an earlier reload is still reading the settings files; check their disk");
    const worker = new Worker(packageFile("dist/app/reload/reader-thread.js"), {
      workerData: task,
    });
    this.worker = worker;
    const answer = new Promise<Reading>((resolve, reject) => {
      let reading: Reading | undefined;
      worker.once("message", (message: Reading) => (reading = message));
      worker.on("error", reject);
      worker.once("exit", () => {
        this.worker = undefined;
        if (reading) resolve(reading);
        else reject(new Error("reading the settings files was interrupted"));
      });
    });
    try {
      const hung = `the settings files were not read within ${this.patienceMs / 1000} s; check their disk`;
      return await withDeadline(answer, this.patienceMs, hung);
    } catch (error) {
      this.abort();
      throw error;
    }
  }

  abort(): void {
    void this.worker?.terminate();
  }
}
