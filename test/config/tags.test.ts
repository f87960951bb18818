import { expect, test } from "@jest/globals";
import { parseSettings } from "../../server/config/load.js";

/** The first tag is an input's, and the second a line's of another card. */
function parse(first: string, second?: string) {
  const card = { model: "HR", backend: "simulator" };
  const cards = [
    { ...card, inputs: [{ input: 0, tag: first }] },
    { ...card, name: "Kiln", digitalOutputs: { lines: [{ line: 0, tag: second }] } },
  ];
  return parseSettings(JSON.stringify({ cards }));
}

test.each(["TT-101", "10-FT-001A", "F1.Zone_2.PV", "x", "Power", "1E", "Servers", "Card01"])(
  "%s is a tag, and the name by default",
  (tag) => expect(parse(tag).cards[0].inputs[0]).toMatchObject({ tag, name: tag }),
);

test.each([
  ...["TT 101", "-A", "_A", ".A", "A.", "A..B", "Tür", "A/B", "A;B"].map((tag) => [tag, "such as"]),
  ["101", "at least one letter"],
  ["1-2.3", "at least one letter"],
  ...["1e3", "2.5E-3", "0x1F"].map((tag) => [tag, "read as a number"]),
  ...["and", "NOT", "True", "rms", "peakToPeak"].map((tag) => [
    tag,
    "this word is reserved for formulas",
  ]),
  ["T".repeat(65), "at most 64"],
  ["server", "the Server object"],
  ["Server.Mine", "before a dot clashes with the Server object"],
  ["KILN", "the card Kiln"],
  ["card0.AI", "before a dot clashes with the card Card0"],
])("%s is refused", (tag, reason) => {
  expect(() => parse(tag)).toThrow(new RegExp(`cards\\[0\\].inputs\\[0\\].tag: got .*${reason}`));
});

test.each([
  ["TT-1", "tt-1", /lines\[0\].tag: .* the tag TT-1 of Card0.AI.00/],
  [
    "F1.TT",
    "f1.tt.High",
    /lines\[0\].tag: .*before a dot clashes with the tag F1.TT of Card0.AI.00/,
  ],
  ["F1.TT", "F1", /inputs\[0\].tag: .*before a dot clashes with the tag F1 of Kiln.DO.00/],
])("%s and %s cannot both be tags of a server", (first, second, message) => {
  expect(() => parse(first, second)).toThrow(message);
});
