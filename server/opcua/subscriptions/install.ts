import type { SubscriptionOptions } from "./options.js";
import { installPublishing } from "./publisher.js";
import { enforceQuotas } from "./quotas.js";

/** Call before the server starts. */
export function installSubscriptions(options: SubscriptionOptions): void {
  enforceQuotas(options.server, options.limits, options.warnings);
  installPublishing(options);
}
