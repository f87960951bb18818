import { z } from "zod";
import { curveOf, type Scale } from "../../signals/scale.js";
import { JUNCTION_RANGE, THERMOCOUPLE_TYPES } from "../../signals/thermocouple.js";
import { temperatureUnit } from "../../signals/units.js";
import { levelAlarmSchema } from "./alarms.js";
import { namingKeys, withNameFromTag } from "./tags.js";
import { complain, label, refuseRepeats, risingSpan, span } from "./values.js";

const inputNumber = z.int().min(0).max(255);

/** The loader has replaced a tag by the number of its input. */
export const inputByNumberOrTag = inputNumber.meta({ orTag: true });

const scaleKeys = z.strictObject({
  volts: span.optional().describe("Two voltages at the pin, such as `[1, 5]`."),
  to: span.optional().describe("The scaled values at the two voltages or currents."),
  shuntOhms: z
    .number()
    .positive()
    .optional()
    .describe("The shunt resistor. This key makes the input a current loop."),
  milliamps: risingSpan.optional().describe("The loop's span, if it is not `[4, 20]`."),
  squareRoot: z
    .boolean()
    .optional()
    .describe("Takes the square root, as for flow from a pressure drop."),
  polynomial: z
    .array(z.number())
    .min(2)
    .max(16)
    .optional()
    .describe(
      "The coefficients of a polynomial in volts, with the constant first. `volts` may give its valid span.",
    ),
  table: z
    .array(z.tuple([z.number(), z.number()], { error: "expected [volts, value]" }))
    .min(2)
    .max(1000)
    .optional()
    .describe("Pairs of `[volts, value]`, joined by straight lines."),
});
type ScaleKeys = z.output<typeof scaleKeys>;

const SCALE_FORMS = "{ volts, to }, { shuntOhms, to }, { polynomial } or { table }";

/** Infers the kind of scale from its keys, and refuses keys that this kind would ignore. */
function toScale(keys: ScaleKeys, context: z.RefinementCtx): Scale {
  const { volts, to, shuntOhms, milliamps = [4, 20], squareRoot = false, polynomial, table } = keys;
  const allowOnly = (...allowed: [string, ...string[]]) => {
    for (const key of Object.keys(keys).filter((given) => !allowed.includes(given))) {
      complain(
        context,
        [key],
        `cannot be combined with ${allowed[0]}; the keys of a scale are ${SCALE_FORMS}`,
      );
    }
  };
  if (table) {
    allowOnly("table");
    const points = table.toSorted(([a], [b]) => a - b);
    const repeat = points.find(([at], index) => at === points[index - 1]?.[0]);
    if (repeat) complain(context, ["table"], `expected each voltage once; ${repeat[0]} V repeats`);
    return { kind: "table", points };
  }
  if (polynomial) {
    allowOnly("polynomial", "volts");
    return { kind: "polynomial", coefficients: polynomial, ...(volts && { volts }) };
  }
  if (shuntOhms !== undefined && to) {
    allowOnly("shuntOhms", "milliamps", "to", "squareRoot");
    return { kind: "currentLoop", shuntOhms, milliamps, to, squareRoot };
  }
  if (volts && to) {
    allowOnly("volts", "to", "squareRoot");
    return { kind: squareRoot ? "squareRoot" : "linear", volts, to };
  }
  complain(context, [], `expected the keys ${SCALE_FORMS}`);
  return z.NEVER;
}

/** `Block` holds Floats, and an overflow must not reach a client as a Good infinity. */
function staysFinite(scale: Scale): boolean {
  const { at } = curveOf(scale, "", NaN);
  return [-10, 0, 10].every((volts) => Number.isFinite(Math.fround(at(volts))));
}

const scaleSchema = scaleKeys
  .transform(toScale)
  .refine(staysFinite, "expected scaled values within ±3.4e38 for inputs from -10 to 10 V");

const thermocouple = z.strictObject({
  type: z.enum(THERMOCOUPLE_TYPES).describe("The thermocouple type."),
  coldJunction: z
    .union(
      [
        z.number().min(JUNCTION_RANGE[0]).max(JUNCTION_RANGE[1]),
        z.strictObject({
          input: inputByNumberOrTag.describe(
            "The input of the cold-junction sensor. If that input has no `scale`, the ACLD-8125 terminal board's sensor is assumed.",
          ),
        }),
      ],
      { error: "expected the temperature of the terminals in °C, or { input: 0 } for a sensor" },
    )
    .describe("The temperature of the terminals in °C, or the input that measures it."),
  amplifierGain: z
    .number()
    .min(0.001)
    .max(100_000)
    .default(1)
    .describe("The gain of an amplifier between the thermocouple and the card."),
});

const inputSchema = z
  .strictObject({
    input: inputNumber.describe("The input's number."),
    ...namingKeys,
    unit: label
      .optional()
      .describe("The unit of the scaled value. By default V, or °C for a thermocouple."),
    range: risingSpan.optional().describe("The EURange. By default the span of the scale."),
    scale: scaleSchema.optional().describe("Converts volts to engineering units."),
    thermocouple: thermocouple
      .optional()
      .describe("Reads a thermocouple. Use it instead of `scale`."),
    trim: z
      .strictObject({
        offsetVolts: z
          .number()
          .min(-10)
          .max(10)
          .default(0)
          .describe("Added to the measured voltage."),
        gain: z
          .number()
          .min(0.001)
          .max(1000)
          .default(1)
          .describe("Multiplies the voltage, after the offset is added."),
      })
      .optional()
      .describe("Corrects the measured voltage before scaling."),
    alarms: levelAlarmSchema.optional().describe("Alarm limits for the scaled value."),
  })
  .superRefine((input, context) => {
    if (!input.thermocouple) return;
    if (input.scale) complain(context, ["scale"], "expected a scale or a thermocouple, not both");
    if (input.unit !== undefined && !temperatureUnit(input.unit)) {
      complain(context, ["unit"], "expected °C, °F or K for a thermocouple");
    }
  })
  .overwrite(withNameFromTag);
export type InputSettings = z.output<typeof inputSchema>;

/** The input that measures this one's cold junction, if one does. */
export function junctionInputOf(input: InputSettings | undefined): number | undefined {
  const junction = input?.thermocouple?.coldJunction;
  return typeof junction === "object" ? junction.input : undefined;
}

function checkJunctions(inputs: InputSettings[], context: z.RefinementCtx): void {
  inputs.forEach((input, index) => {
    const sensor = inputs.find((other) => other.input === junctionInputOf(input));
    if (!sensor) return;
    const at = [index, "thermocouple", "coldJunction", "input"];
    const unit = temperatureUnit(sensor.unit ?? "°C");
    if (sensor.thermocouple) {
      complain(context, at, "expected the input of the junction's sensor, not a thermocouple");
    } else if (sensor.scale ? !unit : unit?.symbol !== "°C") {
      complain(context, at, "expected an input in °C, or one with a scale to °F or K");
    }
  });
}

/** The ACLD-8125's sensor: 24.4 mV/°C, and 0 V at 0 °C. */
export const TERMINAL_BOARD_SENSOR = {
  kind: "linear",
  volts: [0, 2.44],
  to: [0, 100],
} satisfies Scale;

/** Gives each cold junction's input a scale, listed or not. */
function withJunctionSensors(inputs: InputSettings[]): InputSettings[] {
  const sensors = new Set(inputs.map(junctionInputOf).filter((number) => number !== undefined));
  const unlisted = [...sensors].filter((sensor) => !inputs.some(({ input }) => input === sensor));
  const sensorKeys = { name: "Cold junction", unit: "°C", scale: TERMINAL_BOARD_SENSOR };
  return [...inputs, ...unlisted.map((input) => ({ input }))].map((settings) =>
    sensors.has(settings.input) ? { ...sensorKeys, ...settings } : settings,
  );
}

/** A card's `inputs`. Where the settings name a CSV file, the loader has put its rows here. */
export const inputsSchema = z
  .array(inputSchema)
  .superRefine((inputs, context) => {
    refuseRepeats(inputs, "input", context);
    checkJunctions(inputs, context);
  })
  .overwrite(withJunctionSensors)
  .prefault([])
  .meta({ orCsvFile: true })
  .describe(
    "The analog inputs, or the name of a CSV file that lists them. An unlisted input reads in volts.",
  );

/** The keys that name and scale the analog output, to spread into its section. */
export const outputSignalKeys = {
  ...namingKeys,
  unit: label.optional().describe("The unit of the scaled value. By default V."),
  scale: z
    .strictObject({
      volts: span.describe("Two voltages at the pin. Writes outside this span are refused."),
      to: span.describe("The scaled values at the two voltages."),
    })
    .optional()
    .describe(
      "Scales `AO.Value` to engineering units. `initial`, `safe` and `watchdog` stay in volts.",
    ),
};
