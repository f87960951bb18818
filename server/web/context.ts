import { z } from "zod";
import type { WebSettings } from "../config/schema/web.js";
import type { Card } from "../device/card.js";
import type { Core, FaceContext } from "../face/face.js";
import type { Tls } from "./tls.js";

export interface ConsoleContext extends FaceContext {
  readonly web: WebSettings;
  readonly tls: Tls | undefined;
  /** Empty while OPC UA is not served. */
  readonly opcUaUrl: () => string;
  /** The names of the faces that are down. */
  readonly faults: () => string[];
}

/** The most signals in one request for waveforms or trends. */
export const MOST_LANES = 4;

/** Reads a card's name as the card. */
export function cardArgument({ cards }: Core): z.ZodType<Card, string> {
  return z
    .enum(cards.map(({ name }) => name))
    .transform((given) => cards.find(({ name }) => name === given) as Card);
}

export function listArgument<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[], string> {
  return z
    .string()
    .transform((text) => [...new Set(text.split(","))])
    .pipe(z.array(item).max(MOST_LANES));
}

export const inputsArgument = listArgument(
  z
    .string()
    .regex(/^\d{1,3}$/, "expected an input's number")
    .transform(Number),
);
