// `npm run simulate`. docs/simulation.md describes it.
import { Command, InvalidArgumentError, Option } from "commander";
import fs from "node:fs";
import os from "node:os";
import { FIXES } from "./fixes.js";
import { planOf } from "./plan.js";
import { Runner } from "./runner.js";

function count(text) {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 1.");
}

const options = new Command("npm run simulate --")
  .description("run the server's core through seeded faults, and check it against a model")
  .option("--seeds <count>", "how many seeds to run", count, 20)
  .option("--from <seed>", "the first of them", count, 1)
  .option("--seed <seed>", "run this one alone, and print its steps and the server's log", count)
  .option("--plan <file>", "the same for a plan that a failure printed")
  .option("--jobs <count>", "how many to run at once", count, os.availableParallelism())
  .option("--no-shrink", "report failures as they are found")
  .addOption(new Option("--without <fix>", "take a fix out").choices(Object.keys(FIXES)))
  .parse()
  .opts();

function* plans() {
  if (options.plan) yield JSON.parse(fs.readFileSync(options.plan, "utf8"));
  else if (options.seed) yield planOf(options.seed);
  else for (let n = 0; n < options.seeds; n++) yield planOf(options.from + n);
}

function report({ seed, settings }, { failure, steps, stepsTaken }) {
  console.log(`Seed ${seed} fails at step ${stepsTaken}. ${failure.message}`);
  if (!steps) return;
  const lines = steps.map((step) => `  ${JSON.stringify(step)}`).join(",\n");
  console.log(`{"seed":${seed},"settings":${JSON.stringify(settings)},"steps":[\n${lines}\n]}\n`);
}

const isVerbose = Boolean(options.seed ?? options.plan);
const queue = plans();
const results = [];

async function work() {
  const runner = new Runner(options);
  try {
    for (const plan of queue) {
      const result = await runner.run(plan, {
        shrinks: options.shrink && !options.plan,
        isVerbose,
      });
      if (result.failure) report(plan, result);
      if (results.push(result) % 100 === 0) console.log(`${results.length} seeds have run.`);
    }
  } finally {
    await runner.close();
  }
}

await Promise.all(Array.from({ length: isVerbose ? 1 : options.jobs }, work));
const sum = (key) => results.reduce((total, result) => total + result[key], 0);
const failures = results.filter(({ failure }) => failure).length;
console.log(
  `${results.length - failures} of ${results.length} passed, in ${sum("stepsTaken")} steps and ` +
    `${(sum("plantMs") / 86_400_000).toFixed(1)} days of plant time. ` +
    `The server watched the card for ${(sum("watchedMs") / 3_600_000).toFixed(1)} hours of it.`,
);
process.exitCode = failures > 0 ? 1 : 0;
