import { expect, test } from "@jest/globals";
import { typedNumber } from "../../server/web/browser/typed-number.js";

const LANGUAGES = ["en-US", "de-DE", "fr-FR", "en-US@posix"];

test.each([
  ["0,5", 0.5],
  ["0.5", 0.5],
  [",5", 0.5],
  ["-2,25", -2.25],
  ["−2,25", -2.25],
  [" +7 ", 7],
  ["0,500", 0.5],
  ["1,2500", 1.25],
  ["6 250", 6250],
  ["1,000.5", 1000.5],
  ["1.000,5", 1000.5],
  ["1,5e3", 1500],
  ["1e-7", 0.0000001],
])("%j is %d in every language", (text, value) => {
  expect(LANGUAGES.map((language) => typedNumber(text, language))).toEqual(
    LANGUAGES.map(() => value),
  );
});

test.each(["", " ", "-", ",", "0,5,", "1,2,3", "0 5", "5 V", "1/2", "0x10", "5-", "1e999", "NaN"])(
  "%j is refused in every language",
  (text) => {
    for (const language of LANGUAGES) {
      expect(typedNumber(text, language)).toEqual({
        problem: expect.stringContaining(`got "${text.trim()}"; expected a number`),
      });
    }
  },
);

test("a mark before three digits is refused, unless it is a point and the user writes points", () => {
  const refusal = (text: string) => ({
    problem: expect.stringContaining(`write ${text}0 or 1250`),
  });
  for (const language of LANGUAGES) {
    expect(typedNumber("1,250", language)).toEqual(refusal("1,250"));
  }
  expect(typedNumber("1.250", "de-DE")).toEqual(refusal("1.250"));
  expect(typedNumber("1,250e3", "de-DE")).toEqual({
    problem: expect.stringContaining("write 1,2500e3 or 1250e3"),
  });
  expect(typedNumber("1.250", "en-GB")).toBe(1.25);
});
