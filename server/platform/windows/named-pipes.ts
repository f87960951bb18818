// By default Windows lets everyone read a pipe, but only its creator, administrators and the system
// write to it. The server sends nothing until it has been sent a request.
import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { codeOf } from "../errors.js";
import { shortName, type Transport } from "../transport.js";

/**
 * Only the service and administrators can create a pipe under the first prefix. It is tried first,
 * so no ordinary user can take the service's name, or answer in its place.
 */
const PREFIXES = [
  String.raw`\\.\pipe\ProtectedPrefix\Administrators\pci9111-`,
  String.raw`\\.\pipe\pci9111-`,
];
/** Node reports a name that this user may not create as being in use. */
const REFUSALS = ["EADDRINUSE", "EACCES", "EPERM"];

/** A pipe ends with its process, so a kill leaves nothing behind. */
export function namedPipes(prefixes: readonly string[] = PREFIXES): Transport {
  const pipesOf = (name: string) => prefixes.map((prefix) => prefix + shortName(name));
  return {
    async listen(name, onConnection) {
      let refusal: unknown;
      for (const pipe of pipesOf(name)) {
        const server = createServer(onConnection).listen(pipe);
        try {
          await once(server, "listening");
          return server;
        } catch (error) {
          if (!REFUSALS.includes(codeOf(error) ?? "")) throw error;
          refusal = error;
        }
        const other = await connectTo(pipe);
        if (typeof other === "object") other.destroy();
        if (other !== "absent") return undefined;
      }
      throw refusal;
    },

    async connect(name) {
      for (const pipe of pipesOf(name)) {
        const found = await connectTo(pipe);
        if (found !== "absent") return found;
      }
      return "absent";
    },
  };
}

async function connectTo(pipe: string): Promise<Socket | "absent" | "denied"> {
  const socket = connect(pipe);
  try {
    await once(socket, "connect");
  } catch (error) {
    const code = codeOf(error);
    if (code === "ENOENT" || code === "ECONNREFUSED") return "absent";
    if (code === "EPERM" || code === "EACCES") return "denied";
    throw error;
  }
  // Node opens a pipe for reading alone if it may not write to it.
  if (socket.writable) return socket;
  socket.destroy();
  return "denied";
}
