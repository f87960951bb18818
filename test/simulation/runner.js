// Runs plans in processes of their own, since each gives up its real clocks, timers and disk.
import { execFileSync, fork } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const here = path.dirname(fileURLToPath(import.meta.url));
/** A killed server's memory stays with the process that simulated it, about 10 MB for each plan. */
const PLANS_PER_PROCESS = 25;

function compiledDisk() {
  const source = path.join(here, "machine/disk.cpp");
  const hash = createHash("sha256").update(fs.readFileSync(source)).digest("hex").slice(0, 16);
  const library = path.join(here, `../../.cache/simulated-disk-${hash}.so`);
  if (fs.existsSync(library)) return library;
  fs.mkdirSync(path.dirname(library), { recursive: true });
  const draft = `${library}.${process.pid}`;
  const flags = ["-std=c++20", "-O1", "-Wall", "-shared", "-fPIC"];
  execFileSync(process.env.CXX ?? "c++", [...flags, "-o", draft, source, "-ldl"]);
  fs.renameSync(draft, library);
  return library;
}

export class Runner {
  /** `without` names a fix in fixes.js, which is taken out of the server as it is loaded. */
  constructor({ without } = {}) {
    this.without = without;
    this.open();
  }

  open() {
    const { without } = this;
    this.plansRun = 0;
    this.child = fork(path.join(here, "worker.js"), {
      execArgv: [
        "--min-semi-space-size=64",
        "--max-semi-space-size=64",
        ...(without ? ["--import", path.join(here, "take-out.js")] : []),
      ],
      env: {
        ...process.env,
        LD_PRELOAD: compiledDisk(),
        // With io_uring, Node's calls would pass the preloaded disk by.
        UV_USE_IO_URING: "0",
        WITHOUT_FIX: without ?? "",
      },
    });
    this.exited = once(this.child, "exit");
  }

  async run(plan, options = {}) {
    if (this.plansRun === PLANS_PER_PROCESS) {
      await this.close();
      this.open();
    }
    this.plansRun++;
    this.child.send({ plan, ...options });
    const died = this.exited.then(([code, signal]) => {
      throw new Error(`The simulation of seed ${plan.seed} ended with ${signal ?? code}.`);
    });
    const [result] = await Promise.race([once(this.child, "message"), died]);
    return result;
  }

  async close() {
    this.child.kill("SIGKILL");
    await this.exited;
  }
}
