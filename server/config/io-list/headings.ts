// The headings that plants use for each column.
import { LIST_COLUMNS, type Column } from "../schema/io-list.js";

/** Without letter case, spaces or punctuation. */
export function headingKey(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]/gu, "");
}

const NUMBERED = "(no|nr|num|number|id)?";
const SCALE =
  "(range|eu|eng|engineering|engrange|eurange|scale|scaled|value|span|cal|calrange|calibratedrange)";
const [LOW, HIGH] = ["(min|minimum|low|lo|lower|from)", "(max|maximum|high|hi|upper|to)"];
const ALARM = "(alarms?|alm|alarmlimits?|limits?)";
const either = (a: string, b: string) => `${a}${b}|${b}${a}`;
const limit = (level: string) => `${ALARM}?(${level})${ALARM}?(limit|setpoint|sp)?`;

/** Besides its own name, each column has these headings, as patterns for a `headingKey`. */
const HEADINGS: Partial<Record<Column, string>> = {
  tag: `(instrument|plc|io|signal)?tag(name|${NUMBERED})|kks|bmk|messstelle`,
  name: "(signal|display|channel|point)name",
  description: "(tag|signal|service|point)?(description|descr|desc)|beschreibung",
  type: "(io|point|channel)type",
  channel: `(io|card)?(channel|chan|chn|ch)${NUMBERED}|kanal`,
  signal: "signal(range|level)|electricalsignal",
  unit: "(eng|engineering|engr|range)?units?|eu|egu|uom|unitofmeasure|einheit",
  valueFrom: `${either(SCALE, LOW)}|lrv|lowerrangevalue|(mess)?bereichs?(von|min|anfang)`,
  valueTo: `${either(SCALE, HIGH)}|urv|upperrangevalue|(mess)?bereichs?(bis|max|ende)`,
  range: "(eu|eng|engineering|cal|calibrated|calibration|measuring|instrument)range|messbereich",
  voltsFrom: either("volts?", LOW),
  voltsTo: either("volts?", HIGH),
  shuntOhms: "shunt(resistor|resistance|ohm)?",
  milliampsFrom: either("ma", LOW),
  milliampsTo: either("ma", HIGH),
  squareRoot: "sqrt",
  thermocouple: "(tc|thermocouple)type",
  coldJunctionInput: "(cjc|coldjunction)(input|channel)",
  lowLow: `${limit("ll|lolo|lowlow")}|all`,
  low: `${limit("l|lo|low")}|grenzwertunten|unterergrenzwert`,
  high: `${limit("h|hi|high")}|grenzwertoben|oberergrenzwert`,
  highHigh: `${limit("hh|hihi|highhigh")}|ahh`,
  deadband: "(alarm)?(deadband|hysteresis)",
  delayMs: "(alarm)?delay(ms)?",
  severity: "alarmseverity",
  message: "alarm(text|message)",
  offText: "(off|false|0|zero)(text|state|label)|(state|text)(0|off|false)",
  onText: "(on|true|1|one)(text|state|label)|(state|text)(1|on|true)",
  invert: "inverted|activelow|invertiert",
  debounceMs: "debounce(time)?",
  alarmWhen: "alarm(state|on)",
};

/** These have other meanings too, so they count only where no surer heading has the column. */
const WEAK_HEADINGS: Partial<Record<Column, string>> = {
  tag: `instrument${NUMBERED}|symbol`,
  description: "service|function|designation|text|bezeichnung",
  channel: `(io)?(address|point)|input${NUMBERED}`,
  valueFrom: "min|minimum",
  valueTo: "max|maximum",
  range: "span",
};

const compiled = (patterns: Partial<Record<Column, string>>) =>
  LIST_COLUMNS.flatMap((column) => {
    const pattern = patterns[column];
    return pattern ? { column, pattern: new RegExp(`^(${pattern})$`) } : [];
  });
const [SURE, WEAK] = [compiled(HEADINGS), compiled(WEAK_HEADINGS)];

export interface Meaning {
  readonly column: Column;
  readonly isWeak: boolean;
}

export function meaningOf(heading: string): Meaning | undefined {
  const key = headingKey(heading);
  const sure =
    LIST_COLUMNS.find((column) => column.toLowerCase() === key) ??
    SURE.find(({ pattern }) => pattern.test(key))?.column;
  const column = sure ?? WEAK.find(({ pattern }) => pattern.test(key))?.column;
  return column && { column, isWeak: !sure };
}

/** A heading such as `Type`, under which one list has `AI`, another `4-20mA` and a third a name. */
export function isVague(heading: string): boolean {
  return /^(io|kind|range|(signal|sensor|input|output)(type|range)?|type?)$/.test(
    headingKey(heading),
  );
}

/** Its column may say `Input` or `Output`. */
export function mayHeadDirection(heading: string): boolean {
  return /^((io|signal)?(direction|dir|type?)|io|inout|inputoutput|kind|ea|richtung)$/.test(
    headingKey(heading),
  );
}

/** A heading that leaves open whether it is of a range or of an alarm. */
export function needsGroup(heading: string): boolean {
  return new RegExp(`^(${LOW}|${HIGH})$`).test(headingKey(heading));
}

/** Such a column may put the rows on different cards. */
export function namesCard(heading: string): boolean {
  return new RegExp(`^(io)?(card|board|slot|module|rack)${NUMBERED}$`).test(headingKey(heading));
}

export function looksLikeSetting(heading: string): boolean {
  return /alarm|limit|range|scal|offset|gain|shunt|invert|safe|fail|initial|setpoint|trip|unit|junction|cjc|deadband|filter|normal|polarity|^contact|^nonc|^raw|enabled|direction|invers|revers|negat|factor|multipl|grenz|bereich|skal|^(min|max)|(min|max)$/.test(
    headingKey(heading),
  );
}

/** Splits `Delay (ms)` or `Delay [ms]`. */
export function splitUnit(heading: string): { title: string; unit?: string } {
  const [, title, unit] = /^(.*?) ?[([]([^()[\]]*)[)\]]$/.exec(heading) ?? [];
  return title === undefined ? { title: heading } : { title, unit: unit?.trim() };
}
