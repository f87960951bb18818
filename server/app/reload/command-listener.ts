// The server's end of `pci9111 reload`.
import type { Server, Socket } from "node:net";
import { z } from "zod";
import { withDeadline } from "../../common/deadline.js";
import { messageOf } from "../../common/errors.js";
import type { Log } from "../../common/log.js";
import { platform } from "../../platform/platform.js";
import {
  asLine,
  DRY_RUN_VERSION,
  keyOfFile,
  nameOfDataFolder,
  namesOfFile,
  PROTOCOL_VERSION,
  receive,
  type CommandAnswer,
} from "./command-protocol.js";
import type { Reloader } from "./reloader.js";

const MOST_CONNECTIONS = 16;
const LONGEST_REQUEST = 16_384;
/** The time that a client has to send its request, and again to read the answer. */
const PATIENCE_MS = 5000;

const requestSchema = z.object({
  version: z.literal([PROTOCOL_VERSION, DRY_RUN_VERSION]),
  file: z.string().optional(),
  user: z.string().regex(/^\P{C}{1,100}$/u),
});

type Asked = Pick<Reloader, "file" | "request" | "preview">;

/** Resolves with a function that stops listening. If listening fails, it logs that and goes on. */
export async function answerCommands(
  { dataDir }: { dataDir: string },
  reloader: Asked,
  log: Log,
): Promise<() => void> {
  const servers: Server[] = [];
  const sockets = new Set<Socket>();
  function accept(socket: Socket): void {
    sockets.add(socket);
    socket.on("error", () => undefined).once("close", () => sockets.delete(socket));
    serve(socket, reloader).catch(() => socket.destroy());
  }
  try {
    const ofDataFolder = await nameOfDataFolder(dataDir);
    for (const name of [...(await namesOfFile(reloader.file)), ofDataFolder]) {
      const server = await platform.transport.listen(name, accept);
      // This server has locked the data folder, so no other server can be using that name.
      if (!server && name === ofDataFolder)
        throw new Error("another program is using its socket or pipe");
      if (!server) continue;
      server.maxConnections = MOST_CONNECTIONS;
      server.on("error", (error) =>
        log.warn(`A reload command was not accepted: ${error.message}`),
      );
      servers.push(server);
    }
  } catch (error) {
    log.warn(
      `\`pci9111 reload\` cannot reach this server until its next start: ${messageOf(error)}.`,
    );
  }
  return () => {
    for (const server of servers) server.close();
    for (const socket of sockets) socket.destroy();
  };
}

/** A reload that has been asked for goes ahead, whether or not its client stays for the answer. */
async function serve(socket: Socket, reloader: Asked): Promise<void> {
  const request = await withDeadline(receive(socket, LONGEST_REQUEST), PATIENCE_MS, "No request");
  const answer = await answerTo(request, reloader);
  socket.setTimeout(PATIENCE_MS, () => socket.destroy());
  socket.end(asLine(answer), () => socket.destroy());
}

async function answerTo(given: unknown, reloader: Asked): Promise<CommandAnswer> {
  const request = requestSchema.safeParse(given).data;
  if (!request) {
    const line =
      "The server does not understand this command. If the server is running a different version, restart it.";
    return { outcome: "failed", lines: [line] };
  }
  if (!(await isSameFile(request.file, reloader.file))) {
    return { outcome: "refused", lines: [otherFileText(reloader.file), "Nothing was changed."] };
  }
  if (request.version === DRY_RUN_VERSION) return reloader.preview();
  return reloader.request({ name: request.user, role: "engineer", origin: "command line" });
}

async function isSameFile(a: string | undefined, b: string | undefined): Promise<boolean> {
  if (a === b || a === undefined || b === undefined) return a === b;
  return (await keyOfFile(a)) === (await keyOfFile(b));
}

function otherFileText(file: string | undefined): string {
  const server = "The server that uses this data folder";
  return file === undefined
    ? `${server} was started without --config. To use a settings file, restart the server with --config.`
    : `${server} was started with another settings file. Edit that file, and run: pci9111 reload --config ${platform.shellWord(file)}`;
}
