import { z } from "zod";
import { cardArgument, type ConsoleContext } from "../context.js";
import type { Heartbeats } from "../heartbeats.js";
import { argumentsOf, type Handlers } from "../request.js";

export function heartbeatHandlers(
  { core }: ConsoleContext,
  heartbeats: Heartbeats,
): Handlers<`/api/heartbeat/${"take" | "beat" | "release"}`> {
  const ofCard = z.object({ card: cardArgument(core) });
  const ofLease = ofCard.extend({ id: z.string() });
  return {
    "POST /api/heartbeat/take": (call) =>
      heartbeats.take(call.actor, argumentsOf(call, ofCard).card),
    "POST /api/heartbeat/beat"(call) {
      const { card, id } = argumentsOf(call, ofLease);
      return heartbeats.beat(call.actor, card, id);
    },
    "POST /api/heartbeat/release"(call) {
      const { card, id } = argumentsOf(call, ofLease);
      heartbeats.release(card, id);
    },
  };
}
