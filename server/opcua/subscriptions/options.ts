import type { ISessionContext, OPCUAServer } from "node-opcua";
import type { Owner } from "../../common/owner.js";
import type { Actor } from "../../common/roles.js";
import type { LimitsSettings } from "../../config/schema/limits.js";
import type { History } from "../../history/history.js";
import type { Warnings } from "../../security/warnings.js";
import type { BuiltSpace } from "../address-space.js";
import type { EventFeed } from "../events/event.js";

export interface SubscriptionOptions {
  readonly server: OPCUAServer;
  readonly built: BuiltSpace;
  readonly feed: EventFeed;
  readonly history: History;
  readonly actorOf: (context: ISessionContext) => Actor;
  readonly limits: LimitsSettings;
  readonly warnings: Warnings;
  readonly owner: Owner;
}
