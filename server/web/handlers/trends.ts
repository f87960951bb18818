import { isBad, isGood } from "../../common/quality.js";
import type { Trend } from "../../history/trend-rows.js";
import type { ConsoleContext } from "../context.js";
import { spanArguments } from "../history-arguments.js";
import { argumentsOf, type Call, type Handlers } from "../request.js";
import { readTrends, trendSignal, type TrendSignal } from "../trend-signals.js";
import type { Turns } from "../turns.js";

export function trendHandlers(
  { core }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/trend" | "/api/trend-parts"> {
  const ofTags = spanArguments((path) => trendSignal(core, path));

  async function read(call: Call): Promise<{ trends: Trend[]; signals: TrendSignal[] }> {
    const { tags: signals, ...span } = argumentsOf(call, ofTags);
    const named = await turns.take("reads", call, (checkWanted) =>
      readTrends(core, signals, span, checkWanted),
    );
    return { trends: named.map(({ trend }) => trend), signals };
  }

  return {
    "GET /api/trend-parts": async (call) => (await read(call)).trends,
    async "GET /api/trend"(call) {
      const { trends, signals } = await read(call);
      return trends.map((trend, at) => ({
        isStepped: signals[at]?.source.isStepped,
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
