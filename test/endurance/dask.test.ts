// The runs through ADLINK's library that take seconds, with the stand-in in its place.
import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import path from "node:path";
import { daskRig } from "../device/dask/rig.js";
import { codesOf, counterSteps } from "../device/served/plant.js";
import { connect } from "../support/client.js";
import { runCommand, startServer, writeSettings } from "../support/server.js";

test("a server keeps other commands off its card, and SIGTERM leaves the safe outputs", async () => {
  const rig = daskRig({ cards: [{ model: "HR" }, { model: "DG" }] });
  const { standIn, env } = rig;
  const card = rig.card({
    analogOutput: { initial: 5, safe: -2.5 },
    digitalOutputs: { initial: 0x00ff, safe: 0x8000 },
    extendedOutputs: { mode: "output", initial: 6, safe: 9 },
  });
  const server = await startServer({ cards: [card] }, { env });
  const [opening, plain, selftest] = await Promise.all([
    runCommand(["probe", "--open", "--config", server.configFile], { env }),
    runCommand(["probe", "--config", server.configFile], { env }),
    runCommand(["selftest", "--yes", "--config", server.configFile], { env }),
  ]);
  expect([opening.code, plain.code, selftest.code]).toEqual([1, 0, 1]);
  expect(opening.stdout).toMatch(/Index 0 is in use, and was not opened[^]*PCI-9111 at index 1/);
  expect(selftest.stderr).toMatch(/in use by another pci9111/);
  expect(standIn.openings()).toBe(1);
  expect(standIn.outputs()).toEqual({ analogCode: 3072, digital: 0x00ff, edo: 6, edoMode: 2 });

  expect(await server.stop()).toBe(0);
  expect(standIn.outputs()).toEqual({ analogCode: 1536, digital: 0x8000, edo: 9, edoMode: 2 });
  expect([standIn.running(), standIn.misuse()]).toEqual([false, {}]);
});

test.each(["DO_WritePort", "AO_WriteChannel"])(
  "a stop at which %s fails is no clean one",
  async (call) => {
    const { card, env, standIn } = daskRig();
    const outputs = { analogOutput: { safe: -5 }, digitalOutputs: { safe: 0x8001 } };
    const server = await startServer({ cards: [card(outputs)] }, { env });
    standIn.failCall(call, -207);
    expect(await server.stop()).toBe(1);
    expect(server.output.stderr.match(/could not be set to their safe values/g)).toHaveLength(1);
    // The output that still works has its safe value.
    const other = call === "DO_WritePort" ? { analogCode: 0x400 } : { digital: 0x8001 };
    expect(standIn.outputs()).toMatchObject(other);
  },
);

test.each(["HR", "DG"] as const)("the self-test passes on a PCI-9111%s", async (model) => {
  const { card, env, standIn } = daskRig({ cards: [{ model }] });
  const config = writeSettings({ cards: [card({ model, digitalOutputs: { safe: 0x0101 } })] });
  const args = ["selftest", "--inputs", "1", "--config", config];
  const { code, stdout, stderr } = await runCommand(args, { env, input: "yes\n" });
  expect(stderr.match(/Type "yes"/g)).toHaveLength(1);
  expect(stdout).toMatch(/PASS +Digital.*\nPASS +D\/A.*\nPASS +A\/D by polling/);
  expect(stdout).toMatch(
    /SKIP +A\/D by interrupt +The dask back end does not support this transfer/,
  );
  expect(stdout).toMatch(
    /PASS +A\/D by half-full.*\n(PASS +Pacer|SKIP +Pacer +The PC was too busy)/,
  );
  expect([code, standIn.outputs().digital, standIn.misuse()]).toEqual([0, 0x0101, {}]);
});

test.each(["selftest", "calibrate"])("%s opens no card without consent", async (command) => {
  const { card, env, standIn } = daskRig();
  const config = writeSettings({ cards: [card()] });
  const said = await runCommand([command, "--config", config], { env, input: "\n" });
  expect(said.stdout + said.stderr).toMatch(/MAY MOVE ANY OUTPUT[^]*was not opened/);
  expect([said.code, standIn.openings()]).toEqual([1, 0]);
});

test("calibrate opens the card with consent, and gives the outputs their safe values", async () => {
  const { card, env, standIn } = daskRig({ resetClearsOutputs: true });
  const config = writeSettings({ cards: [card({ digitalOutputs: { safe: 0xffff } })] });
  const { stdout } = await runCommand(["calibrate", "--config", config], { env, input: "y\n" });
  expect(stdout).toMatch(/Calibrating Card0, PCI-9111HR \(back end dask\)[^]*VR5/);
  expect(standIn.outputs()).toMatchObject({ analogCode: 2048, digital: 0xffff, edoMode: 1 });
});

test("a formula and an export have the rate that is given", async () => {
  const { card, env, standIn } = daskRig({ cards: [{ model: "DG" }] });
  // The DG's counter is a sawtooth of 4,096 samples.
  const rate = 2e6 / 26;
  const settings = {
    cards: [card({ model: "DG", acquisition: { lastInput: 0, scanRateHz: 80_000 } })],
    calculated: [{ tag: "Saw", formula: "frequency(Card0.AI.00)" }],
  };
  const server = await startServer(settings, { env });
  const client = await connect(server.url);
  const saw = await client.until("Saw", ({ statusCode }) => !statusCode.isBad());
  expect(saw.value.value).toBeCloseTo(rate / 4096, 1);
  await client.until("Card0.Acquisition.SamplesAcquired", ({ value }) => value.value > 3 * rate);
  await client.close();
  expect(await server.stop()).toBe(0);

  const out = path.join(server.folder, "run.csv");
  await runCommand(["export", "--input", "0", "--out", out, "--config", server.configFile]);
  const rows = readFileSync(out, "utf8").trim().split(/\r?\n/).slice(1);
  const entries = rows.map((row) => row.split(","));
  // A busy host may cause a gap, which is a row without a value.
  const steps = entries.slice(1).flatMap(([, seconds, volts], at) => {
    const [, secondsBefore, voltsBefore] = entries[at];
    if (volts === "" || voltsBefore === "") return [];
    const [codes] = counterSteps(codesOf([Number(voltsBefore), Number(volts)], 12), 12);
    return { codes, seconds: Number(seconds) - Number(secondsBefore) };
  });
  expect(steps.length).toBeGreaterThan(2 * rate);
  expect(new Set(steps.map(({ codes }) => codes))).toEqual(new Set([1]));
  const seconds = steps.reduce((sum, step) => sum + step.seconds, 0);
  expect(steps.length / seconds / rate).toBeCloseTo(1, 2);
  expect(standIn.misuse()).toEqual({});
});
