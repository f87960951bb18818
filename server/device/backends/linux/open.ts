import path from "node:path";
import type { Log } from "../../../common/log.js";
import { loadAddon } from "../../../common/addon.js";
import type { CardSource } from "../../addon.js";
import { thisMachine, type Machine } from "../machine.js";
import { selectCard, type CardChoice } from "./select.js";
import type { FoundCard } from "./sysfs.js";

type Access = "ports" | "sysfs";

export interface LinuxCardSettings extends CardChoice {
  readonly access?: Access | "auto" | undefined;
}

/** As native/binding/linux/backend_binding.cpp exports it. */
interface BackendPart {
  mayUsePorts(card: FoundCard): boolean;
  pciSource(card: FoundCard & { access: Access }): CardSource;
  comediSource(card: FoundCard): CardSource;
}

/**
 * Finds the card that the settings name, for `openCard`. Throws a UserError that says what to do if
 * the card cannot be used. Call it before every attempt to open: a card that comes back online may
 * have other ports, another device file or another driver.
 */
export function linuxCardSource(
  settings: LinuxCardSettings,
  log: Pick<Log, "debug">,
  machine: Machine = thisMachine,
): CardSource {
  const found = selectCard(settings, machine);
  const card = {
    ...found,
    folder: path.join(machine.root, found.folder),
    comediDevice: found.comediDevice && path.join(machine.root, found.comediDevice),
  };
  const addon = loadAddon<BackendPart>();
  if (settings.backend === "comedi") {
    log.debug(`Using the card at ${card.address} through ${card.comediDevice ?? ""}.`);
    return addon.comediSource(card);
  }
  // A test's fake sysfs tree must not use real port I/O, which would reach this PC's hardware.
  const asked = machine === thisMachine ? (settings.access ?? "auto") : "sysfs";
  const access = asked !== "auto" ? asked : addon.mayUsePorts(card) ? "ports" : "sysfs";
  log.debug(`Using the card at ${card.address} through ${access}.`);
  return addon.pciSource({ ...card, access });
}
