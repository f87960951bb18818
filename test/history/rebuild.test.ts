import { beforeAll, expect, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import fs from "node:fs";
import path from "node:path";
import { writeEntries } from "../../server/export/entries.js";
import { ALL_TIME, selectSeries } from "../../server/export/selection.js";
import { openArchive } from "../../server/history/read-only.js";
import {
  contentsOf,
  cut,
  filesOf,
  LEVEL,
  LINE,
  storeOfManyFiles,
  unmarkedLosses,
  type Contents,
} from "./loss-rig.js";
import { blockOf, DATA_LOST, ramp, SAMPLE, seeded, StoreRig } from "./store-rig.js";

let source: StoreRig;
let whole: Contents;
beforeAll(() => {
  source = storeOfManyFiles();
  whole = contentsOf(source.copy());
});

/** Only the catalog knows how long the last run lasted, so a rebuild moves the gap that ends it. */
const untilLastGap = (contents: Contents) => [...contents.values()].map((all) => all.slice(0, -1));

const gapsIn = (contents: Contents, series: string) =>
  contents.get(series)!.filter(({ quality }) => quality === DATA_LOST).length;

test.each(["deleted", 0, 0.5, 0.999] as const)(
  "a catalog that is cut (%s) is rebuilt with every value and no further gap, and that is told",
  (kept) => {
    const rig = source.copy();
    cut(rig, "catalog.db", kept);
    expect(untilLastGap(contentsOf(rig))).toEqual(untilLastGap(whole));
    expect(rig.notices).toContainEqual(expect.stringMatching(/was rebuilt.*No data is missing/));
  },
);

test.each([
  ["samples", 1, SAMPLE],
  ["states", 1, LINE],
  ["live", 0, LEVEL],
  ["live", 1, LEVEL],
  ["thinned", 1, LEVEL],
  ["thinned", -1, LEVEL],
])(
  "a rebuild marks the hole that a file of %s (%d) leaves, and so does the next",
  (tier, at, series) => {
    const rig = source.copy();
    cut(rig, filesOf(rig, tier).at(at)!, at === 1 ? 0.5 : "deleted");
    for (let rebuild = 0; rebuild < 2; rebuild++) {
      cut(rig, "catalog.db", "deleted");
      const left = contentsOf(rig);
      expect(unmarkedLosses(left, whole)).toEqual([]);
      expect(left.get(series)!.length).toBeLessThan(whole.get(series)!.length);
      expect(rig.notices.at(-1) + rig.notices.at(-2)!).toContain(
        `such as ${series}, are lost between`,
      );
    }
  },
);

test("thinned files of an earlier release have their holes found by time", () => {
  const rig = source.copy();
  for (const name of filesOf(rig, "thinned"))
    new Sqlite(path.join(rig.folder, name)).exec("DROP TABLE sources").close();
  cut(rig, "catalog.db", "deleted");
  expect(untilLastGap(contentsOf(rig))).toEqual(untilLastGap(whole));
  for (const name of ["catalog.db", filesOf(rig, "thinned")[1]]) cut(rig, name, "deleted");
  expect(unmarkedLosses(contentsOf(rig), whole)).toEqual([]);
});

test("a hole in live values is still a gap once they are thinned, and an export counts it", () => {
  const rig = source.copy();
  for (const name of ["catalog.db", filesOf(rig, "live")[1]]) cut(rig, name, "deleted");
  rig.open();
  for (let turn = 0; turn < 50 && filesOf(rig, "live").length > 0; turn++) {
    rig.pass(turn < 2 ? 5 * 3_600_000 : 0);
    rig.commit();
  }
  expect(filesOf(rig, "live")).toEqual([]);
  rig.close();
  const archive = openArchive(rig.dataDir, () => undefined);
  const selection = selectSeries(archive, [{ series: LEVEL, label: "Level" }], ALL_TIME);
  const ignore = () => undefined;
  const output = { append: ignore, overwriteStart: ignore, progress: ignore, warn: ignore };
  expect(writeEntries(selection, () => ({ add() {}, finish() {} }), output).gaps).toBe(
    gapsIn(whole, LEVEL) + 1,
  );
  archive.close();
});

test("a newest file that was emptied is set aside, not written to again", () => {
  const rig = new StoreRig();
  rig.samples(blockOf(0, ramp(0, 8000)));
  rig.close();
  cut(rig, "samples-00000001.db", 0);
  rig.pass(5000);
  rig.open();
  rig.samples(blockOf(0, ramp(0, 8000), rig.now));
  expect(rig.commit().damagedFiles).toBe(1);
  expect(fs.readdirSync(path.join(rig.folder, "damaged"))).toEqual(["samples-00000001.db"]);
  rig.close();
});

test("a maximum that is thinned after a rebuild is still a maximum", () => {
  const rig = new StoreRig({ thinAfter: "1h" });
  const series = "Card0.AI.00.Max";
  for (const value of [1, 9, 2]) {
    rig.value(series, { value }, "max");
    rig.pass(1000);
  }
  rig.close();
  cut(rig, "catalog.db", "deleted");
  rig.open();
  rig.pass(2 * 3_600_000);
  rig.commit();
  expect(rig.read(series).map(({ value }) => value)).toEqual([9, null]);
  rig.close();
});

test.each([true, false])(
  "a file that ends in the middle of a page is damage, not a failing disk (catalog kept: %s)",
  (keepsCatalog) => {
    const rig = new StoreRig();
    const random = seeded(1);
    rig.samples(
      blockOf(
        0,
        Int16Array.from({ length: 8000 }, () => random() * 30_000),
      ),
    );
    rig.close();
    const file = path.join(rig.folder, "samples-00000001.db");
    fs.truncateSync(file, fs.statSync(file).size - 1000);
    if (!keepsCatalog) cut(rig, "catalog.db", "deleted");
    rig.open();
    expect(rig.read().filter(({ quality }) => quality !== DATA_LOST)).toEqual([]);
    expect(rig.commit().failure).toBeUndefined();
    rig.close();
  },
);
