import { z } from "zod";
import type { FormulaSettings } from "../formulas/formula.js";
import { compileFormulas } from "../formulas/program.js";
import { cardSchema, daskIndexOf, inputCount, OUTPUT_VOLTS, type CardSettings } from "./card.js";
import { calculatedSchema, interlocksSchema } from "./formulas.js";
import { historySchema } from "./history.js";
import { junctionInputOf } from "./inputs.js";
import { kafkaSchema } from "./kafka.js";
import { limitsSchema } from "./limits.js";
import { securitySchema } from "./security.js";
import { serverSchema } from "./server.js";
import { signalsOf } from "./signals.js";
import { refuseTagClashes } from "./tags.js";
import { complain, filePath, NEEDS_RESTART, refuseRepeats } from "./values.js";
import { webSchema } from "./web.js";

const logSchema = z.strictObject({
  level: z
    .enum(["error", "warn", "info", "debug"])
    .default("info")
    .describe("The least severe message that is logged."),
});

/** Checks a card's signals against what the card has. */
function checkSignals(card: CardSettings, context: z.RefinementCtx): void {
  const count = inputCount(card);
  const message = `expected 0 to ${count - 1}; higher inputs need more multiplexers.boards`;
  card.inputs.forEach((input, index) => {
    const isJunction = card.inputs.some((other) => junctionInputOf(other) === input.input);
    if (input.input >= count && !isJunction) complain(context, ["inputs", index, "input"], message);
    if ((junctionInputOf(input) ?? 0) >= count) {
      complain(context, ["inputs", index, "thermocouple", "coldJunction", "input"], message);
    }
  });
  const { range, scale } = card.analogOutput;
  const [low, high] = OUTPUT_VOLTS[range];
  if (scale?.volts.some((volts) => volts < low || volts > high)) {
    complain(
      context,
      ["analogOutput", "scale", "volts"],
      `expected ${low} to ${high}, since the range is ${range}`,
    );
  }
}

function checkTags(settings: FormulaSettings, context: z.RefinementCtx): void {
  const ofCards = settings.cards.flatMap((card, index) =>
    signalsOf(card).flatMap(({ tag, path, at }) =>
      tag === undefined ? [] : { tag, path, at: ["cards", index, ...at, "tag"] },
    ),
  );
  const ofList = (list: "calculated" | "interlocks", path: string) =>
    settings[list].map(({ tag }, index) => ({ tag, path, at: [list, index, "tag"] }));
  const uses = [
    ...ofCards,
    ...ofList("calculated", "a calculated signal"),
    ...ofList("interlocks", "an interlock"),
  ];
  const cardNames = settings.cards.map(({ name }) => name);
  refuseTagClashes(uses, cardNames, context);
}

function checkFormulas(settings: FormulaSettings, context: z.RefinementCtx): void {
  for (const { at, message, ...params } of compileFormulas(settings).mistakes) {
    context.addIssue({ code: "custom", path: [...at], message, params });
  }
}

const CARDS_EXPECTED = "expected a list of one or more, such as [{ model: HR, backend: pci }]";

const cardsSchema = z
  .array(cardSchema.superRefine(checkSignals), { error: CARDS_EXPECTED })
  .min(1, CARDS_EXPECTED)
  .max(16)
  .superRefine((cards, context) => {
    // Some historians ignore letter case in a tag's name.
    refuseRepeats(
      cards.map(({ name }) => ({ name: name.toLowerCase() })),
      "name",
      context,
    );
    refuseRepeats(cards, "address", context);
    refuseRepeats(cards, "device", context);
    refuseRepeats(
      cards.map((card) => (card.backend === "dask" ? { index: daskIndexOf(card) } : {})),
      "index",
      context,
    );
  });

const sectionsSchema = z.strictObject({
  server: serverSchema
    .prefault({})
    .describe("Where the OPC UA server listens, and what it is called.")
    .meta(NEEDS_RESTART),
  dataDir: filePath
    .prefault("data")
    .describe("The folder for history, certificates, accounts and logs.")
    .meta(NEEDS_RESTART),
  security: securitySchema.prefault({}).describe("Who may connect, and how.").meta(NEEDS_RESTART),
  limits: limitsSchema
    .prefault({})
    .describe("Upper limits on what OPC UA clients may request.")
    .meta(NEEDS_RESTART),
  history: historySchema.prefault({}).describe("What is kept on disk, and for how long."),
  log: logSchema.prefault({}).describe("The log, which goes to the terminal and the data folder."),
  web: webSchema
    .optional()
    .describe("Serves the web console, /healthz and /metrics.")
    .meta(NEEDS_RESTART),
  kafka: kafkaSchema.optional().describe("Forwards every sample to Kafka.").meta(NEEDS_RESTART),
  cards: cardsSchema.describe("The cards to serve. Adding or removing a card needs a restart."),
  calculated: calculatedSchema,
  interlocks: interlocksSchema,
});

export const settingsSchema = sectionsSchema.superRefine((settings, context) => {
  // zod runs this even when numbers are out of range, and formulas cannot be compiled with those.
  const isSound = context.issues.length === 0;
  checkTags(settings, context);
  if (isSound) checkFormulas(settings, context);
});
export type Settings = z.output<typeof settingsSchema>;
