import { expect, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import fs from "node:fs";
import path from "node:path";
import {
  blockOf,
  DATA_LOST,
  firstDifference,
  gapAt,
  ramp,
  rampReadings,
  SAMPLE,
  SECOND,
  seeded,
  START,
  STEP,
  StoreRig,
} from "./store-rig.js";

const FIRST_FILE = "samples-00000001.db";

/** A closed store whose first file has chunks of 8,000 samples. */
function storeOf(chunks: number, settings = {}): StoreRig {
  const rig = new StoreRig(settings);
  rig.samples(blockOf(0, ramp(0, 8000 * chunks)));
  rig.pass(1280 * chunks + 1000);
  rig.close();
  return rig;
}

function alter(rig: StoreRig, name: string, sql: string): void {
  const database = new Sqlite(path.join(rig.folder, name));
  database.exec(sql);
  database.close();
}

const gapAtSample = (index: number) => gapAt(START + BigInt(index) * STEP);

test("after a crash every series has one gap, at the first entry that it missed", () => {
  const rig = new StoreRig();
  rig.value("Card0.DI.00", { value: 1 });
  for (let block = 0; block < 4; block++) {
    rig.samples(blockOf(625 * block, ramp(625 * block, 625)));
    rig.value("Card0.AI.00.Value", { value: block }, "mean");
    rig.pass(100);
  }
  rig.pass(50);
  rig.commit();
  rig.samples(blockOf(2500, ramp(2500, 625)));
  for (let crash = 0; crash < 2; crash++) {
    rig.crash();
    rig.pass(5000);
    rig.open();
  }
  expect(
    firstDifference(rig.read(), [...rampReadings(0, 2500), gapAtSample(2500)]),
  ).toBeUndefined();
  expect(rig.read("Card0.AI.00.Value").slice(4)).toEqual([gapAt(START + 4_000_000n)]);
  expect(rig.read("Card0.DI.00").slice(1)).toEqual([gapAt(START + 4_500_000n)]);
  rig.close();
});

test("a series does not start with a gap, and never has two in a row", () => {
  const rig = new StoreRig();
  rig.store.record({ kind: "gap", series: "a", time: 1n });
  rig.value("a", gapAt(2n));
  rig.value("a", { time: 3n, value: 5 });
  rig.store.record({ kind: "gap", series: "a", time: 4n });
  rig.value("a", gapAt(5n));
  expect(rig.read("a")).toEqual([{ time: 3n, value: 5, quality: 0 }, gapAt(4n)]);
  rig.close();
});

test("times stay exact when the clock starts in 1970 and is then set", () => {
  const rig = new StoreRig();
  const readings = [1n, 2n, START + 1n, START + 2n].map((time) => ({ time, value: 1, quality: 0 }));
  for (const reading of readings) rig.value("a", reading);
  rig.commit();
  expect(rig.read("a")).toEqual(readings);
  expect(rig.read("a", { newestFirst: true })).toEqual(readings.toReversed());
  rig.close();
});

test("events of equal time and across a clock step are paged once each, both ways", () => {
  const rig = new StoreRig();
  const random = seeded(1);
  const given = Array.from({ length: 150 }, (_, id) => ({
    id,
    time: START + BigInt(Math.floor(id / 7) - (random() < 0.05 ? 3 : 0)),
  }));
  for (const { id, time } of given) {
    rig.event(String(id), time);
    if (id === 100) rig.commit();
  }
  const expected = given.toSorted((a, b) => Number(a.time - b.time)).map(({ id }) => String(id));
  for (const newestFirst of [false, true]) {
    const messages: string[] = [];
    for (let after, isMore = true; isMore;) {
      const range = { limit: 4, newestFirst, after };
      const page = rig.store.query((queries) => queries.readEvents(range));
      messages.push(...page.map(({ message }) => message));
      [after, isMore] = [page.at(-1), page.length === 4];
    }
    expect(messages).toEqual(newestFirst ? expected.toReversed() : expected);
  }
  rig.close();
});

test("a damaged chunk reads as a gap, is reported once, and outlives retention", () => {
  const rig = storeOf(3, { keepSamples: "1h" });
  alter(rig, FIRST_FILE, "UPDATE chunks SET chunk = substr(chunk, 1, 99) WHERE key = 1");
  rig.open();
  const expected = [
    ...rampReadings(0, 8000),
    gapAtSample(8000),
    ...rampReadings(16_000, 24_000),
    gapAtSample(24_000),
  ];
  for (let read = 0; read < 2; read++)
    expect(firstDifference(rig.read(), expected)).toBeUndefined();
  expect(rig.commit().damagedFiles).toBe(1);
  expect(rig.notices).toEqual([expect.stringContaining(`${FIRST_FILE} is damaged`)]);
  rig.pass(2 * 3_600_000);
  rig.commit();
  expect(fs.readdirSync(path.join(rig.folder, "damaged"))).toEqual([FIRST_FILE]);
  rig.close();
});

test("damaged summaries are worked out again from the samples", () => {
  const rig = storeOf(10);
  const summary = () =>
    rig.store.query((queries) =>
      queries.series(SAMPLE).summarize(START + 1n, START + 12n * SECOND),
    );
  rig.open();
  const sound = summary();
  rig.close();
  alter(rig, FIRST_FILE, "UPDATE spans SET span = zeroblob(50) WHERE key > 2");
  rig.open();
  expect(summary()).toEqual(sound);
  expect(sound?.count).toBe(12 * 6250 - 1);
  rig.close();
});

test("a file that is not a database is set aside as it is, and recording goes on", () => {
  const rig = storeOf(1);
  const rubbish = "not a database ".repeat(999);
  fs.writeFileSync(path.join(rig.folder, FIRST_FILE), rubbish);
  rig.open();
  rig.samples(blockOf(0, ramp(0, 8000), rig.now));
  expect(rig.commit()).toMatchObject({ failure: undefined, damagedFiles: 1 });
  const readings = rig.read();
  expect(readings[0]).toEqual(gapAt(START));
  expect(
    firstDifference(
      readings.filter(({ value }) => value !== null),
      rampReadings(0, 8000, rig.now),
    ),
  ).toBeUndefined();
  expect(fs.readFileSync(path.join(rig.folder, "damaged", FIRST_FILE), "utf8")).toBe(rubbish);
  rig.close();
});

test.each(["damaged", "deleted"])(
  "a catalog that was %s is rebuilt from the other files",
  (fate) => {
    const rig = storeOf(2);
    const catalog = path.join(rig.folder, "catalog.db");
    if (fate === "deleted") fs.rmSync(catalog);
    else fs.writeFileSync(catalog, fs.readFileSync(catalog).fill(0xff, 4096));
    rig.open();
    rig.pass(1000);
    rig.samples(blockOf(0, ramp(0, 10), rig.now));
    expect(rig.commit()).toMatchObject({
      failure: undefined,
      damagedFiles: fate === "damaged" ? 1 : 0,
    });
    const readings = rig.read();
    expect(readings.splice(16_000, 1)).toMatchObject([{ quality: DATA_LOST }]);
    expect(
      firstDifference(readings, [...rampReadings(0, 16_000), ...rampReadings(0, 10, rig.now)]),
    ).toBeUndefined();
    rig.close();
  },
);

test.each([
  ["that is still empty", []],
  ["with its journal", ["-journal"]],
])("a kill as a new file is made leaves one %s, and that is no damage", (_, suffixes) => {
  const rig = storeOf(1);
  alter(rig, "catalog.db", "INSERT INTO segments VALUES (99, 'samples', 0, 0, 0)");
  const file = path.join(rig.folder, "samples-00000099.db");
  for (const suffix of ["", ...suffixes]) fs.writeFileSync(file + suffix, "");
  rig.open();
  expect(rig.commit()).toMatchObject({ failure: undefined, damagedFiles: 0 });
  expect(fs.existsSync(`${file}-journal`)).toBe(false);
  expect(
    firstDifference(rig.read(), [...rampReadings(0, 8000), gapAtSample(8000)]),
  ).toBeUndefined();
  rig.close();
});

test("a damaged tail is a gap, and those around it are kept", () => {
  const rig = new StoreRig();
  for (const from of [0, 100, 200]) {
    rig.samples(blockOf(from, ramp(from, 100)));
    rig.pass(400);
    rig.commit();
  }
  rig.crash();
  alter(rig, "catalog.db", "UPDATE tails SET chunk = zeroblob(40) WHERE id = 2");
  rig.open();
  const expected = [
    ...rampReadings(0, 100),
    gapAtSample(100),
    ...rampReadings(200, 300),
    gapAtSample(300),
  ];
  expect(firstDifference(rig.read(), expected)).toBeUndefined();
  expect(fs.readdirSync(path.join(rig.folder, "damaged"))).toEqual(["tail-2.bin"]);
  rig.close();
});

test("tails that read as lost once stay lost, so no later start joins them to the next run", () => {
  const rig = new StoreRig();
  for (const from of [0, 100]) {
    rig.samples(blockOf(from, ramp(from, 100)));
    rig.pass(400);
    rig.commit();
  }
  rig.crash();
  alter(rig, "catalog.db", "DELETE FROM conversions");
  rig.open();
  expect(rig.store.report().status.damagedFiles).toBe(1);
  // This run stores the same scale again.
  rig.samples(blockOf(1000, ramp(1000, 100)));
  rig.pass(4000);
  rig.commit();
  rig.crash();
  rig.open();
  expect(rig.store.report().status.damagedFiles).toBe(0);
  const expected = [...rampReadings(1000, 1100), gapAtSample(1100)];
  expect(firstDifference(rig.read(), expected)).toBeUndefined();
  rig.close();
});

test("with any one page of a file overwritten, no sample is wrong and no loss is unmarked", () => {
  const rig = new StoreRig({ maxSize: "4MB" });
  const random = seeded(4);
  const codes = Int16Array.from({ length: 2500 }, () => 60_000 * (random() - 0.5));
  for (let from = 0; from < codes.length; from += 2)
    rig.samples(blockOf(from, codes.subarray(from, from + 2)));
  rig.pass(1000);
  rig.close();
  const pages = fs.statSync(path.join(rig.folder, FIRST_FILE)).size / 1024;
  for (let page = 0; page < pages; page++) {
    const copy = rig.copy();
    const file = path.join(copy.folder, FIRST_FILE);
    fs.writeFileSync(
      file,
      fs.readFileSync(file).fill(page % 2 ? 0 : 0x0d, 1024 * page, 1024 * (page + 1)),
    );
    copy.open();
    let due: bigint | undefined = START;
    const faults = copy.read().filter(({ time, value }) => {
      const isFault =
        value !== null &&
        (time !== (due ?? time) || value !== (codes[Number((time - START) / STEP)] * 10) / 32768);
      due = value === null ? undefined : time + STEP;
      return isFault;
    });
    expect({ page, faults }).toEqual({ page, faults: [] });
    copy.pass(20_000);
    copy.close();
    expect(copy.store.report().status.failure).toBeUndefined();
  }
});

test("a folder that cannot be used at the start is taken up once it can", () => {
  const rig = new StoreRig();
  rig.close();
  fs.rmSync(rig.folder, { recursive: true });
  fs.writeFileSync(rig.folder, "");
  rig.open();
  rig.value("Card0.DO.00", { value: 1 });
  rig.event("during the fault");
  rig.pass(2000);
  expect(rig.commit().failure).toMatch(/EEXIST/);
  fs.rmSync(rig.folder);
  rig.pass(2000);
  expect(rig.commit().failure).toBeUndefined();
  expect(rig.notices).toEqual([
    expect.stringContaining("cannot be written"),
    expect.stringContaining("recorded again"),
  ]);
  expect(rig.read("Card0.DO.00")).toEqual([{ time: START, value: 1, quality: 0 }]);
  expect(rig.store.query((queries) => queries.readEvents({ limit: 9 }))).toMatchObject([
    { message: "during the fault" },
  ]);
  rig.close();
});

test("a state that is restated after a fault is never dated before it began", () => {
  const rig = new StoreRig();
  rig.value("Card0.DO.00", { value: 0 });
  rig.pass(60_000);
  rig.commit();
  fs.rmSync(path.join(rig.folder, "catalog.db-wal"));
  expect(rig.commit().failure).toBeDefined();
  rig.pass(2000);
  // The clock has been set back, and the card's news lags by a second.
  rig.now = START + 300_000_000n;
  rig.value("Card0.DO.00", { value: 1 });
  rig.store.commit(rig.now, false, rig.now - 10_000_000n);
  expect(rig.read("Card0.DO.00").filter(({ value }) => value === 1)).toEqual([
    { time: rig.now, value: 1, quality: 0 },
  ]);
  rig.close();
});

test("latest samples whose scale is damaged are a gap, and do not stop recording", () => {
  const rig = new StoreRig();
  rig.samples(blockOf(0, ramp(0, 8000)));
  rig.samples(blockOf(8000, ramp(8000, 10)), SAMPLE, { bits: 16, gain: 2, unit: "V" });
  rig.commit();
  rig.crash();
  alter(rig, "catalog.db", "UPDATE conversions SET json = 'rubbish'");
  rig.pass(5000);
  rig.open();
  rig.samples(blockOf(40_000, ramp(40_000, 8000)));
  expect(rig.commit()).toMatchObject({ failure: undefined, damagedFiles: 1 });
  const expected = [...rampReadings(0, 8000), gapAtSample(8000), ...rampReadings(40_000, 48_000)];
  expect(firstDifference(rig.read(), expected)).toBeUndefined();
  rig.close();
});
