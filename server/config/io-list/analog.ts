// The row of an analog input or of the analog output, as its settings.
import { temperatureUnit } from "../../signals/units.js";
import { cellList } from "../files/signal-list.js";
import { FALSE, type InputNode, type InputScalar } from "../input-tree.js";
import { LIMIT_NAMES } from "../schema/alarms.js";
import { TERMINAL_BOARD_SENSOR } from "../schema/inputs.js";
import type { Column } from "../schema/io-list.js";
import type { Entry } from "./entry.js";
import type { Defaults, ListOptions } from "./options.js";
import { isSameUnit, VALUE_COLUMNS, type Row } from "./row.js";
import { signalFormOf, spanOf, switchWord, type SignalForm } from "./spellings.js";
import { channelIn } from "./wiring.js";

type Electrical = Extract<SignalForm, { isRoot: boolean }>;

const MOST_VOLTS = 10;
const OWN_SCALE = "give the voltages at the card's pin in columns voltsFrom and voltsTo";

function pairOf(row: Row, from: Column, to: Column): InputNode | undefined {
  const [first, second] = [row.numberNode(from), row.numberNode(to)];
  if (!first && !second) return undefined;
  if (!first) row.refuse(from, `missing; ${row.heading(to)} is given, so both ends are needed`);
  if (!second) row.refuse(to, `missing; ${row.heading(from)} is given, so both ends are needed`);
  const title = `${row.heading(from)} and ${row.heading(to)}`;
  return { ...row.list(from, [first, second]), title };
}

function pairIn(row: Row, column: Column, ends: readonly number[]): InputNode {
  return row.list(
    column,
    ends.map((end) => row.scalar(column, end)),
  );
}

/** The values at the two ends of the signal, from two columns or from one such as `0-100`. */
function valuesOf(row: Row): InputNode | undefined {
  const pair = pairOf(row, "valueFrom", "valueTo");
  const text = row.text("range");
  if (text === undefined) return pair;
  if (pair) row.refuse("range", `${row.heading("valueFrom")} gives the range too; keep one`);
  const span = spanOf(text) ?? row.refuse("range", "expected two numbers, such as 0 to 100");
  row.checkUnit("range", span.unit || undefined);
  return pairIn(
    row,
    "range",
    span.ends.map((end) => row.numberIn("range", end)),
  );
}

function setUnit(row: Row, entry: Entry, usual?: string): void {
  const stated = VALUE_COLUMNS.filter((column) => row.peek(column) !== "").map((column) =>
    row.statedUnit(column),
  );
  const implied = spanOf(row.peek("range"))?.unit || stated.find(Boolean);
  const own = row.text("unit") ?? (entry.has("unit") ? undefined : implied);
  // An unquoted decimal comma pushes a number into the next column. "1" is the unit of a ratio.
  if (own !== "1" && /^[-+]?[\d.,]+$/.test(own ?? "")) {
    row.refuse("unit", "expected a unit; check that this row's cells are under the right headings");
  }
  if (own !== undefined) entry.set("unit", row.scalar("unit", own));
  const unit = entry.get("unit");
  row.unit = unit?.kind === "scalar" ? unit.text : usual;
}

/** "No" in a column of switches counts as an empty cell. */
export function switchOf(row: Row, column: Column): InputScalar | undefined {
  const word = switchWord(row.text(column) ?? "no");
  return FALSE.test(word) ? undefined : row.scalar(column, word);
}

function formOf(row: Row): SignalForm | undefined {
  const text = row.text("signal");
  return text === undefined ? undefined : signalFormOf(text);
}

function signalEnds(row: Row, { form, ends }: Electrical): number[] | undefined {
  return ends?.map((end) => row.numberIn("signal", end) / (form === "mV" ? 1000 : 1));
}

function needRange(row: Row, entry: Entry): void {
  if (entry.has("scale.to")) return;
  const column = row.hasColumn("range") ? "range" : "valueFrom";
  const remedy = row.hasColumn(column)
    ? ""
    : ', in columns such as Range Min and Range Max, or name yours with columns: { "Your heading": valueFrom, ... }';
  row.refuse(column, `missing; give the values at the two ends of the signal${remedy}`);
}

/** A range such as 0 to 400 V is that of a transducer, and not of the pin. */
function exceedsPin(row: Row, values: InputNode | undefined): boolean {
  const most = MOST_VOLTS * (isSameUnit(row.unit ?? "V", "mV") ? 1000 : 1);
  const ends = values?.kind === "list" ? values.items : [];
  return ends.some((end) => end.kind === "scalar" && Math.abs(Number(end.value)) > most);
}

/** Without a range, a voltage can only be read or written as such. */
function setVoltage(row: Row, entry: Entry, volts: number[] | undefined, values?: InputNode): void {
  if (volts?.some((end) => Math.abs(end) > MOST_VOLTS)) {
    row.refuse("signal", `the card's pins accept ±${MOST_VOLTS} V at most; ${OWN_SCALE}`);
  }
  const isVolts = ["V", "mV"].some((unit) => isSameUnit(row.unit ?? "V", unit));
  if (volts && (values || !isVolts || entry.has("scale"))) {
    entry.set("scale.volts", pairIn(row, "signal", volts));
    entry.set("scale.to", values);
    needRange(row, entry);
  } else if (!isVolts || (values && row.unit === undefined) || exceedsPin(row, values)) {
    const problem = row.peek("signal") === "" ? "missing; " : "";
    row.refuse("signal", `${problem}a scale needs a signal such as 4-20mA, 0-10V or TC K`);
  } else if (values) {
    entry.set("range", values);
  }
}

function setLoop(
  row: Row,
  entry: Entry,
  milliamps: number[] | undefined,
  defaults: Defaults,
): void {
  if (milliamps && Number(milliamps[0]) > Number(milliamps[1])) {
    row.refuse("signal", "write the lower current first, and swap the ends of the range as well");
  }
  if (milliamps) entry.set("scale.milliamps", pairIn(row, "signal", milliamps));
  else if (row.peek("signal") !== "" && !entry.has("scale.milliamps")) {
    row.refuse("signal", "give the loop's span, such as 4-20mA");
  }
  if (!entry.has("scale.shuntOhms")) entry.set("scale.shuntOhms", defaults("shuntOhms"));
  if (!entry.has("scale.shuntOhms")) {
    const remedy = "add a column Shunt, or defaults: { shuntOhms: 250 } with your resistor's value";
    row.refuse("signal", `the card measures a current across a resistor; ${remedy}`);
  }
  needRange(row, entry);
}

/** By its channel, or by its tag, which the loader looks up. */
function junctionInputIn(row: Row, first: number): InputScalar | undefined {
  const column = "coldJunctionInput";
  const channel = channelIn(row, column);
  const written = row.textNode(column);
  return channel && (channel.kind ?? "AI") === "AI"
    ? row.scalar(column, channel.number - first)
    : written;
}

function setThermocouple(row: Row, entry: Entry, type: string | undefined, options: ListOptions) {
  const { defaults, firstChannel = 0 } = options;
  const own = row.text("thermocouple");
  const form = own === undefined ? undefined : signalFormOf(own);
  const letter = form?.form === "thermocouple" ? form.type : own;
  if (letter && type && letter !== type)
    row.refuse("thermocouple", `the signal is of type ${type}`);
  const column = letter ? "thermocouple" : "signal";
  const given = letter ?? type;
  if (given) entry.set("thermocouple.type", row.scalar(column, given));
  if (!entry.has("thermocouple.type")) row.refuse("signal", "add the type's letter, as in TC K");
  entry.set("thermocouple.coldJunction", row.numberNode("coldJunction"));
  entry.set("thermocouple.coldJunction.input", junctionInputIn(row, firstChannel));
  entry.set("thermocouple.amplifierGain", row.numberNode("amplifierGain"));
  if (!entry.has("thermocouple.amplifierGain")) {
    entry.set("thermocouple.amplifierGain", defaults("amplifierGain"));
  }
  if (entry.has("thermocouple.coldJunction")) return;
  entry.set("thermocouple.coldJunction", defaults("coldJunction"));
  entry.set("thermocouple.coldJunction.input", defaults("coldJunctionInput"));
  if (entry.has("thermocouple.coldJunction")) return;
  const remedy =
    "add defaults: { coldJunctionInput: 0 } with the input or tag of the junction's sensor, or coldJunction with the terminals' temperature in °C";
  row.refuse(column, `a thermocouple needs its cold junction; ${remedy}`);
}

function setJunctionSensor(row: Row, entry: Entry): void {
  if (!isSameUnit(row.unit ?? "°C", "°C"))
    row.refuse("unit", "expected °C for the ACLD-8125's sensor");
  if (!entry.has("unit")) entry.set("unit", row.scalar("unit", "°C"));
  entry.set("scale.volts", pairIn(row, "signal", TERMINAL_BOARD_SENSOR.volts));
  entry.set("scale.to", pairIn(row, "signal", TERMINAL_BOARD_SENSOR.to));
}

/** The cells that give a scale outright, as the settings file would. */
function setScaleCells(row: Row, entry: Entry): void {
  entry.set("scale.volts", pairOf(row, "voltsFrom", "voltsTo"));
  entry.set("scale.shuntOhms", row.numberNode("shuntOhms"));
  entry.set("scale.milliamps", pairOf(row, "milliampsFrom", "milliampsTo"));
  entry.set("scale.squareRoot", switchOf(row, "squareRoot"));
  for (const column of ["polynomial", "table"] as const) {
    const text = row.text(column);
    if (text === undefined) continue;
    const number = (part: string) => row.scalar(column, row.numberIn(column, part));
    entry.set(
      `scale.${column}`,
      cellList(text, column, number, (items) => row.list(column, items)),
    );
  }
}

/** Whether the voltages at the pin are given, so that the signal's own form no longer counts. */
function hasPinVolts(row: Row, entry: Entry, form: SignalForm | undefined): boolean {
  if (!entry.has("scale.volts")) return false;
  if (row.peek("voltsFrom") !== "" || (form?.form !== "V" && form?.form !== "mV")) return true;
  return signalEnds(row, form)?.some((end) => Math.abs(end) > MOST_VOLTS) ?? true;
}

function refuseForm(row: Row, form: SignalForm | undefined): never {
  if (form?.form === "resistance") {
    const remedy = "give the output of its transmitter, such as 4-20mA";
    row.refuse("signal", `the card cannot measure a resistance; ${remedy}`);
  }
  row.refuse("signal", `expected a signal such as 4-20mA, 0-10V, TC K or CJC; or ${OWN_SCALE}`);
}

/** Sets the scale, and returns `values` if the scale has not used them. */
function setScale(
  row: Row,
  entry: Entry,
  form: SignalForm | undefined,
  values: InputNode | undefined,
  defaults: Defaults,
): InputNode | undefined {
  const isUnstated = row.peek("signal") === "";
  if (form && "isRoot" in form && form.isRoot && !entry.has("scale.squareRoot")) {
    entry.set("scale.squareRoot", row.scalar("signal", true));
  }
  if (entry.has("scale.polynomial", "scale.table")) return values;
  if (hasPinVolts(row, entry, form)) {
    entry.set("scale.to", values);
    needRange(row, entry);
  } else if (form?.form === "junctionSensor") {
    setJunctionSensor(row, entry);
    return values;
  } else if (
    form?.form === "mA" ||
    (isUnstated && entry.has("scale.shuntOhms", "scale.milliamps"))
  ) {
    entry.set("scale.to", values);
    setLoop(row, entry, form?.form === "mA" ? signalEnds(row, form) : undefined, defaults);
  } else if (form?.form === "V" || form?.form === "mV") {
    setVoltage(row, entry, signalEnds(row, form), values);
  } else if (isUnstated) {
    setVoltage(row, entry, undefined, values);
  } else {
    refuseForm(row, form);
  }
  return undefined;
}

function setAlarms(row: Row, entry: Entry): void {
  for (const name of LIMIT_NAMES) entry.set(`alarms.${name}`, row.numberNode(name));
  if (!entry.has("alarms")) return;
  for (const name of ["deadband", "delayMs", "severity"] as const) {
    entry.set(`alarms.${name}`, row.numberNode(name));
  }
  entry.set("alarms.message", row.textNode("message"));
  entry.set("alarms.everySample", switchOf(row, "everySample"));
}

/** A linear scale on a thermocouple's millivolts would ignore its cold junction and its curve. */
function checkMillivolts(row: Row, form: SignalForm | undefined): void {
  if (form?.form !== "mV" || !temperatureUnit(row.unit ?? "V")) return;
  // A lone letter may be a unit or a revision.
  const texts = row.source.cells.map(({ text }) => text).filter((text) => text.length > 1);
  const isNamed = texts.some((text) => signalFormOf(text)?.form === "thermocouple");
  if (!isNamed && row.peek("thermocouple") === "") return;
  row.refuse("signal", "this row's thermocouple is not linear; write its type here, as in TC K");
}

export function fillAnalogInput(row: Row, entry: Entry, options: ListOptions): void {
  const form = formOf(row);
  const isThermocouple =
    form?.form === "thermocouple" ||
    (row.peek("signal") === "" && (row.peek("thermocouple") !== "" || entry.has("thermocouple")));
  setUnit(row, entry, isThermocouple || form?.form === "junctionSensor" ? "°C" : undefined);
  checkMillivolts(row, form);
  setScaleCells(row, entry);
  const range = pairOf(row, "rangeLow", "rangeHigh");
  const values = valuesOf(row) ?? range;
  if (isThermocouple) {
    setThermocouple(row, entry, form?.form === "thermocouple" ? form.type : undefined, options);
  }
  const unused = isThermocouple ? values : setScale(row, entry, form, values, options.defaults);
  entry.set("range", values === range ? unused : (range ?? unused));
  entry.set("trim.offsetVolts", row.numberNode("offsetVolts"));
  entry.set("trim.gain", row.numberNode("trimGain"));
  setAlarms(row, entry);
}

export function fillAnalogOutput(row: Row, entry: Entry): void {
  const form = formOf(row);
  setUnit(row, entry);
  entry.set("scale.volts", pairOf(row, "voltsFrom", "voltsTo"));
  const values = valuesOf(row) ?? pairOf(row, "rangeLow", "rangeHigh");
  if (hasPinVolts(row, entry, form)) {
    entry.set("scale.to", values);
    needRange(row, entry);
  } else if ((form?.form === "V" || form?.form === "mV") && form.ends && !form.isRoot) {
    setVoltage(row, entry, signalEnds(row, form), values);
  } else if (form?.form === "mA") {
    const remedy = "give the voltages that drive its converter, such as 2-10V";
    row.refuse("signal", `the card's output is a voltage; ${remedy}`);
  } else if (values || row.peek("signal") !== "" || !isSameUnit(row.unit ?? "V", "V")) {
    row.refuse("signal", "expected the output's span of volts, such as 0-10V");
  }
}
