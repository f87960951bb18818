import { expect, test } from "@jest/globals";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cardSchema } from "../../server/config/schema/card.js";
import { Bench } from "../../server/maintenance/bench.js";
import {
  CalibrationRecords,
  type CalibrationRecord,
} from "../../server/maintenance/calibration-record.js";
import { Calibration, type Technician } from "../../server/maintenance/calibration.js";
import { isInTolerance } from "../../server/maintenance/trim-steps.js";
import { Simulator } from "../../server/device/backends/simulator/simulator.js";
import { addCalibrationPoints } from "../../server/tags/card/calibration.js";
import { Registry } from "../../server/tags/registry.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, spawnCommand, writeSettings } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const OUT_OF_TRIM = { VR1: -0.2, VR2: 0.3, VR3: -0.3, VR4: 0.2, VR5: 0.2 };

function project(trimmers: object = OUT_OF_TRIM) {
  const folder = scratchFolder();
  const config = writeSettings({ cards: [simulatedCard({ simulator: { trimmers } })] }, folder);
  return { args: ["calibrate", "--config", config], dataDir: path.join(folder, "data") };
}

/** What the card's Calibration nodes show on the next start. */
function nodes(dataDir: string, changes: object = {}) {
  const [registry, log] = [new Registry(), memoryLog()];
  addCalibrationPoints(registry.scope("C"), cardSchema.parse(simulatedCard(changes)), dataDir, log);
  const read = (name: string) => registry.points.get(`C.Calibration.${name}`)!.reading.value;
  return { read, log };
}

test("a technician who does as told takes a card into tolerance, and its nodes show it", async () => {
  const { args, dataDir } = project();
  const { child, output, exited } = spawnCommand([...args, "--by", "Night shift"]);
  let answered = 0;
  child.stdout.on("data", () => {
    const lines = output.stdout.split("\n").slice(0, -1);
    for (const line of lines.slice(answered)) {
      if (/Enter: done|V {2}in tolerance/.test(line)) child.stdin.write("\n");
      if (line.includes("raise it")) child.stdin.write("+");
      if (line.includes("lower it")) child.stdin.write("-");
    }
    answered = lines.length;
  });
  expect(await exited).toBe(0);
  expect(output.stdout).toMatch(/VR5, amplifier offset\n {2}Unconfirmed/);
  expect(output.stdout).toContain("keep going");
  expect(output.stdout).not.toContain("the other way");

  const { read } = nodes(dataDir);
  expect([read("Result"), read("Technician")]).toEqual([1, "Night shift"]);
  expect(Date.now() - Date.parse(read("TimeText") as string)).toBeLessThan(120_000);
  expect((read("Report") as string).match(/within/g)).toHaveLength(5);
  expect(nodes(dataDir, { backend: "pci" }).read("Result")).toBe(0);
  expect(nodes(dataDir, { model: "DG" }).read("Result")).toBe(0);
});

test("Enter does not pass a step that is out of tolerance, and skipping it is recorded", async () => {
  const { args, dataDir } = project({ VR5: 2 });
  const { code, stdout } = await runCommand(args, { input: "\n\n\nsssss" });
  expect(stdout).toMatch(/VR5 amplifier offset: found \+\d+\.\d mV, left \+\d+\.\d mV, OUTSIDE/);
  expect(stdout).toContain("VR1 not checked");
  expect([code, nodes(dataDir).read("Result")]).toEqual([1, 2]);
});

test("a look leaves no record, but a session killed after a turn does", async () => {
  const { args, dataDir } = project({});
  const look = await runCommand(args, { input: "\n" });
  expect([look.code, look.stderr]).toEqual([1, "No trimmer was turned, and no record was made.\n"]);
  expect(nodes(dataDir).read("Result")).toBe(0);

  const { child, output, exited } = spawnCommand(args);
  child.stdin.write("\n\x1b[A");
  await waitFor("the warning", () => output.stdout.includes("turn the other way"));
  child.kill("SIGTERM");
  expect([await exited, nodes(dataDir).read("Result")]).toEqual([1, 2]);
});

test("a folder that cannot hold the record is found before the work begins", async () => {
  const { args, dataDir } = project();
  writeFileSync(dataDir, "a file");
  const { code, stdout, stderr } = await runCommand(args);
  expect([code, stdout, stderr]).toEqual([
    1,
    "",
    expect.stringContaining("Cannot save a calibration record"),
  ]);
});

/** Calibrates without a terminal, halving each error until it is in tolerance. */
async function calibrateDirectly(card: object, declined?: string) {
  const trimmers = { VR1: 4, VR2: -6, VR3: 7, VR4: 5, VR5: -8 };
  const settings = cardSchema.parse(simulatedCard({ ...card, simulator: { trimmers } }));
  const outputRange = settings.analogOutput.range;
  const simulator = new Simulator({ model: settings.model, outputRange }, settings.simulator);
  const technician: Technician = {
    async connect(hookup) {
      simulator.setSignal(0, { kind: "analogOutput", noiseVolts: 0 });
      simulator.hold(0, { ground: 0, reference: 9.9, analogOutput: NaN }[hookup]);
      return hookup === declined ? "skip" : "accept";
    },
    async trim(step, measure) {
      for (
        let reading = await measure();
        !isInTolerance(step, reading);
        reading = await measure()
      ) {
        simulator.turnTrimmer(step.trimmer, (step.target - reading.volts) * 40);
      }
      return "accept";
    },
  };
  const bench = await Bench.open(settings, simulator.source);
  const calibration = new Calibration(bench, technician, 9.9);
  await calibration.run();
  return { bench, simulator, results: calibration.results };
}

test.each([
  ["HR", "bipolar", 10 / 32768],
  ["DG", "unipolar", 10 / 2048],
])(
  "afterwards a %s, %s, meets the manual's accuracy against the pins",
  async (model, range, step) => {
    const { bench, simulator } = await calibrateDirectly({ model, analogOutput: { range } });
    for (const [gain, volts, share] of [
      [1, -9, 1e-4],
      [1, 9, 1e-4],
      [8, 1, 2e-4],
    ] as const) {
      simulator.hold(0, volts);
      const error = Math.abs((await bench.measure(0, gain)).volts - volts);
      expect(error).toBeLessThanOrEqual((20 * share + step) / gain);
    }
    const asked = await bench.driveVolts(5);
    expect(Math.abs(simulator.meter().analogVolts - asked)).toBeLessThan(20 / 4096);
    await bench.close();
    expect(simulator.misuse()).toEqual({});
  },
);

test("the D/A never moves if the technician declines its wire", async () => {
  const { bench, simulator, results } = await calibrateDirectly({}, "analogOutput");
  await bench.close();
  expect(results.map(({ trimmer }) => trimmer)).toEqual(["VR5", "VR3", "VR4"]);
  expect(simulator.meter()).toMatchObject({ analogChanges: 0, digitalChanges: 0 });
});

test("the newest record is shown; a newer format or damage is reported and left untouched", () => {
  const dataDir = scratchFolder();
  const records = new CalibrationRecords(dataDir, { name: "Card0", backend: "simulator" });
  expect([nodes(dataDir).read("Time"), existsSync(records.folder)]).toEqual([null, false]);
  records.prepare();
  const record: Omit<CalibrationRecord, "time" | "result"> = {
    version: 1,
    technician: "",
    software: "0.1.0",
    model: "HR",
    outputRange: "bipolar",
    steps: [],
  };
  const newest = records.add({ ...record, time: "2026-03-01T00:00:00.000Z", result: "incomplete" });
  records.add({ ...record, time: "2025-03-01T00:00:00.000Z", result: "passed" });
  expect(nodes(dataDir).read("Result")).toBe(3);
  expect(nodes(dataDir).read("Time")).toBe(BigInt(Date.UTC(2026, 2, 1)) * 10_000n);

  for (const [text, reason] of [
    ['{"version": 2}', "format 2, from a newer release"],
    ['{"version": 1}', 'damaged at "time"'],
    ["", "JSON"],
  ] as const) {
    writeFileSync(newest, text);
    const { read, log } = nodes(dataDir);
    expect([read("Result"), log.lines]).toEqual([4, [expect.stringContaining(reason)]]);
    expect([readFileSync(newest, "utf8"), readdirSync(records.folder).length]).toEqual([text, 2]);
  }
});
