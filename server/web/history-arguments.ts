// How a request names signals and a time span.
import { z } from "zod";
import { ticksFromMs, type Ticks } from "../common/time.js";
import type { Core } from "../face/face.js";
import type { Point } from "../tags/point.js";
import { listArgument } from "./context.js";

export const LATEST_TIME_MS = Date.UTC(2200, 0);

/** Reads milliseconds since 1970 as ticks. */
export const timeArgument = z.coerce.number().min(0).max(LATEST_TIME_MS).transform(ticksFromMs);

export function recordedPoint({ registry }: Core, path: string): Point | undefined {
  const point = registry.points.get(path);
  return point?.options.history ? point : undefined;
}

export function spanArguments<Tag>(
  find: (path: string) => Tag | undefined,
): z.ZodType<{ tags: Tag[]; from: Ticks; to: Ticks }> {
  const tag = z
    .string()
    .refine(
      (path) => find(path) !== undefined,
      "expected a tag that has history, such as Card0.AI.00.Sample",
    )
    .transform((path) => find(path) as Tag);
  return z
    .object({ tags: listArgument(tag), from: timeArgument, to: timeArgument })
    .refine(({ from, to }) => from < to, { path: ["to"], error: "expected a time after from" });
}

export function labelOf(point: Point): string {
  if (point.isOfTag) return point.path;
  const isWholeSignal = point.isPart("Value") || point.isPart("Sample");
  // An input's history may be older than its tag, so the tag is not used as the heading.
  const name = point.signalLabel === point.tag ? undefined : point.signalLabel;
  return (isWholeSignal ? name : undefined) ?? point.path;
}
