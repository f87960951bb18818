import type { Backend } from "../../config/schema/card.js";

/** What the card can do and a back end may not reach. Each text completes "It has no ...". */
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

/** The back end to advise in place of one that lacks something. `dask` may be running on Windows. */
export function fullBackendFor(backend: Backend): string {
  return backend === "dask" ? "back end pci on Linux" : "back end pci";
}

/** Those of our own driver, whether a card or the simulator is behind its registers. */
export const REGISTER_CAPABILITIES = onlyCapabilities(
  "extendedIo",
  "counters",
  "pinTrigger",
  "interrupts",
  "transferChoice",
  "externalMultiplexer",
);
