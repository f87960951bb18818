import { Refusal } from "../../common/errors.js";
import { sampleTime } from "../../common/samples.js";
import { now, ticksAt } from "../../common/time.js";
import type { CardSettings } from "../../config/schema/card.js";
import { voltsPerCode } from "../../signals/conversion.js";
import type { NativeCard } from "../addon.js";
import type { SingleReading } from "../card.js";
import type { SampleStream } from "./stream.js";

const LONGEST_WAIT_MS = 5000;

export function bitsOf(model: CardSettings["model"]): 12 | 16 {
  return model === "HR" ? 16 : 12;
}

export async function convertOnce(
  card: NativeCard,
  { model, multiplexers }: CardSettings,
  input: number,
  gain: number,
): Promise<SingleReading> {
  const addressing = { multiplexed: multiplexers.boards > 0, settlingUs: multiplexers.settleUs };
  const { code, atNs } = await card.readOnce({ input, gain, ...addressing });
  const volts = code * voltsPerCode({ bits: bitsOf(model), gain });
  return { input, code, volts, gain, time: ticksAt(atNs) };
}

/** A sample of the run in progress that is converted after this call. */
export function nextSample(stream: SampleStream, input: number): Promise<SingleReading> {
  if (!stream.isConverting || !stream.active?.inputs.includes(input)) {
    const remedy = "Add the input to the scan, or stop acquisition and captures first";
    throw new Refusal(
      "invalidState",
      `The card is busy, and is not sampling input ${input}. ${remedy}.`,
    );
  }
  const asked = now() - stream.clock.stepped;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      unsubscribe();
      reject(new Refusal("timeout", `Input ${input} was not converted in ${LONGEST_WAIT_MS} ms.`));
    }, LONGEST_WAIT_MS).unref();
    const unsubscribe = stream.blocks.subscribe((blocks) => {
      const block = blocks.find((candidate) => candidate.input === input);
      if (!block) return;
      const time = sampleTime(block, block.codes.length - 1);
      if (time - stream.clock.stepped < asked) return;
      clearTimeout(timer);
      unsubscribe();
      const code = block.codes.at(-1) ?? 0;
      resolve({ input, code, volts: code * voltsPerCode(block), gain: block.gain, time });
    });
  });
}
