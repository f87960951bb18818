import type { Log } from "../../common/log.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { CardSource, OpenOptions } from "../addon.js";
import type { Capabilities } from "./capabilities.js";
import type { Simulator } from "./simulator/simulator.js";

/** One way to reach cards. Its capabilities and its description need no card and no addon. */
export interface Backend {
  readonly capabilities: Capabilities;
  /** A few words for a report, such as "back end pci". */
  readonly description: string;
  /** True if opening the card may change its outputs before the server has written to them. */
  readonly openingMovesOutputs: boolean;
  /** Says which card the settings name, without opening it. Throws a UserError with the fix. */
  find(card: CardSettings): string;
  access(card: CardSettings, log: Log): CardAccess;
}

/** What `openCard` needs for one card. */
export interface CardAccess {
  readonly simulator?: Simulator;
  /** Call it before each opening, since a card that comes back online may have other ports. */
  source(): CardSource;
  /** Call it before each opening too. EDO's mode is kept in the bridge, which may be unreadable. */
  canReadBridge(): boolean;
  readonly options: Pick<OpenOptions, "realTimePriority" | "lockMemory">;
}

/** The priority is within what the systemd unit allows, and below the kernel's interrupt threads. */
export const REAL_CARD_OPTIONS: CardAccess["options"] = { realTimePriority: 40, lockMemory: true };
