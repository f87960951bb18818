import { expect, test } from "@jest/globals";
import { waitFor } from "../support/wait.js";
import { openRig } from "./rig.js";

function stallEventLoop(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

test("a backlog is announced before its late blocks, and ends with them", async () => {
  const rig = await openRig({}, { realTime: true });
  const { isBacklogged, acquisition } = rig.card;
  await waitFor("samples", () => rig.samples(0).length > 0 && !isBacklogged.value);
  const duringBlocks: boolean[] = [];
  acquisition.blocks.subscribe(() => duringBlocks.push(isBacklogged.value));
  stallEventLoop(1200);
  await waitFor("a timely block", () => duringBlocks.includes(false));
  expect(duringBlocks[0]).toBe(true);
});

test("a backlog ends although no further event comes", async () => {
  const rig = await openRig({ acquisition: { autoStart: false } }, { realTime: true });
  const seen: boolean[] = [];
  rig.card.isBacklogged.watch((isBacklogged) => seen.push(isBacklogged));
  const writing = rig.card.outputs.writeDigital(1);
  // The command reaches the card's thread in a microtask.
  for (let turn = 0; turn < 20; turn++) await Promise.resolve();
  stallEventLoop(1500);
  await writing;
  await waitFor("the end of the backlog", () => seen.includes(true) && !seen.at(-1));
  expect(seen.slice(-2)).toEqual([true, false]);
});

test("the lag covers a stall until the card has answered again", async () => {
  const rig = await openRig({}, { realTime: true });
  stallEventLoop(1200);
  expect(rig.card.lagMs()).toBeGreaterThanOrEqual(1200);
  await waitFor("the lag to fall", () => rig.card.lagMs() < 1200);
});
