// The signals that a trend can show, of all cards. Names are those of `Page`.
import type { SignalInfo } from "../../protocol.js";
import type { Offer } from "./lanes.js";
import type { Page } from "../page.js";
import type { States } from "./trend-text.js";

export interface TrendSignal {
  /** The path of its most detailed history. */
  readonly detailed: string;
  /** The path of its live value, which a table is made of. */
  readonly live: string;
  readonly states: States;
}

/** What the user has named comes first. A tagged terminal is offered again with its card's others. */
export function trendOffers(page: Page): Offer[] {
  const { signals, cards } = page.description;
  const isNamed = (signal: SignalInfo) => {
    const { tag, name, description } = page.naming(nameOf(page, signal));
    return isTag(page, signal) || (tag === undefined && Boolean(name ?? description));
  };
  const others = signals.filter((signal) => !isNamed(signal));
  const named = signals.filter(isNamed);
  const groups = [
    { heading: NAMED, signals: named.toSorted((a, b) => +isTag(page, b) - +isTag(page, a)) },
    ...cards.map(({ name }) => ({
      heading: `Terminals of ${name}`,
      signals: others.filter(({ card }) => card === name),
    })),
  ];
  return groups
    .map(({ heading, signals: each }) => ({ heading, names: each.map((s) => nameOf(page, s)) }))
    .filter(({ names }) => names.length > 0);
}

export const NAMED = "Named and calculated";

export function trendSignalOf(page: Page, name: string): TrendSignal | undefined {
  const { signals, tags } = page.description;
  const signal = signals.find(({ path }) => path === page.path(name));
  if (!signal) return undefined;
  const { path, live, recorded, isBoolean } = signal;
  const isSampledTag = signals.some(
    (other) => other.recorded !== other.live && tags[other.recorded]?.tag === path,
  );
  return {
    detailed: isSampledTag ? `${path}.Sample` : recorded,
    live,
    states: isBoolean ? (tags[live]?.states ?? ["Off", "On"]) : undefined,
  };
}

function isTag(page: Page, { live, card }: SignalInfo): boolean {
  return card === undefined || page.description.tags[live]?.isOfTag === true;
}

function nameOf(page: Page, { path, card }: SignalInfo): string {
  return page.nameOf(path, card) ?? `/${path}`;
}
