// Settings changes that a reload refuses, because the back end or the board lacks the feature.
import type { Problem } from "../../config/schema/acquisition-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Conversion } from "../acquisition/reload-rules.js";
import type * as native from "../addon.js";
import { CAPABILITY_TEXTS, fullBackendFor, type Capabilities } from "./capabilities.js";

export interface Abilities {
  readonly backend: Capabilities;
  /** Undefined until the card has been opened once. */
  readonly board: native.Capabilities | undefined;
}

const BRIDGE = "this card's PCI bridge cannot be read (see `pci9111 probe`), so it has no";

/** Why the card's multiplexers cannot be addressed, if it has some and they cannot. */
export function multiplexerObstacle(
  card: CardSettings,
  { backend, board }: Abilities,
): string | undefined {
  if (card.multiplexers.boards === 0) return undefined;
  if (!(board ?? backend).extendedIo)
    return "EDO is unavailable, so no multiplexer can be addressed";
  if (backend.externalMultiplexer) return undefined;
  return `back end ${card.backend} has no ${CAPABILITY_TEXTS.externalMultiplexer}`;
}

/** Checks only what has changed, since a start accepts the same settings with a warning. */
export function* capabilityProblems(
  before: CardSettings,
  next: CardSettings,
  { capture }: Conversion,
  { backend, board }: Abilities,
): Generator<Problem> {
  const lacking = (key: string, what: string) => ({
    key,
    message: `back end ${next.backend} has no ${what}; undo the change, or use ${fullBackendFor(next.backend)}`,
  });

  const { transfer } = next.acquisition;
  if (transfer !== before.acquisition.transfer && transfer !== "auto") {
    const key = "acquisition.transfer";
    if (!backend.transferChoice && transfer !== "halfFullInterrupt") {
      yield lacking(key, CAPABILITY_TEXTS.transferChoice);
    } else if (board?.transfers.includes(transfer) === false) {
      yield { key, message: `${BRIDGE} transfer mode ${transfer}; use auto` };
    }
  }

  const obstacle = multiplexerObstacle(next, { backend, board });
  if (obstacle && next.acquisition.autoStart && !before.acquisition.autoStart) {
    yield { key: "acquisition.autoStart", message: `${obstacle}; undo the change` };
  }

  const captureKey = (["mode", "armed"] as const).find(
    (key) => before.capture[key] !== next.capture[key],
  );
  if (captureKey && capture.armed && capture.mode !== "level") {
    const key = `capture.${captureKey}`;
    if (!backend.pinTrigger) {
      yield lacking(key, CAPABILITY_TEXTS.pinTrigger);
    } else if (capture.mode === "postTrigger" && board?.postTrigger === false) {
      const remedy =
        "use preTrigger, or restart with supportsPostTrigger: true if the board supports it";
      yield { key, message: `the server assumes that this board has no post-trigger; ${remedy}` };
    }
  }

  if (next.interrupts.externalEdgeEvents && !before.interrupts.externalEdgeEvents) {
    const key = "interrupts.externalEdgeEvents";
    if (!backend.interrupts) {
      yield lacking(key, CAPABILITY_TEXTS.interrupts);
    } else if (board?.extendedIo === false) {
      yield { key, message: `${BRIDGE} ${CAPABILITY_TEXTS.interrupts}; undo the change` };
    }
  }
}
