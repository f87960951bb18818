// The methods that act on one of the caller's subscriptions (Part 5 9.1 and 9.2, Part 9 5.5.7 and 5.5.8).
import {
  DataType,
  MethodIds,
  StatusCodes,
  VariantArrayType,
  type CallMethodResultOptions,
  type IAddressSpace,
  type ISessionContext,
  type UAMethod,
  type Variant,
} from "node-opcua";
import { noticeEvent, type EventFeed, type UaEvent } from "../events/event.js";
import { EventItem } from "./event-item.js";
import type { ItemSet } from "./item-set.js";
import type { SubscriptionOptions } from "./options.js";
import type { Registry } from "./registry.js";

type Result = CallMethodResultOptions;

const DONE: Result = { statusCode: StatusCodes.Good, outputArguments: [] };
const BRACKET_SEVERITY = 100;

export function bindSubscriptionMethods(
  space: IAddressSpace,
  registry: Registry,
  { feed, owner }: SubscriptionOptions,
): void {
  function bind(methodId: number, act: (items: ItemSet, itemId: number) => Result): void {
    function call([first, second]: Variant[], { session }: ISessionContext): Result {
      const id = Number(first?.value);
      const subscription = registry.use(session, id);
      if (subscription) return act(subscription.items, Number(second?.value));
      const { BadUserAccessDenied, BadSubscriptionIdInvalid } = StatusCodes;
      return { statusCode: registry.has(id) ? BadUserAccessDenied : BadSubscriptionIdInvalid };
    }
    (space.findNode(methodId) as UAMethod).bindMethod(
      (args: Variant[], context: ISessionContext) => {
        try {
          return Promise.resolve(call(args, context));
        } catch (error) {
          owner.report("A method of a subscription failed", error);
          return Promise.resolve({ statusCode: StatusCodes.BadInternalError });
        }
      },
    );
  }

  bind(MethodIds.Server_GetMonitoredItems, listItems);
  bind(MethodIds.Server_ResendData, (items) => {
    items.resend();
    return DONE;
  });
  bind(MethodIds.ConditionType_ConditionRefresh, ({ byId }) => {
    const onEvents = [...byId.values()].filter((item) => item instanceof EventItem);
    return onEvents.length > 0
      ? refresh(onEvents, feed)
      : { statusCode: StatusCodes.BadNothingToDo };
  });
  bind(MethodIds.ConditionType_ConditionRefresh2, ({ byId }, itemId) => {
    const item = byId.get(itemId);
    if (item instanceof EventItem) return refresh([item], feed);
    return { statusCode: StatusCodes.BadMonitoredItemIdInvalid };
  });
}

function listItems({ byId }: ItemSet): Result {
  const clientHandles = [...byId.values()].map(({ clientHandle }) => clientHandle);
  const outputArguments = [[...byId.keys()], clientHandles].map((value) => ({
    dataType: DataType.UInt32,
    arrayType: VariantArrayType.Array,
    value,
  }));
  return { ...DONE, outputArguments };
}

function refresh(items: EventItem[], feed: EventFeed): Result {
  if (items.some((item) => item.isRefreshing))
    return { statusCode: StatusCodes.BadRefreshInProgress };
  const start = bracket("RefreshStartEventType", "A refresh of the conditions begins.");
  const retained = feed.retained();
  const end = bracket("RefreshEndEventType", "The refresh of the conditions is complete.");
  for (const item of items) item.refresh(start, retained, end);
  return DONE;
}

function bracket(type: string, message: string): UaEvent {
  return noticeEvent({ type, message, sourceName: "Server", severity: BRACKET_SEVERITY });
}
