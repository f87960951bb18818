import type { ConsoleContext } from "../context.js";
import { latestEvents } from "../events.js";
import type { Handlers } from "../request.js";
import type { Turns } from "../turns.js";

export function eventHandlers({ core }: ConsoleContext, turns: Turns): Handlers<"/api/events"> {
  return {
    "GET /api/events": (call) =>
      turns.take("reads", call, () => latestEvents(core.journal, call.actor)),
  };
}
