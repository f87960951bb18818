// Maps tags to stored series. Series are stored for the cards' signals and for formulas, not for
// tags.

/** Each tag, by the path of the signal that has it: `Card0.AI.01`, `Card0.DI.03` or `Card0.AO`. */
export type Assignment = ReadonlyMap<string, string>;

/** A tag's history never mixes kinds: they differ in type, or in being stepped or interpolated. */
export type SignalKind = "input" | "output" | "line";

export interface TagPart {
  readonly tag: string;
  readonly part: string;
}

const SIGNAL_SERIES = /^([^.]+\.(?:(AI)\.\d+|(AO)|E?D[IO]\.\d+))(?:\.(\w+))?$/;

const FORMULA_SERIES = /^=.+\/(input|output|line)$/;

/** The series of a formula's results. `kind` is the kind of card signal that they behave like. */
export function formulaSeries(tag: string, kind: SignalKind): string {
  return `=${tag.toLowerCase()}/${kind}`;
}

/** The name under which a part of a tag is read, whichever signals have had the tag. */
export function tagSeries(tag: string, part = "Value"): string {
  return `@${tag}/${part}`;
}

/** The reverse of `tagSeries`. Undefined for a series that is stored. */
export function tagPartOf(series: string): TagPart | undefined {
  const [, tag, part] = /^@(.+)\/(\w+)$/.exec(series) ?? [];
  return tag === undefined || part === undefined ? undefined : { tag, part };
}

/** Reads `TT-101` or `TT-101.Sample`, as a user writes it. A tag may itself end in a part's name. */
export function splitTagPath(path: string, isTag: (text: string) => boolean): TagPart {
  const [, tag, part] = /^(.+)\.(Value|Sample|Min|Max|Rms|Code)$/.exec(path) ?? [];
  const isWhole = tag === undefined || part === undefined || isTag(path);
  return isWhole ? { tag: path, part: "Value" } : { tag, part };
}

export function isSameTag(a: string | undefined, b: string | undefined): boolean {
  return a?.toLowerCase() === b?.toLowerCase();
}

/** A map key for a series. It ignores the letter case of a tag. */
export function seriesKey(series: string): string {
  return series.startsWith("@") ? series.toLowerCase() : series;
}

/** Parses the name of a stored series, or a signal's path. The part of a line is `Value`. */
export function signalOf(
  series: string,
): { path: string; part: string; kind: SignalKind } | undefined {
  const [, kind] = FORMULA_SERIES.exec(series) ?? [];
  if (kind) return { path: series, part: "Value", kind: kind as SignalKind };
  const [, path, input, output, part = "Value"] = SIGNAL_SERIES.exec(series) ?? [];
  if (path === undefined) return undefined;
  if (input) return { path, part, kind: "input" };
  return { path, part, kind: output ? "output" : "line" };
}

export function tagOf(assignment: Assignment, series: string): string | undefined {
  return assignment.get(signalOf(series)?.path ?? "");
}
