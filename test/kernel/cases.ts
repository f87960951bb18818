// The contract, and what only one way of reaching the card can get wrong. Run in the guest.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { loadAddon } from "../../server/common/addon.js";
import { openCard, type CardSource } from "../../server/device/addon.js";
import { CONTRACT, SCAN, type Case } from "../device/contract/cases.js";
import { waitFor } from "../support/wait.js";

export type Route = "comedi" | "pci ports" | "pci sysfs";

/** The host passes this serial port on to the virtual card. */
export const tellCard = (command: string) => writeFileSync("/dev/ttyS2", `${command}\n`);

const readCalls = () => Number(/syscr: (\d+)/.exec(readFileSync("/proc/self/io", "utf8"))![1]);

const systemCalls = (expected: boolean): Case => ({
  name: `a sample ${expected ? "takes a" : "takes no"} system call`,
  async run(bench) {
    const card = await bench.open();
    const before = readCalls();
    const codes = await bench.acquire(card, { ...SCAN, scans: 400 });
    assert.equal(readCalls() - before >= codes.length, expected);
  },
});

const lostInterrupts: Case = {
  name: "interrupts that cease are an overrun and then a failure, never silence",
  async run(bench) {
    const card = await bench.open();
    await card.start(SCAN);
    await bench.samples(1);
    tellCard("cut 1");
    try {
      const failure = await waitFor("the failure", () => bench.all("failed")[0]);
      assert.match(failure.message, /No interrupt/);
      assert.equal(bench.all("overrun").length, 1);
    } finally {
      tellCard("cut 0");
    }
  },
};

const otherDriver: Case = {
  name: "the addon refuses another driver's device, should the file have changed hands",
  async run() {
    execSync("modprobe comedi_test");
    try {
      const addon = loadAddon<{ comediSource(card: object): CardSource }>();
      const source = addon.comediSource({ comediDevice: "/dev/comedi1", folder: "", revision: 3 });
      const opening = openCard(source, { model: "HR" }, () => undefined);
      await assert.rejects(opening, /not a device of the adl_pci9111 driver, but of comedi_test/);
    } finally {
      execSync("rmmod comedi_test");
    }
  },
};

export function casesFor(route: Route): Case[] {
  const own =
    route === "comedi" ? [lostInterrupts, otherDriver] : [systemCalls(route === "pci sysfs")];
  return [...CONTRACT, ...own];
}
