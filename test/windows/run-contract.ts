// Under Wine: run-contract.js MODEL LIBRARY..., with one stand-in for each case of the contract.
// Prints each case's outcome, as JSON.
import { inspect } from "node:util";
import { StandIn } from "../dask/stand-in/remote.js";
import { CONTRACT, type Rig } from "../device/contract/cases.js";
import { runOnStandIn } from "../device/contract/on-stand-in.js";

const [model, ...libraries] = process.argv.slice(2);

const outcomes: Record<string, string> = {};
for (const [place, testCase] of CONTRACT.entries()) {
  const running = runOnStandIn(testCase, model as Rig["model"], new StandIn(libraries[place]));
  outcomes[testCase.name] = await running.then(() => "passed", inspect);
}
console.log(JSON.stringify(outcomes));
