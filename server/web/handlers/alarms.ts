import { z } from "zod";
import { alarmInfos } from "../alarm-rows.js";
import type { ConsoleContext } from "../context.js";
import { argumentsOf, type Handlers } from "../request.js";

const ofAlarm = z.object({ path: z.string().max(200) });
const acknowledgement = ofAlarm.extend({ eventId: z.string(), comment: z.string().default("") });
/** Without a time, it lasts until the alarm next clears. */
const shelving = ofAlarm.extend({ milliseconds: z.number().optional() });

/** A limit is a variable, and is written as any other. */
export function alarmHandlers({
  core: { alarms },
}: ConsoleContext): Handlers<"/api/alarms" | "/api/acknowledge" | "/api/shelve" | "/api/unshelve"> {
  return {
    "GET /api/alarms": () => alarmInfos(alarms),

    "POST /api/acknowledge"(call) {
      const { path, comment, eventId } = argumentsOf(call, acknowledgement);
      return alarms.acknowledge(call.actor, path, comment, eventId);
    },
    "POST /api/shelve"(call) {
      const { path, milliseconds } = argumentsOf(call, shelving);
      return alarms.shelve(call.actor, path, milliseconds);
    },
    "POST /api/unshelve": (call) => alarms.unshelve(call.actor, argumentsOf(call, ofAlarm).path),
  };
}
