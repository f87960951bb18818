// Entries that are lost between two pages of a read leave a gap in what the client gets.
import { describe, expect, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Range } from "../../server/history/history.js";
import type { Queries } from "../../server/history/reading/queries.js";
import { blockOf, DATA_LOST, ramp, readingsOf, SAMPLE, START, STEP } from "./store-rig.js";
import { StoreRig } from "./store-rig.js";

const CHUNK = 8000;
const timeOf = (sample: number) => START + BigInt(sample) * STEP;

const LOSSES = {
  "a damaged chunk": (file: string) => {
    const database = new Sqlite(file);
    database.exec("UPDATE chunks SET chunk = x'00' WHERE key = 1");
    database.close();
  },
  "a ruined file": (file: string) => writeFileSync(file, "ruined".repeat(1000)),
  "a deleted file": (file: string) => rmSync(file),
};

const READS = {
  samples: (queries: Queries, range: Range) => readingsOf(queries.read(SAMPLE, range)),
  blocks: (queries: Queries, range: Range) =>
    queries.readBlocks(SAMPLE, { ...range, bytes: 1e6, bytesPerBlock: 0 }).blocks,
};

describe.each(Object.entries(LOSSES))("after %s", (_, lose) => {
  function rigWithLoss(): StoreRig {
    const rig = new StoreRig();
    for (let from = 0; from < 3 * CHUNK; from += CHUNK)
      rig.samples(blockOf(from, ramp(from, CHUNK)));
    rig.now = timeOf(3 * CHUNK);
    rig.close();
    const file = readdirSync(rig.folder).find((name) => name.startsWith("samples"))!;
    lose(path.join(rig.folder, file));
    rig.open();
    return rig;
  }

  test.each(Object.entries(READS))("a read of %s has one gap", (_, read) => {
    const rig = rigWithLoss();
    const pageFrom = (from: bigint) =>
      rig.store.query((queries) =>
        read(queries, { from, to: rig.now, limit: 10, isContinued: true }),
      );
    const from = timeOf(9999) + 1n;
    expect(pageFrom(from)[0]).toMatchObject({ time: from, quality: DATA_LOST });

    // A page that ended with the gap itself is not followed by another.
    const gap = rig.read().find(({ quality }) => quality === DATA_LOST)!;
    expect(pageFrom(gap.time + 1n).filter(({ quality }) => quality === DATA_LOST)).toEqual([]);
    rig.close();
  });
});
