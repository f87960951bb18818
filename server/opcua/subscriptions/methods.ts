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
import type { Owner } from "../../common/owner.js";
import { noticeEvent, type EventFeed, type UaEvent } from "../events/event.js";
import { implementMethod } from "../stack/node.js";
import { EventItem } from "./event-item.js";
import type { ItemSet } from "./item-set.js";
import type { SubscriptionOptions } from "./options.js";
import type { Registry } from "./registry.js";
import { TurnBudget } from "./turn-budget.js";

type Result = CallMethodResultOptions;
type Retained = EventFeed["retained"];

const DONE: Result = { statusCode: StatusCodes.Good, outputArguments: [] };
const BRACKET_SEVERITY = 100;
/** One request may repeat a call thousands of times, and each goes through a subscription's items. */
const MOST_PASSES_PER_TURN = 10;
const FEWEST_ITEMS_PER_TURN = 100_000;
/** The cache must expire: a state can change with no event, as from one Bad quality to another. */
const RETAINED_KEEPS_MS = 1000;

export function bindSubscriptionMethods(
  space: IAddressSpace,
  registry: Registry,
  { feed, owner, limits }: SubscriptionOptions,
): void {
  const mostItems = Math.max(MOST_PASSES_PER_TURN * limits.itemsPerSession, FEWEST_ITEMS_PER_TURN);
  const retained = sharedRetained(feed, owner);
  const budgets = new WeakMap<object, TurnBudget>();

  /** False if the session has used up its share of this turn of the event loop. */
  function affords({ share }: ItemSet, itemCount: number): boolean {
    const budget = budgets.get(share) ?? new TurnBudget(mostItems, owner);
    budgets.set(share, budget);
    if (budget.isSpent) return false;
    budget.spend(itemCount);
    return true;
  }

  function onAllItems(act: (items: ItemSet) => Result) {
    return (items: ItemSet): Result =>
      affords(items, items.byId.size)
        ? act(items)
        : { statusCode: StatusCodes.BadTooManyOperations };
  }

  function bind(methodId: number, act: (items: ItemSet, itemId: number) => Result): void {
    function call([first, second]: Variant[], { session }: ISessionContext): Result {
      const id = Number(first?.value);
      const subscription = registry.use(session, id);
      if (subscription) return act(subscription.items, Number(second?.value));
      const { BadUserAccessDenied, BadSubscriptionIdInvalid } = StatusCodes;
      return { statusCode: registry.has(id) ? BadUserAccessDenied : BadSubscriptionIdInvalid };
    }
    implementMethod(space.findNode(methodId) as UAMethod, (args, context) => {
      try {
        return Promise.resolve(call(args, context));
      } catch (error) {
        owner.report("A method of a subscription failed", error);
        return Promise.resolve({ statusCode: StatusCodes.BadInternalError });
      }
    });
  }

  bind(MethodIds.Server_GetMonitoredItems, onAllItems(listItems));
  bind(MethodIds.Server_ResendData, onAllItems(resend));
  bind(
    MethodIds.ConditionType_ConditionRefresh,
    onAllItems((items) => refreshAll(items, retained)),
  );
  bind(MethodIds.ConditionType_ConditionRefresh2, ({ byId }, itemId) => {
    const item = byId.get(itemId);
    if (item instanceof EventItem) return refresh([item], retained);
    return { statusCode: StatusCodes.BadMonitoredItemIdInvalid };
  });
}

/** Refreshes that come together share their events, which are costly to make and to keep. */
function sharedRetained(feed: EventFeed, owner: Owner): Retained {
  let events: UaEvent[] = [];
  let goodUntilMs = 0;
  owner.listen(feed.events, () => (goodUntilMs = 0));
  return () => {
    if (performance.now() < goodUntilMs) return events;
    events = feed.retained();
    goodUntilMs = performance.now() + RETAINED_KEEPS_MS;
    return events;
  };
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

function resend(items: ItemSet): Result {
  items.resend();
  return DONE;
}

function refreshAll({ byId }: ItemSet, retained: Retained): Result {
  const onEvents = [...byId.values()].filter((item) => item instanceof EventItem);
  return onEvents.length > 0
    ? refresh(onEvents, retained)
    : { statusCode: StatusCodes.BadNothingToDo };
}

function refresh(items: EventItem[], retained: Retained): Result {
  if (items.some((item) => item.isRefreshing))
    return { statusCode: StatusCodes.BadRefreshInProgress };
  const events = [
    bracket("RefreshStartEventType", "A refresh of the conditions begins."),
    ...retained(),
    bracket("RefreshEndEventType", "The refresh of the conditions is complete."),
  ];
  for (const item of items) item.refresh(events);
  return DONE;
}

function bracket(type: string, message: string): UaEvent {
  return noticeEvent({ type, message, sourceName: "Server", severity: BRACKET_SEVERITY });
}
