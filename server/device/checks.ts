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

/** What a number may be, as the card is set now. */
export interface Limits {
  /** The subject of the refusal, such as `The scan rate`. */
  readonly what: string;
  readonly least: number;
  readonly most: number;
  readonly unit?: string;
  readonly isWhole?: boolean;
  /** A sentence on where the upper limit comes from. */
  readonly why?: string;
}

/** The limits that a number has in the settings file. */
export function limitsOf(what: string, setting: z.ZodDefault<z.ZodNumber>, unit?: string): Limits {
  const { minValue, maxValue, format } = setting.unwrap();
  const isWhole = format === "safeint";
  return { what, least: minValue ?? -Infinity, most: maxValue ?? Infinity, unit, isWhole };
}

export function isWithin({ least, most, isWhole }: Limits, value: number): boolean {
  return value >= least && value <= most && (!isWhole || Number.isInteger(value));
}

export function outOfLimits({ what, least, most, unit, why }: Limits, value: number): Refusal {
  const kind = Number.isFinite(value) && value > least && value < most ? "a whole number " : "";
  const range = `${kind}from ${least} to ${most}${unit ? ` ${unit}` : ""}`;
  const reason = why && value > most ? ` ${why}` : "";
  return new Refusal("outOfRange", `${what} must be ${range}; got ${value}.${reason}`);
}

export function checkLimits(limits: Limits, value: number | undefined): void {
  if (value !== undefined && !isWithin(limits, value)) throw outOfLimits(limits, value);
}
