// A few seeds of the simulation. `npm run simulate` runs more.
import { expect, test } from "@jest/globals";
import { planOf } from "../simulation/plan.js";
import { Runner } from "../simulation/runner.js";

async function runAll(seeds: number[]) {
  const runner = new Runner();
  try {
    const results = [];
    for (const seed of seeds) results.push(await runner.run(planOf(seed)));
    return results;
  } finally {
    await runner.close();
  }
}

test("no rule is broken, and a seed runs the same whatever ran before it", async () => {
  const results = await runAll([2, 3, 7]);
  expect(results.filter(({ failure }) => failure)).toEqual([]);
  expect(await runAll([7])).toEqual([results[2]]);
});
