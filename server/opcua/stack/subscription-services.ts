// Hands the Subscription and MonitoredItem services to us. node-opcua still checks the session of
// each request, but never makes a Subscription or a MonitoredItem of its own.
import type { OPCUAServer, Response, ServerEngine, ServerSession, StatusCode } from "node-opcua";
import type { Channel, Message } from "./channel.js";
import { internalsOf, patch } from "./patch.js";
import { requestedResponseBytes } from "./session-hooks.js";

export interface Exchange {
  readonly session: ServerSession;
  readonly channel: Channel;
  /** Either of these may be called later, as they are for Publish. */
  readonly respond: (response: Response) => void;
  readonly refuse: (status: StatusCode) => void;
}

type Service =
  | `${"Create" | "Modify"}Subscription`
  | `${"Transfer" | "Delete"}Subscriptions`
  | `${"Create" | "Modify" | "Delete"}MonitoredItems`
  | "SetPublishingMode"
  | "Publish"
  | "Republish"
  | "SetMonitoringMode"
  | "SetTriggering";

export type Handlers = {
  readonly [Name in Service]: (
    request: InstanceType<(typeof import("node-opcua"))[`${Name}Request`]>,
    exchange: Exchange,
  ) => void;
};

type Dispatcher = Record<`_on_${Service}Request`, (message: Message, channel: Channel) => void> & {
  _apply_on_SessionObject(
    responseClass: { schema: { name: string } },
    message: Message,
    channel: Channel,
    action: (
      session: ServerSession,
      respond: Exchange["respond"],
      refuse: Exchange["refuse"],
    ) => void,
  ): Promise<void>;
};

export function serveSubscriptions(server: OPCUAServer, handlers: Handlers): void {
  const dispatcher = internalsOf<Dispatcher>(server, "_apply_on_SessionObject");
  for (const service of Object.keys(handlers) as Service[]) {
    // Its name is all that node-opcua wants of the response's class, to find a counter.
    const responseClass = { schema: { name: `${service}Response` } };
    patch(dispatcher, `_on_${service}Request`, () => (message: Message, channel: Channel) => {
      void dispatcher._apply_on_SessionObject(
        responseClass,
        message,
        channel,
        (session, respond, refuse) => {
          handlers[service](message.request as never, { session, channel, respond, refuse });
        },
      );
    });
  }
}

/** The largest response that both the session and its channel accept. */
export function responseBytesOf({ session, channel }: Exchange): number {
  return Math.min(
    requestedResponseBytes(session) || Infinity,
    channel.getMaxResponseBodySize() || Infinity,
  );
}

export interface SessionCounts {
  readonly subscriptionCount: number;
  readonly itemCount: number;
  readonly requestCount: number;
}

export function watchSession(
  session: ServerSession,
  counts: SessionCounts,
  onClose: (deletesSubscriptions: boolean) => void,
): void {
  // node-opcua asserts that a closing session has no subscription, even one that it leaves behind.
  let isOpen = true;
  compute(session, "currentSubscriptionCount", () => (isOpen ? counts.subscriptionCount : 0));
  compute(session, "currentMonitoredItemCount", () => counts.itemCount);
  compute(session, "currentPublishRequestInQueue", () => counts.requestCount);
  patch(session, "close", (close) => (deletesSubscriptions, ...rest) => {
    isOpen = false;
    onClose(deletesSubscriptions);
    return close(deletesSubscriptions, ...rest);
  });
}

export interface ServerCounts {
  readonly subscriptionCount: number;
  readonly createdCount: number;
  readonly publishingIntervalCount: number;
}

export function publishServerCounts(engine: ServerEngine, counts: ServerCounts): void {
  const summary = engine.serverDiagnosticsSummary;
  compute(summary, "currentSubscriptionCount", () => counts.subscriptionCount);
  compute(summary, "cumulatedSubscriptionCount", () => counts.createdCount >>> 0);
  compute(summary, "publishingIntervalCount", () => counts.publishingIntervalCount);
}

/** Makes a member one that is worked out when it is read. */
function compute<Target extends object, Name extends keyof Target>(
  target: Target,
  name: Name,
  get: () => Target[Name],
): void {
  Object.defineProperty(internalsOf<Target>(target, name), name, { get, configurable: true });
}
