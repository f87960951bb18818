// The store's thread, run in turns on the simulation's own thread.
import { EventEmitter } from "node:events";
import { serveStore } from "../../../dist/history/worker.js";

/** What the server gets for `new Worker`. */
export class StoreThread extends EventEmitter {
  databases = new Set();
  hasEnded = false;

  constructor(machine, workerData) {
    super();
    this.machine = machine;
    this.port = Object.assign(new EventEmitter(), {
      inbox: [],
      postMessage: (reply) => this.tell("message", structuredClone(reply)),
      close: () => this.end(),
    });
    machine.thread = this;
    const options = { ...structuredClone(workerData), uptime: () => machine.uptime };
    machine.useDisk(() => this.run(() => serveStore(this.port, options)));
  }

  /** A read takes no time, so that the checks leave the run as it was. */
  postMessage(request) {
    this.port.inbox.push(structuredClone(request));
    const serve = () => {
      if (this.port.inbox.length > 0) this.port.emit("message", this.port.inbox.shift());
    };
    if (request.kind === "query") this.machine.setImmediate(() => this.run(serve));
    else this.machine.useDisk(() => this.run(serve));
  }

  die(error) {
    if (this.hasEnded) return;
    this.tell("error", error);
    this.end();
  }

  /** An error in the store ends its real thread too, but it is a fault for the run to report. */
  run(work) {
    if (this.hasEnded) return;
    this.machine.runningThread = this;
    try {
      work();
    } finally {
      this.machine.runningThread = undefined;
    }
  }

  end() {
    this.hasEnded = true;
    for (const database of this.databases) database.close();
    this.tell("exit", 0);
  }

  tell(name, value) {
    this.machine.setImmediate(() => this.emit(name, value));
  }
}

export function receiveMessageOnPort({ inbox }) {
  return inbox.length > 0 ? { message: inbox.shift() } : undefined;
}
