import { expect, test } from "@jest/globals";
import { standardUnits } from "node-opcua";
import { unitOf } from "../../server/signals/units.js";

// node-opcua's table is a second reading of UNECE's.
test.each<[keyof typeof standardUnits, ...string[]]>([
  ["degree_celsius", "°C", "degC", "deg C", "DEGC", "ºC", "℃", "Celsius", "degrees Celsius"],
  ["degree_fahrenheit", "°F", "degF"],
  ["kelvin", "K", "kelvin"],
  ["volt", "V", "v", "Volts", "VDC"],
  ["ampere", "A", "amps"],
  ["bar", "bar", "BAR"],
  ["kilopascal", "kPa", "KPA"],
  ["megapascal", "MPa"],
  ["megawatt", "MW"],
  ["percent", "%", "pct"],
  ["hertz", "Hz", "hz"],
  ["millimetre", "mm", "millimeters"],
  ["cubic_metre_per_hour", "m³/h", "m3/h", "m^3 / h"],
  ["metre_per_second_squared", "m/s²", "m/s2"],
  ["revolutions_per_minute", "rpm", "RPM"],
  ["newton", "N"],
])("%s is known in the spellings people use", (name, ...spellings) => {
  const { unitId } = standardUnits[name];
  expect(spellings.map((text) => unitOf(text).id)).toEqual(spellings.map(() => unitId));
});

test("letter case still tells milli from mega", () => {
  const symbols = ["mW", "MW", "mPa", "MPa", "Nm", "nm"].map((text) => unitOf(text).symbol);
  expect(symbols).toEqual(["mW", "MW", "mPa", "MPa", "N·m", "nm"]);
});

test.each(["bbl/day", "g", "MV", "mS", "constructor"])("the unknown unit %s stays text", (text) => {
  expect(unitOf(text)).toEqual({ id: -1, symbol: text, name: text });
});
