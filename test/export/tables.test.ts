// The aged store, whose contents the head of test/browser/stores.ts lists.
import { describe, expect, test } from "@jest/globals";
import { isoFromTicks } from "../../server/common/time.js";
import { parseSettings } from "../../server/config/load.js";
import type { ExportOptions } from "../../server/export/export.js";
import { AGED_SETTINGS, AGED_STORE, at } from "../browser/stores.js";
import { exporter } from "./rig.js";

const dataDir = await AGED_STORE.dataDir();
const { run, csv, parquet } = exporter(
  parseSettings(JSON.stringify({ ...AGED_SETTINGS, dataDir })),
);
const iso = (minutes: number, seconds = 0) => isoFromTicks(at(minutes, seconds));
const between = (from: number, to: number) => ({ from: iso(from), to: iso(to) });
/** Each row without its times. */
const cellsOf = async (options: ExportOptions) =>
  (await csv(options)).rows.map((row) => row.slice(2).join());

describe("--every", () => {
  test("gives a mean, a line's state and an output's mean, from the start of the range", async () => {
    const options = { tag: ["TT-101", "XY-130", "FV-140"], every: "10min", ...between(105, 135) };
    const { headings, rows } = await csv(options);
    expect(headings.join()).toBe(
      "Time (UTC),Seconds,TT-101 (°C),TT-101 quality,XY-130,XY-130 quality,FV-140 (V),FV-140 quality",
    );
    expect(rows.map((row) => row.join())).toEqual([
      `${iso(105)},0.0000000,210,good,1,good,0,good`,
      `${iso(115)},600.0000000,220,good,0,good,2,good`,
      `${iso(125)},1200.0000000,230,good,0,good,4,good`,
    ]);
  });

  test.each(["TimeAverage2", "TimeAverage", "Count", "End"])(
    "%s is never good across a gap, and has no value inside one",
    async (aggregate) => {
      const { rows, said } = await csv({
        tag: "TT-101",
        aggregate,
        every: "4min",
        ...between(80, 108),
      });
      expect(
        rows.map(([, , value, quality]) => (value === "" ? `no ${quality}` : quality)),
      ).toEqual([
        "good",
        "good",
        aggregate === "End" ? "no gap" : "incomplete",
        "no gap",
        "no gap",
        "good",
        "good",
      ]);
      expect(said.at(-1)).toContain("with a gap in 3 of them");
    },
  );

  test("takes no mean of two units, and names a failed sensor", async () => {
    expect(await cellsOf({ tag: "LT-1", every: "2min", ...between(146, 152) })).toEqual([
      "50,good,%",
      ",unit changed,",
      "2.5,good,m",
    ]);
    const failed = await cellsOf({ tag: "LT-1", every: "2min", ...between(200, 206) });
    expect(failed).toEqual([",sensor failure", ",sensor failure", "2.5,incomplete"]);
  });

  test("shows no more of thinned history than its one value a minute", async () => {
    const { rows, said } = await csv({ tag: "TT-101", every: "30s", ...between(10, 12) });
    expect(rows.map((row) => row.slice(2).join())).toEqual([
      "110,thinned",
      ",thinned",
      "111,thinned",
      ",thinned",
    ]);
    expect(said[0]).toContain("has thinned TT-101 to one value a minute");
  });

  test("an aggregate heads its column with its own unit, and a line keeps its state", async () => {
    const options = { tag: ["FV-140", "XY-130"], every: "1h", ...between(120, 180) };
    const total = await csv({ ...options, aggregate: "total2" });
    expect([total.headings[2], total.rows[0][2], total.headings[4]]).toEqual([
      "FV-140 Total2 (V·s)",
      String(4 * 3600),
      "XY-130",
    ]);
    expect(total.said[0]).toContain("XY-130 is a digital signal and has no Total2");
    const on = await csv({ ...options, aggregate: "DurationInStateNonZero" });
    expect([on.headings[4], on.rows[0][4]]).toEqual([
      "XY-130 DurationInStateNonZero (ms)",
      "600000",
    ]);
  });

  test("takes the live extremes in place of expired samples, and says so", async () => {
    const options = { input: "0", every: "1min", aggregate: "Maximum", ...between(29, 32) };
    const { rows, said } = await csv(options);
    expect(rows.map((row) => row[2])).toEqual(["0", "5", "0"]);
    expect(said[0]).toContain("have expired, so the table is made of the live values (.Max)");
  });
});

describe("a range with no entry", () => {
  test("gives the state in force of a line and an output", async () => {
    const { rows } = await csv({ tag: ["XY-130", "FV-140"], ...between(132, 134) });
    expect(rows).toEqual([[iso(132), "0.0000000", "1", "good", "4", "good"]]);
  });

  test("inside a gap gives the gap", async () => {
    const { rows, said } = await csv({ tag: ["XY-130", "TT-101"], ...between(92, 94) });
    expect(rows).toEqual([[iso(92), "0.0000000", "", "gap", "", "gap"]]);
    expect(said.at(-1)).toContain("with 1 gap");
  });

  test.each<[ExportOptions, string]>([
    [{ input: "0", ...between(30, 31) }, "export the live values, such as Card0.AI.00.Value"],
    [
      { input: "TT-101" },
      "have expired. In their place, export the live values, such as TT-101.Value",
    ],
    [{ tag: "TT-101", from: iso(30, 10), to: iso(30, 40) }, "Choose at least a whole minute"],
    [{ tag: "XY-130", from: "2199-01-01" }, "There is no history in that range"],
  ])("%j says what to do", (options, message) => expect(csv(options)).rejects.toThrow(message));
});

describe("several captures", () => {
  test("share a table, each with its number and the seconds from its trigger", async () => {
    const { headings, rows } = await csv({ capture: ["3-4", "120"], input: "0" });
    expect(headings.slice(2)).toEqual(["Capture", "Input 0 (V)", "Input 0 quality"]);
    expect(rows).toHaveLength(300);
    expect(rows.filter((row) => row[1] === "0.0000000")).toEqual(
      [3, 4, 120].map((id) => [iso(100 + id), "0.0000000", String(id), "5", "good"]),
    );
  });

  test("are chosen by their triggers' times, and missing numbers are reported", async () => {
    const records = await parquet({ capture: "all", ...between(110, 112) });
    expect([...new Set(records.map((record) => record.Capture))]).toEqual([10, 11]);
    expect((await csv({ capture: "119-125" })).said[0]).toContain(
      "is missing 5 captures of 119-125",
    );
  });
});

test("--events has the alarms with who acknowledged them, and takes a search", async () => {
  const { headings, rows } = await csv({ events: true, search: ["DOOR", "anna"], kind: "alarm" });
  expect(
    rows.map((row) => Object.fromEntries(headings.map((name, at) => [name, row[at]]))),
  ).toEqual([
    expect.objectContaining({
      "Time (UTC)": iso(72),
      Tag: "TT-101",
      User: "anna",
      Comment: "Door was open",
    }),
  ]);
  const records = await parquet({ events: true, kind: "alarm,audit", ...between(73, 221) });
  expect(records.map(({ Time, Kind }) => [Time / 100n, Kind])).toEqual([
    [at(75), "alarm"],
    [at(120), "audit"],
    [at(220), "alarm"],
  ]);
});

test.each<[ExportOptions, string, string?]>(
  [
    [{ tag: "TT-101", every: "0" }, '--every: got "0"; expected a duration'],
    [{ tag: "TT-101", every: "1min", aggregate: "Mean" }, '"Mean"; expected one of TimeAverage2'],
    [{ tag: "TT-101", aggregate: "Average" }, "such as --every 1min"],
    [{ tag: "TT-101", search: "door" }, "they need --events"],
    [{ events: true, kind: "alarms" }, 'got "alarms"; expected alarm, batch'],
    [{ capture: "7-3" }, "a range within 1-120"],
    [{ capture: "all" }, "A WAV file holds samples or one capture", "wav"],
    [{ tag: "TT-101", every: "1y", from: "1500-01-01" }, "the years 1678 to 2261", "parquet"],
  ].map(([options, message, format = "csv"]) => [options, message, format] as never),
)("%j is refused", (options, message, format) =>
  expect(run(options, format)).rejects.toThrow(message),
);
