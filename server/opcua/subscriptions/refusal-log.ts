// A client that meets a limit gets a status, and the log names the setting behind it.
import type { OPCUAServer, StatusCode } from "node-opcua";
import type { Warnings } from "../../security/warnings.js";
import { addressOf, type Channel } from "../stack/channel.js";

const SETTING_BEHIND: Readonly<Record<string, string>> = {
  BadTooManySessions: "limits.sessions",
  BadTooManySubscriptions: "limits.subscriptionsPerSession",
  BadTooManyOperations: "limits.operationsPerCall and the limits on history",
  BadResponseTooLarge: "limits.messageSize and the client's own limit",
};

/** For a request of any service that is refused whole. */
export function logRefusedRequests(server: OPCUAServer, warnings: Warnings): void {
  server.on("response", ({ responseHeader: { serviceResult } }, channel) => {
    const setting = serviceResult.isBad() && SETTING_BEHIND[serviceResult.name];
    if (setting) warnings.warn(refusalLine(channel, serviceResult, setting));
  });
}

export function refusalLine(
  channel: Channel | undefined,
  status: StatusCode,
  setting: string,
): string {
  return `Answered ${addressOf(channel)} with ${status.name}. See ${setting}.`;
}
