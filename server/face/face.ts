// What the core and a face know of each other. A face presents the core to clients, and can stop,
// fail and start again while the cards run on.
import type { AlarmList } from "../alarms/list.js";
import type { Owner } from "../common/owner.js";
import type { SystemEvent } from "../common/events.js";
import type { Topic } from "../common/topic.js";
import type { Settings } from "../config/schema/settings.js";
import type { Card } from "../device/card.js";
import type { History } from "../history/history.js";
import type { Security } from "../security/security.js";
import type { Control } from "../tags/control.js";
import type { Registry } from "../tags/registry.js";

export interface Core {
  readonly cards: readonly Card[];
  readonly registry: Registry;
  readonly control: Control;
  readonly alarms: AlarmList;
  readonly history: History;
  readonly events: Topic<SystemEvent>;
  takeEarlyEvents(): SystemEvent[];
}

export interface FaceContext {
  readonly settings: Settings;
  readonly core: Core;
  readonly security: Security;
  /** A new one for each start. Releasing it stops the face, so it must hold all that was started. */
  readonly owner: Owner;
}
