// Replaces a whole service of a session, or intercepts calls to node-opcua's engine.
import {
  getCurrentClock,
  StatusCode,
  type DataValue,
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

export type Service =
  | "Read"
  | `Browse${"" | "Next"}`
  | `History${"Read" | "Update"}`
  | `${"Create" | "Modify"}Subscription`
  | `${"Transfer" | "Delete"}Subscriptions`
  | `${"Create" | "Modify" | "Delete"}MonitoredItems`
  | "SetPublishingMode"
  | "Publish"
  | "Republish"
  | "SetMonitoringMode"
  | "SetTriggering";

export type RequestOf<Name extends Service> = InstanceType<
  (typeof import("node-opcua"))[`${Name}Request`]
>;

export interface ServiceCall<Request> {
  readonly request: Request;
  readonly session: ServerSession;
  readonly channel: Channel;
  /** The largest response that both the session and its channel accept. */
  readonly responseBytes: number;
}

/** A status refuses the request as a whole. */
export type ServiceAnswer = Response | StatusCode;

/** Sends the answer at once. */
export type Reply = (answer: ServiceAnswer) => void;

type Handler = (message: Message, channel: Channel) => void;

interface ServerInternals extends Record<`_on_${Service}Request`, Handler> {
  /** Checks the session, keeps it alive and counts the request in its diagnostics. */
  _apply_on_SessionObject(
    responseClass: { schema: { name: string } },
    message: Message,
    channel: Channel,
    act: (
      session: ServerSession,
      respond: (response: Response) => void,
      refuse: (status: StatusCode) => void,
    ) => void | Promise<void>,
  ): Promise<void>;
}

/** An error that leaves `answer` is logged, and answered with Bad_InternalError. */
export function serve<Name extends Service>(
  server: OPCUAServer,
  service: Name,
  answer: (call: ServiceCall<RequestOf<Name>>) => ServiceAnswer | Promise<ServiceAnswer>,
): void {
  serveWithReply(server, service, async (call, reply) => reply(await answer(call)));
}

/** For a service that chooses the moment of its answer, as Publish does. */
export function serveWithReply<Name extends Service>(
  server: OPCUAServer,
  service: Name,
  act: (call: ServiceCall<RequestOf<Name>>, reply: Reply) => void | Promise<void>,
): void {
  const internals = internalsOf<ServerInternals>(server, "_apply_on_SessionObject");
  // node-opcua needs only the name of the response's class, to find a counter.
  const responseClass = { schema: { name: `${service}Response` } };
  const handler: Handler = (message, channel) => {
    const request = message.request as RequestOf<Name>;
    void internals._apply_on_SessionObject(
      responseClass,
      message,
      channel,
      (session, respond, refuse) => {
        const responseBytes = Math.min(
          requestedResponseBytes(session) || Infinity,
          channel.getMaxResponseBodySize() || Infinity,
        );
        return act({ request, session, channel, responseBytes }, (answer) => {
          if (answer instanceof StatusCode) refuse(answer);
          else respond(answer);
        });
      },
    );
  };
  const name: `_on_${Service}Request` = `_on_${service}Request`;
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

/** Intercepts Write and Call. node-opcua's handlers for those and for browse paths drop errors. */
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
