// Runs one plan, and shrinks one that fails.
import { takeStep } from "./steps.js";
import { Violation } from "./violation.js";
import { World } from "./world.js";

/** After these, the server has not yet had a turn, and the next step is to come first. */
const HOLD_UPS = ["stall", "freeze"];
/** After these, old entries may have changed. */
const UPHEAVALS = ["start", "remove", "disk"];
const ENDING = [{ step: "disk" }, { step: "start" }, { step: "wait", ms: 3000 }];
const MOST_TRIALS = 150;

let current;
process.on("unhandledRejection", (error) => (current.failure ??= error));

/** Returns the `failure`, if there is one, and the number of the step that showed it. */
export async function runPlan(plan, onLog = () => {}) {
  const world = (current = new World(plan, onLog));
  const steps = [...plan.steps, ...ENDING];
  const result = { seed: plan.seed, stepsTaken: 0 };
  try {
    for (const step of steps) {
      onLog(world.now, `STEP ${JSON.stringify(step)}`);
      result.stepsTaken++;
      await takeStep(world, step);
      if (HOLD_UPS.includes(step.step)) continue;
      await world.machine.settle();
      await world.checkHistory(UPHEAVALS.includes(step.step) || step === steps.at(-1));
    }
  } catch (error) {
    const { rule, message } =
      error instanceof Violation ? error : new Violation("crash", error.stack);
    result.failure = { rule, message };
  }
  const watched = world.plant.isPolled.pieces(0, world.now).filter(({ value }) => value);
  result.plantMs = world.now;
  result.watchedMs = watched.reduce((sum, { from, to }) => sum + to - from, 0);
  result.digest = world.digest.digest("hex");
  await world.dispose();
  return result;
}

/** Takes out ever smaller runs of steps, for as long as the same rule is still broken. */
export async function shrink(plan, result) {
  let best = { steps: plan.steps.slice(0, result.stepsTaken), failure: result.failure };
  let trials = 0;
  for (let size = best.steps.length >> 1; size >= 1; size >>= 1) {
    for (let end = best.steps.length; end > 0 && trials++ < MOST_TRIALS; end -= size) {
      const steps = best.steps.filter((_, index) => index < end - size || index >= end);
      const { failure, stepsTaken } = await runPlan({ ...plan, steps });
      if (failure?.rule === best.failure.rule)
        best = { steps: steps.slice(0, stepsTaken), failure };
      end = Math.min(end, best.steps.length + size);
    }
  }
  return best;
}
