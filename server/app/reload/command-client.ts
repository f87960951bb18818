// The command's end of `pci9111 reload`: it finds the server of a settings file, and asks it.
import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import path from "node:path";
import { withDeadline } from "../../common/deadline.js";
import { messageOf, UserError } from "../../common/errors.js";
import { platform } from "../../platform/platform.js";
import { commandLine } from "../../security/text.js";
import {
  asLine,
  DRY_RUN_VERSION,
  nameOfDataFolder,
  namesOfFile,
  PROTOCOL_VERSION,
  receive,
  type CommandAnswer,
  type ReloadRequest,
} from "./command-protocol.js";

/** Less than the 90 s after which systemd gives up on the command. */
const PATIENCE_MS = 80_000;
const LONGEST_ANSWER = 4e6;

export async function askToReload(
  given: string | undefined,
  isDryRun = false,
): Promise<CommandAnswer> {
  const file = given === undefined ? undefined : path.resolve(given);
  const socket = await findServer(file, isDryRun ? "reload --dry-run" : "reload");
  const version = isDryRun ? DRY_RUN_VERSION : PROTOCOL_VERSION;
  const request: ReloadRequest = { version, file, user: userName() };
  try {
    socket.on("error", () => undefined).write(asLine(request));
    const late = `timed out after ${PATIENCE_MS / 1000} s`;
    return (await withDeadline(
      receive(socket, LONGEST_ANSWER),
      PATIENCE_MS,
      late,
    )) as CommandAnswer;
  } catch (error) {
    const result = isDryRun ? "Nothing was changed." : "Its log says whether it has reloaded.";
    throw new UserError(`The server gave no answer (${messageOf(error)}). ${result}`);
  } finally {
    socket.destroy();
  }
}

async function findServer(file: string | undefined, words: string): Promise<Socket> {
  let isDenied = false;
  for await (const name of namesOf(file)) {
    const found = await platform.transport.connect(name).catch((error: unknown) => {
      throw new UserError(`Cannot reach the server: ${messageOf(error)}.`);
    });
    if (typeof found === "object") return found;
    isDenied ||= found === "denied";
  }
  const from = file === undefined ? "in this folder without --config" : `from ${file}`;
  const start =
    file === undefined || existsSync(file)
      ? `To start one, run: ${commandLine("serve", file)}`
      : "There is no such file, or this user cannot reach it. Check the folder and the name.";
  if (!isDenied) throw new UserError(`No server is running ${from}. ${start}`);
  const remedy = platform.advice.runAsAdministrator(commandLine(words, file));
  throw new UserError(
    `No server of this user is running ${from}. If the server runs as another user, ${remedy}`,
  );
}

async function* namesOf(file: string | undefined): AsyncGenerator<string> {
  yield* await namesOfFile(file);
  const { loadSettings } = await import("../../config/load.js");
  try {
    yield await nameOfDataFolder(loadSettings(file).dataDir);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

/** For the audit trail. The server trusts this name, since only its user and root can connect. */
function userName(): string {
  const name = platform.userName();
  const { SUDO_USER: behind = name } = process.env;
  return behind === name ? name : `${behind} as ${name}`;
}
