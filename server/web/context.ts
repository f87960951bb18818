import { z } from "zod";
import type { Log } from "../common/log.js";
import type { Settings } from "../config/schema/settings.js";
import type { WebSettings } from "../config/schema/web.js";
import type { Card } from "../device/card.js";
import type { Plant } from "../plant/plant.js";
import type { Point } from "../plant/point.js";
import { twoDigits } from "../plant/registry.js";
import type { Security } from "../security/security.js";
import type { Tls } from "./tls.js";

/** What the console is a face of. */
export interface ConsoleContext {
  readonly settings: Settings;
  readonly web: WebSettings;
  readonly tls: Tls | undefined;
  readonly plant: Plant;
  readonly security: Security;
  readonly opcUaUrl: string;
  readonly log: Log;
}

/** The most signals in one request for waveforms or trends. */
export const MOST_LANES = 4;

/** Reads a card's name as the card. */
export function cardArgument({ cards }: Plant): z.ZodType<Card, string> {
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

export function inputPoint(
  { registry }: Plant,
  card: Card,
  input: number,
  name: string,
): Point | undefined {
  return registry.points.get(`${card.name}.AI.${twoDigits(input)}.${name}`);
}
