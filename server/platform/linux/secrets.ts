import { chmod, chown, stat } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "../errors.js";
import type { Secrets } from "../interface.js";

export const secrets: Secrets = {
  protectNew: handOver,
  protectFolder: () => undefined,
  isOpenToOthers,
  closeToOthers,
};

// Under sudo, what we make would belong to root, and the service could not read it.
async function handOver(entry: string): Promise<void> {
  if (process.getuid?.() !== 0) return;
  const parent = await stat(path.dirname(entry));
  if (parent.uid !== 0) await chown(entry, parent.uid, parent.gid);
}

async function isOpenToOthers(file: string): Promise<boolean> {
  return ((await stat(file)).mode & 0o077) !== 0;
}

async function closeToOthers(file: string): Promise<void> {
  try {
    if (await isOpenToOthers(file)) await chmod(file, 0o600);
  } catch (error) {
    // chmod fails for another user's file or on a read-only disk. The server starts anyway.
    if (!["ENOENT", "EPERM", "EROFS"].includes(codeOf(error) ?? "")) throw error;
  }
}
