// What the settings accept as a formula, and what they say of a mistake.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { compileFormulas } from "../../server/config/formulas/program.js";
import { parseSettings } from "../../server/config/load.js";
import { FUNCTION_NAMES } from "../../server/signals/formula/functions.js";

const CARDS = `cards:
  - model: HR
    backend: simulator
    acquisition: { lastInput: 3, scanRateHz: 4000 }
    inputs:
      - { input: 0, tag: TT-101 }
      - { input: 1, tag: TT-102 }
      - { input: 2, tag: VT-1, unit: m/s2, scale: { volts: [0, 1], to: [0, 10] } }
      - { input: 3, tag: 1e3-A }
    digitalInputs: { lines: [{ line: 0, tag: ZS-120 }] }
    digitalOutputs: { lines: [{ line: 0, tag: XY-130 }, { line: 2, tag: XY.131, invert: true }] }
    analogOutput: { tag: FV-140, unit: "%", scale: { volts: [2, 10], to: [0, 100] } }
  - { name: Other, model: DG, backend: simulator }
`;
const FIRST_LINE = CARDS.split("\n").length;
const BASE = parseSettings(CARDS);

const programOf = (text: string) => compileFormulas(parseSettings(CARDS + text));

function problemsOf(text: string): string[] {
  try {
    parseSettings(CARDS + text);
    return [];
  } catch (error) {
    const lines = (error as Error).message.split("\n").slice(1);
    return lines.map((line) => line.trim());
  }
}

function compiled(formula: string) {
  return compileFormulas({ ...BASE, calculated: [{ tag: "X", formula, windowMs: 1000 }] });
}

test.each([
  ["1 + 2 * 3", 7],
  ["(1 + 2) * 3", 9],
  ["10-4-3", 3],
  ["5--3", 8],
  ["12 / 3 / 2", 2],
  ["-2^2", -4],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["1.5e+3 + .5 + 25E-1", 1503],
  ["MAX(1, 7, 3) - min(4, 2) + mean(1, 2, 6)", 8],
  ["abs(-3) + sqrt(16) + ln(exp(2)) + log10(1000)", 12],
  ["round(2.5) - round(-2.5)", 6],
  ["round(3.14159, 2)", 3.14],
  ["1 < 2 and not 2 < 1", 1],
  ["true or true and false", 1],
  ["NOT false AND false", 0],
  ["1 = 1 and 1 == 1 and 1 <> 2 and 1 != 2 and 1 <= 1 and 1 >= 1", 1],
  ["(1 > 2) == false", 1],
])("%s is %d", (formula, value) => {
  expect(compiled(formula).formulas[0].expression).toEqual({ kind: "constant", value });
});

test("any arithmetic comes out as JavaScript's own", () => {
  const { text } = fc.letrec<{ text: string }>((tie) => ({
    text: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: 1, max: 99 }).map(String),
      fc.tuple(tie("text"), fc.constantFrom(..."+-*/"), tie("text")).map((all) => all.join(" ")),
      tie("text").map((inner) => `(${inner})`),
      tie("text").map((inner) => `- ${inner}`),
    ),
  }));
  const property = fc.property(text, (formula) => {
    const { formulas, mistakes } = compiled(formula);
    if (mistakes.length > 0) expect(mistakes[0].message).toMatch(/^"\/" has no result for .* 0$/);
    else expect(formulas[0].expression.value + 0).toBe(new Function(`return ${formula}`)() + 0);
  });
  fc.assert(property, { seed: 9111, numRuns: 300 });
});

test("whatever is typed gives a formula, or one mistake with a place in it", () => {
  const pieces = [
    ...FUNCTION_NAMES.map((name) => `${name}(`),
    ...["TT-101", "ZS-120", "VT-1", "X", "Card0.AI.03.Max", "Other.AO", "1e3-A", "1", "0", "1e308"],
    ...["and", "or", "not", "true", "constructor(", "__proto__", "toString", "process.exit("],
    ...["<=", "**", "${", "\u0000", "😀", ..."()(),,+-*/^<>=. \n\"'`;\\"],
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 12 });
  const valid = "if(ZS-120 or TT-101>5 , band( VT-1 , 10 , 100 ) , lowpass( total( 1 ) , 2 ) ^ 2 )";
  const mutated = fc
    .tuple(fc.nat(25), fc.nat(2), soup)
    .map(([at, count, added]) => valid.split(" ").toSpliced(at, count, ...added.slice(0, 1)));
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.tuple(fc.oneof(soup, mutated), fc.constantFrom("", " ")).map(([all, by]) => all.join(by)),
  );
  let accepted = 0;
  const property = fc.property(text, (formula) => {
    const { formulas, mistakes } = compiled(formula);
    accepted += formulas.length;
    expect(formulas.length + mistakes.length).toBe(1);
    for (const { offset } of mistakes) expect(offset! >= 0 && offset! <= formula.length).toBe(true);
  });
  fc.assert(property, { seed: 9111, numRuns: 2500 });
  expect(accepted).toBeGreaterThan(20);
});

// The mark stands before the character that the message must point at.
test.each([
  ["mean(TT-101, §TT-120)", /no tag or signal "TT-120"; did you mean "TT-102"/],
  ["§TT-101-TT-102", /a subtraction needs spaces, as in TT-101 - TT-102/],
  ["§10-abs(TT-101)", /as in 10 - abs/],
  ["§Card0.AI.16", /did you mean "Card0.AI/],
  ["§lowpas(TT-101, 5)", /no function "lowpas"; did you mean "lowpass"/],
  ["§rms", /put its arguments in brackets/],
  ["TT-101 +§", /the formula ends here; expected a number/],
  ["(TT-101 + 1§", /expected "\)"/],
  ["TT-101 * 2§,5", /write a decimal point/],
  ["TT-101 > 1050 §°C", /without their units/],
  ["TT-101 *§* 2", /for a power, write "\^"/],
  ["ZS-120 §&& ZS-120", /write "and"/],
  ["1 < TT-101 §< 5", /join two comparisons/],
  ["1 + §ZS-120", /got a Boolean; expected a number/],
  ["ZS-120 and §TT-101 + 1", /got a number; expected a Boolean/],
  ["if(ZS-120, 1, §false)", /expected a number/],
  ["§lowpass(TT-101)", /got 1 argument; expected lowpass\(x, seconds\)/],
  ["lowpass(TT-101, §TT-102)", /expected a fixed number/],
  ["average(TT-101, §0)", /above 0, up to 86400/],
  ["TT-101 + 1 §/ 0", /has no result for 1 and 0/],
  ["rms(§TT-101 * 2)", /rms works on samples/],
  ["rms(§TT-101.Max)", /rms works on samples/],
  ["band(VT-1, 10, §2001)", /at most 2000 Hz, half the scan rate of Card0/],
  ["band(VT-1, 100, §100)", /more than the band's low end/],
  ["band(VT-1, 100, §100.5)", /at least 1 Hz wide/],
  ["velocity(VT-1, §0, 100)", /at least 2 Hz/],
  ["velocity(§TT-101)", /TT-101 is in V; .* m\/s2 or gn/],
  ["power(TT-101, §Other.AI.00)", /both inputs on the same card/],
  ["1 + §X", /a cycle \(X uses X\)/],
  [`${"(".repeat(33)}§1${")".repeat(33)}`, /at most 32 levels/],
  [`${"1+".repeat(500)}§1`, /at most 1000 characters/],
])("%s is refused at the mark", (marked, message) => {
  const entry = `  - { tag: X, formula: "${marked}" }`;
  const [problem, ...others] = problemsOf(`calculated:\n${entry.replace("§", "")}\n`);
  expect(problem).toMatch(message);
  const place = `line ${FIRST_LINE + 1}, column ${entry.indexOf("§") + 1}  calculated[0].formula: `;
  expect([problem.slice(0, place.length), others]).toEqual([place, []]);
});

test.each([
  "formula: TT-101 + §Nope",
  "formula: '  TT-101 + §Nope'",
  "formula: TT-101\n      + 2\n      + §Nope",
  "formula: >- # folded\n      TT-101 +\n\n        §Nope",
  "formula: |\r\n      TT-101 +\r\n      §Nope\r",
])("the place of a mistake is found in %j", (marked) => {
  const text = `calculated:\n  - tag: X\n    ${marked}\n`;
  const before = text.slice(0, text.indexOf("§")).split("\n");
  const place = `line ${FIRST_LINE + before.length - 1}, column ${before.at(-1)!.length + 1} `;
  expect(problemsOf(text.replace("§", ""))[0]).toMatch(place);
});

test("a formula with commas and no quotes is told to take them", () => {
  const problems = problemsOf("calculated:\n  - { tag: X, formula: mean(TT-101, TT-102) }\n");
  expect(problems.join()).toMatch(/needs quotes/);
});

test("formulas run after those that they use, whatever the file's order and the letter case", () => {
  const { formulas } = programOf(`calculated:
  - { tag: C, formula: b > 1 and not Trip }
  - { tag: B, formula: a + 1e3-A + tt-101.max + Card0.AO }
  - { tag: A, formula: Card0.AI.03 }
interlocks: [{ tag: Trip, when: A > 1, set: { XY-130: false } }]`);
  expect(formulas.map(({ tag, type }) => `${tag} ${type}`)).toEqual([
    ...["A number", "B number", "Trip boolean", "C boolean"],
  ]);
});

test("a cycle is reported once, also through an interlock", () => {
  const problems = problemsOf(`calculated:
  - { tag: A, formula: not B }
  - { tag: B, formula: not Trip }
  - { tag: C, formula: A }
interlocks: [{ tag: Trip, when: A, set: { XY-130: false } }]`);
  expect(problems).toEqual([expect.stringMatching(/A uses B uses Trip uses A/)]);
});

test("the longest chain of the deepest formulas is compiled", () => {
  const calculated = Array.from({ length: 256 }, (_, at) => {
    const used = at < 255 ? `S${at + 1}` : "TT-101";
    return { tag: `S${at}`, formula: `${used}${"+1".repeat(490)}`, windowMs: 1000 };
  });
  expect(compileFormulas({ ...BASE, calculated }).formulas).toHaveLength(256);
});

test.each([
  ["{ tag: tt-101, formula: 1 }", /not in use; it clashes with the tag TT-101/],
  ["{ tag: TT-101.Mean, formula: 1 }", /the part before a dot/],
  ["{ tag: X, formula: ZS-120, alarms: { high: 1 } }", /gives a Boolean; write alarm: \{\}/],
  ["{ tag: X, formula: TT-101, alarm: {} }", /gives a number; for limits, write alarms/],
  ["{ tag: X, formula: TT-101, alarms: { high: 1, everySample: true } }", /has no samples/],
  ["{ tag: X }", /formula: missing/],
  [
    [1, 2, 3, 4, 5].map((n) => `{ tag: R${n}, formula: rms(VT-1), windowMs: ${n}00 }`).join(),
    /calculated\[4\].windowMs: VT-1 already has 4 different window lengths/,
  ],
])("the calculated signal %s is refused", (entry, message) => {
  expect(problemsOf(`calculated: [${entry}]`)).toEqual([expect.stringMatching(message)]);
});

test("an interlock's values are in the outputs' own units, and 0 and 1 stay numbers", () => {
  const levelsOf = (set: string) =>
    programOf(`interlocks: [{ tag: T, when: ZS-120, set: ${set} }]`).formulas[0].targets.map(
      ({ port, line, level }) => `${port}${line} ${level}`,
    );
  expect(levelsOf("{ XY-130: false, xy.131: off, FV-140: 0, Other.DO.15: 1 }")).toEqual([
    ...["DO0 0", "DO2 1", "AO0 2", "DO15 1"],
  ]);
  expect(levelsOf("{ Card0.AO: 1 }")).toEqual(["AO0 2.08"]);
});

test.each([
  ["when: TT-101, set: { XY-130: false }", /expected a Boolean/],
  ["when: total(TT-101) > 1, set: { XY-130: false }", /make it a calculated signal/],
  ["when: ZS-120, set: {}", /at least one output/],
  ["when: ZS-120, set: { XY-103: false }", /did you mean "XY-130"/],
  ["when: ZS-120, set: { ZS-120: false }", /ZS-120 is not an output/],
  ["when: ZS-120, set: { XY-130: 2 }", /got 2; expected true or false/],
  ["when: ZS-120, set: { FV-140: false }", /expected 0 to 100 %/],
  ["when: ZS-120, set: { FV-140: 101 }", /got 101; expected 0 to 100 %/],
  ["when: ZS-120, set: { Card0.EDO.00: true }", /extendedOutputs.mode of Card0 to output/],
  ["when: ZS-120, set: { XY-130: false, Card0.DO.00: false }", /the same output as XY-130/],
  [
    "when: ZS-120, set: { XY-130: false } }, { tag: U, when: ZS-120, set: { card0.do.00: true }",
    /interlocks\[1\].set.card0.do.00: U sets Card0.DO.00 to true, but T sets it to false/,
  ],
])("the interlock with %s is refused", (keys, message) => {
  expect(problemsOf(`interlocks: [{ tag: T, ${keys} }]`)).toEqual([expect.stringMatching(message)]);
});

test("badForMs is 1,000 plus the live interval, the window and the settling time", () => {
  const { formulas } = programOf(`calculated:
  - { tag: Smooth, formula: "lowpass(rms(VT-1), 2)", windowMs: 500 }
interlocks:
  - { tag: A, when: TT-101 > 1, set: { XY-130: false } }
  - { tag: B, when: "average(Smooth, 3) > 1", set: { XY-130: false } }
  - { tag: C, when: Smooth > 1, set: { XY-130: false }, badForMs: 20 }`);
  expect(formulas.slice(1).map(({ badForMs }) => badForMs)).toEqual([
    ...[1100, 1100 + 500 + 5 * 2000 + 3000, 20],
  ]);
});

// The kernel hands over 512 conversions at a time. docs/real-card.md gives the delay of slower runs.
test.each([
  ["comedi", "scanRateHz: 512", 1000],
  ["comedi", "scanRateHz: 2560", 200],
  ["comedi", "scanRateHz: 100", 200],
  ["comedi", "scanRateHz: 100, clock: software", 0],
  ["pci", "scanRateHz: 512", 0],
  ["simulator", "scanRateHz: 512", 0],
])("on %s with %s, an interlock allows %d ms for the driver's block", (backend, keys, lagMs) => {
  const acquisition = `{ lastInput: 0, liveIntervalMs: 100, ${keys} }`;
  const [{ badForMs, sources }] = programOf(
    `  - { name: C, model: HR, backend: ${backend}, acquisition: ${acquisition} }
interlocks: [{ tag: T, when: C.AI.00 > 1, set: { XY-130: false } }]`,
  ).formulas;
  expect([sources.lagMs, badForMs]).toEqual([lagMs, 1100 + lagMs]);
});

test("a setting that is out of range hides no mistake in a formula, and causes none", () => {
  const card = "  - { name: Big, model: HR, backend: simulator, multiplexers: { boards: 1e8 } }\n";
  expect(problemsOf(`${card}calculated: [{ tag: X, formula: TT-101 + Nope }]`)).toEqual([
    expect.stringMatching(/multiplexers.boards: got 1e8/),
    expect.stringMatching(/no tag or signal "Nope"/),
  ]);
  const incomplete = `calculated: [{ tag: X }]
interlocks: [{ tag: T, when: X, set: { XY-130: false } }]`;
  expect(problemsOf(incomplete)).toEqual([expect.stringMatching(/formula: missing/)]);
  const chain = Array.from({ length: 5000 }, (_, at) => `{ tag: S${at}, formula: S${at + 1} }`);
  expect(problemsOf(`calculated: [${chain.join()}]`)).toEqual([
    expect.stringMatching(/expected a list of at most 256/),
  ]);
});

test("a filter's settling time is whole live intervals", () => {
  const [{ badForMs }] = programOf(
    'interlocks: [{ tag: T, when: "rate(TT-101, 0.01) > 5", set: { XY-130: false } }]',
  ).formulas;
  expect(badForMs).toBe(1200);
});

test.each(["! ZS-120", "!ZS-120"])("the condition %s is not read as its opposite", (when) => {
  const text = `interlocks: [{ tag: T, when: ${when} , set: { XY-130: false } }]`;
  expect(() => programOf(text)).toThrow(/write "not"/);
});
