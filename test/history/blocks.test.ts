import { expect, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import fc from "fast-check";
import { cpSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";
import { Quality } from "../../server/common/quality.js";
import type { BlockPage, BlockRange } from "../../server/history/history.js";
import { scratchFolder } from "../support/scratch.js";
import { disagreement, entriesOf, LOOP, steps, TYPE_K } from "./block-cases.js";
import { blockOf, ramp, SAMPLE, START, STEP, StoreRig, VOLTS } from "./store-rig.js";

const ROOMY = { limit: 1e6, bytes: 1e7, bytesPerBlock: 30 };

function pageOf(rig: StoreRig, range: BlockRange, series = SAMPLE): BlockPage {
  return rig.store.query((queries) => queries.readBlocks(series, range));
}

function pagesOf(rig: StoreRig, given: Partial<BlockRange> = {}, series = SAMPLE): BlockPage[] {
  const pages: BlockPage[] = [];
  for (let range: BlockRange | undefined = { ...ROOMY, ...given }; range;) {
    const page = pageOf(rig, range, series);
    pages.push(page);
    range = page.rest && { ...range, ...page.rest };
  }
  return pages;
}

const blocksOf = (...args: Parameters<typeof pagesOf>) =>
  pagesOf(...args).flatMap(({ blocks }) => blocks);

function withRig(use: (rig: StoreRig) => void, rig = new StoreRig()): void {
  try {
    use(rig);
  } finally {
    rig.close();
  }
}

test("blocks hold just what a raw read gives, for any range, direction and size of page", () => {
  // An edge lies on an entry, or a tick to either side.
  const edge = fc.option(fc.tuple(fc.nat(), fc.bigInt(-1n, 1n)), { nil: undefined, freq: 3 });
  const read = fc.record({
    edges: fc.tuple(edge, edge),
    newestFirst: fc.boolean(),
    limit: fc.constantFrom(1, 2, 7, 1000),
    bytes: fc.constantFrom(34, 70, 333, 1e6),
  });
  const reads = fc.array(read, { minLength: 4, maxLength: 4 });
  withRig((rig) => {
    let runs = 0;
    const property = fc.property(steps, fc.nat(25), reads, (plan, sealedAfter, ranges) => {
      const series = `Card${runs++}.AI.00.Sample`;
      [...entriesOf(plan, series, START)].forEach((entry, at) => {
        rig.store.record(entry);
        if (at !== sealedAfter) return;
        rig.close();
        rig.open();
      });
      const all = rig.read(series);
      for (const { edges, newestFirst, ...size } of ranges) {
        const times = edges.map((at) => at && all[at[0] % all.length].time + at[1]);
        const [from, to] = times[0] > times[1] ? times.toReversed() : times;
        const blocks = blocksOf(rig, { from, to, newestFirst, ...size }, series);
        const entries = rig.read(series, { from, to, newestFirst });
        expect(disagreement(blocks, entries, newestFirst)).toBeUndefined();
      }
    });
    fc.assert(property, { seed: 9111, numRuns: 60, endOnFailure: true });
  });
});

test.each([false, true])("a block runs on through chunks and files (backward: %s)", (newestFirst) =>
  withRig((rig) => {
    for (let from = 0; from < 120_000; from += 300) {
      rig.samples(blockOf(from, ramp(from, 300)));
      if (from % 30_000 === 0) rig.commit();
    }
    const blocks = blocksOf(rig, { newestFirst });
    expect(blocks.map(({ count }) => count)).toEqual([50_000, 50_000, 20_000]);
    expect(disagreement(blocks, rig.read(SAMPLE, { newestFirst }), newestFirst)).toBeUndefined();
  }),
);

test("a new pace, unit or quality begins a block, and a drifting cold junction does not", () =>
  withRig((rig) => {
    const steady = (from: number, code: number) => blockOf(from, new Int16Array(10).fill(code));
    rig.samples(steady(0, 16_384));
    rig.samples(steady(10, 32_767));
    rig.samples(steady(20, 9830), SAMPLE, LOOP);
    rig.samples(steady(30, 0), SAMPLE, LOOP);
    // With no voltage, a thermocouple is as warm as its junction.
    rig.samples(steady(40, 0), SAMPLE, TYPE_K, 20);
    rig.samples(steady(50, 0), SAMPLE, TYPE_K, 21);
    const pacing = { origin: START + 60n * STEP, period: 100.05 };
    rig.samples({ ...steady(0, 0), pacing }, SAMPLE, TYPE_K, 21);
    const near = (value: number) => expect.closeTo(value, 2);
    const outline = blocksOf(rig).map(({ count, quality, value }) => [
      ...[count, quality],
      ...[value?.[0], value?.at(-1)],
    ]);
    expect(outline).toEqual([
      [10, Quality.good, 5, 5],
      [10, Quality.clippedHigh, near(10), near(10)],
      [10, Quality.good, near(3), near(3)],
      [10, Quality.sensorFailure, undefined, undefined],
      [20, Quality.good, near(20), near(21)],
      [10, Quality.good, near(21), near(21)],
    ]);
  }));

test("a block ends where the sample clock is shifted, though its pace and numbering go on", () =>
  withRig((rig) => {
    rig.samples(blockOf(0, ramp(0, 10)));
    rig.samples(blockOf(10, ramp(10, 10), START + 3n));
    expect(blocksOf(rig).map(({ time }) => time)).toEqual([START, START + 10n * STEP + 3n]);
  }));

test("noise at the clipping limit makes short pages, not long work", () =>
  withRig((rig) => {
    const codes = Int16Array.from({ length: 8000 }, (_, index) => 32_766 + (index % 2));
    rig.samples(blockOf(0, codes));
    const pages = pagesOf(rig);
    expect(Math.max(...pages.map(({ blocks }) => blocks.length))).toBeLessThan(1001);
    expect(disagreement(blocksOf(rig), rig.read(), false)).toBeUndefined();
  }));

test("a slow input, whose samples were recorded one by one, still comes in blocks", () =>
  withRig((rig) => {
    for (let from = 0; from < 4500; from++) rig.samples(blockOf(from, ramp(from, 1)));
    expect(blocksOf(rig).map(({ count }) => count)).toEqual([2000, 2000, 500]);
  }));

test("a damaged chunk is a gap between blocks", () =>
  withRig((rig) => {
    for (let from = 0; from < 24_000; from += 8000) rig.samples(blockOf(from, ramp(from, 8000)));
    rig.close();
    const segment = new Sqlite(path.join(rig.folder, "samples-00000001.db"));
    segment.exec("UPDATE chunks SET chunk = zeroblob(40) WHERE key % 4294967296 = 1");
    segment.close();
    rig.open();
    expect(blocksOf(rig).slice(0, 3)).toMatchObject([
      { time: START, count: 8000, quality: Quality.good },
      { time: START + 8000n * STEP, value: null, quality: Quality.dataLost },
      { time: START + 16_000n * STEP, count: 8000, quality: Quality.good },
    ]);
  }));

test("if retention overtakes a read, its next page starts with a gap", () =>
  withRig(
    (rig) => {
      rig.samples(blockOf(0, ramp(0, 100)));

      const { rest } = pageOf(rig, { ...ROOMY, bytes: 70 });
      for (let hour = 0; hour < 3; hour++) {
        rig.commit();
        rig.pass(3_600_000);
      }
      rig.samples(blockOf(0, ramp(0, 5), rig.now), SAMPLE, VOLTS);
      rig.commit();
      expect(blocksOf(rig, rest)).toMatchObject([
        { time: START + 9n * STEP + 1n, quality: Quality.dataLost },
        { time: rig.now, count: 5 },
      ]);
    },
    new StoreRig({ keepSamples: "1h" }),
  ));

test.each([1, 2])("a store of version %i gives its samples in blocks", (version) => {
  const dataDir = scratchFolder();
  cpSync(packageFile(`test/history/fixtures/store-v${version}`), dataDir, { recursive: true });
  withRig(
    (rig) => {
      for (const series of ["Fast.AI.00.Sample", "Card0.AI.00.Sample", "Card0.AI.07.Sample"]) {
        const [blocks, entries] = [blocksOf(rig, {}, series), rig.read(series)];
        expect(blocks.length).toBeLessThan(entries.length / 10);
        expect(disagreement(blocks, entries, false)).toBeUndefined();
      }
    },
    new StoreRig({}, dataDir),
  );
});
