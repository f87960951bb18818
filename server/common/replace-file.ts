// Changes to files that survive a power cut. A new name, or a deletion, is on the disk only once
// its folder has been synced.
import { randomUUID } from "node:crypto";
import { readdir, rename, rm, unlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { platform } from "../platform/platform.js";
import { codeOf } from "./errors.js";
import { retryIfInUse } from "./in-use.js";

/** A temporary file. Its name starts with that of its target, unless an older release left it. */
const DRAFT = /^\.(?:(.+)\.)?[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\.tmp$/;

export interface ReplaceOptions {
  readonly mode?: number;
  /** Runs on the finished draft, before it takes the file's place. */
  readonly prepare?: (draft: string) => Promise<void>;
}

/** Replaces a file in one step, so a reader or a crash finds the old content or the new. */
export async function replaceFile(
  file: string,
  content: string | Buffer,
  { mode, prepare }: ReplaceOptions = {},
): Promise<void> {
  const draft = path.join(path.dirname(file), `.${path.basename(file)}.${randomUUID()}.tmp`);
  try {
    await writeFile(draft, content, { flag: "wx", mode, flush: true });
    await prepare?.(draft);
    await retryIfInUse(() => rename(draft, file));
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
  await syncFolder(path.dirname(file));
}

/** A file that is not there is no error. */
export async function removeFile(file: string): Promise<void> {
  try {
    await retryIfInUse(() => unlink(file));
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return;
    throw error;
  }
  await syncFolder(path.dirname(file));
}

export function syncFolder(folder: string): Promise<void> {
  return platform.files.syncFolder(folder);
}

/** The drafts that are being written in a folder, or that a kill has left there. */
export async function draftsIn(folder: string): Promise<{ draft: string; of?: string }[]> {
  return (await readdir(folder)).flatMap((name) => {
    const match = DRAFT.exec(name);
    return match ? [{ draft: path.join(folder, name), of: match[1] }] : [];
  });
}
