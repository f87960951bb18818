import { randomUUID } from "node:crypto";
import { rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";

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
  const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    await writeFile(draft, content, { flag: "wx", mode, flush: true });
    await prepare?.(draft);
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
