import { expect, test } from "@jest/globals";
import { PassThrough, Readable } from "node:stream";
import { selftest, type Plan } from "../../server/cli/maintenance/selftest.js";
import { messageOf } from "../../server/common/errors.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { Bench } from "../../server/maintenance/bench.js";
import { digitalFaults } from "../../server/maintenance/selftest-digital.js";
import { Simulator } from "../../server/device/backends/simulator/simulator.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, writeSettings } from "../support/server.js";

interface Case extends Partial<Plan> {
  card?: object;
  simulator?: object;
  /** The true position of JP1, where it is not the one in the settings. */
  jumper?: "unipolar";
  /** What is typed. Given, the card passes for a real one. */
  answer?: string;
}

async function run({ card, simulator: wiring, jumper, answer, ...plan }: Case) {
  const settings = cardSchema.parse(
    simulatedCard({ simulator: { loopback: true, ...wiring }, ...card }),
  );
  const outputRange = jumper ?? settings.analogOutput.range;
  const simulator = new Simulator({ model: settings.model, outputRange }, settings.simulator);
  const backend = answer === undefined ? "simulator" : "pci";
  const bench = await Bench.open({ ...settings, backend }, simulator.source);
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const streams = { stdin: Readable.from([answer ?? ""]), stdout, stderr };
  const tests = [
    "digital",
    "analogOutput",
    "polling",
    "eocInterrupt",
    "halfFullInterrupt",
  ] as const;
  const failure = await selftest(bench, { tests, inputs: [0, 9], ...plan }, streams).catch(
    messageOf,
  );
  await bench.close();
  expect(simulator.misuse()).toEqual({});
  return { failure, report: String(stdout.read()), said: String(stderr.read()), simulator };
}

test("without settings, the command wires up the simulated card and it passes", async () => {
  const { code, stdout, stderr } = await runCommand(["selftest"], { cwd: scratchFolder() });
  expect(stderr).toContain("CN3 pin 30 (DA Out) to CN3 pins 1-8, 20-27");
  expect(stdout).toContain("Card0, PCI-9111HR (simulated)");
  expect(stdout).toMatch(/^[56] passed, 0 failed/m); // A busy PC cannot time the pacer.
  expect(code).toBe(0);
});

test("a stuck bit fails the command by name", async () => {
  const simulator = { loopback: true, faults: { stuckHigh: [5], stuckLow: [15] } };
  const cards = [simulatedCard(), simulatedCard({ name: "Spare", simulator })];
  const args = ["--config", writeSettings({ cards }), "--card", "spare", "--tests", "digital"];
  const { code, stdout, stderr } = await runCommand(["selftest", ...args]);
  expect(stdout).toMatch(/FAIL +Digital I\/O +DI5 is stuck high.*pin 6\)\.\n +DI15 is stuck low/);
  expect([code, stderr.split("\n").at(-2)]).toEqual([1, "Failed: Digital I/O."]);
});

test("a tag names an input, and the card that has it", async () => {
  const inputs = [{ input: 9, tag: "TT-101" }];
  const tagged = simulatedCard({ name: "Furnace", inputs, simulator: { loopback: true } });
  const config = writeSettings({ cards: [simulatedCard(), tagged] });
  const args = ["selftest", "--config", config, "--tests", "digital", "--inputs", "2-3, tt-101"];
  const { stdout } = await runCommand([...args, "--card", "tt-101"]);
  expect(stdout).toMatch(/Furnace.*Inputs: +2\D+3\D+9\n/s);
  const { code, stderr } = await runCommand([...args, "--card", "Card0"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("tags of Card0's analog inputs")]);
  const calibration = await runCommand(["calibrate", "--config", config, "--card", "TT-101"]);
  expect(calibration.stdout).toContain("Calibrating Furnace");
});

test.each([
  [["--inputs", "3-16"], /--inputs: got "3-16"/],
  [["--tests", "digital,adc"], /--tests: got "adc"; expected some of digital, /],
  [["--card", "Card9"], /no card "Card9".*Card0/],
])("%j is bad usage", async (args, message) => {
  const { code, stderr } = await runCommand(["selftest", ...args], { cwd: scratchFolder() });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a unipolar DG that is a little out of trim passes", async () => {
  const card = { model: "DG", analogOutput: { range: "unipolar" } };
  const { failure, report } = await run({ card, simulator: { trimmers: { VR1: 1, VR3: 1 } } });
  expect([failure, report]).toEqual([undefined, expect.stringContaining("5 passed, 0 failed")]);
});

test("a dead input fails each A/D test by name, and is not blamed on the D/A", async () => {
  const { failure, report } = await run({ simulator: { faults: { deadInputs: [0] } } });
  expect(failure).toBe("Failed: A/D by polling, A/D by interrupt, A/D by half-full interrupt.");
  expect(report.match(/AI0 \(CN3 pin 1\) read 0\.000 V; expected -?7\.500 V/g)).toHaveLength(3);
  expect(report).toMatch(/PASS +D\/A +14 codes read back on AI9/);
});

test("a dead interrupt fails the two interrupt tests, though their samples arrive", async () => {
  const { failure, report } = await run({ simulator: { faults: { deadInterrupt: true } } });
  expect(failure).toBe("Failed: A/D by interrupt, A/D by half-full interrupt.");
  expect(report).toContain("never raised INT1");
});

test("missing wires and a wrong jumper are named as the likely cause", async () => {
  const unwired = await run({ simulator: { loopback: false }, tests: ["digital", "polling"] });
  expect(unwired.report).toMatch(/cable from CN2 to CN1 fitted[^]*Is CN3 pin 30 wired/);
  const jumpered = await run({ jumper: "unipolar", tests: ["analogOutput"] });
  expect(jumpered.report).toMatch(/FAIL +D\/A[^]*jumper JP1 is bipolar/);
});

test("a slow crystal fails the pacer check", async () => {
  const { report } = await run({
    simulator: { faults: { clockErrorPpm: -100_000 } },
    tests: ["pacer"],
  });
  expect(report).toMatch(/FAIL +Pacer +Set to 10000 Hz, it ran at [89]\d{3} /);
});

test("crossed and shorted lines are told apart", () => {
  const faultsOf = (cable: (word: number) => number) =>
    digitalFaults([0, 1, 2, 4, 7].map((written) => ({ written, read: cable(written) }))).slice(
      0,
      2,
    );
  expect(faultsOf((word) => (word & 4) | ((word & 1) << 1) | ((word & 2) >> 1))).toEqual([
    expect.stringContaining("DI0 follows DO1, not DO0"),
    expect.stringContaining("DI1 follows DO0, not DO1"),
  ]);
  expect(faultsOf((word) => (word & 3 ? word | 3 : word))[0]).toContain("look for a short");
});

test.each(["", "\n", "no\n", "y\n"])(
  "after the answer %j, no output of a real card moves",
  async (answer) => {
    const { report, said, simulator } = await run({
      answer,
      tests: ["digital", "analogOutput", "polling", "halfFullInterrupt"],
    });
    expect(said).toContain("WILL MOVE");
    expect(report).toContain("2 passed, 0 failed, 2 skipped");
    expect(report).toContain("voltages were not checked");
    expect(simulator.meter()).toMatchObject({
      analogChanges: 0,
      digitalChanges: 0,
      extendedChanges: 0,
    });
  },
);

test.each([{ answer: "Yes\r\n" }, { answer: "", yes: true }])(
  "with consent %j, only the output under test moves, and it ends at its safe value",
  async (consent) => {
    const card = { digitalOutputs: { safe: 0x00f0 } };
    const { failure, simulator } = await run({ ...consent, card, tests: ["digital"] });
    expect(failure).toBeUndefined();
    expect(simulator.meter()).toMatchObject({ digital: 0x00f0, analogChanges: 0 });
  },
);
