import { realpathSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../../common/errors.js";
import type { Machine } from "../machine.js";
import { obstacleLines, obstaclesTo, type LinuxBackend } from "./obstacles.js";
import { findCards, fullAddress, KERNEL_DRIVER, NO_CARDS, type FoundCard } from "./sysfs.js";

/** The settings that say which card is meant. */
export interface CardChoice {
  readonly name: string;
  readonly backend: LinuxBackend;
  readonly address?: string | undefined;
  readonly device?: string | undefined;
}

/** The card that the settings name. Throws a UserError that lists the obstacles, if any. */
export function selectCard(choice: CardChoice, machine: Machine): FoundCard {
  const card = locate(choice, machine);
  const obstacles = obstaclesTo(choice.backend, card, machine);
  if (obstacles.length === 0) return card;
  const heading = `${choice.name}: backend ${choice.backend} cannot use the card at ${card.address}.`;
  throw new UserError([heading, ...obstacles.flatMap(obstacleLines)].join("\n"));
}

function locate({ name, address, device }: CardChoice, machine: Machine): FoundCard {
  const cards = findCards(machine);
  const refuse = (problem: string): never => {
    throw new UserError(`${name}: ${problem} ${inventory(cards)}`);
  };
  if (device !== undefined) {
    const node = followLinks(device, machine) ?? refuse(`${device} does not exist.`);
    return (
      cards.find((card) => card.comediDevice === node) ??
      refuse(`${device} is not a device of the ${KERNEL_DRIVER} driver.`)
    );
  }
  if (address !== undefined) {
    return (
      cards.find((card) => card.address === fullAddress(address)) ??
      refuse(`there is no PCI-9111 at ${address}.`)
    );
  }
  // Taking the first of several would drive another machine's relays once a card had failed.
  if (cards.length > 1) refuse("set `address` to say which card is meant.");
  return cards[0] ?? refuse("no card to open.");
}

function inventory(cards: FoundCard[]): string {
  if (cards.length === 0) return NO_CARDS;
  const places = cards.map(({ address, comediDevice }) =>
    comediDevice === null ? address : `${address} (${comediDevice})`,
  );
  return `This PC has a PCI-9111 at ${places.join(" and ")}.`;
}

function followLinks(device: string, machine: Machine): string | null {
  try {
    const target = realpathSync(path.join(machine.root, device));
    return path.join("/", path.relative(realpathSync(machine.root), target));
  } catch {
    return null;
  }
}
