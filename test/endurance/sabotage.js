// Preloaded into a server. SIGUSR2 brings about the fault that FAULT names.
import { Server } from "../../dist/app/server.js";
import { Server as NetServer } from "node:net";

let core;
const start = Server.prototype.start;
Server.prototype.start = async function (stopping) {
  if (process.env.FAULT === "earlyStop") process.kill(process.pid, "SIGTERM");
  const addresses = await start.call(this, stopping);
  ({ core } = this);
  return addresses;
};

function planted() {
  throw new Error("planted");
}

/** The stall queues another block ahead of the news of the safe outputs, and that one throws too. */
function stallAndThrow() {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  planted();
}

async function throwInNodeOpcUa() {
  const { coerceNodeId } = await import("../../dist/libraries/node-opcua.js");
  setImmediate(() => coerceNodeId("planted"));
}

const FAULTS = {
  device: () => core.cards[0].acquisition.blocks.subscribe(stallAndThrow),
  library: throwInNodeOpcUa,
  lasting() {
    NetServer.prototype.listen = planted;
    void throwInNodeOpcUa();
  },
};
process.on("SIGUSR2", () => FAULTS[process.env.FAULT]());
