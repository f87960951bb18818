// How the views name a batch, and say how long it took.
import type { BatchRow } from "../../../messages/batches.js";
import { get } from "../../api.js";

const UNIT_SECONDS = { d: 86_400, h: 3600, min: 60, s: 1 };

/** An address gives a batch's number, or else its name or `last`. */
export function batchNamed(given: string): Promise<BatchRow> {
  return get("batch", { batch: /^\d+$/.test(given) ? `#${given}` : given });
}

export function batchTitle({ number, name }: Pick<BatchRow, "number" | "name">): string {
  return `#${number} ${name}`;
}

export function batchFileName({ number, name }: BatchRow): string {
  return `batch-${number}-${name}`.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/-$/, "");
}

/** To the second, such as `3 h 5 min 12 s`. */
export function lengthText(ms: number): string {
  let left = Math.round(Math.max(ms, 0) / 1000);
  const parts = Object.entries(UNIT_SECONDS).flatMap(([unit, seconds]) => {
    const count = Math.floor(left / seconds);
    left %= seconds;
    return count > 0 ? `${count} ${unit}` : [];
  });
  return parts.join(" ") || (ms > 0 ? "under 1 s" : "0 s");
}
