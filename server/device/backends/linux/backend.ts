import { REAL_CARD_OPTIONS, type Backend } from "../backend.js";
import { onlyCapabilities, REGISTER_CAPABILITIES, type Capabilities } from "../capabilities.js";
import type { Machine } from "../machine.js";
import type { LinuxBackend } from "./obstacles.js";
import { linuxCardSource } from "./open.js";
import { selectCard } from "./select.js";

const CAPABILITIES: Record<LinuxBackend, Capabilities> = {
  pci: REGISTER_CAPABILITIES,
  // The kernel's driver offers analog input, analog output and the 16 + 16 digital lines, no more.
  comedi: onlyCapabilities(),
};

export function linuxBackend(backend: LinuxBackend, machine: Machine): Backend {
  return {
    capabilities: CAPABILITIES[backend],
    description: `back end ${backend}`,
    openingMovesOutputs: false,
    find: (card) => `the card at ${selectCard({ ...card, backend }, machine).address}`,
    access: (card, log) => ({
      source: () => linuxCardSource({ ...card, backend }, log, machine),
      canReadBridge: () => selectCard({ ...card, backend }, machine).canReadBridge,
      options: REAL_CARD_OPTIONS,
    }),
  };
}
