// The command's end of `pci9111 reload`: it finds the server of a settings file, and asks it.
import type { Socket } from "node:net";
import path from "node:path";
import { withDeadline } from "../../common/deadline.js";
import { messageOf, UserError } from "../../common/errors.js";
import type { ReloadAnswer } from "../../face/face.js";
import { platform } from "../../platform/platform.js";
import { commandLine } from "../../security/text.js";
import {
  asLine,
  nameOfDataFolder,
  namesOfFile,
  PROTOCOL_VERSION,
  receive,
  type ReloadRequest,
} from "./command-protocol.js";

/** Less than the 90 s after which systemd gives up on the command. */
const PATIENCE_MS = 80_000;
const LONGEST_ANSWER = 4e6;

export async function askToReload(given: string | undefined): Promise<ReloadAnswer> {
  const file = given === undefined ? undefined : path.resolve(given);
  const socket = await findServer(file);
  const request: ReloadRequest = { version: PROTOCOL_VERSION, file, user: userName() };
  try {
    socket.on("error", () => undefined).write(asLine(request));
    const late = `${PATIENCE_MS / 1000} s have passed`;
    return (await withDeadline(receive(socket, LONGEST_ANSWER), PATIENCE_MS, late)) as ReloadAnswer;
  } catch (error) {
    throw new UserError(
      `The server gave no answer (${messageOf(error)}). Its log says whether it has reloaded.`,
    );
  } finally {
    socket.destroy();
  }
}

async function findServer(file: string | undefined): Promise<Socket> {
  let isDenied = false;
  for await (const name of namesOf(file)) {
    const found = await platform.transport.connect(name).catch((error: unknown) => {
      throw new UserError(`Cannot reach the server: ${messageOf(error)}.`);
    });
    if (typeof found === "object") return found;
    isDenied ||= found === "denied";
  }
  const from = file === undefined ? "in this folder without --config" : `from ${file}`;
  const start = `To start one, run: ${commandLine("serve", file)}`;
  if (!isDenied) throw new UserError(`No server is running ${from}. ${start}`);
  const remedy = platform.advice.runAsAdministrator(commandLine("reload", file));
  throw new UserError(
    `No server of this user is running ${from}. If it is another user's, ${remedy}`,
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

/** For the record. The server takes its word, since only its own user and root can reach it. */
function userName(): string {
  const name = platform.userName();
  const { SUDO_USER: behind = name } = process.env;
  return behind === name ? name : `${behind} as ${name}`;
}
