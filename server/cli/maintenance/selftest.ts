import os from "node:os";
import { createInterface } from "node:readline";
import { UserError } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Settings } from "../../config/schema/settings.js";
import type { Bench } from "../../maintenance/bench.js";
import { ANALOG_OUTPUT_PIN, analogInputPin, spans } from "../../maintenance/pins.js";
import { runTest, TESTS, type TestName } from "../../maintenance/selftest.js";
import {
  chooseCard,
  describeCard,
  interlockWarning,
  openingWarning,
  withBench,
  type CardOption,
  type Streams,
} from "./session.js";

export interface SelftestOptions extends CardOption {
  tests?: string;
  inputs: string;
  yes?: boolean;
}

const TEST_NAMES = Object.keys(TESTS) as TestName[];
const TITLE_WIDTH = 28;

/** The report goes to standard output; instructions and questions go to standard error. */
export async function runSelftest(settings: Settings, options: SelftestOptions): Promise<void> {
  const tests = parseTests(options.tests);
  const chosen = chooseCard(settings, options.card);
  const inputs = parseInputs(options.inputs, chosen);
  const card = options.config === undefined ? withWiresFitted(chosen) : chosen;
  const plan = { tests, inputs, yes: options.yes, warnings: interlockWarning(settings, card) };
  const hasConsent = await consentToOpen(card, plan, process);
  await withBench(card, (bench) => selftest(bench, { ...plan, hasConsent }, process));
}

export interface Plan {
  readonly tests: readonly TestName[];
  readonly inputs: readonly number[];
  readonly yes?: boolean;
  /** The user has already seen the wiring and allowed outputs to move, before the card opened. */
  readonly hasConsent?: boolean;
  /** More to say before any output moves. */
  readonly warnings?: readonly string[];
}

/** Throws a UserError if a test fails, or if none could run. */
export async function selftest(bench: Bench, plan: Plan, streams: Streams): Promise<void> {
  const print = (line: string): void => void streams.stdout.write(`${line}\n`);
  const mayDrive = plan.hasConsent === true || (await prepare(bench.settings, plan, streams));
  heading(bench, plan).forEach(print);
  const titles = { pass: [] as string[], fail: [] as string[], skip: [] as string[] };
  for (const name of plan.tests) {
    const { title } = TESTS[name];
    const { outcome, details } = await runTest(name, { bench, inputs: plan.inputs, mayDrive });
    titles[outcome].push(title);
    const label = `${outcome.toUpperCase()}  ${title.padEnd(TITLE_WIDTH)}`;
    print(label + details.join(`\n${" ".repeat(label.length)}`));
  }
  print(
    `\n${titles.pass.length} passed, ${titles.fail.length} failed, ${titles.skip.length} skipped.`,
  );
  if (titles.fail.length > 0) throw new UserError(`Failed: ${titles.fail.join(", ")}.`);
  if (titles.pass.length === 0) throw new UserError("No test could run.");
}

function withWiresFitted(card: CardSettings): CardSettings {
  return { ...card, simulator: { ...card.simulator, loopback: true, signals: {} } };
}

const MOVING_WARNING = [
  "The tests switch every digital output and sweep the D/A over its whole range.",
  "A relay or valve that is still connected WILL MOVE.",
];

function say({ stderr }: Streams, ...lines: readonly string[]): void {
  if (lines.length > 0) stderr.write(`${lines.join("\n")}\n\n`);
}

function wiringLines(plan: Plan): string[] {
  const wires = wiresFor(plan).map((wire) => `  - ${wire}`);
  if (wires.length === 0) return [];
  return ["Disconnect the plant's cables from the card, and fit these wires:", ...wires];
}

/** Asks first if opening alone may move outputs, and throws without consent. False if it need not. */
async function consentToOpen(card: CardSettings, plan: Plan, streams: Streams): Promise<boolean> {
  const warning = openingWarning(card);
  if (warning.length === 0) return false;
  const wiring = wiringLines(plan);
  say(streams, ...wiring);
  say(streams, ...(plan.warnings ?? []));
  say(streams, ...warning, ...(wiring.length > 0 ? MOVING_WARNING : []));
  if (plan.yes || (await isAllowed("leave the card alone", streams))) return true;
  throw new UserError("The card was not opened, and no test ran.");
}

/** Says which wires to fit, and returns whether outputs may move. */
async function prepare(card: CardSettings, plan: Plan, streams: Streams): Promise<boolean> {
  const wiring = wiringLines(plan);
  if (wiring.length === 0) return false;
  say(streams, ...wiring);
  say(streams, ...(plan.warnings ?? []));
  if (card.backend === "simulator") {
    say(
      streams,
      card.simulator.loopback
        ? "The simulated card has these wires fitted."
        : "The simulated card does not have these wires. Set simulator.loopback: true to fit them.",
    );
    return true;
  }
  say(streams, ...MOVING_WARNING);
  return plan.yes === true || isAllowed("test without the outputs", streams);
}

async function isAllowed(otherwise: string, streams: Streams): Promise<boolean> {
  streams.stderr.write(`Type "yes" to allow that, or press Enter to ${otherwise}: `);
  const answer = await firstLine(streams.stdin);
  streams.stderr.write("\n");
  return answer.trim().toLowerCase() === "yes";
}

async function firstLine(input: NodeJS.ReadableStream): Promise<string> {
  const lines = createInterface({ input, terminal: false });
  const first = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return first.done ? "" : first.value;
}

function wiresFor({ tests, inputs }: Plan): string[] {
  const pins = `${inputs.length === 1 ? "pin" : "pins"} ${spans(inputs.map(analogInputPin))}`;
  const wires = {
    digital: "a straight 20-way ribbon cable from CN2 (DO) to CN1 (DI)",
    analog: `${ANALOG_OUTPUT_PIN} (DA Out) to CN3 ${pins} (AI ${spans(inputs)})`,
  };
  return [...new Set(tests.flatMap((name) => TESTS[name].drives ?? []))].map((kind) => wires[kind]);
}

/** Nothing here names the PC or its user, so the report can be posted as it is. */
function heading({ settings, card }: Bench, plan: Plan): string[] {
  const revision = card.capabilities.revision ?? "unknown";
  return [
    `PCI-9111 self-test, ${new Date().toISOString().slice(0, 19)}Z`,
    `Card:      ${describeCard(settings)}, PCI revision ${revision}, JP1 ${settings.analogOutput.range}`,
    `Inputs:    ${spans(plan.inputs)}`,
    `Software:  pci9111-opcua ${VERSION}, Node ${process.versions.node}, ${os.type()} ${os.release()} ${os.arch()}`,
    "",
  ];
}

function parseTests(list: string | undefined): TestName[] {
  if (list === undefined) return TEST_NAMES;
  const asked = list.split(",").map((word) => {
    const name = TEST_NAMES.find((each) => each.toLowerCase() === word.trim().toLowerCase());
    if (name) return name;
    throw new UserError(`--tests: got "${word}"; expected some of ${TEST_NAMES.join(", ")}.`, 2);
  });
  return TEST_NAMES.filter((name) => asked.includes(name));
}

function parseInputs(list: string, card: CardSettings): number[] {
  const ranges = list.split(",").map((part) => {
    const tagged = card.inputs.find(({ tag }) => tag?.toLowerCase() === part.trim().toLowerCase());
    // Behind multiplexers, an input's number is not that of a pin of the card.
    const numbers = tagged && card.multiplexers.boards === 0 ? String(tagged.input) : part;
    const [, first, last = first] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(numbers) ?? [];
    if (Number(first) <= Number(last) && Number(last) < 16)
      return [Number(first), Number(last)] as const;
    const tags = card.multiplexers.boards === 0 ? `, or tags of ${card.name}'s analog inputs` : "";
    throw new UserError(
      `--inputs: got "${part}"; expected inputs from 0 to 15, such as 0,4-7${tags}.`,
      2,
    );
  });
  const all = Array.from({ length: 16 }, (_, input) => input);
  return all.filter((input) => ranges.some(([first, last]) => input >= first && input <= last));
}
