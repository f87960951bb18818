import type { z } from "zod";
import { Refusal } from "../common/errors.js";

export function checkWhole(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const accepted = `a whole number from ${least} to ${most}`;
  throw new Refusal("outOfRange", `${what} must be ${accepted}; got ${value}.`);
}

export function checkRange(what: string, value: number, least: number, most: number): void {
  if (value >= least && value <= most) return;
  throw new Refusal("outOfRange", `${what} must be from ${least} to ${most}; got ${value}.`);
}

/** Holds a client's changes to the limits that the settings file has. */
export function checkAgainst(shape: Record<string, z.ZodType>, changes: object): void {
  for (const [key, value] of Object.entries(changes)) {
    const issue = shape[key]?.safeParse(value).error?.issues[0];
    if (issue)
      throw new Refusal("outOfRange", `${key} cannot be ${String(value)}. ${issue.message}.`);
  }
}
