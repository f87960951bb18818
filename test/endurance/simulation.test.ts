// The simulation proves something only if it can fail.
import { expect, test } from "@jest/globals";
import { FIXES } from "../simulation/fixes.js";
import { planOf } from "../simulation/plan.js";
import { Runner } from "../simulation/runner.js";
import { longTest } from "../support/tier.js";

const MOST_SEEDS = 100;
const PATIENCE_MS = 1_200_000;

async function withRunner<Result>(options: object, work: (runner: Runner) => Promise<Result>) {
  const runner = new Runner(options);
  return work(runner).finally(() => runner.close());
}

async function firstFailure(runner: Runner, rule?: string, first = 1) {
  for (let seed = first; seed < first + MOST_SEEDS; seed++) {
    const { failure } = await runner.run(planOf(seed));
    if (failure && failure.rule === (rule ?? failure.rule)) return { seed, ...failure };
  }
}

test.each(Object.entries(FIXES))(
  "it finds the %s once its fix is taken out",
  async (without, { rule, seed }) => {
    const found = await withRunner({ without }, (runner) => firstFailure(runner, rule, seed));
    expect(found).toBeDefined();
    const fixed = await withRunner({}, (runner) => runner.run(planOf(found.seed)));
    expect(fixed.failure).toBeUndefined();
  },
  PATIENCE_MS,
);

test("a failure is shrunk to the steps that it needs", async () => {
  const needed = [
    { step: "start" },
    { step: "level", input: 1, volts: 9 },
    { step: "stutter", how: "overrun", everyMs: 1500, times: 6 },
  ];
  const steps = needed.flatMap((step) => [step, { step: "heartbeat" }, { step: "wait", ms: 10 }]);
  const { settings } = planOf(1);
  const pace = { scanRateHz: 50, liveIntervalMs: 100, delayMs: 3000 };
  const plan = { seed: 1, settings: { ...settings, ...pace }, steps };
  const result = await withRunner({ without: "silenced-alarm" }, (runner) =>
    runner.run(plan, { shrinks: true }),
  );
  expect(result.steps).toEqual(needed);
});

longTest(
  `with every fix, ${MOST_SEEDS} seeds pass`,
  async () => expect(await withRunner({}, firstFailure)).toBeUndefined(),
  PATIENCE_MS,
);
