// The log file and its rotation. Both survive a full disk, and a viewer that has a file open.
import fs from "node:fs/promises";
import path from "node:path";
import { Writable } from "node:stream";
import { codeOf } from "../common/errors.js";

export interface Rotation {
  readonly fileBytes: number;
  /** Including the current file. */
  readonly filesKept: number;
}

/** After a rotation has failed, the file grows by this part of its limit before the next try. */
const GROWTH_BEFORE_RETRY = 0.1;

/** The newest lines are always in `file`. Older files have 1, 2 and so on added to that name. */
export class LogFile extends Writable {
  private handle: fs.FileHandle | undefined;
  private bytes = 0;
  private rotateAt: number;

  constructor(
    private readonly file: string,
    private readonly rotation: Rotation,
  ) {
    super();
    this.rotateAt = rotation.fileBytes;
  }

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    // Lines that cannot be written are dropped, or they would pile up in memory.
    this.append(Buffer.concat(chunks.map(({ chunk }) => chunk))).then(
      () => done(),
      () => done(),
    );
  }

  override _final(done: () => void): void {
    void this.closeFile().then(() => done());
  }

  private async append(lines: Buffer): Promise<void> {
    const handle = this.handle ?? (await this.openFile());
    this.bytes += lines.length;
    try {
      await handle.appendFile(lines);
    } catch {
      // Count only what was written, or a full disk would rotate all the older files away.
      this.bytes = (await handle.stat()).size;
    }
    if (this.bytes < this.rotateAt) return;
    await this.closeFile();
    const { fileBytes } = this.rotation;
    this.rotateAt = (await this.rotate())
      ? fileBytes
      : this.bytes + GROWTH_BEFORE_RETRY * fileBytes;
    await this.openFile();
  }

  private async openFile(): Promise<fs.FileHandle> {
    const handle = await fs.open(this.file, "a");
    this.handle = handle;
    this.bytes = (await handle.stat()).size;
    return handle;
  }

  private async closeFile(): Promise<void> {
    await this.handle?.close().catch(() => undefined);
    this.handle = undefined;
  }

  private async rotate(): Promise<boolean> {
    const free = await this.makeRoom();
    if (free === undefined) return false;
    if (await succeeds(fs.rename(this.file, free))) return true;
    // A viewer that follows the file keeps it from being renamed, but not from being emptied.
    return (await succeeds(fs.copyFile(this.file, free))) && succeeds(fs.truncate(this.file));
  }

  /**
   * Renumbers the older files, skipping any that cannot be moved. Returns the name that is free.
   */
  private async makeRoom(): Promise<string | undefined> {
    const { dir, name, ext } = path.parse(this.file);
    const older = Array.from({ length: this.rotation.filesKept - 1 }, (_, index) =>
      path.join(dir, `${name}${index + 1}${ext}`),
    );
    const present = await Promise.all(older.map((file) => succeeds(fs.stat(file))));
    // Stop at the first missing file, so that a rotation that keeps failing deletes only one file.
    const last = present.includes(false) ? present.indexOf(false) : older.length - 1;
    let free: string | undefined;
    for (const file of older.slice(0, last + 1).reverse()) {
      const isFree = await (free ? fs.rename(file, free) : fs.unlink(file)).then(
        () => true,
        (error: unknown) => codeOf(error) === "ENOENT",
      );
      if (isFree) free = file;
    }
    return free;
  }
}

function succeeds(task: Promise<unknown>): Promise<boolean> {
  return task.then(
    () => true,
    () => false,
  );
}
