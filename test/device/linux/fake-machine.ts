import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Machine } from "../../../server/device/backends/machine.js";
import { linux } from "../../../server/platform/linux/linux.js";
import { scratchFolder } from "../../support/scratch.js";

export interface FakeCard {
  address?: string;
  vendor?: string;
  revision?: number;
  driver?: string;
  comedi?: string;
  irq?: number;
  /** 0 for a card that was given no ports. */
  bridgePort?: number;
  decodesPorts?: boolean;
}

interface FakeKernel {
  lockdown?: boolean;
  moduleLoaded?: boolean;
  unprivileged?: boolean;
}

const hex = (value: number, digits: number) => `0x${value.toString(16).padStart(digits, "0")}`;

function resourceLine(start: number, size: number): string {
  const fields = start === 0 ? [0, 0, 0] : [start, start + size - 1, 0x40101];
  return `${fields.map((field) => hex(field, 16)).join(" ")}\n`;
}

/** A folder laid out as Linux 6.1 lays out /sys and /dev. Registers are plain files of zeros. */
export function fakeMachine(cards: FakeCard[], kernel: FakeKernel = {}): Machine {
  const root = scratchFolder();
  const write = (file: string, content: string | Uint8Array) => {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    writeFileSync(path.join(root, file), content);
  };
  const levels = kernel.lockdown ? "none [integrity]" : "[none] integrity";
  write("sys/kernel/security/lockdown", `${levels} confidentiality\n`);
  if (kernel.moduleLoaded) write("sys/bus/pci/drivers/adl_pci9111/bind", "");

  for (const { address = "0000:03:00.0", bridgePort = 0xc100, ...card } of cards) {
    const folder = `sys/bus/pci/devices/${address}`;
    const files = {
      vendor: `${card.vendor ?? "0x144a"}\n`,
      device: "0x9111\n",
      revision: `${hex(card.revision ?? 3, 2)}\n`,
      irq: `${card.irq ?? 11}\n`,
      config: Uint8Array.of(0x4a, 0x14, 0x11, 0x91, card.decodesPorts === false ? 0 : 3, 0),
      resource: resourceLine(0, 0) + resourceLine(bridgePort, 128) + resourceLine(0xc000, 256),
      resource1: new Uint8Array(128),
      resource2: new Uint8Array(256),
    };
    for (const [name, content] of Object.entries(files)) write(`${folder}/${name}`, content);
    if (card.driver) symlinkSync(`../../drivers/${card.driver}`, path.join(root, folder, "driver"));
    if (card.comedi) {
      write(`${folder}/comedi/${card.comedi}/dev`, "98:0\n");
      write(`dev/${card.comedi}`, "");
    }
  }
  return { platform: linux, root, mayUse: () => !kernel.unprivileged };
}
