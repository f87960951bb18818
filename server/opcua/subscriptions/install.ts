// We implement subscriptions and monitored items ourselves. node-opcua only delivers the requests.
import { publishServerCounts } from "../stack/subscription-counts.js";
import { bindSubscriptionMethods } from "./methods.js";
import type { SubscriptionOptions } from "./options.js";
import { logRefusedRequests } from "./refusal-log.js";
import { Registry } from "./registry.js";
import { serveSubscriptions } from "./services.js";
import { Sources } from "./sources.js";

/** Call before the server starts. The owner must be released before the server shuts down. */
export function installSubscriptions(options: SubscriptionOptions): void {
  const { server, limits, warnings, owner } = options;
  const space = server.engine.addressSpace;
  if (!space) throw new Error("The server has no address space yet");
  const registry = new Registry(new Sources(space, options), options);
  owner.own(() => registry.close());
  serveSubscriptions(server, registry, limits.operationsPerCall);
  bindSubscriptionMethods(space, registry, options);
  publishServerCounts(server.engine, registry);
  logRefusedRequests(server, warnings);
}
