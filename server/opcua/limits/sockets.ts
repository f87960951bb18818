// Bounds what one connection can make the server hold. node-opcua reads whatever a client sends,
// and answers Publish requests whether or not the client reads the answers.
import type { Socket } from "node:net";
import { MessageSecurityMode, OpenSecureChannelResponse, type StatusCode } from "node-opcua";
import { messageOf } from "../../common/errors.js";
import type { Owner } from "../../common/owner.js";
import type { LimitsSettings } from "../../config/schema/limits.js";
import type { Warnings } from "../../security/warnings.js";
import { addressOf, type Channel, type Message } from "../stack/channel.js";
import { watchResponses } from "../stack/transport.js";

/** Logging in takes a few kilobytes. */
const MOST_BYTES_WITHOUT_SESSION = 1_000_000;
/** As many as node-opcua works on at once; it would keep the rest in a list without end. */
const MOST_REQUESTS_AT_WORK = 64;
const UNSENT_BYTES_THAT_STOP_READING = 4_000_000;
/** One read from the socket, which may run on into the next message. */
const READ_BYTES = 65_536;
/** Past its lifetime a token is honoured for another quarter. */
const TOKEN_GRACE = 1.25;

export class SocketLimiter {
  private readonly atWork = new Set<Message>();
  private bytesWithoutSession = 0;
  private bytesOfMessage = 0;
  private tokenEnd = Infinity;
  private hasHadTurn = false;

  constructor(
    private readonly channel: Channel,
    private readonly socket: Socket,
    private readonly limits: LimitsSettings,
    private readonly warnings: Warnings,
    private readonly owner: Owner,
  ) {}

  /** Passes each answer on to `onAnswer`, since a channel can have only one response watcher. */
  install(onAnswer: (message: Message, status: StatusCode) => void): void {
    const { channel, socket } = this;
    socket.on("data", (data) => this.received(data.length));
    socket.on("drain", () => this.pace());
    channel.prependListener("message", (message: Message) => {
      this.bytesOfMessage = 0;
      if (message.request.schema.name !== "PublishRequest") this.atWork.add(message);
      this.endTurn();
    });
    channel.on("openSecureChannelResponse", (response: unknown) => {
      if (response instanceof OpenSecureChannelResponse) this.gotToken(response);
    });
    watchResponses(channel, socket, {
      beforeSend: (message, isSecured, status) => {
        onAnswer(message, status);
        this.atWork.delete(message);
        // With an expired token node-opcua would answer unencrypted. A clock jump can cause that.
        if (isSecured && Date.now() >= this.tokenEnd) socket.destroy();
      },
      afterSend: () => this.pace(),
      onFailure: (error) => {
        this.owner.report("A response could not be sent", error);
        this.drop(`it cannot be answered (${messageOf(error)}).`);
      },
    });
  }

  private gotToken({ securityToken }: OpenSecureChannelResponse): void {
    const lifetime = securityToken.revisedLifetime * TOKEN_GRACE;
    if (this.channel.securityMode !== MessageSecurityMode.None) {
      this.tokenEnd = (securityToken.createdAt?.getTime() ?? 0) + lifetime;
    }
    // A live client renews its token, however idle it is otherwise.
    this.socket.setTimeout(Math.max(lifetime, this.channel.timeout));
  }

  private received(bytes: number): void {
    this.bytesOfMessage += bytes;
    this.bytesWithoutSession = this.channel.hasActivatedSession
      ? 0
      : this.bytesWithoutSession + bytes;
    if (this.bytesOfMessage > this.limits.messageSize + READ_BYTES) {
      this.drop("it sent a message larger than limits.messageSize.");
    } else if (this.bytesWithoutSession > MOST_BYTES_WITHOUT_SESSION) {
      this.drop("it sent a megabyte without logging in.");
    }
  }

  /** Node reads up to 2 MB from one socket before the next, which can be seconds of work. */
  private endTurn(): void {
    if (this.hasHadTurn) return;
    this.hasHadTurn = true;
    this.pace();
    setImmediate(() => {
      this.hasHadTurn = false;
      this.pace();
    });
  }

  private pace(): void {
    const unsent = this.socket.writableLength;
    if (unsent > this.limits.queueBytesPerSession + 2 * this.limits.messageSize) {
      this.drop("it has stopped reading the server's responses.");
    } else if (
      this.hasHadTurn ||
      unsent > UNSENT_BYTES_THAT_STOP_READING ||
      this.atWork.size >= MOST_REQUESTS_AT_WORK
    ) {
      this.socket.pause();
    } else if (this.socket.isPaused()) {
      this.socket.resume();
    }
  }

  private drop(reason: string): void {
    this.warnings.warn(`Dropped the connection from ${addressOf(this.channel)}: ${reason}`);
    this.socket.destroy();
  }
}
