import path from "node:path";
import { packageFile } from "../../../common/package.js";
import type { Machine } from "../machine.js";
import { isKernelDriverLoaded, KERNEL_DRIVER, lockdownLevel, type FoundCard } from "./sysfs.js";

export const LINUX_BACKENDS = ["pci", "comedi"] as const;
export type LinuxBackend = (typeof LINUX_BACKENDS)[number];

/** Something that keeps a back end from using a card. */
export interface Obstacle {
  readonly problem: string;
  /** Shell commands that remove it, in order. */
  readonly commands: readonly string[];
  /** What commands alone cannot do. */
  readonly advice?: string;
}

const BLACKLIST = "/etc/modprobe.d/pci9111.conf";

/** Everything that keeps this process from using the card, in the order in which to fix it. */
export function obstaclesTo(backend: LinuxBackend, card: FoundCard, machine: Machine): Obstacle[] {
  if (card.bridgePort === null || card.cardPort === null) return [noPorts(card)];
  const checks =
    backend === "pci"
      ? [lockedDown, heldByDriver, portsOff, noAccessToRegisters]
      : [bridgeStopsComedi, notOnComedi, noInterrupt, noAccessToComedi];
  return checks.flatMap((check) => check(card, machine) ?? []);
}

/** Problems that disable some functions of a back end, but leave it usable. */
export function limitsOf(backend: LinuxBackend, card: FoundCard): Obstacle[] {
  if (backend !== "pci" || card.canReadBridge) return [];
  const lost = "EDO, multiplexers, interrupt transfers, interrupt flags and edge events";
  return [bridgeErratum(card, `${lost} are unavailable.`)];
}

export function obstacleLines({ problem, commands, advice }: Obstacle): string[] {
  return [problem, ...commands.map((command) => `    ${command}`), ...(advice ? [advice] : [])];
}

function writeTo(file: string, text: string): string {
  return `echo ${text} | sudo tee ${file}`;
}

function unbind(card: FoundCard): string {
  return writeTo(`${card.folder}/driver/unbind`, card.address);
}

function assignPortsAgain(card: FoundCard): string[] {
  return [writeTo(`${card.folder}/remove`, "1"), writeTo("/sys/bus/pci/rescan", "1")];
}

function noPorts(card: FoundCard): Obstacle {
  return {
    problem: "The card has been given no I/O ports. Have the kernel assign them again:",
    commands: assignPortsAgain(card),
    advice:
      "If the card still has no ports, try another slot, or turn off unused devices in the firmware.",
  };
}

function bridgeStopsComedi(card: FoundCard): Obstacle | null {
  if (card.canReadBridge) return null;
  return bridgeErratum(
    card,
    "The kernel's driver needs the bridge; `backend: pci` mostly does not.",
  );
}

function bridgeErratum(card: FoundCard, effect: string): Obstacle {
  const port = (card.bridgePort ?? 0).toString(16);
  return {
    problem:
      `The card's PLX 9050 bridge reads wrongly at port 0x${port}, as at any address with bit 7 ` +
      `set (an erratum of the chip). ${effect} Have the kernel assign the card's ports again:`,
    commands: assignPortsAgain(card),
    advice: "This fix lasts until the next boot. Another slot may solve the problem permanently.",
  };
}

function lockedDown(_card: FoundCard, machine: Machine): Obstacle | null {
  const level = lockdownLevel(machine);
  if (level === null) return null;
  return {
    problem:
      `The kernel is locked down (${level}), so no program may write to ports. ` +
      "Use `backend: comedi`, or turn off the lockdown that Secure Boot causes:",
    commands: ["sudo mokutil --disable-validation && sudo reboot"],
    advice: "Without Secure Boot, take `lockdown=` off the kernel's command line instead.",
  };
}

function heldByDriver(card: FoundCard): Obstacle | null {
  if (card.driver === null) return null;
  return {
    problem: `The kernel driver ${card.driver} is bound to the card. Unbind it, now and at each boot:`,
    commands: [unbind(card), `echo blacklist ${card.driver} | sudo tee -a ${BLACKLIST}`],
  };
}

function portsOff(card: FoundCard): Obstacle | null {
  if (card.decodesPorts) return null;
  return {
    problem: "The card's ports are switched off. The udev rule switches them on at boot; for now:",
    commands: [writeTo(`${card.folder}/enable`, "1")],
  };
}

function notOnComedi(card: FoundCard, machine: Machine): Obstacle | null {
  if (card.driver === KERNEL_DRIVER) return null;
  const bind = isKernelDriverLoaded(machine)
    ? writeTo(`/sys/bus/pci/drivers/${KERNEL_DRIVER}/bind`, card.address)
    : `sudo modprobe ${KERNEL_DRIVER}`;
  const holder = card.driver === null ? "No kernel driver" : `The kernel driver ${card.driver}`;
  return {
    problem: `${holder} is bound to the card. Bind the card to ${KERNEL_DRIVER}, now and at each boot:`,
    commands: [...(card.driver === null ? [] : [unbind(card)]), bind, `sudo rm -f ${BLACKLIST}`],
  };
}

function noInterrupt(card: FoundCard): Obstacle | null {
  if (card.irq !== 0) return null;
  return {
    problem: "The card has no interrupt, and the kernel's driver cannot acquire without one.",
    commands: [],
    advice: "Use `backend: pci`, or turn the interrupt back on with ADLINK's I_EEPROM utility.",
  };
}

function noAccessToRegisters(card: FoundCard, machine: Machine): Obstacle | null {
  return noAccess([`${card.folder}/resource1`, `${card.folder}/resource2`], machine);
}

function noAccessToComedi(card: FoundCard, machine: Machine): Obstacle | null {
  return card.comediDevice === null ? null : noAccess([card.comediDevice], machine);
}

function noAccess(files: string[], machine: Machine): Obstacle | null {
  const denied = files.find((file) => !machine.mayUse(path.join(machine.root, file)));
  if (denied === undefined) return null;
  return {
    problem: `This user may not read and write ${denied}. Give the group pci9111 access to the card:`,
    commands: [
      'sudo groupadd --system --force pci9111 && sudo usermod --append --groups pci9111 "$USER"',
      `sudo cp '${packageFile("config/60-pci9111.rules")}' /etc/udev/rules.d/`,
      "sudo udevadm control --reload && sudo udevadm trigger --settle -s pci -s comedi",
    ],
    advice: "Then log in again.",
  };
}
