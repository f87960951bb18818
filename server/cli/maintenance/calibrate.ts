import { UserError } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Settings } from "../../config/schema/settings.js";
import { label } from "../../config/schema/values.js";
import type { Simulator } from "../../device/backends/simulator/simulator.js";
import type { Bench } from "../../maintenance/bench.js";
import {
  CalibrationRecords,
  RECORD_VERSION,
  resultOf,
  stepLines,
  type CalibrationRecord,
  type TrimResult,
} from "../../maintenance/calibration-record.js";
import { Calibration } from "../../maintenance/calibration.js";
import { Keyboard } from "./keyboard.js";
import {
  chooseCard,
  describeCard,
  interlockWarning,
  openingWarning,
  withBench,
  type CardOption,
} from "./session.js";
import { TerminalTechnician } from "./technician.js";

export interface CalibrateOptions extends CardOption {
  reference: string;
  by?: string;
}

/** Without settings there is no real card, so the simulated one is misadjusted for practice. */
const PRACTICE_TRIMMERS = { VR1: -0.8, VR2: 1.1, VR3: -1.3, VR4: 0.6, VR5: 0.9 };

const KEY_WAIT_MS = 60_000;

export async function runCalibrate(settings: Settings, options: CalibrateOptions): Promise<void> {
  const referenceVolts = parseReference(options.reference);
  const technician = parseName(options.by);
  const chosen = chooseCard(settings, options.card);
  const card = options.config === undefined ? forPractice(chosen) : chosen;
  const records = new CalibrationRecords(settings.dataDir, card);
  records.prepare();

  const keyboard = new Keyboard(process.stdin);
  const calibrate = async (bench: Bench, simulator: Simulator | undefined) => {
    console.log(
      `Calibrating ${describeCard(card)}. Jumper JP1 must be ${card.analogOutput.range}.`,
    );
    console.log("Let the card warm up first, and disconnect the plant's cable from CN3.");
    for (const line of interlockWarning(settings, card)) console.log(line);
    const dialogue = new TerminalTechnician(keyboard, process.stdout, referenceVolts, simulator);
    const calibration = new Calibration(bench, dialogue, referenceVolts);
    // Turning a trimmer invalidates the last record, so even an aborted session writes a record.
    const keepUnfinished = (): void =>
      void keep(records, card, technician, calibration.results, false);
    process.once("exit", keepUnfinished);
    const reachedEnd = await calibration.run();
    process.off("exit", keepUnfinished);
    return keep(records, card, technician, calibration.results, reachedEnd);
  };
  const result = await consentToOpen(card, keyboard)
    .then(() => withBench(card, calibrate))
    .finally(() => keyboard.close());
  if (result === undefined) throw new UserError("No trimmer was turned, and no record was made.");
  await records.sync();
  if (result === "incomplete") throw new UserError("The calibration is incomplete.");
  if (result === "outOfTolerance") throw new UserError("The card is still out of tolerance.");
  console.log("The card is in tolerance.");
}

/** Asks first if opening alone may move outputs, and throws without consent. */
async function consentToOpen(card: CardSettings, keyboard: Keyboard): Promise<void> {
  const warning = openingWarning(card);
  if (warning.length === 0) return;
  console.log([...warning, "Press y to open it, or any other key to leave it alone."].join("\n"));
  let key: string | undefined;
  while (key === undefined) key = await keyboard.next(KEY_WAIT_MS);
  if (key !== "y") throw new UserError("The card was not opened.");
}

/** Prints and stores the record, unless the technician quit without turning a trimmer. */
function keep(
  records: CalibrationRecords,
  card: CardSettings,
  technician: string,
  steps: TrimResult[],
  reachedEnd: boolean,
): CalibrationRecord["result"] | undefined {
  const wasTurned = (step: TrimResult): boolean =>
    Math.abs(step.leftVolts - step.foundVolts) > step.toleranceVolts;
  if (reachedEnd ? steps.length === 0 : !steps.some(wasTurned)) return undefined;
  const result = resultOf(steps, reachedEnd);
  console.log(["", ...stepLines(steps)].join("\n"));
  const file = records.add({
    version: RECORD_VERSION,
    time: new Date().toISOString(),
    technician,
    software: VERSION,
    model: card.model,
    outputRange: card.analogOutput.range,
    result,
    steps,
  });
  console.log(`Recorded in ${file}`);
  return result;
}

function forPractice(card: CardSettings): CardSettings {
  return { ...card, simulator: { ...card.simulator, trimmers: PRACTICE_TRIMMERS } };
}

function parseReference(text: string): number {
  const volts = Number(text.replace(/\s*V$/i, ""));
  if (volts >= 4 && volts <= 9.95) return volts;
  const expected = "expected 4 to 9.95 volts, with a decimal point; at 10 V the converter clips";
  throw new UserError(`--reference: got "${text}"; ${expected}.`, 2);
}

function parseName(text: string | undefined): string {
  const name = text === undefined ? "" : label.safeParse(text).data;
  if (name !== undefined) return name;
  throw new UserError("--by: expected a name of 1 to 128 characters, on one line.", 2);
}
