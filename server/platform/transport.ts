// The connection from a command to its server. The operating system lets only the server's own user
// and the administrator connect, so no request needs a password.
import { createHash } from "node:crypto";
import type { Server, Socket } from "node:net";

export interface Transport {
  /** Undefined if another server has the name. Throws if it cannot listen. */
  listen(name: string, onConnection: (socket: Socket) => void): Promise<Server | undefined>;
  /** `denied`: this user has no such server, and another user may have one. */
  connect(name: string): Promise<Socket | "absent" | "denied">;
}

/** A name may be a long path, but a socket's address has at most 107 bytes. */
export function shortName(name: string): string {
  return createHash("sha256").update(name).digest("hex").slice(0, 32);
}
