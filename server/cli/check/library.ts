import type { CardSettings } from "../../config/schema/card.js";
import { locateLibrary } from "../../device/backends/dask/library.js";
import { thisMachine } from "../../device/backends/machine.js";

/** The settings may be meant for another PC, so a missing library is no mistake in them. */
export function libraryWarnings(card: CardSettings): string[] {
  if (card.backend !== "dask") return [];
  const { problem } = locateLibrary(card.library, thisMachine);
  return problem === undefined ? [] : [`${card.name} cannot be opened on this PC. ${problem}`];
}
