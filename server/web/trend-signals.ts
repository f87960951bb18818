// What a path in a request stands for in a trend.
import type { NamedTrend } from "../export/trend.js";
import type { Core } from "../face/face.js";
import { tagSeries } from "../history/tag-series.js";
import { TrendReader, type Span, type TrendSource } from "../history/trend.js";
import type { Point } from "../tags/point.js";
import { labelOf, recordedPoint } from "./history-arguments.js";

export interface TrendSignal {
  readonly label: string;
  readonly source: TrendSource;
  /** The point with its live value. */
  readonly live: Point;
}

/** Takes a point that has history, or the samples of an input's tag, such as `TT-101.Sample`. */
export function trendSignal(core: Core, path: string): TrendSignal | undefined {
  const point = recordedPoint(core, path);
  if (!point) return samplesOfTag(core, path);
  const live = (point.isPart("Sample") ? point.sibling("Value") : undefined) ?? point;
  return { label: labelOf(point), source: point.trendSource, live };
}

export async function readTrends(
  { history }: Core,
  signals: readonly TrendSignal[],
  span: Span,
  checkWanted: () => void,
): Promise<NamedTrend[]> {
  const trends: NamedTrend[] = [];
  for (const { label, source } of signals)
    trends.push({ label, trend: await new TrendReader(history, source, span, checkWanted).read() });
  return trends;
}

function samplesOfTag(core: Core, path: string): TrendSignal | undefined {
  const [, tag = ""] = /^(.+)\.Sample$/.exec(path) ?? [];
  const live = recordedPoint(core, tag);
  if (!live?.source?.sibling("Sample")) return undefined;
  const extremes = { min: tagSeries(tag, "Min"), max: tagSeries(tag, "Max") };
  const source = { ...live.trendSource, series: tagSeries(tag, "Sample"), extremes };
  return { label: tag, source, live };
}
