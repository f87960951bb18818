// Keeps an unusual request from ending the process, or from being misinterpreted.
import {
  CreateMonitoredItemsRequest,
  HistoryReadRequest,
  NumericRange,
  OPCUAServer,
  ReadRequest,
  ServiceFault,
  StatusCodes,
  WriteRequest,
  type OPCUAServerOptions,
  type StatusCode,
} from "node-opcua";
import type { Channel, Message } from "./channel.js";

/** Logs an unexpected error with its stack. */
export type Report = (what: string, error: unknown) => void;

export class ServerWithRequestFixes extends OPCUAServer {
  constructor(
    options: OPCUAServerOptions,
    protected readonly report: Report,
  ) {
    super(options);
  }

  override on_request(message: Message, channel: Channel): void {
    this.guarded(message, channel, () => {
      correct(message.request);
      super.on_request(message, channel);
    });
  }

  /** node-opcua's fast path for reads and writes would bypass our services and a connection's limits. */
  protected override leanRequestHandler(): undefined {
    return undefined;
  }

  /** Every service of a session runs in this method, and node-opcua never awaits it. */
  protected override async _apply_on_SessionObject(
    ...args: Parameters<OPCUAServer["_apply_on_SessionObject"]>
  ): Promise<void> {
    const [, message, channel] = args;
    try {
      await super._apply_on_SessionObject(...args);
    } catch (error) {
      this.failRequest(message, channel, error);
    }
  }

  /** node-opcua calls this from a promise that nobody awaits, as the last step of its shutdown. */
  override dispose(): void {
    try {
      super.dispose();
    } catch (error) {
      this.report("While stopping", error);
    }
  }

  /** Each handler outside a session needs this, or node-opcua sends the stack to the client. */
  protected guarded(message: Message, channel: Channel, handle: () => void): void {
    try {
      handle();
    } catch (error) {
      this.failRequest(message, channel, error);
    }
  }

  protected failRequest(message: Message, channel: Channel, error: unknown): void {
    this.report(`A ${message.request.schema.name} failed`, error);
    refuse(message, channel, StatusCodes.BadInternalError);
  }
}

export function refuse(message: Message, channel: Channel, serviceResult: StatusCode): void {
  channel.send_response("MSG", new ServiceFault({ responseHeader: { serviceResult } }), message);
}

function correct(request: Message["request"]): void {
  for (const target of targetsOf(request)) {
    // An empty text means no range, and asyncua sends one; node-opcua takes it for the index NaN.
    if (Number.isNaN(target.indexRange.value)) target.indexRange = new NumericRange();
  }
}

function targetsOf(request: Message["request"]): { indexRange: NumericRange }[] {
  if (request instanceof WriteRequest) return request.nodesToWrite ?? [];
  if (request instanceof ReadRequest || request instanceof HistoryReadRequest) {
    return request.nodesToRead ?? [];
  }
  if (!(request instanceof CreateMonitoredItemsRequest)) return [];
  return (request.itemsToCreate ?? []).map(({ itemToMonitor }) => itemToMonitor);
}
