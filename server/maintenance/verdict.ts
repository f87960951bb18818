import type { Bench } from "./bench.js";

export interface Rig {
  readonly bench: Bench;
  /** The inputs that are wired to the D/A pin, ascending. */
  readonly inputs: readonly number[];
  /** Without the user's consent no output moves, and the A/D tests cannot check voltages. */
  readonly mayDrive: boolean;
}

export interface Verdict {
  readonly outcome: "pass" | "fail" | "skip";
  readonly details: readonly string[];
}

/** A failure if there are faults; otherwise a pass that says what was shown. */
export function verdictOf(faults: readonly string[], shown: string): Verdict {
  return faults.length > 0
    ? { outcome: "fail", details: faults }
    : { outcome: "pass", details: [shown] };
}
