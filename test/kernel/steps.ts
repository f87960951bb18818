// A guest is too slow to boot for each test, and setting up a PC has an order. So the tests of a
// file are the steps of one sequence, and each first takes those before it that have not been taken.
// That way any of them can run first, or alone.
import { afterAll, beforeAll, describe, expect, jest, test } from "@jest/globals";
import { isShort } from "../support/tier.js";
import { casesFor, type Route } from "./cases.js";
import { PACKAGE, PATIENCE_MS, type Guest } from "./guest.js";

/** One test may have to take every step. */
jest.setTimeout(4 * PATIENCE_MS);

let takeStepsSoFar: () => Promise<unknown> = () => Promise.resolve();
let isLeftOut = false;

export function step(name: string, work: () => unknown): void {
  if (isLeftOut) return test.skip(name, () => undefined);
  const takeEarlier = takeStepsSoFar;
  let outcome: Promise<unknown> | undefined;
  // The failure of an earlier step is reported by its own test.
  takeStepsSoFar = () => (outcome ??= takeEarlier().then(work, work));
  const take = takeStepsSoFar;
  test(name, async () => void (await take()));
}

/** The short pass leaves out the steps that `define` adds. */
export function longSteps(define: () => void): void {
  isLeftOut = isShort;
  define();
  isLeftOut = false;
}

/** Boots before the file's tests. */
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
    step(`the card ${route === "comedi" ? "interrupts" : "never interrupts"}`, async () => {
      const before = await guest().pins();
      const program = `${PACKAGE}/test/kernel/run-cases.js`;
      outcomes = JSON.parse(await guest().run(`node ${program} ${guest().model} ${route}`));
      expect((await guest().pins()).interrupts > before.interrupts).toBe(route === "comedi");
    });
    for (const { name } of casesFor(route)) {
      step(name, () => expect(outcomes[name]).toBe("passed"));
    }
  });
}

/** Runs, exactly as printed, the commands that `probe` gave for one back end. */
export async function followAdvice(guest: Guest, report: string, backend: string): Promise<void> {
  const advice = new RegExp(`backend ${backend}: not ready\\n((?: {4}.*\\n?)+)`).exec(report);
  const commands = advice?.[1].split("\n").filter((line) => line.startsWith(" ".repeat(8)));
  if (!commands?.length) throw new Error(`No commands for ${backend} in:\n${report}`);
  await guest.run(["USER=pci9111", ...commands, "udevadm settle"].join("\n"));
}
