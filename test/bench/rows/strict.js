// A simulated card's thread has ordinary priority, and a real card's asks for real-time priority.
// Both are measured at once, each beside a bare timer of the same priority.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { packageFile } from "../../../dist/common/package.js";
import { launch, scratchFolder } from "../support/processes.js";
import { figure } from "../support/report.js";
import { defaultCard, startOurs } from "../support/servers.js";

const REAL_TIME = "40";

export const strictIdle = ({ seconds = 600 }) => strict(seconds, 0);
export const strictBusy = ({ seconds = 600 }) => strict(seconds, availableParallelism());

async function strict(seconds, busyLoops) {
  const timer = path.join(scratchFolder(), "bare-timer");
  execFileSync("c++", ["-O2", "-o", timer, packageFile("test/bench/peers/bare_timer.cpp")]);
  const mayBeRealTime = spawnSync("chrt", ["--fifo", REAL_TIME, "true"]).status === 0;
  if (!mayBeRealTime) console.log("  Real-time priority is not granted here, so it is left out.");
  const priorities = mayBeRealTime ? ["ordinary", "real-time"] : ["ordinary"];
  const servers = await Promise.all(priorities.map(startStopped));

  const spin = `for (const end = Date.now() + ${seconds * 1000}; Date.now() < end; );`;
  for (let loop = 0; loop < busyLoops; loop++) launch(process.execPath, ["-e", spin]);
  const measure = (priority, place) => compare(priority, servers[place].client, timer, seconds);
  await Promise.all(priorities.map(measure));
}

async function startStopped(priority) {
  const { acquisition, simulator } = defaultCard();
  const card = defaultCard({
    acquisition: { ...acquisition, autoStart: false },
    simulator: { ...simulator, timing: "strict" },
  });
  const server = await startOurs({ cards: [card] });
  if (priority === "ordinary") return server;
  const tasks = `/proc/${server.pid}/task`;
  const isCard = (id) => readFileSync(`${tasks}/${id}/comm`, "utf8") === "pci9111-card\n";
  execFileSync("chrt", ["--fifo", "--pid", REAL_TIME, readdirSync(tasks).find(isCard)]);
  return server;
}

async function compare(priority, client, timer, seconds) {
  await client.write("Card0.Acquisition.Running", true);
  const bare =
    priority === "ordinary"
      ? launch(timer, [seconds])
      : launch("chrt", ["--fifo", REAL_TIME, timer, seconds]);
  const [, longest, late] = await bare.line(/^(\S+) (\d+)$/);
  const names = ["Overruns", "SamplesLost", "SamplesAcquired", "LongestDrainGapMs"];
  const totals = await Promise.all(names.map((name) => client.value(`Card0.Acquisition.${name}`)));
  names.forEach((name, place) => figure(`${priority} priority: ${name}`, totals[place]));
  figure(`${priority} priority: bare timer, gaps over 10.24 ms`, Number(late));
  figure(`${priority} priority: bare timer, longest gap`, Number(longest), "ms");
}
