import { messageOf } from "../../../common/errors.js";
import type { Model } from "../../../config/schema/card.js";
import { openCard, type CardSource } from "../../addon.js";
import type { Machine } from "../machine.js";
import { obstaclesTo, type LinuxBackend, type Obstacle } from "./obstacles.js";
import { linuxCardSource } from "./open.js";
import { findCards, KERNEL_DRIVER, lockdownLevel, type FoundCard } from "./sysfs.js";

export type ModelGuess = { readonly model: Model } | { readonly model: null; readonly why: string };

export interface SurveyedCard extends FoundCard {
  readonly obstacles: Readonly<Record<LinuxBackend, readonly Obstacle[]>>;
  /** The back end that needs the fewest changes to this PC. */
  readonly backend: LinuxBackend;
  readonly guess: ModelGuess;
}

export interface SurveyOptions {
  /** Whether a card may be opened, which is done only to guess its model. */
  readonly mayOpen: boolean;
}

/** Finds the cards, and tries those that can be opened. Changes no output. */
export async function surveyCards(
  machine: Machine,
  { mayOpen }: SurveyOptions = { mayOpen: true },
): Promise<SurveyedCard[]> {
  return Promise.all(findCards(machine).map((card) => survey(card, machine, mayOpen)));
}

async function survey(card: FoundCard, machine: Machine, mayOpen: boolean): Promise<SurveyedCard> {
  const obstacles = {
    pci: obstaclesTo("pci", card, machine),
    comedi: obstaclesTo("comedi", card, machine),
  };
  const backend = nearestBackend(card, machine);
  const surveyed = { ...card, obstacles, backend };
  if (obstacles[backend].length > 0) {
    return { ...surveyed, guess: { model: null, why: "The card cannot be opened yet." } };
  }
  if (!mayOpen) return { ...surveyed, guess: { model: null, why: "The card was not opened." } };
  try {
    const settings = { name: card.address, address: card.address, backend };
    const source = linuxCardSource(settings, { debug: () => undefined }, machine);
    return { ...surveyed, guess: await guessModel(source) };
  } catch (error) {
    return { ...surveyed, guess: { model: null, why: messageOf(error) } };
  }
}

function nearestBackend(card: FoundCard, machine: Machine): LinuxBackend {
  if (lockdownLevel(machine) !== null) return "comedi";
  return card.driver === KERNEL_DRIVER && card.irq !== 0 ? "comedi" : "pci";
}

/** A DG puts the input's number in the low four bits of each word, where an HR has signal. */
export async function guessModel(source: CardSource): Promise<ModelGuess> {
  const edoModes = new Set<number>();
  const card = await openCard(source, { model: "HR" }, (event) => {
    if (event.type === "outputs") edoModes.add(event.edoMode);
  });
  try {
    if (edoModes.has(3)) {
      return { model: null, why: "Converting would change the address on the EDO pins." };
    }
    for (let input = 0; input < 16; input++) {
      const { code } = await card.readOnce({ input, gain: 1 });
      if ((code & 0xf) !== input) return { model: "HR" };
    }
    return { model: "DG" };
  } finally {
    await card.close();
  }
}
