// Takes over a whole service of a session, or steps in front of node-opcua's engine.
import {
  BrowseNextResponse,
  BrowseResponse,
  getCurrentClock,
  HistoryReadResponse,
  HistoryUpdateResponse,
  ReadResponse,
  StatusCode,
  type BrowseNextRequest,
  type BrowseRequest,
  type DataValue,
  type HistoryReadRequest,
  type HistoryUpdateRequest,
  type ISessionContext,
  type OPCUAServer,
  type ReadRequest,
  type ReadValueIdOptions,
  type Response,
  type ServerEngine,
  type ServerSession,
  type TimestampsToReturn,
} from "node-opcua";
import type { Channel, Message } from "./channel.js";
import { internalsOf, patch, supply } from "./patch.js";
import type { Report } from "./request-fixes.js";
import { requestedResponseBytes } from "./session-hooks.js";

interface Requests {
  Read: ReadRequest;
  Browse: BrowseRequest;
  BrowseNext: BrowseNextRequest;
  HistoryRead: HistoryReadRequest;
  HistoryUpdate: HistoryUpdateRequest;
}

const RESPONSES = {
  Read: ReadResponse,
  Browse: BrowseResponse,
  BrowseNext: BrowseNextResponse,
  HistoryRead: HistoryReadResponse,
  HistoryUpdate: HistoryUpdateResponse,
};

export interface ServiceCall<Request> {
  readonly request: Request;
  readonly session: ServerSession;
  readonly channel: Channel;
  /** The largest response that both the session and its channel accept. */
  readonly responseBytes: number;
}

/** A status refuses the request as a whole. */
export type ServiceAnswer = Response | StatusCode;

type Handler = (message: Message, channel: Channel) => void;

interface ServerInternals extends Record<`_on_${keyof Requests}Request`, Handler> {
  /** Checks the session, keeps it alive and counts the request in its diagnostics. */
  _apply_on_SessionObject(
    responseClass: unknown,
    message: Message,
    channel: Channel,
    act: (
      session: ServerSession,
      respond: (response: Response) => void,
      refuse: (status: StatusCode) => void,
    ) => Promise<void>,
  ): Promise<void>;
}

/** An error that leaves `answer` is logged, and answered with Bad_InternalError. */
export function serve<Service extends keyof Requests>(
  server: OPCUAServer,
  service: Service,
  answer: (call: ServiceCall<Requests[Service]>) => ServiceAnswer | Promise<ServiceAnswer>,
): void {
  const internals = internalsOf<ServerInternals>(server, "_apply_on_SessionObject");
  const handler: Handler = (message, channel) => {
    const request = message.request as Requests[Service];
    void internals._apply_on_SessionObject(
      RESPONSES[service],
      message,
      channel,
      async (session, respond, refuse) => {
        const responseBytes = Math.min(
          requestedResponseBytes(session) || Infinity,
          channel.getMaxResponseBodySize() || Infinity,
        );
        const outcome = await answer({ request, session, channel, responseBytes });
        if (outcome instanceof StatusCode) refuse(outcome);
        else respond(outcome);
      },
    );
  };
  const name: `_on_${keyof Requests}Request` = `_on_${service}Request`;
  // node-opcua finds a handler by the request's name, and has none under this one.
  if (service === "HistoryUpdate") supply(server, name, handler);
  else patch(internals, name, () => handler);
}

interface Accessor {
  readNodeSync(
    context: ISessionContext,
    item: ReadValueIdOptions,
    maxAge: number,
    timestamps: TimestampsToReturn,
  ): DataValue;
}

/** Lets `task` read one attribute at a time, where the engine reads all of a request or none. */
export function withAttributeReader<T>(
  engine: ServerEngine,
  context: ISessionContext,
  { maxAge, timestampsToReturn }: ReadRequest,
  task: (read: (item: ReadValueIdOptions) => DataValue) => T,
): T {
  const accessor = internalsOf<Accessor>(engine.addressSpaceAccessor ?? {}, "readNodeSync");
  const run = () =>
    task((item) => accessor.readNodeSync(context, item, maxAge, timestampsToReturn));
  context.currentTime = getCurrentClock();
  return context.withPermissionCache ? context.withPermissionCache(run) : run();
}

type Interceptor<Name extends "write" | "call"> = (
  proceed: ServerEngine[Name],
) => ServerEngine[Name];

export interface EngineInterceptors {
  readonly write: Interceptor<"write">;
  readonly call: Interceptor<"call">;
  readonly report: Report;
}

/** Steps in front of Write and Call. Their handlers, and that of browse paths, drop errors. */
export function interceptEngine(
  engine: ServerEngine,
  { write, call, report }: EngineInterceptors,
): void {
  function reporting<Args extends unknown[], Result>(
    service: string,
    run: (...args: Args) => Promise<Result>,
  ) {
    return async (...args: Args): Promise<Result> => {
      try {
        return await run(...args);
      } catch (error) {
        report(`A ${service} failed`, error);
        throw error;
      }
    };
  }
  // The handler of Write hands its error to node-opcua's logger.
  patch(engine, "write", write);
  patch(engine, "call", (original) => reporting("CallRequest", call(original)));
  patch(engine, "translateBrowsePaths", (original) =>
    reporting("TranslateBrowsePathsToNodeIdsRequest", original),
  );
}
