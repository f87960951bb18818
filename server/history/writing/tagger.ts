import type { Ticks } from "../../common/time.js";
import type { TagsEntry } from "../entry.js";
import { unnamed } from "../format/caption.js";
import type { Tenure } from "../format/tenure.js";
import { isSameTag, signalOf, tagOf, type Assignment } from "../tag-series.js";
import { restate } from "./continuity.js";
import type { Series } from "./series.js";

/** Begins and ends the tenures of a recorder's series. */
export class Tagger {
  /** Undefined until this run records its tags. Those in the catalog may be out of date. */
  assignment: Assignment | undefined;

  constructor(private lastNumber: number) {}

  /** For a series that has just been made. */
  firstTenureOf(series: string): Tenure | undefined {
    return this.begin(this.assignment && tagOf(this.assignment, series));
  }

  /** In each series whose tag changes, ends the tenure after the last entry and begins the next. */
  assign({ tags, time }: TagsEntry, all: Iterable<Series>): void {
    this.assignment = tags;
    const changes = [...all]
      .map((series) => ({ series, former: series.head.tenure, tag: tagOf(tags, series.name) }))
      .filter(({ former, tag }) => former?.tag !== tag);
    const ending = new Map<string, Tenure>();
    for (const { series, former } of changes)
      if (former) ending.set(roleOf(former.tag, series), former);
    const moves = changes.map(({ series, former, tag }) => {
      // A signal that is in a gap cannot continue the tag's chain.
      const isLive = tag !== undefined && !series.head.ending.isGap;
      const chain = isLive ? ending.get(roleOf(tag, series))?.chain : undefined;
      return { series, former, next: this.begin(tag, chain) };
    });
    const continued = new Set(moves.map(({ next }) => next?.chain));
    for (const { series, former, next } of moves) {
      // A line's last change may be long ago. Record it again, to show how long the tag had it.
      if (former && !continued.has(former.chain)) restateAt(series, time);
      series.head.beginTenure(next);
      series.isListed = false;
      if (!next || isSameTag(next.tag, former?.tag)) continue;
      series.head.useCaption(unnamed(series.head.caption));
      restateAt(series, time);
    }
  }

  private begin(tag: string | undefined, chain?: number): Tenure | undefined {
    if (tag === undefined) return undefined;
    const number = ++this.lastNumber;
    return { tag, number, chain: chain ?? number };
  }
}

/** Series with the same role can take over from each other. */
function roleOf(tag: string, { name }: Series): string {
  const { kind, part } = signalOf(name) ?? {};
  return [tag.toLowerCase(), kind, part].join();
}

function restateAt(series: Series, time: Ticks): void {
  const { last } = series.head.ending;
  restate(series, last !== null && last > time ? last : time);
}
