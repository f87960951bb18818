// Names and units are those of their time, and changing them all the time fills nothing up.
import { expect, test } from "@jest/globals";
import { readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { DEFAULT_CONFIGURATION } from "../../server/history/aggregates/status.js";
import { backUp } from "../../server/history/backup.js";
import { scratchFolder } from "../support/scratch.js";
import { reloadOften, rowsIn } from "./reload-rig.js";
import { SECOND, START, StoreRig } from "./store-rig.js";

const LEVEL = "Card0.AI.01.Value";
const at = (seconds: number) => START + BigInt(seconds) * SECOND;
const unitsOf = (rig: StoreRig) => rig.store.query((queries) => queries.unitsOf(LEVEL));
const SLOPED = { stepped: false, configuration: DEFAULT_CONFIGURATION };
const UNITS = [
  { from: at(0), unit: "%" },
  { from: at(2), unit: "m" },
];

/** 50 % for two seconds, and then 2 m under another name. The metres are not sealed. */
function rescaled(settings = {}): StoreRig {
  const rig = new StoreRig(settings);
  for (const second of [0, 1, 2, 3]) {
    const caption = second < 2 ? { name: "Tank", unit: "%" } : { name: "Silo", unit: "m" };
    rig.value(LEVEL, { value: second < 2 ? 50 : 2 }, "mean", caption);
    rig.pass(1000);
    rig.commit();
  }
  return rig;
}

test("a cursor gives each value the name and the unit of its time, also after a kill", () => {
  const rig = rescaled();
  rig.crash();
  rig.open();
  const { items } = rig.store.query((queries) =>
    queries.follow(queries.cursorStart("kafka").storeId, {}, 100),
  );
  expect(items.map(({ index, caption }) => [index, caption])).toEqual([
    [0, { name: "Tank", unit: "%" }],
    [2, { name: "Silo", unit: "m" }],
  ]);
  rig.close();
});

test.each([
  ["Average", 0, 4, "Uncertain"],
  ["Maximum", 0, 2, "Good"],
  ["Maximum", 2, 4, "Good"],
  ["TimeAverage2", 0, 1, "Good"],
  // Its end bound is the first value in metres.
  ["TimeAverage2", 0, 2, "Uncertain"],
  ["TimeAverage2", 2, 3, "Good"],
  ["Count", 0, 4, "Good"],
] as const)("across a change of unit, %s from second %d to %d is %s", (name, from, to, wanted) => {
  const rig = rescaled();
  const range = { start: at(from), end: at(to), interval: 0n, limit: 1 };
  const query = { kind: "processed", aggregates: [name], ...range, ...SLOPED } as const;
  const [[{ quality }]] = rig.store.query((queries) => queries.aggregate(LEVEL, query)).rows;
  expect(["Good", "Uncertain"][quality >>> 30]).toBe(wanted);
  rig.close();
});

test("a value that is interpolated between two units is Uncertain", () => {
  const rig = rescaled();
  const times = BigInt64Array.from([0, 1, 2], (second) => at(second) + SECOND / 2n);
  const query = { kind: "atTime", times, useSimpleBounds: false, limit: 3, ...SLOPED } as const;
  const rows = [0, 1, 2].map((skip) => {
    const one = { ...query, times: times.slice(skip, skip + 1) };
    return rig.store.query((queries) => queries.aggregate(LEVEL, one)).rows[0][0];
  });
  expect(rows.map(({ quality }) => quality >>> 30)).toEqual([0, 1, 0]);
  rig.close();
});

test("a backup and a rebuilt catalog know the units", () => {
  const rig = rescaled();
  const copy = path.join(scratchFolder(), "copy");
  backUp(rig.dataDir, copy, (warning) => expect(warning).toBeUndefined());
  rig.close();
  rmSync(path.join(rig.folder, "catalog.db"));
  rig.open();
  for (const each of [rig, new StoreRig({}, copy)]) {
    expect(unitsOf(each)).toEqual(UNITS);
    each.close();
  }
});

test("thinning takes no mean of two units", () => {
  const rig = rescaled({ thinAfter: "1h" });
  rig.close();
  rig.pass(2 * 3_600_000);
  rig.open();
  while (readdirSync(rig.folder).some((name) => name.startsWith("live"))) rig.commit();
  expect(rig.read(LEVEL).map(({ value }) => value)).toEqual([50, 2, null]);
  expect(unitsOf(rig)).toEqual(UNITS);
  rig.close();
});

test("dates that the clock passed twice, in two units, name both", () => {
  const rig = rescaled();
  rig.value(LEVEL, { value: 6, time: at(1) }, "mean", { unit: "ft" });
  expect(unitsOf(rig)).toEqual([UNITS[0], { from: at(1), unit: "% or ft" }, UNITS[1]]);
  rig.close();
});

test("the catalog forgets the scales of sealed samples, which still read in them", () => {
  const rig = new StoreRig();
  reloadOften(rig, 600, 300);
  expect(rowsIn(rig, "conversions")).toBe(1);
  rig.crash();
  rig.open();
  const values = rig.read().map(({ value }) => value);
  expect(values).toEqual([...Array.from({ length: 600 }, (_, index) => index + 1), null]);
  rig.close();
});
