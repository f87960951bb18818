import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import path from "node:path";
import type { Machine } from "../machine.js";

export const KERNEL_DRIVER = "adl_pci9111";
export const NO_CARDS =
  "This PC shows no PCI-9111 (PCI ID 144a:9111). If one is fitted, check that it is seated.";
const PCI_DEVICES = "/sys/bus/pci/devices";
const VENDOR_ID = 0x144a;
const DEVICE_ID = 0x9111;
const IORESOURCE_IO = 0x100n;

/** What the kernel says of one card. Finding this out touches none of the card's registers. */
export interface FoundCard {
  /** Such as 0000:03:00.0. */
  readonly address: string;
  /** Its sysfs folder, as the user would type it. */
  readonly folder: string;
  readonly revision: number;
  /** The kernel driver that holds it. */
  readonly driver: string | null;
  /** Such as /dev/comedi0. */
  readonly comediDevice: string | null;
  /** 0 if it has none. */
  readonly irq: number;
  /** The first port of the bridge's registers (BAR1), if it was given any. */
  readonly bridgePort: number | null;
  /** A PLX 9050 (revision 0 or 1) reads wrongly at any address with bit 7 set. */
  readonly canReadBridge: boolean;
  /** The first port of the card's own registers (BAR2). */
  readonly cardPort: number | null;
  /** Whether it is set to answer port accesses. */
  readonly decodesPorts: boolean;
}

/** Every PCI-9111, in order of address. */
export function findCards(machine: Machine): FoundCard[] {
  return namesIn(path.join(machine.root, PCI_DEVICES))
    .sort()
    .filter((address) => isPci9111(path.join(machine.root, PCI_DEVICES, address)))
    .map((address) => describe(machine, address));
}

/** The address as sysfs spells it. `lspci` leaves out the domain. */
export function fullAddress(address: string): string {
  return (address.split(":").length === 2 ? `0000:${address}` : address).toLowerCase();
}

/** The kernel's lockdown level, if it is locked down. */
export function lockdownLevel(machine: Machine): string | null {
  const levels = contentOf(path.join(machine.root, "/sys/kernel/security/lockdown")).toString();
  const level = /\[(\w+)\]/.exec(levels)?.[1] ?? "none";
  return level === "none" ? null : level;
}

export function isKernelDriverLoaded(machine: Machine): boolean {
  return existsSync(path.join(machine.root, "/sys/bus/pci/drivers", KERNEL_DRIVER));
}

function isPci9111(folder: string): boolean {
  return numberIn(folder, "vendor") === VENDOR_ID && numberIn(folder, "device") === DEVICE_ID;
}

function describe(machine: Machine, address: string): FoundCard {
  const folder = path.join(machine.root, PCI_DEVICES, address);
  const bars = contentOf(path.join(folder, "resource")).toString().split("\n");
  // Beside comediN, the kernel lists comediN_subdM for each subdevice that streams.
  const comedi = namesIn(path.join(folder, "comedi")).find((name) => /^comedi\d+$/.test(name));
  const commandRegister = contentOf(path.join(folder, "config"))[4] ?? 0;
  const revision = numberIn(folder, "revision");
  const bridgePort = firstPort(bars[1]);
  return {
    address,
    folder: path.join(PCI_DEVICES, address),
    revision,
    driver: linkedName(path.join(folder, "driver")),
    comediDevice: comedi ? `/dev/${comedi}` : null,
    irq: numberIn(folder, "irq"),
    bridgePort,
    canReadBridge: revision >= 2 || ((bridgePort ?? 0) & 0x80) === 0,
    cardPort: firstPort(bars[2]),
    decodesPorts: (commandRegister & 1) === 1,
  };
}

/** From a line of the `resource` file: start, end and flags. */
function firstPort(line = ""): number | null {
  const [, start = "0", flags = "0"] = /^(0x[\da-f]+) 0x[\da-f]+ (0x[\da-f]+)$/.exec(line) ?? [];
  const assigned = (BigInt(flags) & IORESOURCE_IO) !== 0n && Number(start) !== 0;
  return assigned ? Number(start) : null;
}

// Devices come and go while they are being listed, so whatever is missing reads as empty.

function contentOf(file: string): Buffer {
  return orElse(() => readFileSync(file), Buffer.alloc(0));
}

function numberIn(folder: string, name: string): number {
  return Number(contentOf(path.join(folder, name)).toString());
}

function namesIn(folder: string): string[] {
  return orElse(() => readdirSync(folder), []);
}

function linkedName(link: string): string | null {
  return orElse(() => path.basename(readlinkSync(link)), null);
}

function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}
