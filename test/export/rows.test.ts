// Which row of a CSV file each entry lands in. Every value here is unique, so it tells its own time.
import { expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { isoFromTicks } from "../../server/common/time.js";
import { csvWriter } from "../../server/export/csv.js";
import { writeEntries } from "../../server/export/entries.js";
import { storedInputs } from "../../server/export/stored-series.js";
import { Conversions } from "../../server/history/format/conversions.js";
import { chunkOf, gapRun, valueRun } from "../../server/history/format/runs.js";
import { SeriesView } from "../../server/history/reading/series-view.js";
import { memoryTrack } from "../../server/history/reading/track.js";
import { SECOND, START } from "../history/store-rig.js";

interface Entry {
  series: string;
  time: bigint;
  /** As the file shows it: the value, or "gap". */
  text: string;
  /** Entries with the same key belong to one scan. */
  scan?: string;
}

const conversions = new Conversions();
const inputOf = (card: string, input: number) => `${card}.AI.0${input}.Sample`;

class Recording {
  readonly entries: Entry[] = [];
  private count = 0;

  /** Conversions `period` apart, and then each input's gap marker where its next was due. */
  run(card: string, inputs: number[], origin: bigint, period: number, count: number) {
    for (let at = 0; at < count + inputs.length; at++) {
      const scan = `${card} ${origin} ${Math.floor(at / inputs.length)}`;
      const [input, time] = [inputs[at % inputs.length], origin + BigInt(at * period)];
      const series = inputOf(card, input);
      if (at < count) this.add(series, time, scan);
      else this.entries.push({ series, time, scan, text: "gap" });
    }
  }

  add(series: string, time: bigint, scan?: string) {
    this.entries.push({ series, time, scan, text: String(++this.count) });
  }

  series(name: string): SeriesView {
    const runs = this.entries
      .filter(({ series }) => series === name)
      .map(({ time, text }) => (text === "gap" ? gapRun(time) : valueRun(time, Number(text), 0)));
    const tracks = runs.length > 0 ? [memoryTrack(chunkOf(0, runs), conversions)] : [];
    return new SeriesView(tracks, () => undefined);
  }

  /** Each entry of the file, as `series text time`. */
  exported(names: string[], from = START, to = START + 3600n * SECOND): string[] {
    const inputs = storedInputs(names);
    const channels = names.map((name) => ({
      label: name,
      view: this.series(name),
      sampled: inputs.get(name),
    }));
    const parts: Uint8Array[] = [];
    const output = {
      append: (bytes) => parts.push(bytes),
      progress() {},
      warn() {},
      timeText: isoFromTicks,
    };
    writeEntries(
      { channels, conversions, from, to },
      (columns) => csvWriter(columns, output),
      output,
    );
    const [, ...rows] = parse(Buffer.concat(parts), { bom: true });
    const times = rows.map(([time]) => time);
    expect(times).toEqual([...new Set(times)].sort());
    return rows.flatMap(([time, , ...cells]) =>
      names.flatMap((name, at) =>
        cells[2 * at + 1] ? `${name} ${cells[2 * at] || cells[2 * at + 1]} ${time}` : [],
      ),
    );
  }
}

const line = ({ series, text }: Entry, time: bigint) => `${series} ${text} ${isoFromTicks(time)}`;

const CHANGING = ["Card0.DO.03", "Card0.DI.01", "Card0.AO.Value", "Card0.AI.01.Value"];
const SAMPLED = ["Card0", "Card1"].flatMap((card) => [0, 1, 2].map((n) => inputOf(card, n)));
const runs = fc.array(
  fc.record({
    inputs: fc.constantFrom([0, 1, 2], [0, 1, 2], [0, 1], [0], [1], [2]),
    period: fc.constantFrom(100, 2500, 3_000_000),
    count: fc.integer({ min: 6, max: 14 }),
    pause: fc.constantFrom(1n, 500n, 22n * SECOND),
  }),
  { minLength: 1, maxLength: 3 },
);
/** Some fall inside the scans of a fast run, and some of them at the same instant. */
const moments = fc.uniqueArray(
  fc.oneof(
    fc.bigInt(0n, 30n).map((n) => n * 50n),
    fc.bigInt(0n, 60n * SECOND),
  ),
  { maxLength: 5 },
);

test("in any mix and order of signals, a change has its own time and a sample its scan's", () => {
  const property = fc.property(
    fc.tuple(runs, runs),
    fc.tuple(...CHANGING.map(() => moments)),
    fc.shuffledSubarray([...CHANGING, ...SAMPLED], { minLength: 2 }),
    fc.bigInt(0n, 400n),
    (cards, changes, names, offset) => {
      const recording = new Recording();
      cards.forEach((ofCard, number) => {
        let origin = START + BigInt(30 * number);
        for (const { inputs, period, count, pause } of ofCard) {
          recording.run(`Card${number}`, inputs, origin, period, count);
          origin += BigInt((count + inputs.length) * period) + pause;
        }
      });
      changes.forEach((times, at) => {
        for (const time of times.toSorted((a, b) => Number(a - b)))
          recording.add(CHANGING[at], START + time);
      });
      const from = START + offset;
      const wanted = recording.entries.filter((e) => names.includes(e.series) && e.time >= from);
      const rowTime = (entry: Entry) =>
        entry.scan ? wanted.find(({ scan }) => scan === entry.scan)!.time : entry.time;
      expect(recording.exported(names, from).sort()).toEqual(
        wanted.map((entry) => line(entry, rowTime(entry))).sort(),
      );
    },
  );
  fc.assert(property, { seed: 9111, numRuns: 300 });
});

test("a line and an output that changed 22 s apart are in rows 22 s apart", () => {
  const recording = new Recording();
  recording.add("Card0.DO.03", START);
  recording.add("Card0.AO.Value", START + 22n * SECOND);
  expect(recording.exported(["Card0.DO.03", "Card0.AO.Value"])).toEqual([
    "Card0.DO.03 1 2025-06-15T15:07:00.0000000Z",
    "Card0.AO.Value 2 2025-06-15T15:07:22.0000000Z",
  ]);
});

test("wherever a clock stops, and however often, no sample is filed before the stop", () => {
  // Each stop has a length of its own. Equal ones would be a slow, steady clock.
  const stops = fc.uniqueArray(fc.tuple(fc.nat(14), fc.bigInt(0n, 4n)), {
    minLength: 1,
    selector: ([, length]) => length,
  });
  const inputs = fc.subarray([0, 1, 2, 3], { minLength: 2 });
  const property = fc.property(stops, inputs, (stops, inputs) => {
    const recording = new Recording();
    let [time, stretch] = [START, 0];
    for (let at = 0; at < 16; at++) {
      recording.add(inputOf("Card0", at % 4), time, `${Math.floor(at / 4)} ${stretch}`);
      time += 100n;
      for (const [, length] of stops.filter(([after]) => after === at)) {
        time += SECOND << length;
        stretch++;
      }
    }
    const names = inputs.map((input) => inputOf("Card0", input));
    const wanted = recording.entries.filter(({ series }) => names.includes(series));
    const rowTime = (entry: Entry) => wanted.find(({ scan }) => scan === entry.scan)!.time;
    expect(recording.exported(names).sort()).toEqual(
      wanted.map((entry) => line(entry, rowTime(entry))).sort(),
    );
  });
  fc.assert(property, { seed: 9111, numRuns: 300 });
});
