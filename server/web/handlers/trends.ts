import { isBad, isGood } from "../../common/quality.js";
import type { Trend } from "../../history/trend-rows.js";
import type { ConsoleContext } from "../context.js";
import { spanArguments } from "../history-arguments.js";
import { argumentsOf, type Call, type Handlers } from "../request.js";
import { readTrends, trendSignal } from "../trend-signals.js";
import type { Turns } from "../turns.js";

export function trendHandlers(
  { core }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/trend" | "/api/trend-parts"> {
  const ofTags = spanArguments((path) => trendSignal(core, path));

  async function read(call: Call): Promise<Trend[]> {
    const { tags, ...span } = argumentsOf(call, ofTags);
    const named = await turns.take("reads", call, (checkWanted) =>
      readTrends(core, tags, span, checkWanted),
    );
    return named.map(({ trend }) => trend);
  }

  return {
    "GET /api/trend-parts": read,
    async "GET /api/trend"(call) {
      const { tags } = argumentsOf(call, ofTags);
      const trends = await read(call);
      return trends.map((trend, at) => ({
        isStepped: tags[at]?.source.isStepped,
        ...columnsOf(trend),
      }));
    },
  };
}

/** The form of the first release, which scripts may rely on. The page needs each part's unit. */
function columnsOf(trend: Trend) {
  const rows = trend.flatMap((part) => part.rows);
  const markOf = (quality: number) =>
    isBad(quality) ? "gap" : isGood(quality) ? "good" : "uncertain";
  return {
    intervalMs: Math.max(0, ...trend.map(({ intervalMs }) => intervalMs)),
    offsets: rows.map(({ offset }) => offset),
    lows: rows.map(({ low }) => low),
    highs: rows.map(({ high }) => high),
    marks: rows.map(({ quality }) => markOf(quality)),
  };
}
