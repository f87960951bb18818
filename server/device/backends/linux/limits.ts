import type { Backend } from "../../../config/schema/card.js";

/** Something that the card can do and a back end may not reach. */
export type Feature =
  | "extendedIo"
  | "counters"
  | "pinTrigger"
  | "externalEdges"
  | "transferChoice"
  | "externalMultiplexer";

export interface Limit {
  readonly feature: Feature;
  /** Completes "This back end has no ...". */
  readonly text: string;
}

// The kernel's driver offers analog input, analog output and the 16 + 16 digital lines, no more.
const COMEDI_LIMITS: readonly Limit[] = [
  { feature: "extendedIo", text: "extended digital lines (EDI, EDO)" },
  { feature: "counters", text: "access to the 8254 counters" },
  { feature: "pinTrigger", text: "pre- or post-trigger capture from CN3 pin 12" },
  { feature: "externalEdges", text: "events for edges on the ExtTrg pin" },
  { feature: "transferChoice", text: "transfer mode but halfFullInterrupt" },
  { feature: "externalMultiplexer", text: "external multiplexer addressing" },
];

/** What a back end cannot do. Needs no card and no addon. */
export function limitsOf(backend: Backend): readonly Limit[] {
  return backend === "comedi" ? COMEDI_LIMITS : [];
}

export function supports(backend: Backend, feature: Feature): boolean {
  return !limitsOf(backend).some((limit) => limit.feature === feature);
}
