import { expect, test } from "@jest/globals";
import { entryText, oneLine } from "../../server/app/logging.js";

test("no text can start a new log line or steer the terminal", () => {
  expect(oneLine("a\nb\r\u001b[2J\u2028\u202ec °C")).toBe(
    "a\\u000ab\\u000d\\u001b[2J\\u2028\\u202ec °C",
  );
});

test("a stack keeps its lines behind a margin, so that none passes for an entry", () => {
  const text = "Error: no\r\n2026-01-01T00:00:00.000Z info  audit: forged\n    at main (a.js:1:1)";
  expect(entryText("error", text).split("\n")).toEqual([
    "Error: no\\u000d",
    "    | 2026-01-01T00:00:00.000Z info  audit: forged",
    "    |     at main (a.js:1:1)",
  ]);
  expect(entryText("warn", text)).not.toContain("\n");
});
