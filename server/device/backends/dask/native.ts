import type { Model } from "../../../config/schema/card.js";
import { loadAddon } from "../../../common/addon.js";
import type { CardSource } from "../../addon.js";

export interface DaskCard {
  /** A full path. */
  readonly library: string;
  readonly model: Model;
  readonly index: number;
  /** The name of a lock that every process on the PC shares. */
  readonly lock: string;
}

export type DaskSurvey =
  | { readonly found: false; readonly why: string }
  | {
      readonly found: true;
      readonly basePort: number;
      readonly reservedKibibytes: number;
      /** The reserved memory that the full rate needs. */
      readonly neededKibibytes: number;
      readonly guessedModel: Model | null;
    };

/** As native/binding/dask_binding.cpp exports it. */
interface DaskPart {
  /** Touches nothing until it is opened. */
  daskSource(card: DaskCard): CardSource;
  /** Loads the library and looks up its functions, or throws with the fix. It opens no card. */
  checkDaskLibrary(library: string): void;
  /** Opens the card, which may move its outputs. It blocks, and throws invalidState if locked. */
  surveyDaskCard(card: DaskCard): DaskSurvey;
}

export function daskAddon(): DaskPart {
  return loadAddon<DaskPart>();
}

export function daskCard(library: string, model: Model, index: number): DaskCard {
  // The suffix lets tests run side by side.
  const lock = `pci9111-dask-${index}${process.env.PCI9111_LOCK_SUFFIX ?? ""}`;
  return { library, model, index, lock };
}
