// Puts a Machine in the place of all that would make two runs of the server differ.
import Sqlite from "better-sqlite3";
import crypto from "node:crypto";
import files from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers/promises";
import threads from "node:worker_threads";
import { loadAddon } from "../../../dist/common/addon.js";
import { SteppedHandle } from "./card.js";
import { receiveMessageOnPort, StoreThread } from "./store-thread.js";

let machine;

/** From here on, the process has no real timers or clocks. */
export function takeOver(next) {
  const isFirst = machine === undefined;
  machine = next;
  if (!isFirst) return;
  replaceClocks();
  replaceTimers();
  replaceRandomness();
  replaceFileCalls();
  replaceThreads();
  trackDatabases();
  syncBuiltinESMExports();
}

function replaceClocks() {
  globalThis.Date = class extends Date {
    constructor(...parts) {
      super(...(parts.length > 0 ? parts : [Date.now()]));
    }
    static now = () => Math.floor(machine.date);
  };
  process.hrtime.bigint = () => machine.card.uptimeNs;
  performance.now = () => machine.uptime.milliseconds;
}

function replaceTimers() {
  const clear = (timer) => machine.timers.delete(timer);
  Object.assign(globalThis, {
    setTimeout: (run, delay, ...args) => machine.setTimer(() => run(...args), delay),
    setInterval: (run, delay, ...args) => machine.setTimer(() => run(...args), delay, true),
    setImmediate: (run, ...args) => machine.setImmediate(() => run(...args)),
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: (immediate) => delete immediate?.callback,
  });
  timers.setTimeout = (delay, value) => new Promise((end) => setTimeout(end, delay, value));
  timers.setImmediate = (value) => new Promise((end) => setImmediate(end, value));
}

function replaceRandomness() {
  crypto.randomBytes = (count) =>
    Buffer.from(Array.from({ length: count }, () => machine.random.whole(0, 255)));
  crypto.randomUUID = () =>
    [4, 2, 2, 2, 6].map((count) => crypto.randomBytes(count).toString("hex")).join("-");
}

function inTurn(call) {
  return (...args) =>
    new Promise((resolve, reject) => machine.useDisk(() => call(...args).then(resolve, reject)));
}

function replaceFileCalls() {
  const { open } = files;
  for (const [name, call] of Object.entries(files)) {
    if (typeof call === "function") files[name] = inTurn(call);
  }
  files.open = inTurn(async (...args) => {
    const handle = await open(...args);
    machine.handles.add(handle.close);
    const methodOf = (_, name) =>
      typeof handle[name] === "function" ? inTurn(handle[name].bind(handle)) : handle[name];
    return new Proxy({}, { get: methodOf });
  });
}

function replaceThreads() {
  threads.Worker = function (_file, { workerData }) {
    return new StoreThread(machine, workerData);
  };
  threads.receiveMessageOnPort = receiveMessageOnPort;
  Object.assign(loadAddon(), {
    Simulator: function () {
      return machine.card.forServer();
    },
    CardHandle: function (onReady) {
      return new SteppedHandle(machine.card, onReady);
    },
  });
}

/** A process or a thread that dies must not leave its files open in this one. */
function trackDatabases() {
  for (const name of ["exec", "pragma"]) {
    const method = Sqlite.prototype[name];
    Sqlite.prototype[name] = function (...args) {
      machine.databases.add(this);
      machine.runningThread?.databases.add(this);
      return method.apply(this, args);
    };
  }
}
