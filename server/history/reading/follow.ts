import type { Archive } from "../files/archive.js";
import { eventOf } from "../format/records.js";
import { lengthOf, runsBetween, type Run } from "../format/runs.js";
import { factsOf } from "../format/series-facts.js";
import type { CursorBatch, Recorded } from "../history.js";
import type { Series } from "../writing/series.js";
import { ExtentTrack } from "./extent-track.js";
import { memoryTrack, type Track } from "./track.js";

type Position = CursorBatch["position"];

/** The durable entries that follow a position. Each series gets its part of the limit. */
export function follow(
  archive: Archive,
  all: Iterable<Series>,
  after: Position,
  limit: number,
): CursorBatch {
  const behind = [...all]
    .map((series) => ({ series, from: after[series.name] ?? 0 }))
    .filter(({ series, from }) => series.tier !== "captures" && from < series.durable);
  const total = behind.reduce((sum, { series, from }) => sum + series.durable - from, 0);
  const items: Recorded[] = [];
  const position: Record<string, number> = {};
  let backlog = 0;
  for (const { series, from } of behind) {
    const share = Math.ceil((limit * (series.durable - from)) / total);
    const next = followSeries(archive, series, from, Math.max(1, share), items);
    position[series.name] = next;
    backlog += series.durable - next;
  }
  return { items, position, backlog };
}

/** Adds whole runs until it has `wanted` entries, and returns the number of the next. */
function followSeries(
  archive: Archive,
  series: Series,
  from: number,
  wanted: number,
  items: Recorded[],
): number {
  let [next, left] = [from, wanted];
  const named = { series: series.name, facts: factsOf(series) };
  const skipTo = (index: number) => {
    if (index > next) items.push({ kind: "missed", ...named, index: next, count: index - next });
    next = Math.max(next, index);
  };
  for (const track of tracksFrom(archive, series, from)) {
    const [tag, caption] = [track.tenure?.tag, track.caption];
    const start = track.find(({ index, count }) => index + count > next);
    for (let ordinal = start; ordinal < track.chunks; ordinal++) {
      const chunk = track.chunk(ordinal, "as recorded");
      if (!chunk) continue;
      skipTo(Math.min(chunk.index, series.durable));
      for (const run of runsBetween(chunk, next, series.durable)) {
        items.push(itemOf(archive, { ...named, index: next, tag, caption }, run));
        next += lengthOf(run);
        left -= lengthOf(run);
        if (left <= 0) return next;
      }
    }
  }
  skipTo(series.durable);
  return next;
}

function tracksFrom(archive: Archive, { name, head }: Series, from: number): Track[] {
  const unsealed = head.chunks;
  const isSealed = from < (unsealed[0]?.index ?? Infinity);
  const extents = (isSealed ? archive.catalog.extentsOf(name, from) : []).filter(
    ({ segment }) => archive.segments.get(segment)?.tier !== "thinned",
  );
  return [
    ...extents.map((extent) => new ExtentTrack(archive, extent)),
    ...unsealed.map((chunk) => memoryTrack(chunk, archive.conversions)),
  ];
}

function itemOf(
  archive: Archive,
  place: Pick<Recorded, "series" | "facts" | "index" | "tag" | "caption">,
  run: Run,
): Recorded {
  if (run.kind === "record")
    return { kind: "event", ...place, event: eventOf({ ...run, index: place.index }) };
  if (run.kind === "values") {
    const [offsets, values] = [Float64Array.from(run.offsets), Float64Array.from(run.values)];
    const qualities = Uint32Array.from(run.qualities);
    return { kind: "values", ...place, origin: run.origin, offsets, values, qualities };
  }
  const { pacing, first, stride, codes, junction } = run;
  const { conversion } = archive.conversions.converter(run.conversionId, junction);
  return { kind: "samples", ...place, pacing, first, stride, codes, conversion, junction };
}
