// What `pci9111 reload` and its server say to each other: one line of JSON each way.
import { realpath } from "node:fs/promises";
import type { Socket } from "node:net";
import path from "node:path";
import type { ReloadAnswer, ReloadPreview } from "../../face/face.js";
import { platform } from "../../platform/platform.js";

/** A server refuses a request of another version, as after an upgrade with no restart. */
export const PROTOCOL_VERSION = 1;
/** Takes the place of the version, since an older server would pass over a new key, and reload. */
export const DRY_RUN_VERSION = "1 dry run";

export interface ReloadRequest {
  readonly version: typeof PROTOCOL_VERSION | typeof DRY_RUN_VERSION;
  /** The absolute path that the command was given, if it was given one. */
  readonly file?: string | undefined;
  readonly user: string;
}

export type CommandAnswer = ReloadAnswer | ReloadPreview;

/**
 * The names under which a server listens. Those of its file find it whatever the file now holds.
 * That of its data folder finds it from another file, so that the command can point that out.
 */
export async function namesOfFile(file: string | undefined): Promise<string[]> {
  if (file === undefined) return [];
  const keys = new Set([platform.files.pathKey(path.resolve(file)), await keyOfFile(file)]);
  return [...keys].map((each) => `file ${each}`);
}

export async function nameOfDataFolder(dataDir: string): Promise<string> {
  return `data ${await keyOfFile(dataDir)}`;
}

/** The same by whichever link or spelling the file is named. */
export async function keyOfFile(file: string): Promise<string> {
  return platform.files.pathKey(await realPathOf(file));
}

/** The file itself may be missing. */
async function realPathOf(file: string): Promise<string> {
  const [folder, name] = [path.dirname(path.resolve(file)), path.basename(file)];
  return realpath(file).catch(async () =>
    path.join(await realpath(folder).catch(() => folder), name),
  );
}

/** Rejects if the line is too long or no JSON, or the connection ends first. */
export async function receive(socket: Socket, mostCharacters: number): Promise<unknown> {
  let text = "";
  for await (const chunk of socket.setEncoding("utf8").iterator({ destroyOnReturn: false })) {
    text += String(chunk);
    if (text.length > mostCharacters) throw new Error("the message is too long");
    if (text.endsWith("\n")) return JSON.parse(text);
  }
  throw new Error("the connection was closed");
}

export function asLine(message: object): string {
  return `${JSON.stringify(message)}\n`;
}
