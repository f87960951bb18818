// What a user is told when the library or the card fails, and how often the card is then opened.
import { afterEach, expect, test } from "@jest/globals";
import { stringify } from "yaml";
import { isBad } from "../../../server/common/quality.js";
import { parseSettings } from "../../../server/config/load.js";
import type { Card } from "../../../server/device/card.js";
import { createCard } from "../../../server/device/create.js";
import type { StandInOptions } from "../../support/dask.js";
import { hostServer } from "../../support/hosted-server.js";
import { memoryLog } from "../../support/log.js";
import { scratchFolder } from "../../support/scratch.js";
import { waitFor } from "../../support/wait.js";
import { daskRig, type DaskRig } from "./rig.js";

const opened: Card[] = [];
afterEach(() => Promise.all(opened.splice(0).map((card) => card.close())));

async function open(rig: DaskRig, changes: object = {}) {
  await rig.useLockHere();
  const [settings] = parseSettings(stringify({ cards: [rig.card(changes)] })).cards;
  const log = memoryLog();
  const card = createCard(settings, { log, dataDir: scratchFolder(), retryMs: 1 });
  opened.push(card);
  await card.open();
  const reaches = (status: string) => waitFor(status, () => card.health.value.status === status);
  const reason = () => waitFor("a failure", () => Reflect.get(card.health.value, "reason"));
  return { card, log, reaches, reason };
}

test.each<[string, StandInOptions, object, RegExp]>([
  ["no driver", { driver: false }, {}, /error -13.*driver is not installed/],
  ["no card at the index", {}, { index: 3 }, /index 3 cannot be opened.*`index` counts the cards/],
  ["no library", {}, { library: "/no/such.so" }, /does not exist. Give the path/],
  ["an HR that is set as a DG", {}, { model: "DG", acquisition: { scanRateHz: 6250 } }, /model/],
])("%s is told with the remedy", async (_, options, changes, remedy) => {
  const { reason } = await open(daskRig(options), changes);
  expect(await reason()).toMatch(remedy);
});

test("too little reserved memory stops a fast run, and the card is not opened again", async () => {
  const rig = daskRig({ reservedKibibytes: 2 });
  const { card, log } = await open(rig, { acquisition: { lastInput: 15, scanRateHz: 6250 } });
  expect(log.lines.join("\n")).toMatch(/error: .*2 KiB are reserved.*dask_conf/);
  expect(card.acquisition.state.value.running).toBe(false);
  await card.acquisition.change({ scanRateHz: 250 });
  await card.acquisition.start();
  await waitFor("samples", () => card.acquisition.totals.value.samplesAcquired > 0);
  expect([rig.standIn.openings(), rig.standIn.misuse()]).toEqual([1, {}]);
});

test.each([
  ["as it is opened", "DO_WritePort"],
  ["as its run starts", "AI_ContScanChannels"],
])("a card that keeps failing %s is opened ever more rarely", async (_, call) => {
  const rig = daskRig();
  rig.standIn.failCall(call, -207);
  const start = performance.now();
  await open(rig);
  await waitFor("more openings", () => rig.standIn.openings() >= 12);
  // The waits are 1, 1, 1, 2, 4 ms and so on, so this holds however slow the host is.
  const openings = rig.standIn.openings();
  expect(openings).toBeLessThanOrEqual(5 + Math.log2(performance.now() - start));
});

test.each([
  ["AO_WriteChannel", { digital: 0x8000 }],
  ["DO_WritePort", { analogCode: 0x400 }],
])("openings at which %s fails leave the other outputs safe, and none Good", async (call, safe) => {
  const rig = daskRig();
  rig.standIn.failCall(call, -207);
  const { card } = await open(rig, {
    analogOutput: { initial: 5, safe: -5 },
    digitalOutputs: { initial: 5, safe: 0x8000 },
  });
  await waitFor("more openings", () => rig.standIn.openings() >= 3);
  const { analog, digital } = card.outputs;
  await waitFor("Bad outputs", () => [analog, digital].every(({ value }) => isBad(value.quality)));
  await card.close();
  expect(rig.standIn.outputs()).toMatchObject(safe);
});

test.each(["AO_WriteChannel", "AI_ContScanChannels"])(
  "a server whose only card fails at %s stays up, so that no service restarts it",
  async (call) => {
    const rig = daskRig();
    await rig.useLockHere();
    rig.standIn.failCall(call, -8);
    const server = await hostServer({ cards: [rig.card()] });
    await waitFor("the log", () => /Card0 is offline.*error -8/.test(server.output.stderr));
    rig.standIn.failCall(call, 0);
    await waitFor("a run", () => rig.standIn.running());
    expect(await server.stop()).toBe(0);
  },
);

test("a second user of the card waits for it, and never opens it meanwhile", async () => {
  const rig = daskRig();
  const first = await open(rig);
  const second = await open(rig);
  expect(await second.reason()).toMatch(/in use by another pci9111/);
  expect(rig.standIn.openings()).toBe(1);
  await first.card.close();
  await second.reaches("working");
  expect([rig.standIn.openings(), rig.standIn.misuse()]).toEqual([2, {}]);
});

test("every output is written anew after an opening that has cleared it", async () => {
  const rig = daskRig({ resetClearsOutputs: true });
  const last = { initial: "last", safe: "hold" };
  const { card, reaches } = await open(rig, {
    analogOutput: last,
    digitalOutputs: last,
    extendedOutputs: { ...last, mode: "output" },
  });
  await card.outputs.writeCode(3000);
  await card.outputs.writeDigital(0x1234);
  await card.outputs.writeExtended(5);
  rig.standIn.failCall("DI_ReadPort", -207, 1);
  await waitFor("a second opening", () => rig.standIn.openings() === 2);
  await reaches("working");
  expect(rig.standIn.outputLog().slice(-8)).toContainEqual(expect.objectContaining({ digital: 0 }));
  expect(rig.standIn.outputs()).toEqual({ analogCode: 3000, digital: 0x1234, edo: 5, edoMode: 2 });
});

test("with multiplexers the card does not acquire, and says why", async () => {
  const { card, log } = await open(daskRig(), { multiplexers: { boards: 2 } });
  expect(log.lines.join("\n")).toMatch(/cannot acquire: back end dask has no external multiplexer/);
  await expect(card.acquisition.start()).rejects.toMatchObject({ code: "notSupported" });
  await expect(card.acquisition.readOnce(1)).rejects.toMatchObject({ code: "notSupported" });
});

test("a reload refuses what the library cannot do", async () => {
  const rig = daskRig();
  const { card } = await open(rig);
  const changes = { capture: { armed: true, mode: "preTrigger" } };
  const [next] = parseSettings(stringify({ cards: [rig.card(changes)] })).cards;
  expect(card.problemsWith(next)).toMatchObject([
    { message: expect.stringMatching(/dask has no pre- or post-trigger.*pci on Linux/) },
  ]);
});
