import { z } from "zod";
import type { ConsoleContext } from "../context.js";
import type { PreviewResult, ReloadResult } from "../messages/settings.js";
import { argumentsOf, type Handlers } from "../request.js";

/** A form of another site can send no JSON, so a body is required even if it says nothing. */
const reload = z.object({ fingerprint: z.string().max(200).optional() });

export function settingsHandlers({
  reloader,
}: ConsoleContext): Handlers<"/api/reload" | "/api/reload-preview"> {
  return {
    "GET /api/reload-preview": (): Promise<PreviewResult> => reloader.preview(),

    "POST /api/reload": (call): Promise<ReloadResult> =>
      reloader.request(call.actor, argumentsOf(call, reload).fingerprint),
  };
}
