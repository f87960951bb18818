// The simulation proves something only if it can fail.
import { expect, test } from "@jest/globals";
import { FIXES } from "../simulation/fixes.js";
import { planOf } from "../simulation/plan.js";
import { Runner } from "../simulation/runner.js";
import { isShort } from "../support/tier.js";

const MOST_SEEDS = 100;
const PATIENCE_MS = 900_000;

async function firstFailure(runner: Runner, seeds: number, shrinks = false) {
  try {
    for (let seed = 1; seed <= seeds; seed++) {
      const result = await runner.run(planOf(seed), { shrinks });
      if (result.failure) return result;
    }
  } finally {
    await runner.close();
  }
}

test.each(Object.entries(FIXES))(
  "without its fix, it finds the %s, and shrinks the steps",
  async (without, { rule }) => {
    const found = await firstFailure(new Runner({ without }), MOST_SEEDS, true);
    expect(found.failure.rule).toBe(rule);
    expect(found.steps.length).toBeLessThan(15);

    const plan = { ...planOf(found.seed), steps: found.steps };
    const fixed = new Runner();
    expect((await fixed.run(plan).finally(() => fixed.close())).failure).toBeUndefined();
  },
  PATIENCE_MS,
);

test(
  "with every fix, it finds nothing",
  async () => expect(await firstFailure(new Runner(), isShort ? 20 : MOST_SEEDS)).toBeUndefined(),
  PATIENCE_MS,
);
