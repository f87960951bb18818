import { z } from "zod";
import { JUNCTION_RANGE } from "../../signals/thermocouple.js";
import { inputByNumberOrTag } from "./inputs.js";
import { filePath, label } from "./values.js";

/** What a column of an I/O list can hold. */
export const LIST_COLUMNS = [
  ...(["tag", "name", "description", "type", "channel", "signal", "unit"] as const),
  ...(["valueFrom", "valueTo", "range", "rangeLow", "rangeHigh", "voltsFrom", "voltsTo"] as const),
  ...(["shuntOhms", "milliampsFrom", "milliampsTo", "squareRoot", "polynomial", "table"] as const),
  ...(["thermocouple", "coldJunction", "coldJunctionInput", "amplifierGain"] as const),
  ...(["offsetVolts", "trimGain", "lowLow", "low", "high", "highHigh", "deadband"] as const),
  ...(["delayMs", "severity", "message", "everySample"] as const),
  ...(["offText", "onText", "invert", "debounceMs", "alarmWhen", "direction"] as const),
];
export type Column = (typeof LIST_COLUMNS)[number];

const defaultsSchema = z
  .strictObject({
    shuntOhms: z
      .number()
      .positive()
      .optional()
      .describe("The shunt resistor of each current loop."),
    coldJunction: z
      .number()
      .min(JUNCTION_RANGE[0])
      .max(JUNCTION_RANGE[1])
      .optional()
      .describe("The temperature of the thermocouples' terminals, in °C."),
    coldJunctionInput: inputByNumberOrTag
      .optional()
      .describe("The input that measures the thermocouples' cold junction."),
    amplifierGain: z
      .number()
      .min(0.001)
      .max(100_000)
      .optional()
      .describe("The gain of each thermocouple's amplifier."),
  })
  .refine(
    (given) => given.coldJunction === undefined || given.coldJunctionInput === undefined,
    "give either coldJunction or coldJunctionInput, not both",
  );

/** A card's `signals`. The loader has put the list's rows among the card's other settings. */
export const ioListSchema = z
  .strictObject({
    file: filePath.describe("The list, as CSV or xlsx."),
    sheet: label
      .optional()
      .describe("The sheet to read, if several sheets of the workbook contain a list."),
    firstChannel: z
      .literal([0, 1])
      .optional()
      .describe(
        "The list's number for the card's channel 0. Required if the list seems to count from 1.",
      ),
    columns: z
      .record(z.string(), z.enum([...LIST_COLUMNS, "ignore"]))
      .optional()
      .describe(
        "Maps headings that the server does not recognise to known columns, or to `ignore`.",
      ),
    defaults: defaultsSchema
      .optional()
      .describe("Values for rows that need them but do not give them."),
  })
  .optional()
  .meta({ orFileName: true })
  .describe("The plant's I/O list, with every kind of signal. A file name alone is enough.");
