import type { Backend } from "../../config/schema/card.js";

/** Features of the card that a back end may lack. Each text completes "It has no ...". */
export const CAPABILITY_TEXTS = {
  extendedIo: "extended digital lines (EDI, EDO)",
  counters: "access to the 8254 counters",
  pinTrigger: "pre- or post-trigger capture from CN3 pin 12",
  interrupts: "events for edges on the ExtTrg pin",
  transferChoice: "transfer mode other than halfFullInterrupt",
  externalMultiplexer: "external multiplexer addressing",
} as const;

export type Capability = keyof typeof CAPABILITY_TEXTS;

/** What a back end can do. A capability that it does not state is refused as `notSupported`. */
export type Capabilities = Readonly<Record<Capability, boolean>>;

export const CAPABILITIES = Object.keys(CAPABILITY_TEXTS) as readonly Capability[];

export function onlyCapabilities(...stated: Capability[]): Capabilities {
  const entries = CAPABILITIES.map((name) => [name, stated.includes(name)]);
  return Object.fromEntries(entries) as Capabilities;
}

/** The back end to recommend when `backend` lacks a feature. `dask` may be running on Windows. */
export function fullBackendFor(backend: Backend): string {
  return backend === "dask" ? "back end pci on Linux" : "back end pci";
}

/** The capabilities of our own register driver, on a real card or on the simulator. */
export const REGISTER_CAPABILITIES = onlyCapabilities(
  "extendedIo",
  "counters",
  "pinTrigger",
  "interrupts",
  "transferChoice",
  "externalMultiplexer",
);
