import type { Backend as BackendName, CardSettings } from "../../config/schema/card.js";
import type { Backend } from "./backend.js";
import { daskBackend } from "./dask/backend.js";
import { linuxBackend } from "./linux/backend.js";
import { thisMachine, type Machine } from "./machine.js";
import { simulatorBackend } from "./simulator/backend.js";

const BACKENDS: Record<BackendName, (machine: Machine) => Backend> = {
  simulator: () => simulatorBackend,
  pci: (machine) => linuxBackend("pci", machine),
  comedi: (machine) => linuxBackend("comedi", machine),
  dask: daskBackend,
};

export function backendOf(card: Pick<CardSettings, "backend">, machine = thisMachine): Backend {
  return BACKENDS[card.backend](machine);
}
