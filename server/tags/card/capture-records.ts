// What is kept of a finished capture besides its samples: its details in history, and its event.
import { z } from "zod";
import type { SystemEvent } from "../../common/events.js";
import { CAPTURE_MODES, EDGES } from "../../config/schema/acquisition.js";
import type { Capture } from "../../device/card.js";
import type { CaptureInfo } from "../../history/history.js";

const SEVERITY = 200;

/** Earlier releases stored only the mode and the scans. */
const detailsSchema = z
  .object({
    mode: z.enum(CAPTURE_MODES),
    scansBefore: z.number(),
    scansAfter: z.number(),
    manual: z.boolean(),
    input: z.number(),
    /** At the pin. */
    level: z.number(),
    edge: z.enum(EDGES),
    /** In the input's unit. */
    scaledLevel: z.number(),
    scaledEdge: z.enum(EDGES),
    unit: z.string(),
  })
  .partial();
export type CaptureDetails = z.output<typeof detailsSchema>;

export function detailsOf(capture: Capture): CaptureInfo["details"] {
  const { mode, scansBefore, scansAfter, isManual, level } = capture;
  const { atPin, scaled } = level ?? {};
  return {
    mode,
    scansBefore,
    scansAfter,
    ...(level && { manual: isManual, input: level.input, unit: level.unit }),
    ...(atPin && { level: atPin.value, edge: atPin.edge }),
    ...(scaled && { scaledLevel: scaled.value, scaledEdge: scaled.edge }),
  } satisfies CaptureDetails;
}

export function detailsIn({ details }: CaptureInfo): CaptureDetails {
  return detailsSchema.safeParse(details).data ?? {};
}

/** `number` is the stored capture number, which continues across restarts. */
export function captureEvent(
  card: string,
  capture: Capture,
  number: number | undefined,
): SystemEvent {
  const scans = capture.scansBefore + capture.scansAfter;
  const message =
    number === undefined
      ? `${card} finished a capture of ${scans} scans. It has no number, since the data folder cannot be written.`
      : `${card} finished capture ${number}, of ${scans} scans.`;
  const fields = { CaptureNumber: capture.number, ...(number !== undefined && { Number: number }) };
  return { kind: "capture", time: capture.triggerTime, card, severity: SEVERITY, message, fields };
}
