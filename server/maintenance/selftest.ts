import { Refusal } from "../common/errors.js";
import { checkAnalogOutput, checkPolling, checkTransfer } from "./selftest-analog.js";
import { checkDigital } from "./selftest-digital.js";
import { checkPacer } from "./selftest-pacer.js";
import type { Rig, Verdict } from "./verdict.js";

interface Test {
  readonly title: string;
  /** The output that it moves, if it may. */
  readonly drives?: "digital" | "analog";
  /** The test is skipped unless it may move that output. */
  readonly mustDrive?: boolean;
  run(rig: Rig): Promise<Verdict>;
}

export const TESTS = {
  digital: { title: "Digital I/O", drives: "digital", mustDrive: true, run: checkDigital },
  analogOutput: { title: "D/A", drives: "analog", mustDrive: true, run: checkAnalogOutput },
  polling: { title: "A/D by polling", drives: "analog", run: checkPolling },
  eocInterrupt: {
    title: "A/D by interrupt",
    drives: "analog",
    run: (rig) => checkTransfer(rig, "eocInterrupt"),
  },
  halfFullInterrupt: {
    title: "A/D by half-full interrupt",
    drives: "analog",
    run: (rig) => checkTransfer(rig, "halfFullInterrupt"),
  },
  pacer: { title: "Pacer", drives: undefined, run: checkPacer },
} satisfies Record<string, Test>;
export type TestName = keyof typeof TESTS;

/** Whatever the card does, this gives a verdict, so that the report is always whole. */
export async function runTest(name: TestName, rig: Rig): Promise<Verdict> {
  const test: Test = TESTS[name];
  if (test.mustDrive && !rig.mayDrive) {
    return {
      outcome: "skip",
      details: ["This check changes outputs, and you did not agree to that."],
    };
  }
  try {
    return await test.run(rig);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { outcome: error.code === "notSupported" ? "skip" : "fail", details: [error.message] };
  }
}
