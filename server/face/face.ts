// The types that the core and a face share. A face is an interface to clients (OPC UA, the console
// or Kafka). It can stop, fail and restart while the cards keep running.
import type { AlarmList } from "../alarms/list.js";
import type { Owner } from "../common/owner.js";
import type { Actor } from "../common/roles.js";
import type { Settings } from "../config/schema/settings.js";
import type { Card } from "../device/card.js";
import type { History } from "../history/history.js";
import type { InterlockStatus } from "../interlocks/interlocks.js";
import type { Journal } from "../journal/journal.js";
import type { Security } from "../security/security.js";
import type { Control } from "../tags/control.js";
import type { Registry } from "../tags/registry.js";

export interface Core {
  /** The settings in effect. A reload replaces them. */
  readonly settings: Settings;
  readonly cards: readonly Card[];
  readonly registry: Registry;
  readonly control: Control;
  readonly alarms: AlarmList;
  readonly interlocks: InterlockStatus;
  readonly history: History;
  readonly journal: Journal;
}

export interface ReloadAnswer {
  /** `refused`: the settings are at fault. `failed`: another cause. Neither changes anything. */
  readonly outcome: "applied" | "unchanged" | "refused" | "failed";
  /** For the user: a heading, and then each change or problem, indented. */
  readonly lines: readonly string[];
}

/** What a reload would do at this moment. */
export interface ReloadPreview {
  readonly outcome: "ready" | Exclude<ReloadAnswer["outcome"], "applied">;
  readonly lines: readonly string[];
  /** Identifies exactly these changes. Given if the outcome is `ready`. */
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
  /** New at each start. Releasing it stops the face, so it must own all that the face starts. */
  readonly owner: Owner;
}

/** Where a face accepts connections. */
export interface Listening {
  readonly url: string;
  readonly port: number;
}

export interface Face {
  /** Its folder, and its name in the log. */
  readonly name: "opcua" | "web" | "kafka";
  /** What an operator calls it. */
  readonly title: string;
  /** The key of its alarm, below `Server.Alarms`. */
  readonly alarmKey: string;
  /** Whether clients need it to control the outputs. If it stays down, the server then stops. */
  readonly isEssential: boolean;
  /** Resolves once it serves. After a rejection or a fault, it is called again with a new owner. */
  start(context: FaceContext): Promise<Listening | undefined>;
}
