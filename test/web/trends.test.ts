// Trends, batches and reports of the aged store. The head of stores.ts says what it holds.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { Quality } from "../../server/common/quality.js";
import { AGED_SETTINGS, AGED_STORE, msAt, startConsoleOn } from "../browser/stores.js";
import { waitFor } from "../support/wait.js";
import type { Console } from "./rig.js";

const MINUTE_MS = 60_000;
let web: Console;

beforeAll(async () => {
  web = await startConsoleOn(AGED_STORE, AGED_SETTINGS);
});

const api = async (query: string) => (await web.request(`/api/${query}`)).json;
const during = (from: number, to: number) => `from=${msAt(from)}&to=${msAt(to)}`;
const iso = (minute: number, second = 0) =>
  new Date(msAt(minute, second)).toISOString().replace("Z", "0000Z");
const figuresOf = async (tag: string, from: number, to: number) =>
  (await api(`report-signals?tags=${tag}&${during(from, to)}`))[0].figures;

/** Without the heading and the signal's name. */
async function exported(tag: string, range: string): Promise<string[]> {
  const { text } = await web.request(`/api/trend.csv?tags=${tag}&${range}`);
  const rows: string[][] = parse(text, { bom: true, from: 2 });
  return rows.map((row) => row.slice(1).join());
}

describe("the export of a trend", () => {
  test("has a spike whose samples have expired as one row, as wide as its minute", async () => {
    expect(await exported("Card0.AI.00.Sample", during(29, 32))).toEqual([
      `${iso(29)},60,0,0,V,good,extremes of each minute`,
      `${iso(30)},60,0,5,V,good,extremes of each minute`,
      `${iso(31)},60,0,0,V,good,extremes of each minute`,
    ]);
    const within = `from=${msAt(30, 24)}&to=${msAt(30, 26)}`;
    expect(await exported("Card0.AI.00.Sample", within)).toEqual([
      `${iso(30, 24)},2,0,5,V,good,extremes of each minute`,
    ]);
  });

  test("gives each value the unit of its time", async () => {
    expect(await exported("LT-1", during(149, 151))).toEqual([
      `${iso(149)},60,50,50,%,good,one value a minute`,
      `${iso(150)},60,2.5,2.5,m,good,one value a minute`,
    ]);
  });

  test("has the state in force of a line that did not change", async () => {
    expect(await exported("XY-130", during(12, 15))).toEqual([`${iso(12)},180,1,1,,good,changes`]);
  });

  test.each(["XY-130", "FV-140", "Zone1", "TT-101.Sample"])(
    "has the gap of %s for a span inside it",
    async (tag) => {
      expect(await exported(tag, during(92, 95))).toEqual([
        expect.stringMatching(`^${iso(92)},180,,,[^,]*,gap,`),
      ]);
    },
  );

  test("tells a sensor failure from a gap", async () => {
    expect(await exported("LT-1.Sample", during(201, 204))).toEqual([
      `${iso(201)},180,,,m,sensor failure,extremes of each minute`,
    ]);
  });
});

test("over years, no interval joins two units or leaves the values that were stored", async () => {
  const [trend] = await api(`trend-parts?tags=LT-1.Sample&from=${msAt(0) - 3e11}&to=${msAt(360)}`);
  const drawn = trend.flatMap(({ unit, rows, intervalMs }) =>
    rows.map(({ low, high }) => [unit, low, high, intervalMs > 0]),
  );
  expect(new Set(drawn.map(String))).toEqual(new Set(["%,50,50,true", "m,2.5,2.5,true"]));
});

test("a range that runs from thinned history to today's samples has both, and the gap", async () => {
  const rowsOf = async () => {
    const [trend] = await api(`trend-parts?tags=TT-101.Sample&from=${msAt(359)}&to=${Date.now()}`);
    return trend.flatMap(({ basis, rows }) => rows.map((row) => ({ basis, ...row })));
  };
  await waitFor("samples", async () => (await rowsOf()).at(-1).low !== null);
  const rows = await rowsOf();
  expect(rows[0]).toMatchObject({ basis: "minuteExtremes", low: 458, high: 460 });
  expect(rows.slice(1, -1)).toContainEqual(expect.objectContaining({ quality: Quality.dataLost }));
  expect(rows.at(-1)).toMatchObject({ basis: "samples", low: 250, high: 250 });
});

describe("the figures of a report", () => {
  test("of a whole stretch are those of its minutes", async () => {
    // 100 to 159 °C for a minute each, with samples 1 °C beyond.
    const whole = { unit: "°C", offset: 0, goodShare: 1, isThinned: true };
    expect(await figuresOf("TT-101.Sample", 0, 60)).toEqual([
      { ...whole, least: 99, greatest: 160, average: 129.5 },
    ]);
    expect(await figuresOf("Zone1", 0, 60)).toEqual([
      { ...whole, least: 200, greatest: 318, average: 259 },
    ]);
  });

  test("leave out a gap", async () => {
    const [{ average, goodShare }] = await figuresOf("TT-101.Sample", 60, 240);
    expect(average).toBeCloseTo((30 * (160 + 189) + 140 * (200 + 339)) / 2 / 170, 9);
    expect(goodShare).toBeCloseTo(170 / 180, 12);
    expect((await figuresOf("FV-140", 60, 240))[0].average).toBeCloseTo((4 * 120) / 170, 12);
  });

  test("keep two units apart, and leave out a sensor failure", async () => {
    expect(await figuresOf("LT-1.Sample", 60, 240)).toMatchObject([
      { unit: "%", offset: 0, least: 50, greatest: 50, average: 50, goodShare: 80 / 90 },
      { unit: "m", offset: 90 * MINUTE_MS, least: 2.5, average: 2.5, goodShare: 85 / 90 },
    ]);
  });

  test.each([
    [0, 60, 10, 2],
    [12, 15, 3, 0],
    [10, 20, 10, 1],
    [60, 240, 10 + 10 + 10, 4],
    [92, 105, 5, 0],
  ])(
    "of a line from minute %d to %d: on for %d, with %d changes",
    async (from, to, on, changes) => {
      expect((await figuresOf("XY-130", from, to))[0].line).toEqual({
        onMs: on * MINUTE_MS,
        changes,
      });
    },
  );

  test("say what a total gained, to within the minute of a reset", async () => {
    expect((await figuresOf("Used", 0, 60))[0].total).toEqual({ gained: 6 * 60, resets: 0 });
    const [{ total }] = await figuresOf("Used", 60, 240);
    expect(total).toEqual({ gained: 6 * (180 - 1), resets: 1 });
    expect((await figuresOf("Used", 120, 180))[0].total.gained).toBe(6 * 60);
  });

  test("do not claim to know the resets from before the audit trail's start", async () => {
    expect((await figuresOf("Used", -10, 60))[0].total.resets).toBeNull();
  });

  test("of a span with no values have none", async () => {
    const none = { least: null, greatest: null, average: null, goodShare: 0 };
    expect(await figuresOf("TT-101.Sample", 92, 95)).toMatchObject([none]);
    expect(await figuresOf("Used", -60, -30)).toMatchObject([{ ...none, total: { gained: null } }]);
  });

  test("follow a total through a reset that has just happened", async () => {
    const { points } = web.core.registry;
    /** Waits until the total has a value from after this moment, and gives the moment. */
    async function valueLater(): Promise<number> {
      const time = Date.now();
      await waitFor("a new total", () => {
        const { reading } = points.get("Used");
        return reading.value > 0 && reading.time > BigInt(time + 200) * 10_000n;
      });
      return time;
    }
    await valueLater();
    const from = await valueLater();
    await web.request("/api/write", { body: { path: "Used.Reset", value: true } });
    await valueLater();
    const to = await valueLater();
    const [{ figures }] = await api(`report-signals?tags=Used&from=${from}&to=${to}`);
    // The steps between its values, less the one of the reset.
    const range = { from: BigInt(from) * 10_000n, to: BigInt(to) * 10_000n + 1n, limit: 1e4 };
    const read = (part: object) => web.core.history.read("@Used/Value", part);
    const before = await read({ to: range.from, limit: 1, newestFirst: true });
    const values = [...before.values, ...(await read(range)).values];
    const rises = values.slice(1).map((value, index) => Math.max(value - values[index], 0));
    expect(values.filter((value, index) => value < values[index - 1])).toHaveLength(1);
    expect(figures[0].total.resets).toBe(1);
    expect(figures[0].total.gained).toBeCloseTo(
      rises.reduce((sum, rise) => sum + rise),
      9,
    );
  });
});

describe("the alarms of a report", () => {
  const first = {
    ...{ time: msAt(70), source: "TT-101", cleared: msAt(75) },
    acknowledged: { time: msAt(72), user: "anna", comment: "Door was open" },
  };

  test("are each one row, with its clearing and acknowledgement", async () => {
    const { alarms, count, isComplete } = await api(`report-alarms?${during(60, 240)}`);
    expect([count, isComplete]).toEqual([2, true]);
    expect(alarms).toMatchObject([first, { time: msAt(220), cleared: msAt(225) }]);
    expect(alarms[1].acknowledged).toBeUndefined();
  });

  test.each([
    ["was raised before it", 73, 74],
    ["was dealt with after it", 60, 71],
  ])("include one that %s", async (_, from, to) => {
    expect((await api(`report-alarms?${during(from, to)}`)).alarms).toMatchObject([first]);
  });

  test("leave out what was over, and say if history begins too late", async () => {
    expect(await api(`report-alarms?${during(76, 200)}`)).toMatchObject({ count: 0 });
    expect(await api(`report-alarms?${during(-10, 5)}`)).toMatchObject({ isComplete: false });
  });
});

describe("the batches", () => {
  async function numbersOf(text: string): Promise<number[]> {
    const numbers: number[] = [];
    for (let before = ""; ;) {
      const { batches, next } = await api(`batches?text=${encodeURIComponent(text)}${before}`);
      numbers.push(...batches.map(({ number }) => number));
      if (!next) return numbers;
      before = `&before=${next}`;
    }
  }
  const downFrom = (top: number, count: number) => Array.from({ length: count }, (_, i) => top - i);

  test("are listed and searched in pages, to the oldest", async () => {
    expect(await numbersOf("")).toEqual(downFrom(122, 122));
    expect(await numbersOf("TRIAL anna")).toEqual(downFrom(122, 120));
    expect(await numbersOf("4711")).toEqual([2]);
    expect(await numbersOf("none such")).toEqual([]);
  });

  test("open by number or name", async () => {
    const heat = { number: 2, name: "Heat 12", user: "anna", from: msAt(60), to: msAt(240) };
    for (const given of ["%232", "Heat+12"])
      expect(await api(`batch?batch=${given}`)).toMatchObject(heat);
  });

  test.each([
    ["batch?batch=%23999", 404, "no batch"],
    ["batches?before=soon", 400, "before"],
    [`report-signals?tags=Zone1.Sample&${during(0, 1)}`, 400, "a tag that has history"],
    [`report-alarms?${during(1, 0)}`, 400, "a time after from"],
  ])("%s is refused", async (query, status, words) => {
    const answer = await web.request(`/api/${query}`);
    expect([answer.status, answer.json.error]).toEqual([status, expect.stringContaining(words)]);
  });
});
