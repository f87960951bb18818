import { expect, jest, test } from "@jest/globals";
import type { Database } from "better-sqlite3";
import { readdirSync, statSync } from "node:fs";
import { historySchema } from "../../server/config/schema/history.js";
import { estimateLifetimes } from "../../server/history/lifetimes.js";
import { withArchive } from "../../server/history/read-only.js";
import { CardLoad } from "./card-load.js";
import {
  blockOf,
  folderSize,
  gapAt,
  ramp,
  SAMPLE,
  SECOND,
  seeded,
  START,
  STEP,
  StoreRig,
} from "./store-rig.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const events = (rig: StoreRig) => rig.store.query((queries) => queries.readEvents({ limit: 1000 }));

test("maxSize holds at every commit, and samples go before values and events", () => {
  const rig = new StoreRig({ maxSize: "3MB" });
  const random = seeded(1);
  const noise = Int16Array.from({ length: 2500 }, () => 60_000 * (random() - 0.5));
  rig.event("the first event");
  rig.value("Card0.DO.00", { value: 1 });
  let largest = 0;
  for (let tick = 0; tick < 120; tick++) {
    for (let input = 0; input < 8; input++)
      rig.samples(blockOf(2500 * tick, noise), `Card0.AI.0${input}.Sample`);
    rig.value("Card0.AI.00.Value", { value: tick }, "mean");
    rig.pass(400);
    const bytes = rig.store.commit(rig.now);
    largest = Math.max(largest, folderSize(rig.folder));
    rig.store.tidy(bytes);
  }
  expect(largest).toBeLessThanOrEqual(3e6);
  expect(largest).toBeGreaterThan(2.2e6);

  const status = rig.commit();
  const page = rig.store.query((queries) => queries.read(SAMPLE, { limit: 1e6 }));
  expect(page.origin).toBeGreaterThan(START);
  expect(page.origin + BigInt(page.offsets.length) * STEP).toBe(rig.now);
  expect(status).toMatchObject({ oldest: START, oldestSample: page.origin });
  expect(Math.abs(status.bytes - folderSize(rig.folder))).toBeLessThan(0.1e6);
  expect(rig.read("Card0.AI.00.Value")).toHaveLength(120);
  expect(rig.read("Card0.DO.00")).toHaveLength(1);
  expect(events(rig)).toHaveLength(1);

  const { items } = rig.store.query((queries) =>
    queries.follow(queries.cursorStart("new").storeId, {}, 1),
  );
  const dropped = Number((page.origin - START) / STEP);
  expect(items.filter(({ series }) => series === SAMPLE)).toMatchObject([
    { kind: "missed", index: 0, count: dropped },
    { kind: "samples", index: dropped },
  ]);
  rig.close();
});

test("an export or a backup keeps no more than an eighth of maxSize from being freed", () => {
  const rig = new StoreRig({ maxSize: "2MB" });
  const random = seeded(1);
  const noise = Int16Array.from({ length: 8000 }, () => 60_000 * (random() - 0.5));
  for (let from = 0; from < 320_000; from += noise.length) {
    rig.samples(blockOf(from, noise));
    rig.commit();
  }
  rig.close();
  withArchive(rig.dataDir, jest.fn(), (archive) => {
    const files = [...archive.segments.keys()].map((id) => archive.forReading(id)!.database);
    const open = files.filter((file) => (file as unknown as { sqlite: Database }).sqlite.open);
    // A file takes a 64th of maxSize.
    expect([files.length > 8, open.length]).toEqual([true, 8]);
  });
});

test("samples expire by running time, whatever the date does", () => {
  const rig = new StoreRig({ keepSamples: "1h" });
  rig.samples(blockOf(0, ramp(0, 8000)));
  rig.event("kept far longer");
  rig.commit();
  rig.now += 86_400n * 400n * SECOND;
  rig.pass(30 * MINUTE);
  rig.commit();
  rig.close();

  // The store moves to a computer that has run for a year, with a date that is wrong again.
  rig.now += 86_400n * 400n * SECOND;
  rig.uptime = { boot: "second", milliseconds: 525_600 * MINUTE };
  rig.open();
  rig.pass(29 * MINUTE);
  expect(rig.commit().oldestSample).toBe(START);
  rig.close();

  // The time for which only the server is down counts, and a date set back keeps nothing longer.
  rig.now = START - 86_400n * SECOND;
  rig.pass(2 * MINUTE);
  rig.open();
  rig.commit();
  expect(rig.read().filter(({ value }) => value !== null)).toEqual([]);
  expect(events(rig)).toHaveLength(1);
  rig.close();
});

test("old live values are thinned to one a minute around their gaps, and lines are not", () => {
  const rig = new StoreRig({ thinAfter: "1h", keepValues: "1d" });
  const at = (second: number) => START + BigInt(second) * SECOND;
  const rules = ["mean", "min", "max", "rms"] as const;
  for (let second = 0; second < 180; second++) {
    const reading = {
      time: at(second),
      value: second % 2 ? 7 : -1,
      quality: second === 130 ? 0x40930600 : 0,
    };
    if (second >= 80 && second < 100) Object.assign(reading, gapAt(at(second)));
    for (const rule of rules) rig.value(rule, reading, rule);
    rig.value("line", { time: at(second), value: second % 2 });
  }
  rig.commit();
  rig.pass(10 * MINUTE);
  rig.commit();
  rig.pass(59 * MINUTE);
  rig.commit();
  expect(rig.read("mean")).toHaveLength(161);

  rig.pass(2 * MINUTE);
  rig.value("mean", { value: 42 }, "mean");
  while (readdirSync(rig.folder).some((name) => name.startsWith("live"))) rig.commit();
  const thinned = (value: number) => [
    { time: at(0), value, quality: 0 },
    { time: at(60), value, quality: 0 },
    gapAt(at(80)),
    { time: at(100), value, quality: 0 },
    { time: at(120), value, quality: 0x40930600 },
  ];
  expect(rig.read("mean")).toEqual([...thinned(3), { time: rig.now, value: 42, quality: 0 }]);
  expect(rig.read("min")).toEqual(thinned(-1));
  expect(rig.read("max")).toEqual(thinned(7));
  expect(rig.read("rms")).toEqual(thinned(5));
  expect(rig.read("line")).toHaveLength(180);

  rig.pass(23 * HOUR + 10 * MINUTE);
  rig.commit();
  expect(rig.read("max")).toEqual([]);
  // All that is left of the line is the state that it still holds.
  expect(rig.read("line")).toEqual([{ time: rig.now, value: 1, quality: 0 }]);
  rig.close();
});

test("live values that outgrow the store are thinned rather than dropped", () => {
  const rig = new StoreRig({ maxSize: "2MB" });
  const random = seeded(2);
  for (let second = 0; second < 9000; second++) {
    for (let input = 0; input < 24; input++) rig.value(`v${input}`, { value: random() }, "mean");
    rig.pass(1000);
    if (second % 200 === 0) rig.commit();
  }
  rig.commit();
  expect(folderSize(rig.folder)).toBeLessThanOrEqual(2e6);
  const readings = rig.read("v0");
  expect(readings.slice(0, 2).map(({ time }) => time)).toEqual([START, START + 60n * SECOND]);
  expect(readings.slice(-2).map(({ time }) => time)).toEqual([
    rig.now - 2n * SECOND,
    rig.now - SECOND,
  ]);
  rig.close();
});

test("restarts do not multiply files", () => {
  const rig = new StoreRig();
  for (let start = 0; start < 5; start++) {
    rig.samples(blockOf(0, ramp(0, 100), rig.now));
    rig.pass(1000);
    rig.close();
    rig.open();
    rig.pass(1000);
  }
  rig.close();
  expect(readdirSync(rig.folder)).toEqual(["catalog.db", "format", "samples-00000001.db"]);
});

test("the estimate follows the size until the age limit is reached", () => {
  const card = { inputs: 16, scanRateHz: 6250, liveIntervalMs: 100 };
  const samplesMs = (maxSize: string) =>
    estimateLifetimes(historySchema.parse({ maxSize }), [card], "noise").samplesMs;
  // 100 kS/s at 2.2 bytes fills 2 GB in 2.5 hours, and samples are sure of 60 % less overhead.
  expect(samplesMs("2GB")).toBeGreaterThan(0.5 * 2.5 * HOUR);
  expect(samplesMs("2GB")).toBeLessThan(0.61 * 2.5 * HOUR);
  expect(samplesMs("200GB")).toBe(7 * 24 * HOUR);
});

const FULL_RATE = { inputs: 16, scanRateHz: 6250, liveIntervalMs: 100 };

// 4 MB hold 18 s of noise at this rate, so the longer stall brings more than fits.
test.each([5000, 25_000])("a stall of %d ms costs a small store only the room it needs", (ms) => {
  const rig = new StoreRig({ maxSize: "4MB" });
  const card = new CardLoad(rig, FULL_RATE);
  card.run(16_000);
  const before = card.heldMs();
  expect(before).toBeGreaterThan(8000);
  card.record(ms);
  card.run(1200, () => {
    for (const input of [0, 15]) expect(card.heldMs(input)).toBeGreaterThan(0.7 * before);
    expect(folderSize(rig.folder)).toBeLessThanOrEqual(4e6);
  });
  expect(rig.read("Card0.AI.15.Sample").filter(({ value }) => value === null)).toEqual([]);
  rig.close();
});

// Thinning works in turns of real time, so the host's speed decides how much of a file each gets done.
test.each([
  ["all of a file", 0],
  ["half a file", 0.1],
  ["little", 1],
])("the catalog of 256 inputs leaves a small store to its data, if a turn thins %s", (_, ms) => {
  let clockMs = 0;
  jest.spyOn(performance, "now").mockImplementation(() => (clockMs += ms));
  const rig = new StoreRig({ maxSize: "6MB" });
  const card = new CardLoad(rig, { inputs: 256, scanRateHz: 10, liveIntervalMs: 400 });
  card.run(8000, () => expect(statSync(`${rig.folder}/catalog.db`).size).toBeLessThan(1e6));
  expect(card.heldMs(255)).toBeGreaterThan(7900);
  rig.close();
});

test("what goes for lack of room is told at once, then once a day, and at the stop", () => {
  const rig = new StoreRig({ maxSize: "2MB" });
  const random = seeded(4);
  const noise = Int16Array.from({ length: 80_000 }, () => 60_000 * (random() - 0.5));
  function recordHours(hours: number): void {
    for (let hour = 0; hour < hours; hour++) {
      rig.samples(blockOf(0, noise, rig.now));
      rig.pass(HOUR);
      rig.commit();
    }
  }
  recordHours(24);
  expect(rig.notices).toEqual([
    expect.stringMatching(/maxSize.* deleted 1\d0 kB of samples before their age limit/),
  ]);
  recordHours(24);
  // A day of 80,000 samples an hour, at a little over two bytes each.
  expect(rig.notices.slice(1)).toEqual([expect.stringMatching(/deleted 4(\.\d)? MB of samples/)]);
  rig.close();
  expect(rig.store.report().notices).toHaveLength(1);
});

test("what expires is not told", () => {
  const rig = new StoreRig({ keepSamples: "1h" });
  rig.samples(blockOf(0, ramp(0, 8000)));
  rig.commit();
  rig.pass(2 * HOUR);
  expect([rig.commit().oldestSample, rig.notices]).toEqual([undefined, []]);
  rig.close();
});
