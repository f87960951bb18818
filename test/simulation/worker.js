// The process in which plans run, one after another. runner.js starts it with the disk preloaded.
import fs from "node:fs";
import { runPlan, shrink } from "./run.js";

function print(now, line) {
  fs.writeSync(1, `${(now / 1000).toFixed(3).padStart(14)} s  ${line}\n`);
}

process.on("message", async ({ plan, shrinks, isVerbose }) => {
  const result = await runPlan(plan, isVerbose ? print : undefined);
  if (result.failure && shrinks) Object.assign(result, await shrink(plan, result));
  process.send(result);
});
