import type { SteadyTime } from "../common/time.js";
import type { LiveScan } from "../tags/card/live-scans.js";

/** A reason to calculate. */
export type Moment = { readonly steadyTime: SteadyTime } & (
  | { readonly kind: "scan"; readonly card: string; readonly scan: LiveScan }
  /** A card's samples have stopped. */
  | { readonly kind: "break"; readonly card: string }
  /** Lines, outputs or interlocks have changed together. */
  | { readonly kind: "change"; readonly paths: readonly string[] }
  /** A tick of the timer for formulas that no analog input drives. */
  | { readonly kind: "tick" }
  /** The settings have changed, or a backlog has begun or ended. */
  | { readonly kind: "refresh" }
);

/**
 * Whether all earlier events have been delivered. A break or a refresh is timestamped when it is
 * noticed, and older changes may still be queued, so no total or delay may advance to its time.
 */
export function movesTimeOn({ kind }: Moment): boolean {
  return kind !== "break" && kind !== "refresh";
}
