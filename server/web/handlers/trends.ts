import { TrendReader, type Span } from "../../history/trend.js";
import type { Point } from "../../tags/point.js";
import type { ConsoleContext } from "../context.js";
import { csvOfTrends, type NamedTrend } from "../../export/trend.js";
import { labelOf, recordedPoint, spanArguments } from "../history-arguments.js";
import { argumentsOf, asCsv, type Call, type Handlers } from "../request.js";
import type { Turns } from "../turns.js";

export function trendHandlers(
  { core }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/trend" | "/api/trend.csv"> {
  const { history } = core;
  const ofTags = spanArguments((path) => recordedPoint(core, path));

  function readEach<T>(
    call: Call,
    points: Point[],
    span: Span,
    read: (reader: TrendReader, point: Point) => Promise<T>,
  ): Promise<T[]> {
    return turns.take("reads", call, async (checkWanted) => {
      const results: T[] = [];
      for (const point of points) {
        const reader = new TrendReader(history, point.trendSource, span, checkWanted);
        results.push(await read(reader, point));
      }
      return results;
    });
  }

  return {
    "GET /api/trend"(call) {
      const { tags, ...span } = argumentsOf(call, ofTags);
      return readEach(call, tags, span, (reader) => reader.read());
    },
    async "GET /api/trend.csv"(call) {
      const { tags, ...span } = argumentsOf(call, ofTags);
      return asCsv(call, csvOfTrends(await readEach(call, tags, span, namedTrend), span));
    },
  };
}

async function namedTrend(reader: TrendReader, point: Point): Promise<NamedTrend> {
  const [trend, units] = [await reader.read(), await reader.units()];
  return { label: labelOf(point), unit: point.semantics.unit ?? "", units, trend };
}
