import Database from "better-sqlite3";
import { mkdirSync } from "node:fs";
import path from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.js";

/**
 * Claims the data folder for this server, creating it if need be, and returns what releases it.
 * The claim is the kernel's lock on an empty file, so it ends with the process however that ends.
 */
export function lockDataFolder(dataDir: string): () => void {
  let file: Database.Database | undefined;
  try {
    mkdirSync(dataDir, { recursive: true });
    file = new Database(path.join(dataDir, "lock"), { timeout: 0 });
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
  } catch (error) {
    file?.close();
    throw new UserError(
      codeOf(error) === "SQLITE_BUSY"
        ? `Another server is using the data folder ${dataDir}; stop it, or set a different dataDir.`
        : `Cannot use the data folder ${dataDir} (${messageOf(error)}); set dataDir to a folder that this user may write to.`,
    );
  }
  const claimed = file;
  held.add(claimed);
  return () => {
    held.delete(claimed);
    claimed.close();
  };
}

// The garbage collector would close a file that nothing refers to, and its lock with it.
const held = new Set<Database.Database>();
