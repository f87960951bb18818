// What `check` promises, against small stores in which every other tier has filled its share.
import { expect, test } from "@jest/globals";
import { historySchema } from "../../server/config/schema/history.js";
import { estimateLifetimes, leastRecords, leastSize } from "../../server/history/lifetimes.js";
import { CardLoad } from "../history/card-load.js";
import { folderSize, SECOND, seeded, StoreRig } from "../history/store-rig.js";

function fillOtherTiers(rig: StoreRig, maxSize: number): void {
  const random = seeded(2);
  let time = 0n;
  for (let round = 0; round < 8; round++) {
    for (let bytes = 0; bytes < maxSize / 64; bytes += 1000) {
      for (const series of ["#events", "#activity", "#audit"] as const) {
        rig.event("x".repeat(900), rig.now, series);
      }
      for (let each = 0; each < 100; each++) rig.value("Card0.AO.Value", { value: random() });
      // At one a minute, thinning keeps them all.
      for (let each = 0; each < 300; each++) {
        rig.value("slow", { value: random(), time: (time += 60n * SECOND) }, "mean");
      }
      const details = { note: "x".repeat(900) };
      const capture = { triggerTime: rig.now, details, waveforms: [] };
      rig.store.record({ kind: "capture", card: "Card0", capture });
    }
    rig.commit();
  }
}

test.each([
  { inputs: 16, scanRateHz: 6250, liveIntervalMs: 100 },
  { inputs: 4, scanRateHz: 1000, liveIntervalMs: 10 },
  { inputs: 64, scanRateHz: 200, liveIntervalMs: 1000 },
])("at the least size for %j, samples last as promised and maxSize holds", (load) => {
  const maxSize = leastSize([load]);
  const settings = { maxSize: `${maxSize}B` };
  const { samplesMs } = estimateLifetimes(historySchema.parse(settings), [load], "noise");
  const rig = new StoreRig(settings);
  fillOtherTiers(rig, maxSize);
  const card = new CardLoad(rig, load);
  let [least, largest] = [Infinity, 0];
  for (let passed = 0; passed < 2.5 * samplesMs; passed += 400) {
    card.record(400);
    const bytes = rig.store.commit(rig.now);
    largest = Math.max(largest, folderSize(rig.folder));
    rig.store.tidy(bytes);
    const heldMs = card.heldMs(load.inputs - 1);
    if (heldMs < passed && passed > load.liveIntervalMs) least = Math.min(least, heldMs);
  }
  expect(least).toBeGreaterThanOrEqual(samplesMs);
  expect(least).toBeLessThan(2.5 * samplesMs);
  expect(largest).toBeLessThanOrEqual(maxSize);
  rig.close();
});

test("alarms so rare that most have a file to themselves last as promised", () => {
  const settings = { maxSize: "2MB" };
  const rig = new StoreRig(settings);
  // One in ten days, within the 400 days of keepValues.
  const count = 39;
  expect(leastRecords("events", historySchema.parse(settings))).toBeGreaterThan(count);
  for (let each = 0; each < count; each++) {
    rig.event("x".repeat(600));
    rig.commit();
    rig.pass(10 * 86_400_000);
    rig.commit();
  }
  const random = seeded(3);
  for (let commit = 0; commit < 40; commit++) {
    for (let each = 0; each < 8000; each++) rig.value("Card0.AO.Value", { value: random() });
    rig.commit();
  }
  expect(rig.events()).toHaveLength(count);
  rig.close();
});
