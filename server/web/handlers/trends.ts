import type { ConsoleContext } from "../context.js";
import { spanArguments } from "../history-arguments.js";
import { argumentsOf, type Handlers } from "../request.js";
import { readTrends, trendSignal } from "../trend-signals.js";
import type { Turns } from "../turns.js";

export function trendHandlers({ core }: ConsoleContext, turns: Turns): Handlers<"/api/trend"> {
  const ofTags = spanArguments((path) => trendSignal(core, path));
  return {
    async "GET /api/trend"(call) {
      const { tags, ...span } = argumentsOf(call, ofTags);
      const named = await turns.take("reads", call, (checkWanted) =>
        readTrends(core, tags, span, checkWanted),
      );
      return named.map(({ trend }) => trend);
    },
  };
}
