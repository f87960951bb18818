export const UNECE_NAMESPACE = "http://www.opcfoundation.org/UA/units/un/cefact";

export interface Unit {
  /** The unitId of Part 8's EUInformation; -1 for a unit that is only text. */
  readonly id: number;
  readonly symbol: string;
  readonly name: string;
}

type Row = readonly [code: string, symbol: string, name: string, ...spellings: string[]];

// A bare "g" is left out: on this card it is as likely an acceleration as a mass.
const ROWS: readonly Row[] = [
  ["VLT", "V", "volt", "VDC", "VAC"],
  ["2Z", "mV", "millivolt"],
  ["D82", "µV", "microvolt"],
  ["KVT", "kV", "kilovolt"],
  ["AMP", "A", "ampere", "amp"],
  ["4K", "mA", "milliampere", "milliamp"],
  ["B84", "µA", "microampere"],
  ["B22", "kA", "kiloampere"],
  ["OHM", "Ω", "ohm"],
  ["B49", "kΩ", "kiloohm", "kohm"],
  ["WTT", "W", "watt"],
  ["C31", "mW", "milliwatt"],
  ["KWT", "kW", "kilowatt"],
  ["MAW", "MW", "megawatt"],
  ["KWH", "kW·h", "kilowatt hour"],
  ["JOU", "J", "joule"],
  ["D54", "W/m²", "watt per square metre"],
  ["CEL", "°C", "degree Celsius", "Celsius", "C", "oC"],
  ["FAH", "°F", "degree Fahrenheit", "Fahrenheit", "F", "oF"],
  ["KEL", "K", "kelvin", "°K"],
  ["BAR", "bar", "bar"],
  ["MBR", "mbar", "millibar"],
  ["PAL", "Pa", "pascal"],
  ["74", "mPa", "millipascal"],
  ["A97", "hPa", "hectopascal"],
  ["KPA", "kPa", "kilopascal"],
  ["MPA", "MPa", "megapascal"],
  ["PS", "psi", "pound-force per square inch", "lbf/in²"],
  ["ATM", "atm", "standard atmosphere"],
  ["UA", "Torr", "torr"],
  ["HN", "mmHg", "conventional millimetre of mercury"],
  ["HP", "mmH₂O", "conventional millimetre of water", "mmWC"],
  ["F78", "inH₂O", "inch of water", "inWC"],
  ["P1", "%", "percent", "pct"],
  ["59", "ppm", "part per million"],
  ["Q30", "pH", "pH (potential of Hydrogen)"],
  ["G42", "µS/cm", "microsiemens per centimetre"],
  ["M1", "mg/l", "milligram per litre"],
  ["2N", "dB", "decibel"],
  ["LUX", "lx", "lux"],
  ["HTZ", "Hz", "hertz"],
  ["KHZ", "kHz", "kilohertz"],
  ["RPM", "r/min", "revolutions per minute", "rpm"],
  ["B98", "µs", "microsecond"],
  ["C26", "ms", "millisecond"],
  ["SEC", "s", "second", "sec"],
  ["MIN", "min", "minute"],
  ["HUR", "h", "hour"],
  ["DAY", "d", "day"],
  ["4H", "µm", "micrometre", "micron"],
  ["MMT", "mm", "millimetre"],
  ["CMT", "cm", "centimetre"],
  ["MTR", "m", "metre"],
  ["INH", "in", "inch", "inches"],
  ["FOT", "ft", "foot", "feet"],
  ["DD", "°", "degree"],
  ["C81", "rad", "radian"],
  ["C16", "mm/s", "millimetre per second"],
  ["MTS", "m/s", "metre per second"],
  ["2X", "m/min", "metre per minute"],
  ["KMH", "km/h", "kilometre per hour"],
  ["IU", "in/s", "inch per second", "ips"],
  ["MSK", "m/s²", "metre per second squared"],
  ["K40", "gn", "standard acceleration of free fall"],
  ["GRM", "gram", "gram"],
  ["KGM", "kg", "kilogram"],
  ["TNE", "t", "tonne"],
  ["LBR", "lb", "pound"],
  ["KMQ", "kg/m³", "kilogram per cubic metre"],
  ["NEW", "N", "newton"],
  ["B47", "kN", "kilonewton"],
  ["C78", "lbf", "pound-force"],
  ["NU", "N·m", "newton metre"],
  ["C45", "nm", "nanometre"],
  ["MLT", "ml", "millilitre"],
  ["LTR", "l", "litre"],
  ["MTQ", "m³", "cubic metre"],
  ["G51", "l/s", "litre per second"],
  ["L2", "l/min", "litre per minute", "lpm"],
  ["E32", "l/h", "litre per hour"],
  ["41", "ml/min", "millilitre per minute"],
  ["MQS", "m³/s", "cubic metre per second"],
  ["G53", "m³/min", "cubic metre per minute"],
  ["MQH", "m³/h", "cubic metre per hour"],
  ["G2", "gal/min", "US gallon per minute", "gpm"],
  ["2L", "ft³/min", "cubic foot per minute", "cfm"],
  ["KGS", "kg/s", "kilogram per second"],
  ["E93", "kg/h", "kilogram per hour"],
  ["E18", "t/h", "tonne per hour"],
  ["AD", "byte", "byte"],
];

/** Evens out how a unit is typed: `m^3 / h`, `m3/h` and `m³/h`; `deg C`, `ºC` and `℃`. */
function spelling(text: string): string {
  return text
    .replace(/[º˚]/g, "°")
    .normalize("NFKC")
    .replace(/^deg(ree)?s?/i, "°")
    .replace(/[\s^·*_]/g, "")
    .replace(/μ/g, "u")
    .replace(/(met|lit)er/gi, "$1re");
}

/** Ignores letter case, except where case tells milli from mega, or seconds from siemens. */
function caseless(spelt: string): string {
  const caseMatters = /^(m(v|a|w|pa|s|m|l|g\/l)|nm|[adhst])$/i.test(spelt);
  if (!caseMatters) return spelt.toLowerCase();
  return spelt.length === 1 || /^m[sm]$/i.test(spelt)
    ? spelt
    : spelt.charAt(0) + spelt.slice(1).toLowerCase();
}

const UNITS = new Map<string, Unit>();
for (const [code, symbol, name, ...others] of ROWS) {
  const id = Buffer.from(code, "ascii").readUIntBE(0, code.length);
  const plurals = [name, ...others].filter((word) => word.length > 2).map((word) => `${word}s`);
  for (const text of [symbol, name, ...others, ...plurals]) {
    UNITS.set(caseless(spelling(text)), { id, symbol, name });
  }
}

/** The UNECE unit that a user's text means. An unknown one is kept as it was written. */
export function unitOf(text: string): Unit {
  return UNITS.get(caseless(spelling(text))) ?? { id: -1, symbol: text, name: text };
}

export interface TemperatureUnit {
  readonly symbol: string;
  readonly perCelsius: number;
  readonly atZeroCelsius: number;
}

const TEMPERATURE_UNITS: readonly TemperatureUnit[] = [
  { symbol: "°C", perCelsius: 1, atZeroCelsius: 0 },
  { symbol: "°F", perCelsius: 1.8, atZeroCelsius: 32 },
  { symbol: "K", perCelsius: 1, atZeroCelsius: 273.15 },
];

export function temperatureUnit(text: string): TemperatureUnit | undefined {
  const withSymbol = (symbol: string) => TEMPERATURE_UNITS.find((unit) => unit.symbol === symbol);
  return withSymbol(text) ?? withSymbol(unitOf(text).symbol);
}
