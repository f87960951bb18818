import { chmod, chown, mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../common/errors.js";
import { draftsIn, replaceFile, syncFolder } from "../common/replace-file.js";

const OWNER_ONLY_FILE = 0o600;
const OWNER_ONLY_FOLDER = 0o700;
/** A command may be writing beside the server, so a younger draft may still be in use. */
const ABANDONED_MS = 3_600_000;

/** Makes a folder, and any above it, that only its owner can enter. */
export async function makePrivateFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { mode: OWNER_ONLY_FOLDER });
    await handOver(folder);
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
  await replaceFile(file, content, { mode: OWNER_ONLY_FILE, prepare: handOver });
  // The file is saved, and a draft that stays is tried again with the next one.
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

export async function isOpenToOthers(file: string): Promise<boolean> {
  return ((await stat(file)).mode & 0o077) !== 0;
}

/** For a secret of ours that a copy or a restored backup has left readable. */
export async function closeToOthers(file: string): Promise<void> {
  try {
    if (await isOpenToOthers(file)) await chmod(file, OWNER_ONLY_FILE);
  } catch (error) {
    // Only its owner may, and only on a disk that takes writes. That is no reason not to start.
    if (!["ENOENT", "EPERM", "EROFS"].includes(codeOf(error) ?? "")) throw error;
  }
}

// Under sudo, what we make would belong to root, and the service could not read it.
async function handOver(entry: string): Promise<void> {
  if (process.getuid?.() !== 0) return;
  const parent = await stat(path.dirname(entry));
  if (parent.uid !== 0) await chown(entry, parent.uid, parent.gid);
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
