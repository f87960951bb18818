import { holdsEvents, type Tier } from "../budget.js";
import type { SeriesFacts, Thinning } from "../history.js";

/** The name of a card's series shows its card and input. docs/storage-format.md gives the rule. */
const CARD_SERIES = /^([^.]+)\.(?:AI\.(\d+)|AO|E?D[IO])\./;

const THINNINGS: Readonly<Record<string, Thinning>> = { Min: "min", Max: "max", Rms: "rms" };

/** For a series whose row in the catalog was lost. Without a rule, thinning takes the mean. */
export function thinningOf(name: string): Thinning | null {
  return THINNINGS[name.slice(name.lastIndexOf(".") + 1)] ?? null;
}

export function factsOf({ name, tier }: { name: string; tier: Tier }): SeriesFacts {
  if (holdsEvents(tier)) return { holds: "events" };
  const [, card, input] = CARD_SERIES.exec(name) ?? [];
  const holds = tier === "samples" ? "samples" : "values";
  return { holds, card, input: input === undefined ? undefined : Number(input) };
}
