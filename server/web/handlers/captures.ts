import { z } from "zod";
import { Refusal } from "../../common/errors.js";
import { msFromTicks } from "../../common/time.js";
import { converterFor } from "../../signals/conversion.js";
import { cardArgument, inputsArgument, type ConsoleContext } from "../context.js";
import type { CaptureRow, Waveform } from "../protocol.js";
import { argumentsOf, HttpError, type Handlers } from "../request.js";
import type { Turns } from "../turns.js";
import { waveformOf } from "../waveforms.js";

const LISTED = 100;
const MOST_CAPTURE_SAMPLES = 2_000_000;

export function captureHandlers(
  { core }: ConsoleContext,
  turns: Turns,
): Handlers<"/api/captures" | "/api/capture"> {
  const { history } = core;
  const ofCard = z.object({ card: cardArgument(core) });
  const ofCapture = ofCard.extend({ id: z.coerce.number().int().positive() });
  const ofWaveforms = ofCapture.extend({ inputs: inputsArgument });

  return {
    async "GET /api/captures"(call): Promise<CaptureRow[]> {
      const { card } = argumentsOf(call, ofCard);
      const range = { limit: LISTED, newestFirst: true };
      const captures = await turns.take("reads", call, () =>
        history.listCaptures(card.name, range),
      );
      return captures.map(({ id, triggerTime }) => ({ id, triggerTime: msFromTicks(triggerTime) }));
    },
    async "GET /api/capture"(call): Promise<Waveform[]> {
      const { card, id, inputs } = argumentsOf(call, ofWaveforms);
      const capture = await turns.take("reads", call, () => history.readCapture(card.name, id));
      if (!capture) throw new Refusal("unknown", `History holds no capture ${id} of ${card.name}.`);
      const wanted = capture.waveforms.filter(({ block }) => inputs.includes(block.input));
      if (wanted.reduce((sum, { block }) => sum + block.codes.length, 0) > MOST_CAPTURE_SAMPLES) {
        throw new HttpError(400, "That is too much to draw. Choose fewer inputs, or export it.");
      }
      return wanted.map(({ block, scaling }) => {
        const converter = converterFor(scaling.conversion).withJunction(scaling.junction);
        return waveformOf(block.input, [{ block, converter }], capture.triggerTime);
      });
    },
  };
}
