import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";

/** Takes connections on loopback, and never answers. `sockets` holds those that are open. */
export async function listeningBroker() {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.resume());
    socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    sockets,
    close(): void {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
