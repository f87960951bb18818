import { z } from "zod";
import { Refusal } from "../../common/errors.js";
import { msFromTicks, ticksFromMs, type Ticks } from "../../common/time.js";
import type { Capture, HistoryReader } from "../../history/history.js";
import { converterFor } from "../../signals/conversion.js";
import { detailsIn, type CaptureDetails } from "../../tags/card/capture-records.js";
import { cardArgument, inputsArgument, type ConsoleContext } from "../context.js";
import { LATEST_TIME_MS } from "../history-arguments.js";
import type { CaptureFacts, CaptureLevel, CaptureRow } from "../messages/captures.js";
import type { Answers } from "../protocol.js";
import { argumentsOf, HttpError, type Call, type Handlers } from "../request.js";
import type { Turns } from "../turns.js";
import { waveformOf } from "../waveforms.js";

const LISTED = 100;
const MOST_CAPTURE_SAMPLES = 2_000_000;

export function captureHandlers(
  { core }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/captures" | "/api/capture" | "/api/capture-view"> {
  const { history } = core;
  const ofCard = z.object({ card: cardArgument(core) });
  const time = z.coerce
    .number()
    .transform((ms) => ticksFromMs(Math.min(Math.max(ms, 0), LATEST_TIME_MS)));
  const ofList = ofCard.extend({ near: time.optional() });
  const ofCapture = ofCard.extend({
    id: z.coerce.number().int().positive(),
    inputs: inputsArgument.default([]),
  });

  async function readCapture(call: Call): Promise<Answers["capture-view"]> {
    const { card, id, inputs } = argumentsOf(call, ofCapture);
    const capture = await turns.take("reads", call, () => history.readCapture(card.name, id));
    if (!capture) throw new Refusal("unknown", `History holds no capture ${id} of ${card.name}.`);
    const wanted = capture.waveforms.filter(({ block }) => inputs.includes(block.input));
    if (wanted.reduce((sum, { block }) => sum + block.codes.length, 0) > MOST_CAPTURE_SAMPLES) {
      throw new HttpError(400, "That is too much to draw. Choose fewer inputs, or export it.");
    }
    const waveforms = wanted.map(({ block, scaling }) => {
      const converter = converterFor(scaling.conversion).withJunction(scaling.junction);
      return waveformOf(block.input, [{ block, converter }], capture.triggerTime);
    });
    return { facts: factsOf(id, capture), waveforms };
  }

  return {
    "GET /api/captures"(call): Promise<CaptureRow[]> {
      const { card, near } = argumentsOf(call, ofList);
      return turns.take("reads", call, () => rowsNear(history, card.name, near));
    },
    "GET /api/capture": async (call) => (await readCapture(call)).waveforms,
    "GET /api/capture-view": readCapture,
  };
}

/** Those on both sides of a time, or else the newest. The newest come first. */
async function rowsNear(
  history: HistoryReader,
  card: string,
  time: Ticks | undefined,
): Promise<CaptureRow[]> {
  const later =
    time === undefined ? [] : await history.listCaptures(card, { from: time, limit: LISTED / 2 });
  const range = { to: time, limit: LISTED - later.length, newestFirst: true };
  const captures = [...later.reverse(), ...(await history.listCaptures(card, range))];
  return captures.map(({ id, triggerTime }) => ({ id, triggerTime: msFromTicks(triggerTime) }));
}

function factsOf(id: number, capture: Capture): CaptureFacts {
  const details = detailsIn(capture);
  const { manual, mode, input, scansBefore, scansAfter } = details;
  return {
    id,
    triggerTime: msFromTicks(capture.triggerTime),
    trigger: manual ? "manual" : mode,
    triggerInput: input,
    level: levelOf(details),
    scansBefore,
    scansAfter,
    inputs: capture.waveforms.map(({ block, tag }) => ({ input: block.input, tag })),
  };
}

function levelOf(details: CaptureDetails): CaptureLevel | undefined {
  const { level, edge, scaledLevel, scaledEdge, unit = "" } = details;
  if (scaledLevel !== undefined && scaledEdge)
    return { value: scaledLevel, unit, edge: scaledEdge, isAtPin: false };
  return level !== undefined && edge ? { value: level, unit: "V", edge, isAtPin: true } : undefined;
}
