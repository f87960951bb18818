// A PCI-9111DG of the first revision, whose bridge the firmware has put where its erratum strikes.
import { expect } from "@jest/globals";
import { Guest } from "./guest.js";
import { describeCases, followAdvice, longSteps, step, useGuest } from "./steps.js";

// A SCSI adapter in the slot before takes 128 ports, which moves the bridge's to an odd multiple.
const guest = useGuest(() => new Guest("DG", 1, ["am53c974,addr=2"]));
const probe = () => guest().run("pci9111 probe");

longSteps(() => {
  step("probe names the erratum, and its commands remove it", async () => {
    const report = await probe();
    expect(report).toMatch(/PLX 9050 bridge reads wrongly at port 0x\w\w80/);
    await followAdvice(guest(), report, "comedi");
    expect(await probe()).toMatch(/Revision: +1\n +Model: +probably DG[^]*backend comedi: ready/);
  });

  describeCases("comedi", guest);

  step("the card can be handed to pci", async () => {
    await followAdvice(guest(), await probe(), "pci");
  });

  describeCases("pci ports", guest);
});
