import { daskIndexOf } from "../../../config/schema/card.js";
import { REAL_CARD_OPTIONS, type Backend } from "../backend.js";
import { onlyCapabilities } from "../capabilities.js";
import type { Machine } from "../machine.js";
import { fileOf, inspectLibrary, locateLibrary } from "./library.js";
import { daskAddon, daskCard } from "./native.js";

/** Reaches cards through ADLINK's PCIS-DASK library. */
export function daskBackend(machine: Machine): Backend {
  return {
    capabilities: onlyCapabilities("extendedIo"),
    description: "back end dask",
    openingMovesOutputs: true,
    find(card) {
      const library = fileOf(inspectLibrary(card.library, machine), card.name);
      return `index ${daskIndexOf(card)} of ${library}, if a card is there`;
    },
    access: (card) => ({
      source() {
        const library = fileOf(locateLibrary(card.library, machine), card.name);
        return daskAddon().daskSource(daskCard(library, card.model, daskIndexOf(card)));
      },
      // ADLINK's driver sets EDO's mode, so we never read the bridge.
      canReadBridge: () => true,
      options: REAL_CARD_OPTIONS,
    }),
  };
}
