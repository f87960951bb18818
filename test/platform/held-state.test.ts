import { beforeEach, expect, jest, test } from "@jest/globals";
import { readdirSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";

/** How many more changes of a `.json` file fail. */
let refusals = 0;
const refusing =
  (name: "rename" | "unlink") =>
  async (...files: [string, string]) => {
    if (files.some((file) => file.endsWith(".json")) && refusals-- > 0) throw failure("EPERM");
    await fs[name](...files);
  };
jest.unstable_mockModule("node:fs/promises", () => ({
  ...fs,
  rename: refusing("rename"),
  unlink: refusing("unlink"),
}));
jest.unstable_mockModule("node:timers/promises", () => ({ setTimeout: async () => undefined }));
const { failure, judgeErrorsAsWindows } = await import("./as-windows.js");
const { LastOutputs } = await import("../../server/device/outputs/last-outputs.js");
const { Latches } = await import("../../server/interlocks/latches.js");

beforeEach(() => {
  refusals = 0;
  judgeErrorsAsWindows();
});

const levels = (digital: number) =>
  ({ volts: 0, digital, extended: 0, extendedMode: "output" }) as const;

test("a file that is open for a moment is replaced all the same", async () => {
  const [dataDir, log] = [scratchFolder(), memoryLog()];
  const file = new LastOutputs(dataDir, "Card0", log);
  refusals = 4;
  await file.save(levels(5));
  expect(new LastOutputs(dataDir, "Card0", log).load()).toEqual(levels(5));
  expect(log.lines).toEqual([]);
});

test("old outputs in a file that stays open never come back", async () => {
  const [dataDir, log] = [scratchFolder(), memoryLog()];
  const file = new LastOutputs(dataDir, "Card0", log);
  await file.save(levels(5));
  refusals = Infinity;
  await file.save(levels(0));
  expect(file.failure).toMatch(/another program may have it open.* start at their safe values/);
  await file.close();

  refusals = 0;
  const next = new LastOutputs(dataDir, "Card0", log);
  expect(next.load()).toBeUndefined();
  await next.save(levels(7));
  expect(new LastOutputs(dataDir, "Card0", log).load()).toEqual(levels(7));
  expect(readdirSync(path.join(dataDir, "outputs"))).toEqual(["Card0.json"]);
});

test("a trip is not lost while the latches' file stays open", async () => {
  const [dataDir, log] = [scratchFolder(), memoryLog()];
  const latches = new Latches(dataDir, log);
  await latches.confirm([]);
  refusals = Infinity;
  const latched = [{ tag: "Hot", cause: "it was" }];
  latches.noteTrip(latched);
  await waitFor("the failure", () => latches.status.failure);
  // Not known, so all start tripped.
  expect(new Latches(dataDir, log).atStart).toBeUndefined();

  refusals = 0;
  await latches.close();
  expect(new Latches(dataDir, log).atStart).toEqual(latched);
});
