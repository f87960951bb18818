import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { Comparison } from "./history-read-cases.js";

let comparison: Comparison;
beforeAll(async () => {
  comparison = await Comparison.start(9111);
});
afterAll(() => comparison.close());

test("CSV and Parquet hold the entries that HistoryRead gives, each with its time and unit", () =>
  comparison.entries(10));

test("a table of intervals has HistoryRead's numbers, and calls only sound ones good", async () => {
  await comparison.intervals(10);
  const met = ["good", "gap", "incomplete", "thinned", "unit changed"];
  expect([...comparison.seen]).toEqual(expect.arrayContaining(met));
});

test("a WAV file holds the samples that HistoryRead gives, and silence for its gaps", () =>
  comparison.waves(8));
