// `npm run bench -- --help`. A missed target is printed; only a wrong or lost value fails the run.
import { Argument, InvalidArgumentError, program } from "commander";
import { cpus, release, totalmem } from "node:os";
import { setLogLevel, LogLevel } from "node-opcua-debug";
import { blockHistory } from "./rows/block-history.js";
import { cpu, disk, memory } from "./rows/cost.js";
import { formulas } from "./rows/formulas.js";
import { history } from "./rows/history.js";
import { kafka } from "./rows/kafka.js";
import { digital, reads } from "./rows/latency.js";
import { cards, growth } from "./rows/scale.js";
import { start } from "./rows/start.js";
import { strictBusy, strictIdle } from "./rows/strict.js";
import { blocks, samples } from "./rows/subscriptions.js";
import { trend } from "./rows/trend.js";
import { cleanUp } from "./support/processes.js";
import { missed } from "./support/report.js";

const ROWS = {
  start,
  history,
  "block-history": blockHistory,
  trend,
  cpu,
  formulas,
  samples,
  blocks,
  reads,
  digital,
  disk,
  memory,
  cards,
  growth,
  kafka,
  "strict-idle": strictIdle,
  "strict-busy": strictBusy,
};

function count(text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number above 0.");
}

program
  .name("npm run bench --")
  .addArgument(new Argument("[rows...]", "what to measure; all if none").choices(Object.keys(ROWS)))
  .option("--seconds <n>", "the length of each timed stretch, in place of the row's own", count)
  .option("--rounds <n>", "how often each contender is timed, in place of the row's own", count)
  .option("--stores <folder>", "keeps the long histories there, for the next run")
  .parse();

setLogLevel(LogLevel.Critic);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}, Linux ${release()}, Node ${process.versions.node}`);
console.log("Repeated figures are the median (least to greatest).");

const failed = [];
for (const name of program.args.length > 0 ? program.args : Object.keys(ROWS)) {
  console.log(`\n${name}`);
  try {
    await ROWS[name](program.opts());
  } catch (error) {
    failed.push(name);
    console.error(error.stack);
  }
  await cleanUp();
}
console.log(`\nTargets missed: ${missed.join("; ") || "none"}`);
if (failed.length > 0) console.log(`Rows that failed: ${failed.join(", ")}`);
process.exit(failed.length > 0 ? 1 : 0);
