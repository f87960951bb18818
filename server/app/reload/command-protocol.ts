// What `pci9111 reload` and its server say to each other: one line of JSON each way.
import { realpath } from "node:fs/promises";
import type { Socket } from "node:net";
import path from "node:path";
import type { ReloadAnswer, ReloadPreview } from "../../face/face.js";
import { platform } from "../../platform/platform.js";

/** A server refuses a request of another version, as after an upgrade with no restart. */
export const PROTOCOL_VERSION = 1;
/** Sent as the version. An older server would ignore a new key, and do a real reload. */
export const DRY_RUN_VERSION = "1 dry run";

export interface ReloadRequest {
  readonly version: typeof PROTOCOL_VERSION | typeof DRY_RUN_VERSION;
  /** The absolute path that the command was given, if it was given one. */
  readonly file?: string | undefined;
  readonly user: string;
}

export type CommandAnswer = ReloadAnswer | ReloadPreview;

/**
 * The names under which a server listens. The names made from the settings file's path work even if
 * the file is now invalid. The name made from the data folder finds a server that was started with
 * another file, so that the command can report that.
 */
export async function namesOfFile(file: string | undefined): Promise<string[]> {
  if (file === undefined) return [];
  const keys = new Set([platform.files.pathKey(path.resolve(file)), await keyOfFile(file)]);
  return [...keys].map((each) => `file ${each}`);
}

export async function nameOfDataFolder(dataDir: string): Promise<string> {
  return `data ${await keyOfFile(dataDir)}`;
}

/** The same key for every link to the file, and for every spelling of its path. */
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
