import { z } from "zod";
import type { ConsoleContext } from "../context.js";
import { argumentsOf, type Handlers } from "../request.js";

const path = z.string().max(200);
const write = z.object({ path, value: z.union([z.number(), z.boolean(), z.string(), z.null()]) });

export function controlHandlers({ core }: ConsoleContext): Handlers<"/api/write"> {
  return {
    async "POST /api/write"(call) {
      const { path, value } = argumentsOf(call, write);
      // Writing NaN releases a simulated pin. JSON has no NaN, so null is sent for it.
      await core.control.write(call.actor, path, value ?? NaN);
    },
  };
}
