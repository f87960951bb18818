// The Subscription and MonitoredItem service sets (Part 4, 5.13 and 5.14).
import {
  CreateMonitoredItemsResponse,
  CreateSubscriptionResponse,
  DeleteMonitoredItemsResponse,
  DeleteSubscriptionsResponse,
  ModifyMonitoredItemsResponse,
  ModifySubscriptionResponse,
  RepublishResponse,
  SetMonitoringModeResponse,
  SetPublishingModeResponse,
  SetTriggeringResponse,
  StatusCode,
  StatusCodes,
  TimestampsToReturn,
  TransferSubscriptionsResponse,
  type CreateMonitoredItemsRequest,
  type CreateSubscriptionRequest,
  type DeleteMonitoredItemsRequest,
  type DeleteSubscriptionsRequest,
  type ModifyMonitoredItemsRequest,
  type ModifySubscriptionRequest,
  type OPCUAServer,
  type RepublishRequest,
  type Response,
  type ServerSession,
  type SetMonitoringModeRequest,
  type SetPublishingModeRequest,
  type SetTriggeringRequest,
  type TransferSubscriptionsRequest,
} from "node-opcua";
import { serveWithReply, type RequestOf, type Service } from "../stack/services.js";
import { isMode } from "./item-set.js";
import type { Registry } from "./registry.js";
import type { Holding } from "./session-share.js";
import type { Subscription } from "./subscription.js";
import { reviseTiming, type Timing } from "./timing.js";

/** Refuses a request whole, before any of it has been done. */
class ServiceRefused extends Error {
  constructor(readonly status: StatusCode) {
    super(status.name);
  }
}

export function serveSubscriptions(
  server: OPCUAServer,
  registry: Registry,
  mostOperations: number,
): void {
  function answer<Name extends Service>(
    name: Name,
    service: (call: Call, request: RequestOf<Name>) => Response,
  ): void {
    // At once, so that no notification can overtake the response that names its item.
    serveWithReply(server, name, ({ request, session }, reply) => {
      try {
        reply(service(new Call(registry, session, mostOperations), request));
      } catch (error) {
        if (!(error instanceof ServiceRefused)) throw error;
        reply(error.status);
      }
    });
  }
  serveWithReply(server, "Publish", (call, reply) => {
    registry.publisherOf(call.session).publish(call, reply);
  });
  answer("CreateSubscription", createSubscription);
  answer("ModifySubscription", modifySubscription);
  answer("SetPublishingMode", setPublishingMode);
  answer("Republish", republish);
  answer("TransferSubscriptions", transferSubscriptions);
  answer("DeleteSubscriptions", deleteSubscriptions);
  answer("CreateMonitoredItems", createItems);
  answer("ModifyMonitoredItems", modifyItems);
  answer("SetMonitoringMode", setMonitoringMode);
  answer("SetTriggering", setTriggering);
  answer("DeleteMonitoredItems", deleteItems);
}

class Call {
  constructor(
    readonly registry: Registry,
    readonly session: ServerSession,
    private readonly mostOperations: number,
  ) {}

  subscription({ subscriptionId }: { subscriptionId: number }): Subscription {
    const subscription = this.registry.use(this.session, subscriptionId);
    if (!subscription) throw new ServiceRefused(StatusCodes.BadSubscriptionIdInvalid);
    return subscription;
  }

  operations<Operation>(list: readonly Operation[] | null): Operation[] {
    if (!list?.length) throw new ServiceRefused(StatusCodes.BadNothingToDo);
    if (list.length > this.mostOperations)
      throw new ServiceRefused(StatusCodes.BadTooManyOperations);
    // A list of ids may come as a typed array, whose `map` can give only numbers.
    return Array.from(list);
  }
}

function createSubscription(call: Call, request: CreateSubscriptionRequest): Response {
  const timing = reviseTiming(request);
  const subscription = call.registry.create(call.session, timing, request.publishingEnabled);
  if (!subscription) throw new ServiceRefused(StatusCodes.BadTooManySubscriptions);
  return new CreateSubscriptionResponse({ subscriptionId: subscription.id, ...revised(timing) });
}

function modifySubscription(call: Call, request: ModifySubscriptionRequest): Response {
  const timing = reviseTiming(request);
  call.subscription(request).modify(timing);
  return new ModifySubscriptionResponse(revised(timing));
}

function revised(timing: Timing) {
  return {
    revisedPublishingInterval: timing.publishingInterval,
    revisedLifetimeCount: timing.maxLifetimeCount,
    revisedMaxKeepAliveCount: timing.maxKeepAliveCount,
  };
}

function setPublishingMode(call: Call, request: SetPublishingModeRequest): Response {
  const results = call.operations(request.subscriptionIds).map((id) => {
    const subscription = call.registry.use(call.session, id);
    subscription?.setEnabled(request.publishingEnabled);
    return subscription ? StatusCodes.Good : StatusCodes.BadSubscriptionIdInvalid;
  });
  return new SetPublishingModeResponse({ results });
}

function republish(call: Call, request: RepublishRequest): Response {
  const message = call.subscription(request).republish(request.retransmitSequenceNumber);
  if (!message) throw new ServiceRefused(StatusCodes.BadMessageNotAvailable);
  const response = new RepublishResponse();
  response.notificationMessage = message;
  return response;
}

function transferSubscriptions(call: Call, request: TransferSubscriptionsRequest): Response {
  const results = call.operations(request.subscriptionIds).map((id) => {
    const moved = call.registry.transfer(call.session, id);
    if (moved instanceof StatusCode) return { statusCode: moved };
    if (request.sendInitialValues) moved.items.resend();
    return { statusCode: StatusCodes.Good, availableSequenceNumbers: moved.sent.sequenceNumbers };
  });
  return new TransferSubscriptionsResponse({ results });
}

function deleteSubscriptions(call: Call, request: DeleteSubscriptionsRequest): Response {
  const ids = call.operations(request.subscriptionIds);
  const results = ids.map((id) => call.registry.delete(call.session, id));
  return new DeleteSubscriptionsResponse({ results });
}

function createItems(call: Call, request: CreateMonitoredItemsRequest): Response {
  const { items } = call.subscription(request);
  const timestamps = timestampsOf(request);
  const hasRoomFor = (holding: Holding) => call.registry.hasRoomForItem(call.session, holding);
  const results = call.operations(request.itemsToCreate).map((item) => {
    const { itemToMonitor } = item;
    itemToMonitor.nodeId = call.session.resolveRegisteredNode(itemToMonitor.nodeId);
    return items.create(item, timestamps, hasRoomFor);
  });
  return new CreateMonitoredItemsResponse({ results });
}

function modifyItems(call: Call, request: ModifyMonitoredItemsRequest): Response {
  const { items } = call.subscription(request);
  const timestamps = timestampsOf(request);
  const seen = new Set<number>();
  const results = call.operations(request.itemsToModify).map((item) => {
    const id = item.monitoredItemId;
    // Each modify takes a sample, and that of an array or a list may take many milliseconds.
    const isCostly = items.byId.get(id)?.holding.waveform !== undefined;
    if (isCostly && seen.has(id)) return { statusCode: StatusCodes.BadTooManyOperations };
    seen.add(id);
    return items.modify(id, item.requestedParameters, timestamps);
  });
  return new ModifyMonitoredItemsResponse({ results });
}

function timestampsOf({ timestampsToReturn }: { timestampsToReturn: TimestampsToReturn }) {
  const { Source, Neither } = TimestampsToReturn;
  if (timestampsToReturn >= Source && timestampsToReturn <= Neither) return timestampsToReturn;
  throw new ServiceRefused(StatusCodes.BadTimestampsToReturnInvalid);
}

function setMonitoringMode(call: Call, request: SetMonitoringModeRequest): Response {
  const { items } = call.subscription(request);
  const mode = request.monitoringMode;
  if (!isMode(mode)) throw new ServiceRefused(StatusCodes.BadMonitoringModeInvalid);
  const results = call.operations(request.monitoredItemIds).map((id) => items.setMode(id, mode));
  return new SetMonitoringModeResponse({ results });
}

function setTriggering(call: Call, request: SetTriggeringRequest): Response {
  const { items } = call.subscription(request);
  const toAdd = Array.from(request.linksToAdd ?? []);
  const toRemove = Array.from(request.linksToRemove ?? []);
  call.operations([...toAdd, ...toRemove]);
  const trigger = items.byId.get(request.triggeringItemId);
  if (!trigger) throw new ServiceRefused(StatusCodes.BadMonitoredItemIdInvalid);
  // Links are removed first (Part 4, 5.13.5.2).
  const removeResults = toRemove.map((id) => items.unlink(trigger, id));
  const addResults = toAdd.map((id) => items.link(trigger, id));
  return new SetTriggeringResponse({ addResults, removeResults });
}

function deleteItems(call: Call, request: DeleteMonitoredItemsRequest): Response {
  const { items } = call.subscription(request);
  const results = call.operations(request.monitoredItemIds).map((id) => items.delete(id));
  return new DeleteMonitoredItemsResponse({ results });
}
