// Gives orders to disk.cpp, which the process must have preloaded.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** An order travels as the path of a call to access(), which also carries a yes or a no back. */
function order(name, value = "") {
  return fs.existsSync(`/simulated-disk/${name}\n${value}`);
}

export class Disk {
  /** `full`, `readOnly`, `syncFails`, `hangs`, or undefined. */
  fault;

  constructor() {
    // The paths are in stored events, so their length must not vary from run to run.
    this.scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "pci9111-simulation-")));
    this.root = path.join(this.scratch, "disk");
    const trash = path.join(this.scratch, "trash");
    for (const folder of [this.root, trash]) fs.mkdirSync(folder);
    if (!order("trash", trash)) throw new Error("The simulated disk is not preloaded.");
    order("root", this.root);
  }

  setFault(fault) {
    this.fault = fault;
    order("fault", fault);
  }

  /** The disk takes that many more changes, less one. From then on, its writer counts as dead. */
  dieAfter(changes) {
    order("dieAfter", changes);
  }

  get hasDied() {
    return order("hasDied");
  }

  /** Runs the last acts of a dead process, none of which may reach the disk. */
  async bury(lastActs) {
    this.dieAfter(0);
    await lastActs();
    this.dieAfter(-1);
  }

  cutPower(seed) {
    order("cutPower", seed);
  }

  /** For what a person does to the files. It meets no fault, and lasts. */
  byHand(work) {
    order("sync");
    order("root");
    try {
      return work();
    } finally {
      order("root", this.root);
    }
  }

  remove() {
    this.setFault(undefined);
    order("sync");
    order("root");
    fs.rmSync(this.scratch, { recursive: true });
  }
}
