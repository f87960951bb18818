import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { mkdir, rename, rm, stat, unlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { platform } from "../platform/platform.js";
import { patiently } from "./deadline.js";
import { codeOf, messageOf, UserError } from "./errors.js";
import { retryIfInUse, retryIfInUseSync } from "./in-use.js";
import type { Log } from "./log.js";
import { draftsIn, removeFile, replaceFile, syncFolder } from "./replace-file.js";
import { Topic } from "./topic.js";

const OUTDATED = ".outdated";
/**
 * The suffix of an empty file that marks the state file as out of date. It is used when another
 * program has the state file open, so that it cannot be renamed.
 */
const FLAG = ".superseded";
const RETRY_MS = 5000;
/** How long a save may take: when a client waits for it, and when only the server does. */
const PATIENCE_MS = { client: 2000, server: 10_000 };

export interface StateFormat<Schema extends z.ZodType<object, object>> {
  readonly version: number;
  readonly schema: Schema;
  /** For the log, such as "the outputs". */
  readonly subject: string;
  /** What happens without the file, such as "the outputs start at their safe values". */
  readonly ifLost: string;
  /** Extracts the part of the content that is worth keeping when the rest is out of date. */
  readonly salvage?: (content: z.output<Schema>) => z.output<Schema>;
  /** What happens if only that part is restored. */
  readonly ifSalvaged?: string;
  /**
   * For a file that must not be deleted when a save fails. `keep` leaves it as it is, which suits
   * content that shows its own age. `mark` renames it as outdated, which suits a `salvage` that
   * stays valid whatever has changed.
   */
  readonly whenOutdated?: "keep" | "mark";
}

/** `failure` is why the present state is not on the disk, or undefined once it is. */
export interface SaveStatus {
  readonly failure: string | undefined;
  readonly failureChanges: Topic<void>;
}

/**
 * A small, versioned JSON file in which the running server keeps something for its next start.
 * If it cannot be brought up to date it is deleted, since an old state is worse than none.
 */
export class StateFile<Schema extends z.ZodType<object, object>> implements SaveStatus {
  failure: string | undefined;
  readonly failureChanges = new Topic<void>();
  /** `load` found a file, and could not make sense of it. */
  wasUnreadable = false;
  /** The file is renamed to this when only its `salvage` is still valid. */
  private readonly outdatedFile: string;
  /** Undefined if there is no file, or its content is unknown. */
  private stored: z.output<Schema> | undefined;
  private wanted: z.output<Schema> | undefined;
  private saving = Promise.resolve();
  private retry: NodeJS.Timeout | undefined;
  private isQueued = false;
  private isSuperseded = false;
  private isFlagged: boolean;
  private isStuck = false;
  private isFolderReady = false;
  private isClosed = false;

  constructor(
    private readonly file: string,
    private readonly format: StateFormat<Schema>,
    private readonly log: Log,
  ) {
    this.outdatedFile = file + OUTDATED;
    this.isFlagged = existsSync(file + FLAG);
  }

  /** Undefined if there is no file, or it is damaged. A newer format is refused untouched. */
  load(): z.output<Schema> | undefined {
    const file = presentFile(this.file, this.format);
    const content = this.read(file);
    this.stored = content && file === this.outdatedFile ? this.format.salvage?.(content) : content;
    if (this.isFlagged) this.stored = behindFlag(this.stored, this.format);
    return this.stored;
  }

  /** As `load`, but ignores a file that cannot be written: the last run may have left it stale. */
  async loadIfWritable(): Promise<z.output<Schema> | undefined> {
    const content = this.load();
    if (!content) return undefined;
    if (await this.trySaving(content)) return content;
    this.log.warn(
      `${this.file} cannot be written and may be out of date, so ${this.format.ifLost}.`,
    );
    return undefined;
  }

  /** Tells whether the content is on the disk. It gives a slow disk more time than `save` does. */
  async trySaving(content: z.output<Schema>): Promise<boolean> {
    this.enqueue(content);
    await this.wait(PATIENCE_MS.server);
    return this.failure === undefined;
  }

  /**
   * Resolves once this content or a later one is on the disk, or `failure` says why not. A failure
   * is logged and retried. Undefined deletes the file.
   */
  async save(content: z.output<Schema> | undefined): Promise<void> {
    this.enqueue(content);
    await this.settled();
  }

  /** For a change that no client waits for, so that a disk which is only slow is no failure. */
  saveInBackground(content: z.output<Schema>): void {
    this.enqueue(content);
    if (!this.isStuck) void this.wait(PATIENCE_MS.server);
  }

  /** As `saveInBackground`, but a kill during the save leaves only the salvage of the old content. */
  supersede(content: z.output<Schema>): void {
    this.isSuperseded = true;
    this.saveInBackground(content);
  }

  async settled(): Promise<void> {
    if (!this.isStuck) await this.wait(PATIENCE_MS.client);
  }

  /** Tries once more to save content whose save has failed. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.failure !== undefined) this.enqueue(this.wanted);
    await this.wait(PATIENCE_MS.server);
  }

  private read(file: string): z.output<Schema> | undefined {
    const { format } = this;
    try {
      const stored: unknown = JSON.parse(retryIfInUseSync(() => readFileSync(file, "utf8")));
      const { version } = z.object({ version: z.int() }).parse(stored);
      if (version <= format.version) return format.schema.parse(stored);
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      this.log.warn(
        `Cannot read ${file} (${codeOf(error) ?? "it is damaged"}), so ${format.ifLost}.`,
      );
      keepDamagedCopy(file);
      this.wasUnreadable = true;
      return undefined;
    }
    throw new UserError(
      `${file} was written by a newer release. Use that release, or delete the file.`,
    );
  }

  private enqueue(content: z.output<Schema> | undefined): void {
    this.wanted = content;
    if (!this.isQueued) this.saving = this.saving.then(() => this.update());
    this.isQueued = true;
  }

  private async wait(limitMs: number): Promise<void> {
    if (await patiently(this.saving, limitMs)) return;
    this.isStuck = true;
    this.setFailure(this.describe("the disk does not respond", false));
  }

  private async update(): Promise<void> {
    const content = this.wanted;
    this.isQueued = false;
    clearTimeout(this.retry);
    let failure: string | undefined;
    try {
      if (this.isSuperseded) await this.markOutdated();
      await (content ? this.write(content) : this.remove());
    } catch (error) {
      failure = this.describe(error, await this.withdrawOldState(content));
      if (!this.isClosed)
        this.retry = setTimeout(() => this.enqueue(this.wanted), RETRY_MS).unref();
    }
    this.isStuck = false;
    this.setFailure(failure);
  }

  /** If this fails, so will the write that follows, and that is reported. */
  private async markOutdated(): Promise<void> {
    this.isSuperseded = false;
    await rename(this.file, this.outdatedFile).catch((error: unknown) => this.flagIfInUse(error));
  }

  /** Tells whether the file is now flagged as out of date. */
  private async flagIfInUse(error: unknown): Promise<boolean> {
    if (!platform.files.isInUse(error)) return false;
    try {
      this.isFlagged = true;
      await writeFile(this.file + FLAG, "", { flush: true });
      await this.syncOwnFolder();
      this.stored = behindFlag(this.stored, this.format);
      return true;
    } catch {
      return false;
    }
  }

  private async removeFlag(): Promise<void> {
    if (this.isFlagged) await removeFile(this.file + FLAG);
    this.isFlagged = false;
  }

  private async write(content: z.output<Schema>): Promise<void> {
    const { version, schema, salvage } = this.format;
    await this.prepareFolder();
    await replaceFile(this.file, `${JSON.stringify({ version, ...schema.encode(content) })}\n`);
    this.stored = content;
    await this.removeFlag();
    if (salvage) await removeFile(this.outdatedFile).catch(unlessInUse);
  }

  private async remove(): Promise<void> {
    this.stored = undefined;
    for (const file of [this.outdatedFile, this.file]) {
      // A read-only disk refuses even the deletion of a file that is not there.
      if (await isPresent(file)) await retryIfInUse(() => unlink(file));
    }
    await this.syncOwnFolder();
    await this.removeFlag();
  }

  /**
   * After a failed save, deletes the old file or renames it as outdated. Neither needs free space.
   * Returns whether it succeeded.
   */
  private async withdrawOldState(content: z.output<Schema> | undefined): Promise<boolean> {
    const { whenOutdated } = this.format;
    if (whenOutdated === "keep") return false;
    try {
      if (whenOutdated !== "mark" && !this.isSalvageCurrent(content)) {
        await this.remove();
      } else {
        if (await isPresent(this.file)) await rename(this.file, this.outdatedFile);
        await this.syncOwnFolder();
      }
      return true;
    } catch (error) {
      return this.flagIfInUse(error);
    }
  }

  /** Needed even if the file is already deleted: an earlier run may have died before this sync. */
  private async syncOwnFolder(): Promise<void> {
    const folder = path.dirname(this.file);
    if (await isPresent(folder)) await syncFolder(folder);
  }

  private isSalvageCurrent(content: z.output<Schema> | undefined): boolean {
    const { salvage, schema } = this.format;
    if (!salvage || !this.stored || !content) return false;
    const textOf = (whole: z.output<Schema>) => JSON.stringify(schema.encode(salvage(whole)));
    return textOf(this.stored) === textOf(content);
  }

  /** An earlier run may have been killed before it synced the folder, or in the middle of a draft. */
  private async prepareFolder(): Promise<void> {
    const folder = path.dirname(this.file);
    if (await mkdir(folder, { recursive: true })) this.isFolderReady = false;
    if (this.isFolderReady) return;
    await syncFolder(path.dirname(folder));
    const name = path.basename(this.file);
    for (const { draft, of = name } of await draftsIn(folder)) {
      if (of === name) await rm(draft, { force: true }).catch(unlessInUse);
    }
    this.isFolderReady = true;
  }

  private describe(error: unknown, isWithdrawn: boolean): string {
    const { subject, ifLost, ifSalvaged = "only a part will be restored" } = this.format;
    const ifWithdrawn = this.stored ? ifSalvaged : ifLost;
    const outcome = isWithdrawn ? ifWithdrawn : "an older state may be restored";
    const hint = platform.files.isInUse(error) ? ": another program may have it open" : "";
    const cause = (codeOf(error) ?? messageOf(error)) + hint;
    return `Cannot save ${subject} in ${this.file} (${cause}). After a restart, ${outcome}.`;
  }

  private setFailure(failure: string | undefined): void {
    if (failure === this.failure) return;
    if (failure === undefined) this.log.info(`${this.file} is up to date again.`);
    else this.log.error(failure);
    this.failure = failure;
    this.failureChanges.publish();
  }
}

/** Reads a state for a report, and changes nothing. Undefined if it cannot, for whatever reason. */
export function peekState<Schema extends z.ZodType<object, object>>(
  file: string,
  format: StateFormat<Schema>,
): z.output<Schema> | undefined {
  try {
    const text = readFileSync(presentFile(file, format), "utf8");
    const content = format.schema.parse(JSON.parse(text));
    return existsSync(file + FLAG) ? behindFlag(content, format) : content;
  } catch {
    return undefined;
  }
}

/**
 * The usable content of a file that has a `FLAG`. The flag does not say whether the `salvage` was
 * still valid, so the salvage is used only where it always is (`mark`).
 */
function behindFlag<Schema extends z.ZodType<object, object>>(
  content: z.output<Schema> | undefined,
  { salvage, whenOutdated }: StateFormat<Schema>,
): z.output<Schema> | undefined {
  return content && whenOutdated === "mark" ? salvage?.(content) : undefined;
}

/** For the deletion of a file that does no harm if it stays. */
function unlessInUse(error: unknown): void {
  if (!platform.files.isInUse(error)) throw error;
}

function presentFile(file: string, { salvage }: { salvage?: unknown }): string {
  return salvage && !existsSync(file) ? file + OUTDATED : file;
}

function isPresent(file: string): Promise<boolean> {
  return stat(file).then(
    () => true,
    (error: unknown) => codeOf(error) !== "ENOENT",
  );
}

/** The next save replaces the file, and someone may want what is left of it. */
function keepDamagedCopy(file: string): void {
  try {
    copyFileSync(file, `${file}.damaged`);
  } catch {
    // What cannot be read cannot be copied either.
  }
}
