import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { casesFor, type Route } from "./cases.js";
import { PACKAGE, type Guest } from "./guest.js";

/** Boots before the file's tests, which share the guest and run in order. */
export function useGuest(make: () => Guest): () => Guest {
  let guest: Guest;
  beforeAll(() => (guest = make()).booted());
  afterAll(() => guest.stop());
  return () => guest;
}

/** Runs the cases in one go inside the guest, and reports each as a test. */
export function describeCases(route: Route, guest: () => Guest): void {
  describe(`the contract on ${route}`, () => {
    let outcomes: Record<string, string>;
    let interrupts: number;
    beforeAll(async () => {
      const before = await guest().pins();
      const program = `${PACKAGE}/test/kernel/run-cases.js`;
      outcomes = JSON.parse(await guest().run(`node ${program} ${guest().model} ${route}`));
      interrupts = (await guest().pins()).interrupts - before.interrupts;
    });
    for (const { name } of casesFor(route)) {
      test(name, () => expect(outcomes[name]).toBe("passed"));
    }
    test(`the card ${route === "comedi" ? "interrupted" : "never interrupted"}`, () => {
      expect(interrupts > 0).toBe(route === "comedi");
    });
  });
}

/** Runs, exactly as printed, the commands that `probe` gave for one back end. */
export async function followAdvice(guest: Guest, report: string, backend: string): Promise<void> {
  const advice = new RegExp(`backend ${backend}: not ready\\n((?: {4}.*\\n?)+)`).exec(report);
  const commands = advice?.[1].split("\n").filter((line) => line.startsWith(" ".repeat(8)));
  if (!commands?.length) throw new Error(`No commands for ${backend} in:\n${report}`);
  await guest.run(["USER=pci9111", ...commands, "udevadm settle"].join("\n"));
}
