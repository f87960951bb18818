// The Publish requests of one session that wait for something to answer (Part 4, 5.14.5).
import {
  StatusCodes,
  type PublishRequest,
  type PublishResponse,
  type StatusCode,
} from "node-opcua";
import type { Reply, ServiceCall } from "../stack/services.js";

const BYTES_PER_RESULT = 4;

export class WaitingRequest {
  private readonly deadlineMs: number;

  /** `results` answer the acknowledgements that came with it. */
  constructor(
    private readonly call: ServiceCall<PublishRequest>,
    private readonly reply: Reply,
    private readonly results: StatusCode[],
  ) {
    const timeoutMs = call.request.requestHeader.timeoutHint;
    this.deadlineMs = timeoutMs > 0 ? performance.now() + timeoutMs : Infinity;
  }

  /** What is left of the largest response that the client takes. */
  get responseBytes(): number {
    return this.call.responseBytes - BYTES_PER_RESULT * this.results.length;
  }

  /** Why a message that is sent in answer to it would be lost. */
  faultAt(nowMs: number): StatusCode | undefined {
    const { channel, session } = this.call;
    if (channel !== session.channel || channel.aborted) return StatusCodes.BadSecureChannelClosed;
    return nowMs > this.deadlineMs ? StatusCodes.BadTimeout : undefined;
  }

  respond(response: PublishResponse): void {
    response.results = this.results;
    this.reply(response);
  }

  refuse(status: StatusCode): void {
    this.reply(status);
  }
}

export class PublishRequests {
  /** The oldest first. */
  private waiting: WaitingRequest[] = [];

  get count(): number {
    return this.waiting.length;
  }

  add(request: WaitingRequest): void {
    this.waiting.push(request);
  }

  take(): WaitingRequest | undefined {
    return this.waiting.shift();
  }

  refuseStale(): void {
    const nowMs = performance.now();
    if (!this.waiting.some((request) => request.faultAt(nowMs))) return;
    this.waiting = this.waiting.filter((request) => {
      const fault = request.faultAt(nowMs);
      if (fault) request.refuse(fault);
      return !fault;
    });
  }

  /** Refuses the oldest, to leave `count`. */
  refuseAllBut(count: number, status: StatusCode): void {
    while (this.count > count) this.take()?.refuse(status);
  }
}
