// Every way to lose a part of a store: no value may be wrong, and no loss unmarked.
import { expect, test } from "@jest/globals";
import fs from "node:fs";
import {
  contentsOf,
  cut,
  filesOf,
  LEVEL,
  LINE,
  storeOfManyFiles,
  unmarkedLosses,
} from "../history/loss-rig.js";
import { blockOf, ramp, seeded, StoreRig } from "../history/store-rig.js";

test.each(["samples", "states", "live", "thinned"])("a file of %s is cut at any length", (tier) => {
  const source = storeOfManyFiles();
  const whole = contentsOf(source.copy());
  const files = filesOf(source, tier);
  expect(files.length).toBeGreaterThan(2);
  for (const name of [files[0], files[1], files.at(-1)!]) {
    for (const kept of ["deleted", 0, 0.01, 0.5, 0.9, 0.999] as const) {
      for (const hasCatalog of [true, false]) {
        const rig = source.copy();
        cut(rig, name, kept);
        if (!hasCatalog) cut(rig, "catalog.db", "deleted");
        const losses = unmarkedLosses(contentsOf(rig), whole);
        expect({ name, kept, hasCatalog, losses }).toEqual({ name, kept, hasCatalog, losses: [] });
      }
    }
  }
});

test("files are lost one after another, with or without the catalog", () => {
  const source = storeOfManyFiles();
  const whole = contentsOf(source.copy());
  const random = seeded(2);
  for (let trial = 0; trial < 10; trial++) {
    const rig = source.copy();
    for (let fault = 0; fault < 4; fault++) {
      const files = filesOf(rig, ["samples", "states", "live", "thinned"][trial % 4]);
      const name = files[Math.floor(random() * files.length)];
      if (name) cut(rig, name, random() < 0.5 ? "deleted" : random());
      if (random() < 0.7) cut(rig, "catalog.db", random());
      expect([trial, fault, unmarkedLosses(contentsOf(rig), whole)]).toEqual([trial, fault, []]);
    }
  }
});

test("the log of any file is cut after a kill", () => {
  const running = new StoreRig({ keepSamples: "8h", keepValues: "8h", thinAfter: "8h" });
  for (let step = 0; step < 60; step++) {
    running.samples(blockOf(0, ramp(step, 3000), running.now));
    running.value(LINE, { value: step % 2 });
    running.value(LEVEL, { value: step }, "mean");
    running.pass(200_000);
    running.commit();
  }
  const source = running.copy();
  running.close();
  const whole = contentsOf(source.copy());
  const logs = fs.readdirSync(source.folder).filter((name) => name.endsWith("-wal"));
  expect(logs.length).toBeGreaterThan(3);
  for (const name of logs) {
    for (const kept of ["deleted", 0.2, 0.5, 0.8, 0.999] as const) {
      const rig = source.copy();
      cut(rig, name, kept);
      const losses = unmarkedLosses(contentsOf(rig), whole);
      expect({ name, kept, losses }).toEqual({ name, kept, losses: [] });
    }
  }
});
