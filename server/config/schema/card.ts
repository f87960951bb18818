import { z } from "zod";
import { platform } from "../../platform/platform.js";
import { acquisitionSchema, captureSchema, multiplexersSchema } from "./acquisition.js";
import {
  acquisitionProblems,
  captureProblems,
  GAINS,
  inputsBehind,
  type Problem,
} from "./acquisition-rules.js";
import { scaledLevelProblems } from "./capture-rules.js";
import { inputsSchema, outputSignalKeys } from "./inputs.js";
import { ioListSchema } from "./io-list.js";
import { inputLinesSchema, outputLinesSchema } from "./lines.js";
import { simulatorProblems, simulatorSchema } from "./simulator.js";
import { withNameFromTag } from "./tags.js";
import { filePath, NEEDS_RESTART } from "./values.js";

export const MODELS = ["HR", "DG"] as const;
export const BACKENDS = ["simulator", "pci", "comedi", "dask"] as const;
/** ADLINK's library holds 32 cards. */
export const MAX_DASK_INDEX = 31;
/** In the manual's order: mode 1, 2 and 3. */
export const EDO_MODES = ["input", "output", "channel"] as const;
export const OUTPUT_VOLTS = { bipolar: [-10, 10], unipolar: [0, 10] } as const;
export const MAX_WATCHDOG_MS = 3_600_000;

export type Model = (typeof MODELS)[number];
export type Backend = (typeof BACKENDS)[number];
export type EdoMode = (typeof EDO_MODES)[number];
export type OutputRange = keyof typeof OUTPUT_VOLTS;

function restingValues(value: z.ZodNumber, what: string) {
  return {
    initial: z
      .union([value, z.literal("last")])
      .default(0)
      .describe(
        `${what} at start, and when the card comes back online. \`last\` restores the previous value.`,
      ),
    safe: z
      .union([value, z.literal("hold")])
      .default(0)
      .describe(`${what} at shutdown. \`hold\` leaves the output unchanged.`),
    watchdog: z
      .union([value, z.literal("hold")])
      .optional()
      .describe(`${what} when the watchdog trips. By default the same as \`safe\`.`),
  };
}

const analogOutputSchema = z.strictObject({
  range: z
    .enum(["bipolar", "unipolar"])
    .default("bipolar")
    .describe("The position of jumper JP1: bipolar is -10 to 10 V, unipolar is 0 to 10 V.")
    .meta(NEEDS_RESTART),
  ...restingValues(z.number().min(-10).max(10), "Volts at the pin"),
  rampRate: z
    .number()
    .min(0)
    .optional()
    .describe(
      "How fast a write to `AO.Target` ramps the output, in the output's unit per second. If absent or 0, the output steps at once.",
    ),
  ...outputSignalKeys,
});

const digitalInputsSchema = z.strictObject({
  pollIntervalMs: z
    .number()
    .min(0.1)
    .max(1000)
    .default(1)
    .describe("How often the DI and EDI pins are read. A shorter pulse may be missed."),
  lines: inputLinesSchema(16),
});

const extendedInputsSchema = z.strictObject({ lines: inputLinesSchema(4) });

const digitalOutputsSchema = z.strictObject({
  ...restingValues(z.int().min(0).max(0xffff), "The value of `DO.Word`"),
  lines: outputLinesSchema(16),
});

const extendedOutputsSchema = z.strictObject({
  mode: z
    .enum(EDO_MODES)
    .optional()
    .describe("The function of the EDO pins. By default `input`, or `channel` with multiplexers.")
    .meta(NEEDS_RESTART),
  ...restingValues(z.int().min(0).max(0xf), "The value of `EDO.Word`"),
  lines: outputLinesSchema(4),
});

const watchdogSchema = z.strictObject({
  timeoutMs: z
    .int()
    .min(0)
    .max(MAX_WATCHDOG_MS)
    .default(0)
    .describe(
      "If no heartbeat arrives for this long, each output is set to its `watchdog` value. 0 turns the watchdog off.",
    ),
});

const interruptsSchema = z.strictObject({
  externalEdgeEvents: z
    .boolean()
    .default(false)
    .describe("Raises an event at a falling edge on ExtTrg (CN3 pin 16)."),
});

const cardFieldsSchema = z.strictObject({
  name: z
    .string()
    .regex(/^[A-Za-z][\w-]{0,31}$/, "expected a letter, then up to 31 letters, digits, _ or -")
    .refine(
      (name) => name.toLowerCase() !== "server",
      "expected another name; this one is reserved",
    )
    .default("Card0")
    .describe("The first part of every NodeId of this card.")
    .meta(NEEDS_RESTART),
  model: z
    .enum(MODELS)
    .describe("HR (16 bits) or DG (12 bits). The PCI ID is the same for both.")
    .meta(NEEDS_RESTART),
  backend: z
    .enum(BACKENDS)
    .describe("How the server reaches the card. Windows has only `dask` and `simulator`.")
    .meta(NEEDS_RESTART),
  address: z
    .string()
    .regex(
      /^([0-9a-f]{4,}:)?[0-9a-f]{2}:[0-9a-f]{2}\.[0-7]$/i,
      "expected a PCI address such as 0000:03:00.0",
    )
    .optional()
    .describe("The PCI address that `pci9111 probe` prints. Needed when the PC has several cards.")
    .meta(NEEDS_RESTART),
  access: z
    .enum(["auto", "ports", "sysfs"])
    .default("auto")
    .describe(
      "How back end `pci` reaches the card's registers. `auto` uses I/O ports where permitted.",
    )
    .meta(NEEDS_RESTART),
  device: z
    .string()
    .min(1)
    .optional()
    .describe("A comedi device such as /dev/comedi0, in place of `address`.")
    .meta(NEEDS_RESTART),
  index: z
    .int()
    .min(0)
    .max(MAX_DASK_INDEX)
    .optional()
    .describe("Which card back end `dask` opens, counting from 0 in slot order. By default 0.")
    .meta(NEEDS_RESTART),
  library: filePath
    .optional()
    .describe("ADLINK's 64-bit library, for back end `dask`. By default the installed library.")
    .meta(NEEDS_RESTART),
  supportsPostTrigger: z
    .boolean()
    .optional()
    .describe(
      "Whether the board supports post-trigger captures. By default true for PCI revision 2 and later.",
    )
    .meta(NEEDS_RESTART),
  gain: z
    .literal(GAINS)
    .default(1)
    .describe(
      "The amplifier gain of all inputs. The input range is ±10 V at gain 1, down to ±0.625 V at gain 16.",
    ),
  acquisition: acquisitionSchema.prefault({}).describe("Which inputs are sampled, and how fast."),
  signals: ioListSchema,
  inputs: inputsSchema,
  multiplexers: multiplexersSchema.prefault({}).describe("External multiplexer boards."),
  capture: captureSchema.prefault({}).describe("Records waveforms around a trigger."),
  analogOutput: analogOutputSchema
    .overwrite(withNameFromTag)
    .prefault({})
    .describe("The analog output (AO)."),
  digitalInputs: digitalInputsSchema.prefault({}).describe("The 16 digital inputs (DI)."),
  digitalOutputs: digitalOutputsSchema.prefault({}).describe("The 16 digital outputs (DO)."),
  extendedInputs: extendedInputsSchema
    .prefault({})
    .describe("The 4 extended digital inputs (EDI)."),
  extendedOutputs: extendedOutputsSchema
    .prefault({})
    .describe("The 4 extended digital outputs (EDO)."),
  watchdog: watchdogSchema
    .prefault({})
    .describe("Sets the outputs when a client's heartbeat stops."),
  interrupts: interruptsSchema.prefault({}).describe("Events from the card's interrupt sources."),
  simulator: simulatorSchema.prefault({}).describe("The signals and faults of a simulated card."),
});
export type CardSettings = z.output<typeof cardFieldsSchema>;

/** The number of analog inputs, counting those behind multiplexers. */
export function inputCount(card: Pick<CardSettings, "multiplexers">): number {
  return inputsBehind(card.multiplexers).count;
}

export function edoModeOf(card: CardSettings): EdoMode {
  return card.extendedOutputs.mode ?? (card.multiplexers.boards > 0 ? "channel" : "input");
}

export function daskIndexOf(card: Pick<CardSettings, "index">): number {
  return card.index ?? 0;
}

function* daskProblems(card: CardSettings): Generator<Problem> {
  if (card.backend !== "dask") {
    for (const key of (["index", "library"] as const).filter((each) => card[each] !== undefined)) {
      yield { key, message: `this key is only for back end dask, not ${card.backend}; remove it` };
    }
    return;
  }
  if (card.address !== undefined) {
    const message =
      "back end dask selects a card by index, not by address; write index: 0 for the first card";
    yield { key: "address", message };
  }
  if (card.access !== "auto") {
    yield { key: "access", message: "back end dask does not use this key; remove it" };
  }
}

function* backendProblems(card: CardSettings): Generator<Problem> {
  if (platform.name === "windows" && (card.backend === "pci" || card.backend === "comedi")) {
    const remedy = "On Windows write dask, with index in place of address or device";
    yield { key: "backend", message: `${card.backend} works only on Linux. ${remedy}` };
  }
  yield* daskProblems(card);
  if (card.address !== undefined && card.backend === "simulator") {
    yield { key: "address", message: "a simulated card has no address; remove it" };
  }
  if (card.device !== undefined && card.backend !== "comedi") {
    yield { key: "device", message: `this key is only for back end comedi, not ${card.backend}` };
  } else if (card.device !== undefined && card.address !== undefined) {
    yield { key: "device", message: "give either device or address, not both" };
  }
}

function* outputProblems(card: CardSettings): Generator<Problem> {
  for (const key of ["initial", "safe", "watchdog"] as const) {
    const volts = card.analogOutput[key];
    if (card.analogOutput.range === "unipolar" && typeof volts === "number" && volts < 0) {
      const message = `got ${volts}; expected 0 to 10, since the range is unipolar`;
      yield { key: `analogOutput.${key}`, message };
    }
  }
  if (card.multiplexers.boards > 0 && edoModeOf(card) !== "channel") {
    const message = `got ${edoModeOf(card)}; expected channel, since EDO addresses the multiplexers`;
    yield { key: "extendedOutputs.mode", message };
  }
}

function* twoLevels({ capture }: CardSettings): Generator<Problem> {
  if (capture.scaledLevel !== undefined && capture.level !== 0)
    yield { key: "scaledLevel", message: "give either level or scaledLevel, not both" };
}

export const cardSchema = cardFieldsSchema.superRefine((card, context) => {
  const report = (section: string[], problems: Iterable<Problem>) => {
    for (const { key, message } of problems) {
      context.addIssue({ code: "custom", path: [...section, ...key.split(".")], message });
    }
  };
  const inputs = inputsBehind(card.multiplexers);
  report([], [...backendProblems(card), ...outputProblems(card)]);
  report(["acquisition"], acquisitionProblems(card.acquisition, inputs));
  const setup = { ...card.acquisition, gain: card.gain };
  report(["capture"], captureProblems(card.capture, setup, inputs));
  report(
    ["capture"],
    [...twoLevels(card), ...scaledLevelProblems(card.capture, card.gain, card, true)],
  );
  report(["simulator"], simulatorProblems(card.simulator, inputs.count));
});
