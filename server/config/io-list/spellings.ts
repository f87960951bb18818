// How plants write the type of a signal, its channel and its electrical form.
import { THERMOCOUPLE_TYPES } from "../../signals/thermocouple.js";
import type { SignalKind } from "../schema/signals.js";

/** Normalises letter case, full-width characters, and the kinds of dash and dots. */
function plain(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .trim();
}

/** A dash or `n/a`, which people write for an empty cell. */
export function isPlaceholder(text: string): boolean {
  return /^(-*|n\/a|n\.a\.)$/.test(plain(text));
}

export function isSpare(text: string): boolean {
  return /^[-([<* ]*(spare|reserved?|unused|not used|free|frei)([-_ ]*(ai|ao|di|do|input|output|channel))?[-_ ]*\d*[-)\]>* ]*$/.test(
    plain(text),
  );
}

/** A switch, also in German. Other words are left to the schema. */
export function switchWord(text: string): string {
  return text.replace(/^(ja|j|wahr)$/i, "yes").replace(/^(nein|falsch)$/i, "no");
}

const DIRECTIONS = {
  I: "i|in|ins|inputs?|e|eingang|eingänge",
  O: "o|q|out|outs|outputs?|a|ausgang|ausgänge",
};
const FAMILIES = {
  A: "a|ana|analog(ue|er?)?",
  D: "d|dig|digital(er?)?|discrete|binary|binär(er?)?",
  ED: "ed|(ext|extended)(d|dig|digital)?",
};
const KINDS = (["AI", "AO", "DI", "DO", "EDI", "EDO"] as const).map((kind) => {
  const family = FAMILIES[kind.slice(0, -1) as keyof typeof FAMILIES];
  const direction = DIRECTIONS[kind.slice(-1) as keyof typeof DIRECTIONS];
  return { kind, spelling: new RegExp(`^(${family})(${direction})$`) };
});

/** From `AI`, `A/I`, `Analog In`, `Digital outputs (DO)` and the like. */
export function kindOf(text: string): SignalKind | undefined {
  // DA is a digital output in German, but D/A is a converter.
  if (/^d[/-]a\b/.test(plain(text))) return undefined;
  const word = plain(text).replace(/\(.*\)$|[\s./_:-]/g, "");
  return KINDS.find(({ spelling }) => spelling.test(word))?.kind;
}

/** From `Input`, `Out` or `O`, in a list that gives the direction apart from the type. */
export function directionOf(text: string): keyof typeof DIRECTIONS | undefined {
  return (["I", "O"] as const).find((key) =>
    new RegExp(`^(${DIRECTIONS[key]})$`).test(plain(text)),
  );
}

/** A type, or one such as `Digital` that needs a direction. */
export function isType(text: string): boolean {
  return (kindOf(text) ?? kindOf(`${text} input`)) !== undefined;
}

/** From a title or a sheet's name, such as `2. Digital outputs:`. */
export function kindInTitle(text: string): SignalKind | undefined {
  return kindOf(text.replace(/^[\W\d]+|[^\w)]+$/g, ""));
}

/** Whether a title mentions something other than analog inputs. */
export function mentionsLinesOrOutputs(text: string): boolean {
  return /output|relay|digital|discrete|ausg[aä]ng|relais/.test(plain(text));
}

export interface Channel {
  readonly number: number;
  /** If the text names one. */
  readonly kind?: SignalKind;
}

/** From `3`, `CH3`, `Channel 03`, `ai3`, `DI.03` or `AI CH 3`. */
export function channelOf(text: string): Channel | undefined {
  const match = /^([a-z/ ]*?)[\s._-]*(?:(?:ch|chan|channel|line|bit)[\s._-]*)?#?(\d{1,3})$/.exec(
    plain(text),
  );
  if (!match || /^\W+\d/.test(plain(text).replace("#", ""))) return undefined;
  const [, prefix = "", digits] = match;
  const kind = kindOf(prefix);
  return prefix === "" || kind ? { number: Number(digits), kind } : undefined;
}

/** Two numbers as they were written, and the unit after them. */
export interface WrittenSpan {
  readonly ends: readonly [string, string];
  readonly unit: string;
}

const NUMBER = String.raw`[-+]?\d+(?:[.,]\d+)*`;
const BETWEEN = String.raw`\s*(?:\.{2,3}|-|~|÷|/|to|bis)\s*`;
const SPAN = new RegExp(`^(${NUMBER})\\s*([^-\\d.~÷/+]*?)${BETWEEN}(${NUMBER})\\s*(.*)$`, "i");
const BIPOLAR = new RegExp(`^(?:±|\\+/?-)\\s*(${NUMBER})\\s*(.*)$`);

/** From `0-1200 °C`, `4…20 mA`, `-5 to +5`, `0V..10V` or `±10 V`. */
export function spanOf(text: string): WrittenSpan | undefined {
  const even = text.replace(/[\u2010-\u2015\u2212]/g, "-").replaceAll("…", "...");
  const [, size, sizeUnit = ""] = BIPOLAR.exec(even) ?? [];
  if (size) return { ends: [`-${size}`, size], unit: sizeUnit };
  const [, from, firstUnit = "", to, unit = ""] = SPAN.exec(even) ?? [];
  if (from === undefined || to === undefined) return undefined;
  return firstUnit === "" || unit.startsWith(firstUnit) ? { ends: [from, to], unit } : undefined;
}

export type SignalForm =
  | {
      readonly form: "mA" | "V" | "mV";
      readonly ends?: WrittenSpan["ends"];
      readonly isRoot: boolean;
    }
  | { readonly form: "thermocouple"; readonly type?: string }
  | { readonly form: "junctionSensor" | "resistance" | "contact" };

/** Words that change nothing about how a voltage or current is read. */
const ASIDES =
  /(?<=v|ma|\b)dc\b|\b(hart|[234][- ]?wire|loop([- ]powered)?|active|passive|isolated|linear|se|single[- ]ended)\b/g;
const ROOT = /√|\b(sqrt|sq\.? ?rt|square[- ]root)\b/;
const TC = "(?:tc|t/c|thermocouple|thermoelement)";
const LETTER = `([${THERMOCOUPLE_TYPES.join("").toLowerCase()}])`;
const THERMOCOUPLE = new RegExp(`^${TC}?(?:type?)?${LETTER}(?:type)?${TC}?$|^${TC}$`);
const ELECTRICAL_UNITS = new Map<string, "mA" | "V" | "mV">([
  ["ma", "mA"],
  ["current", "mA"],
  ["v", "V"],
  ["volt", "V"],
  ["volts", "V"],
  ["voltage", "V"],
  ["mv", "mV"],
]);

function electricalForm(text: string): SignalForm | undefined {
  const isRoot = ROOT.test(text);
  const core = text
    .replace(ROOT, "")
    .replace(ASIDES, "")
    .replace(/[()]|[\s,;+/=]+$/g, "")
    .replace(/[\s,;]+$/, "")
    .trim();
  const span = spanOf(core);
  const form = ELECTRICAL_UNITS.get(span?.unit ?? core);
  return form && { form, ends: span?.ends, isRoot };
}

/** From `4-20mA`, `0…10 V`, `TC K`, `Type K` and the like. Nothing if a word of it is unknown. */
export function signalFormOf(written: string): SignalForm | undefined {
  const text = plain(written);
  const word = text.replace(/[\s(),._-]/g, "");
  const thermocouple = THERMOCOUPLE.exec(word);
  if (thermocouple) return { form: "thermocouple", type: thermocouple[1]?.toUpperCase() };
  if (/^(acld8125)?(cjc|cj|coldjunction)(sensor)?(acld8125)?$/.test(word)) {
    return { form: "junctionSensor" };
  }
  if (/\b(rtd|(pt|ni|cu)[- ]?\d{2,4}|ntc|ptc|thermistor)\b/.test(text))
    return { form: "resistance" };
  const isContact = /^((dry|voltfree)?contact|relay|ssr|ttl|npn|pnp|n\/?[oc]|\d+v[ad]c|24v)$/.test(
    word,
  );
  // Without its dash, 0-10VDC looks like a contact's 24VDC.
  return electricalForm(text) ?? (isContact ? { form: "contact" } : undefined);
}

export function isSquareRoot(text: string): boolean {
  return plain(text).replace(ROOT, "") === "" && text !== "";
}

/** How a spreadsheet shows what it took for a date, such as MAR-01 or 1-3. */
export function looksLikeDate(text: string): boolean {
  const month = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
  return new RegExp(`^(\\d\\d?-${month}(-\\d{2,4})?|${month}-\\d\\d)$`).test(text);
}
