// What the core and a face know of each other. A face presents the core to clients, and can stop,
// fail and start again while the cards run on.
import type { AlarmList } from "../alarms/list.js";
import type { Owner } from "../common/owner.js";
import type { Actor } from "../common/roles.js";
import type { Settings } from "../config/schema/settings.js";
import type { Card } from "../device/card.js";
import type { History } from "../history/history.js";
import type { Journal } from "../journal/journal.js";
import type { Security } from "../security/security.js";
import type { Control } from "../tags/control.js";
import type { Registry } from "../tags/registry.js";

export interface Core {
  /** Those in force, which a reload replaces. */
  readonly settings: Settings;
  readonly cards: readonly Card[];
  readonly registry: Registry;
  readonly control: Control;
  readonly alarms: AlarmList;
  readonly history: History;
  readonly journal: Journal;
}

export interface ReloadAnswer {
  /** `refused` is the fault of the settings, and `failed` is not. Neither has changed anything. */
  readonly outcome: "applied" | "unchanged" | "refused" | "failed";
  /** For the user: a heading, and then each change or problem, indented. */
  readonly lines: readonly string[];
}

/** What a reload would do at this moment. */
export interface ReloadPreview {
  readonly outcome: "ready" | Exclude<ReloadAnswer["outcome"], "applied">;
  readonly lines: readonly string[];
  /** Stands for exactly these changes, if they are `ready`. */
  readonly fingerprint?: string;
}

export interface Reloading {
  /**
   * Applies the settings file, and audits that. Rejects with a Refusal for all but an engineer.
   * With the fingerprint of a preview, it applies those changes or none.
   */
  request(actor: Actor, fingerprint?: string): Promise<ReloadAnswer>;
  /** Changes and records nothing. Only an engineer may be shown it. */
  preview(): Promise<ReloadPreview>;
}

export interface FaceContext {
  /** As they were when the face started. Take what a reload can change from `core.settings`. */
  readonly settings: Settings;
  readonly reloader: Reloading;
  readonly core: Core;
  readonly security: Security;
  /** A new one for each start. Releasing it stops the face, so it must hold all that was started. */
  readonly owner: Owner;
}

/** Where a face takes connections. */
export interface Listening {
  readonly url: string;
  readonly port: number;
}

export interface Face {
  /** Its folder, and its name in the log. */
  readonly name: "opcua" | "web" | "kafka";
  /** What an operator calls it. */
  readonly title: string;
  /** Of its alarm, below `Server.Alarms`. */
  readonly alarmKey: string;
  /** Whether the outputs are out of reach without it. The server then stops rather than run on. */
  readonly isEssential: boolean;
  /** Resolves once it serves. After a rejection or a fault, it is called again with a new owner. */
  start(context: FaceContext): Promise<Listening | undefined>;
}
