// What a file calls an analog input.
import type { SeriesView } from "../history/reading/series-view.js";
import { isSameTag } from "../history/tag-series.js";
import { tracksBetween, type TimeRange } from "./selection.js";

/** The user's names for a card's inputs, as the settings give them. */
export type InputNames = readonly {
  readonly input: number;
  readonly name?: string | undefined;
  readonly tag?: string | undefined;
}[];

/** The tag that an input had, and its name if that is known. */
export interface Naming {
  readonly tag?: string | undefined;
  readonly name?: string | undefined;
}

/**
 * The heading of an input: the tag and the name that it had in all of `recorded`. If its tag has
 * changed since, the present name is not used, because it may belong to another sensor.
 */
export function inputLabel(names: InputNames, input: number, recorded: readonly Naming[]): string {
  const today = names.find((each) => each.input === input);
  const tags = recorded.map(({ tag }) => tag);
  const tag = tags.every((each) => isSameTag(each, tags[0])) ? tags.at(-1) : undefined;
  const hasKeptTag = tags.every((each) => isSameTag(each, today?.tag));
  const isOneName = recorded.every(({ name }) => name === recorded[0]?.name);
  const nameThen = isOneName ? recorded[0]?.name : undefined;
  const name = hasKeptTag ? today?.name : nameThen;
  const words = [tag, isSameTag(name, tag) ? undefined : name].filter(Boolean);
  return words.length > 0 ? words.join(" ") : `Input ${input}`;
}

export function namingsOf(view: SeriesView, { from, to }: TimeRange): Naming[] {
  const tracks = tracksBetween(view, from, to);
  return tracks.map(({ tenure, caption }) => ({ tag: tenure?.tag, name: caption?.name }));
}
