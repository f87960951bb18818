import { describe, expect, test } from "@jest/globals";
import fs from "node:fs";
import { historySchema } from "../../server/config/schema/history.js";
import { leastRecords } from "../../server/history/lifetimes.js";
import type { Entry } from "../../server/history/entry.js";
import type { EventSeries } from "../../server/history/history.js";
import { Outbox } from "../../server/history/outbox.js";
import {
  blockOf,
  folderSize,
  SAMPLE,
  seeded,
  START,
  StoreRig,
  VOLTS,
} from "../history/store-rig.js";

const SERIES: EventSeries[] = ["#events", "#activity", "#audit"];
const LOSS_NAMES = {
  "#events": "alarms and faults",
  "#activity": "routine events",
  "#audit": "audit records",
};
const othersThan = (flooded: EventSeries) => SERIES.filter((series) => series !== flooded);

/** A message that makes the rig's event this many bytes of JSON. */
function messageFor(bytes: number): string {
  const bare = { type: "BaseEventType", source: "Card0", severity: 100, message: "", fields: {} };
  return "x".repeat(bytes - JSON.stringify(bare).length);
}

function recordMany(rig: StoreRig, series: EventSeries, count: number, bytes = 400): void {
  const message = messageFor(bytes);
  for (let each = 0; each < count; each++) rig.event(message, rig.now, series);
}

function eventEntry(series: EventSeries): Entry {
  const event = { time: START, type: "T", source: "S", severity: 1, message: "", fields: {} };
  return { kind: "event", series, event };
}

describe.each(SERIES)("a flood in %s", (flooded) => {
  const sizes = flooded === "#audit" ? [2e6, 10e6] : [2e6];
  test.each(sizes)("takes nothing from the others in a store of %d bytes", (maxSize) => {
    const rig = new StoreRig({ maxSize: `${maxSize / 1e6}MB` });
    // Each of the others fills most of the smallest share, 2 %.
    const count = Math.floor((0.015 * maxSize) / 400);
    for (const series of othersThan(flooded)) recordMany(rig, series, count);
    rig.close();
    rig.open();
    const random = seeded(1);
    const noise = Int16Array.from({ length: maxSize / 50 }, () => 60_000 * (random() - 0.5));
    for (let tick = 0; tick < 20; tick++) {
      // The last burst alone is larger than the store.
      recordMany(rig, flooded, tick === 19 ? maxSize / 350 : maxSize / 8000);
      rig.samples(blockOf(tick * noise.length, noise));
      rig.pass(400);
      rig.commit();
    }
    for (const series of othersThan(flooded)) expect(rig.events(series)).toHaveLength(count);
    const left = rig.events(flooded);
    expect(left[0].id).toBeGreaterThan(0);
    expect(left.length * 400).toBeGreaterThanOrEqual(0.02 * maxSize);
    expect(folderSize(rig.folder)).toBeLessThanOrEqual(maxSize);
    rig.close();
  });

  test("leaves the others their room while the disk fails, and its loss is told", () => {
    const rig = new StoreRig();
    rig.close();
    fs.rmSync(rig.folder, { recursive: true });
    fs.writeFileSync(rig.folder, "");
    rig.open();
    recordMany(rig, flooded, 10_007, 100);
    for (const series of othersThan(flooded)) rig.event("after the flood", rig.now, series);
    fs.rmSync(rig.folder);
    rig.pass(2000);
    rig.commit();
    for (const series of othersThan(flooded)) {
      expect(rig.events(series)).toMatchObject([{ id: 0, message: "after the flood" }]);
    }
    expect(rig.events(flooded)).toHaveLength(10_000);
    expect(rig.notices.at(-1)).toContain(`Lost ${LOSS_NAMES[flooded]}: 7.`);
    rig.close();
  });

  test("leaves all else its room while the disk hangs, and its loss is told", () => {
    const outbox = new Outbox();
    for (let each = 0; each < 100_000; each++) outbox.add(eventEntry(flooded));
    const kept = outbox.take().length;
    const others: Entry[] = [
      ...othersThan(flooded).map(eventEntry),
      {
        kind: "samples",
        series: SAMPLE,
        block: blockOf(0, new Int16Array(9)),
        conversion: VOLTS,
        junction: NaN,
      },
      { kind: "value", series: "line", time: START, value: 1, quality: 0, thinning: undefined },
    ];
    for (const entry of [...others, eventEntry(flooded)]) outbox.add(entry);
    expect(outbox.take()).toEqual(others);
    expect(outbox.losses.takeNote()).toBe(` Lost ${LOSS_NAMES[flooded]}: ${100_001 - kept}.`);
  });
});

test("a line whose change was dropped while the disk hung has a gap, and then its state", () => {
  const outbox = new Outbox();
  const change = (series: string, time: bigint): Entry => ({
    kind: "value",
    series,
    time,
    value: 1,
    quality: 0,
    thinning: undefined,
  });
  while (!outbox.isOverflowing) outbox.add(change("busy", START));
  outbox.add(change("line", START + 1n));
  expect(outbox.take().at(-1)).toEqual({ kind: "gap", series: "line", time: START + 1n });
  outbox.mark()();
  outbox.restate("dropped", START + 2n);
  expect(outbox.take()).toEqual([change("line", START + 2n)]);
});

test.each([
  ["events", "#events", 700],
  ["audit", "#audit", 400],
] as const)("a full store never holds fewer in %s than check promises", (tier, series, bytes) => {
  const settings = { maxSize: "2MB" };
  const promised = leastRecords(tier, historySchema.parse(settings));
  const rig = new StoreRig(settings);
  const random = seeded(3);
  const noise = Int16Array.from({ length: 8000 }, () => 60_000 * (random() - 0.5));
  const held: number[] = [];
  // Records that come over ten minutes apart get a chunk each, which packs worst.
  for (let count = 1; count <= 3 * promised; count++) {
    recordMany(rig, series, 1, bytes);
    rig.samples(blockOf(0, noise, rig.now));
    rig.commit();
    rig.pass(601_000);
    rig.commit();
    if (count > promised) held.push(rig.events(series).length);
  }
  expect(Math.min(...held)).toBeGreaterThanOrEqual(promised);
  expect(held.at(-1)).toBeLessThan(2.5 * promised);
  rig.close();
});

test("after maxSize is lowered, a file of events that is now too large does not stay", () => {
  const rig = new StoreRig();
  recordMany(rig, "#audit", 8000);
  rig.close();
  rig.settings = { maxSize: "2MB", confirm: { maxSize: "2MB" } };
  rig.open();
  rig.commit();
  expect(folderSize(rig.folder)).toBeLessThanOrEqual(2e6);
  rig.close();
});
