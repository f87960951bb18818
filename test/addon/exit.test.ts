import { expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { packageFile } from "../../server/common/package.js";

const built = (file: string) => JSON.stringify(pathToFileURL(packageFile(`dist/${file}`)).href);

/** A program that acquires with a relay on, does `ending`, and prints the pins as it exits. */
function program(ending: string, options = {}): string {
  return `
    const { openCard } = await import(${built("device/addon.js")});
    const { Simulator } = await import(${built("device/backends/simulator/simulator.js")});
    const { simulatorSchema } = await import(${built("config/schema/simulator.js")});
    const simulator = new Simulator({ model: "HR" }, simulatorSchema.parse({}));
    let onEvent = () => {};
    const card = await openCard(simulator.source, {
      model: "HR",
      initial: { digital: { mask: 0xffff, value: 1 } },
      safe: { digital: { mask: 0xffff, value: 2 } },
      ...${JSON.stringify(options)},
    }, (event) => onEvent(event));
    await card.start({ clock: "pacer", gain: 1, lastInput: 0, autoScan: true, divisors: [2, 10] });
    process.on("exit", () => console.log("DO", simulator.meter().digital));
    ${ending}`;
}

function run(source: string, launcher: string[] = []) {
  const [command = "", ...args] = [...launcher, process.execPath, "--input-type=module"];
  return spawnSync(command, args, { input: source, encoding: "utf8", timeout: 60_000 });
}

test.each([
  ["the card is closed", "await card.close();", 0],
  ["process.exit is called", "process.exit(3);", 3],
  ["an error is uncaught", "setImmediate(() => { throw new Error('fault'); });", 1],
  ["the event handler throws", "onEvent = () => { throw new Error('fault'); };", 1],
])("the process ends with safe outputs when %s", (_, ending, status) => {
  expect(run(program(ending))).toMatchObject({ status, signal: null, stdout: "DO 2\n" });
});

test("a worker can be terminated with its card open", () => {
  const worker = program(`(await import("node:worker_threads")).parentPort.postMessage("open");`);
  const result = run(`
    const { Worker } = await import("node:worker_threads");
    const source = ${JSON.stringify(`data:text/javascript,${encodeURIComponent(worker)}`)};
    const worker = new Worker(new URL(source), { execArgv: [] });
    worker.on("message", () => worker.terminate().then(() => console.log("terminated")));`);
  expect(result).toMatchObject({ status: 0, signal: null, stdout: "terminated\n" });
});

test("real-time priority and locked memory that are not allowed give warnings, and no failure", () => {
  const source = program("console.log(card.warnings.join('\\n')); await card.close();", {
    realTimePriority: 50,
    lockMemory: true,
  });
  const asRoot = process.getuid?.() === 0;
  const withoutCapabilities = asRoot ? ["setpriv", "--bounding-set=-sys_nice,-ipc_lock"] : [];
  const result = run(source, ["prlimit", "--rtprio=0", "--memlock=0", ...withoutCapabilities]);
  expect(result.stdout).toMatch(/Cannot lock .* CAP_IPC_LOCK/);
  expect(result.stdout).toMatch(/Cannot take real-time priority 50 .* CAP_SYS_NICE/);
  expect(result.status).toBe(0);
});
