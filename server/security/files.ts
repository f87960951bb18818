import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../common/errors.js";
import { draftsIn, replaceFile, syncFolder } from "../common/replace-file.js";
import { platform } from "../platform/platform.js";

const OWNER_ONLY_FILE = 0o600;
const OWNER_ONLY_FOLDER = 0o700;
/** A command may be writing while the server runs, so a newer temporary file may be in use. */
const ABANDONED_MS = 3_600_000;

/** Makes a folder, and any above it, that only its owner can enter. */
export async function makePrivateFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { mode: OWNER_ONLY_FOLDER });
    await platform.secrets.protectNew(folder);
    await syncFolder(path.dirname(folder));
  } catch (error) {
    if (codeOf(error) === "EEXIST") return;
    if (codeOf(error) !== "ENOENT") throw error;
    await makePrivateFolder(path.dirname(folder));
    await makePrivateFolder(folder);
  }
}

/** Replaces a file in one step with one that only its owner can read. */
export async function writePrivateFile(file: string, content: string | Buffer): Promise<void> {
  await makePrivateFolder(path.dirname(file));
  // Protect before writing the secret: a handle that is already open keeps its access.
  platform.secrets.protectFolder(path.dirname(file));
  const prepare = (draft: string) => platform.secrets.protectNew(draft);
  await replaceFile(file, content, { mode: OWNER_ONLY_FILE, prepare });
  // The file is saved. If this clean-up fails, the next write tries it again.
  await removeAbandonedDrafts(path.dirname(file)).catch(() => undefined);
}

async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const { draft } of await draftsIn(folder)) {
    if (Date.now() - (await stat(draft)).mtimeMs > ABANDONED_MS) await rm(draft);
  }
}

export async function readIfPresent(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** The names in a folder, sorted, without drafts and other hidden files. */
export async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw error;
  }
}
