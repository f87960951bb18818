import { copyFileSync, readFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { codeOf, messageOf, UserError } from "./errors.js";
import type { Log } from "./log.js";
import { replaceFile } from "./replace-file.js";

const RETRY_MS = 5000;

export interface StateFormat<Schema extends z.ZodType<object, object>> {
  readonly version: number;
  readonly schema: Schema;
  /** For the log, such as "the outputs". */
  readonly subject: string;
  /** What happens without the file, such as "the outputs start at their safe values". */
  readonly ifLost: string;
}

/** A small, versioned JSON file in which the running server keeps something for its next start. */
export class StateFile<Schema extends z.ZodType<object, object>> {
  private saving = Promise.resolve();
  private unsaved: z.output<Schema> | undefined;
  private retry: NodeJS.Timeout | undefined;
  private isFailing = false;

  constructor(
    private readonly file: string,
    private readonly format: StateFormat<Schema>,
    private readonly log: Log,
  ) {}

  /** Undefined if there is no file, or it is damaged. A newer format is refused untouched. */
  load(): z.output<Schema> | undefined {
    const { file, format } = this;
    try {
      const stored: unknown = JSON.parse(readFileSync(file, "utf8"));
      const { version } = z.object({ version: z.int() }).parse(stored);
      if (version <= format.version) return format.schema.parse(stored);
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      this.log.warn(
        `Cannot read ${file} (${codeOf(error) ?? "it is damaged"}), so ${format.ifLost}.`,
      );
      this.keepDamagedCopy();
      return undefined;
    }
    throw new UserError(`${file} was written by a newer release. Use that, or delete the file.`);
  }

  /** Resolves once this content, or a later one, is on disk. A failure is logged and retried. */
  save(content: z.output<Schema>): Promise<void> {
    const isQueued = this.unsaved !== undefined;
    this.unsaved = content;
    if (!isQueued) this.saving = this.saving.then(() => this.write());
    return this.saving;
  }

  settled(): Promise<void> {
    return this.saving;
  }

  private async write(): Promise<void> {
    const { version, schema, subject } = this.format;
    const content = this.unsaved as z.output<Schema>;
    this.unsaved = undefined;
    clearTimeout(this.retry);
    try {
      await mkdir(path.dirname(this.file), { recursive: true });
      await replaceFile(this.file, `${JSON.stringify({ version, ...schema.encode(content) })}\n`);
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) {
        this.log.error(
          `Cannot remember ${subject}; a restart will set older ones: ${messageOf(error)}`,
        );
      }
      this.isFailing = true;
      this.retry = setTimeout(() => void this.save(this.unsaved ?? content), RETRY_MS).unref();
    }
  }

  /** The next save replaces the file, and someone may want what is left of it. */
  private keepDamagedCopy(): void {
    try {
      copyFileSync(this.file, `${this.file}.damaged`);
    } catch {
      // What cannot be read cannot be copied either.
    }
  }
}
