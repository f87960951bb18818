// The limits on sessions and items that node-opcua lacks, and a log line for those that it has.
import {
  MonitoredItemCreateResult,
  StatusCodes,
  TransferResult,
  type MonitoredItemCreateRequest,
  type OPCUAServer,
  type ServerEngine,
  type StatusCode,
  type Subscription,
} from "node-opcua";
import type { LimitsSettings } from "../../config/schema/limits.js";
import type { Warnings } from "../../security/warnings.js";
import { addressOf, type Channel } from "../stack/channel.js";
import { forgetWhenEnded, Orphans } from "./orphan-subscriptions.js";

const SETTING_BEHIND: Readonly<Record<string, string>> = {
  BadTooManySessions: "limits.sessions",
  BadTooManySubscriptions: "limits.subscriptionsPerSession",
  BadTooManyOperations: "limits.operationsPerCall and the limits on history",
  BadResponseTooLarge: "limits.messageSize and the client's own limit",
};

export function enforceQuotas(
  server: OPCUAServer,
  limits: LimitsSettings,
  warnings: Warnings,
): void {
  const orphans = new Orphans(server.engine, limits.sessions);
  server.on("response", ({ responseHeader: { serviceResult } }, channel) => {
    const setting = serviceResult.isBad() && SETTING_BEHIND[serviceResult.name];
    if (setting) warnings.warn(refusalLine(channel, serviceResult, setting));
  });
  limitTransfers(server.engine, limits, warnings);
  server.on("create_session", (session) => {
    session.on("new_subscription", (subscription: Subscription) => {
      limitItems(subscription, limits, orphans, warnings);
      forgetWhenEnded(subscription, limits.subscriptionsPerSession);
    });
  });
}

function refusalLine(channel: Channel | undefined, status: StatusCode, setting: string): string {
  return `Answered ${addressOf(channel)} with ${status.name}. See ${setting}.`;
}

/** The answer to an item that is one too many for `setting`. */
export function refuseItem(
  subscription: Subscription,
  request: MonitoredItemCreateRequest,
  setting: string,
  warnings: Warnings,
): ReturnType<Subscription["preCreateMonitoredItem"]> {
  const statusCode = StatusCodes.BadTooManyMonitoredItems;
  warnings.warn(refusalLine(subscription.$session?.channel, statusCode, setting));
  const createResult = new MonitoredItemCreateResult({ statusCode });
  return { createResult, monitoredItemCreateRequest: request };
}

function limitTransfers(engine: ServerEngine, limits: LimitsSettings, warnings: Warnings): void {
  const transfer = engine.transferSubscription.bind(engine);
  engine.transferSubscription = async (session, id, sendInitialValues) => {
    const refuse = (statusCode: StatusCode, setting: string) => {
      warnings.warn(refusalLine(session.channel, statusCode, setting));
      return new TransferResult({ statusCode });
    };
    const subscription = engine.findSubscription(id);
    if (subscription && subscription.$session !== session) {
      if (session.currentSubscriptionCount >= limits.subscriptionsPerSession) {
        return refuse(StatusCodes.BadTooManySubscriptions, "limits.subscriptionsPerSession");
      }
      const items = session.currentMonitoredItemCount + subscription.monitoredItemCount;
      if (items > limits.itemsPerSession) {
        return refuse(StatusCodes.BadTooManyMonitoredItems, "limits.itemsPerSession");
      }
    }
    return transfer(session, id, sendInitialValues);
  };
}

function limitItems(
  subscription: Subscription,
  limits: LimitsSettings,
  orphans: Orphans,
  warnings: Warnings,
): void {
  const create = subscription.preCreateMonitoredItem.bind(subscription);
  const tooMany = StatusCodes.BadTooManyMonitoredItems;
  subscription.preCreateMonitoredItem = (...args) => {
    const refuse = (setting: string) => refuseItem(subscription, args[2], setting, warnings);
    if ((subscription.$session?.currentMonitoredItemCount ?? 0) >= limits.itemsPerSession) {
      return refuse("limits.itemsPerSession");
    }
    for (;;) {
      const created = create(...args);
      if (!created.createResult.statusCode.equals(tooMany)) return created;
      if (!orphans.dropOldest()) return refuse("limits.items");
    }
  };
}
