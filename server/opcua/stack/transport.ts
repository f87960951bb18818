// Reaches the sockets below node-opcua's channels, and what a channel checks and sends.
import type { Server, Socket } from "node:net";
import {
  ServiceFault,
  StatusCodes,
  type OPCUAServer,
  type Response,
  type StatusCode,
} from "node-opcua";
import type { Channel, Message } from "./channel.js";
import { internalsOf, patch } from "./patch.js";

export interface ConnectionListener {
  /** A connection, accepted or dialled, has said hello and has yet to open its channel. */
  onChannel(channel: Channel, socket: Socket): void;
  /** An attempt at a reverse connection has ended. */
  onDialled(url: string, error: Error | null | undefined): void;
}

/** Call it after the server is initialised. The function that it returns closes port and sockets. */
export function watchConnections(server: OPCUAServer, listener: ConnectionListener): () => void {
  // A channel does not tell its socket, so the two are paired by the peer's address.
  const sockets = new Map<Socket, string>();
  const remember = (socket: Socket): void => {
    sockets.set(socket, `${socket.remoteAddress ?? ""} ${socket.remotePort ?? 0}`);
    socket.once("close", () => sockets.delete(socket));
  };
  const ports = server.endpoints.map((endpoint) => {
    patch(endpoint, "createReverseConnection", (dial) => (url, options, done) => {
      const socket = dial(url, options, (error, channel) => {
        listener.onDialled(url, error);
        done(error, channel);
      });
      return socket?.prependOnceListener("connect", () => remember(socket));
    });
    return internalsOf<{ _server: Server }>(endpoint, "_server")._server.on("connection", remember);
  });
  server.on("newChannel", (channel) => {
    const peer = `${channel.remoteAddress} ${channel.remotePort}`;
    const [socket] = [...sockets].findLast(([, address]) => address === peer) ?? [];
    if (socket) listener.onChannel(channel, socket);
    else channel.abruptlyInterrupt();
  });
  return () => {
    for (const port of ports) if (port.listening) port.close();
    for (const socket of sockets.keys()) socket.destroy();
  };
}

export interface CertificateJudge {
  /** A Good status accepts the channel. */
  check(certificate: Buffer | null): Promise<StatusCode>;
  isAdmitted(): boolean;
}

export function judgeCertificate(channel: Channel, judge: CertificateJudge): void {
  const internals = internalsOf<{ checkCertificate: CertificateJudge["check"] }>(channel);
  patch(internals, "checkCertificate", () => (certificate) => judge.check(certificate));
  // A refused channel stays open for a second, and node-opcua would not check a renewal on it.
  patch(channel, "beforeHandleOpenSecureChannelRequest", () => () => {
    return judge.isAdmitted() ? Promise.resolve() : new Promise(() => undefined);
  });
}

export interface ResponseWatcher {
  /** May close the socket, and then nothing is sent. */
  beforeSend(message: Message, isSecured: boolean, status: StatusCode): void;
  afterSend(): void;
  /**
   * Sending failed, as after a message that is no request. A throw in a timer would be uncaught.
   */
  onFailure(error: unknown): void;
}

export function watchResponses(channel: Channel, socket: Socket, watcher: ResponseWatcher): void {
  patch(channel, "send_response", (send) => (type, response, message, done) => {
    watcher.beforeSend(message, type === "MSG", response.responseHeader.serviceResult);
    if (socket.destroyed) return done?.(new Error("The connection is closed"));
    if (type === "OPN" && response instanceof ServiceFault) {
      // Part 6 6.7 prescribes this answer to a failed security check. asyncua can read no other.
      socket.write(transportError(response.responseHeader.serviceResult));
      return done?.();
    }
    correctOversizeStatus(response);
    try {
      send(type, response, message, done);
    } catch (error) {
      watcher.onFailure(error);
    }
    watcher.afterSend();
  });
}

/** node-opcua uses the transport's status, which wrongly says that the request was too large. */
function correctOversizeStatus({ responseHeader }: Response): void {
  if (responseHeader.serviceResult.equals(StatusCodes.BadTcpMessageTooLarge)) {
    responseHeader.serviceResult = StatusCodes.BadResponseTooLarge;
  }
}

/** The Error message of Part 6 7.1.2.5: type, size, status and reason. */
function transportError({ value, description }: StatusCode): Buffer {
  const reason = Buffer.from(description);
  const head = Buffer.alloc(16);
  head.write("ERRF");
  head.writeUInt32LE(head.length + reason.length, 4);
  head.writeUInt32LE(value, 8);
  head.writeUInt32LE(reason.length, 12);
  return Buffer.concat([head, reason]);
}
