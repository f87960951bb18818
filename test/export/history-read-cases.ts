// Compares exports of a random plant with what a client reads of the same store over OPC UA.
import { expect } from "@jest/globals";
import fc from "fast-check";
import {
  AggregateFunction,
  HistoryReadRequest,
  ReadProcessedDetails,
  TimestampsToReturn,
} from "node-opcua-client";
import type { DataValue, HistoryData } from "node-opcua-client";
import fs from "node:fs";
import path from "node:path";
import { isoFromTicks, msFromTicks, ticksFromIso, type Ticks } from "../../server/common/time.js";
import { loadSettings } from "../../server/config/load.js";
import type { ExportOptions } from "../../server/export/export.js";
import { SECOND, START } from "../history/store-rig.js";
import { connect, nodeId, sourceTicks, type TestClient } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import * as plant from "./random-plant.js";
import { exporter } from "./rig.js";

const { END, LINES, SAMPLES, SCAN, SECOND_ERA, SLOPED, STEPPED } = plant;
const MINUTE = 60n * SECOND;
const WORDS: Record<string, string> = {
  Good: "good",
  BadDataLost: "gap",
  BadSensorFailure: "sensor failure",
  UncertainSensorNotAccurate: "clipped high",
};

interface Entry {
  time: Ticks;
  value: number | null;
  quality: string;
  unit?: string | null;
}

interface Range {
  from: Ticks;
  to: Ticks;
}

function entryOf(read: DataValue): Entry {
  const name = read.statusCode.name.replace(/#.*/, "");
  const value = read.statusCode.isBad() ? null : Number(read.value.value);
  return { time: sourceTicks(read), value, quality: WORDS[name] ?? name };
}

/** Whole milliseconds, which is all that the client's dates hold. Half of them are on a scan. */
function ranges(earliest: Ticks, longestMs: bigint): fc.Arbitrary<Range> {
  const [first, last] = [earliest / 10_000n, END / 10_000n + 20_000n];
  const grid = fc.constantFrom(1n, 2000n);
  return fc
    .tuple(fc.noBias(fc.bigInt(first, last)), fc.noBias(fc.bigInt(1n, longestMs)), grid)
    .map(([ms, length, step]) => {
      const from = (ms - (ms % step)) * 10_000n;
      return { from, to: from + length * 10_000n };
    });
}

const flagsOf = ({ from, to }: Range) => ({ from: isoFromTicks(from), to: isoFromTicks(to) });
const dateOf = (time: Ticks) => new Date(msFromTicks(time));

export class Comparison {
  /** The qualities that the tables had, to show that the cases were met. */
  readonly seen = new Set<string>();

  private constructor(
    private readonly seed: number,
    private readonly past: plant.RandomPlant,
    private readonly client: TestClient,
    private readonly raw: ReadonlyMap<string, Entry[]>,
    private readonly files: ReturnType<typeof exporter>,
    readonly close: () => Promise<unknown>,
  ) {}

  static async start(seed: number): Promise<Comparison> {
    const past = new plant.RandomPlant(seed);
    const folder = scratchFolder();
    fs.cpSync(past.dataDir, path.join(folder, "data"), { recursive: true });
    const server = await hostServer(plant.PLANT, { folder });
    const client = await connect(server.url);
    const raw = new Map<string, Entry[]>();
    for (const node of [...SAMPLES, ...STEPPED, ...SLOPED]) {
      raw.set(node, (await client.history(node, new Date(0), dateOf(END + MINUTE))).map(entryOf));
    }
    const files = exporter(await loadSettings(server.configFile));
    return new Comparison(seed, past, client, raw, files, () => client.close().then(server.stop));
  }

  entries(numRuns: number): Promise<void> {
    const nodes = fc.shuffledSubarray([...SAMPLES, ...STEPPED, ...SLOPED], { minLength: 1 });
    const property = fc.asyncProperty(
      nodes,
      ranges(START - MINUTE, 60_000n),
      async (tag, range) => {
        const expected = tag.map((node) => this.openedEntries(node, range));
        const options = { tag, ...flagsOf(range) };
        if (expected.flat().length === 0) {
          await expect(this.files.csv(options)).rejects.toThrow(/no history|expired|Choose/);
          return;
        }
        const columns = await this.columnsOf(options);
        tag.forEach((node, at) => this.checkEntries(node, columns[at], expected[at]));
      },
    );
    return fc.assert(property, { seed: this.seed, numRuns });
  }

  intervals(numRuns: number): Promise<void> {
    const nodes = fc.shuffledSubarray([...STEPPED, ...SLOPED, SAMPLES[1]], { minLength: 1 });
    const aggregates = [undefined, "Average", "TimeAverage", "Maximum", "Minimum2", "End"] as const;
    const property = fc.asyncProperty(
      nodes,
      ranges(START, 400_000n),
      fc.constantFrom(1500, 7000, 20_000, 60_000, 90_000),
      fc.constantFrom(undefined, ...aggregates),
      async (chosen, range, everyMs, aggregate) => {
        const tag = chosen.filter((node) => node !== SAMPLES[1] || range.from >= SECOND_ERA);
        fc.pre(tag.length > 0);
        const options = { tag, ...flagsOf(range), every: `${everyMs}ms`, aggregate };
        const columns = await this.columnsOf(options);
        for (const [at, node] of tag.entries()) {
          const ofLine = aggregate === "End" ? aggregate : "StartBound";
          const name = LINES.includes(node) ? ofLine : (aggregate ?? "TimeAverage2");
          const expected = await this.processed(node, name, range, everyMs);
          expect(columns[at].map(({ time }) => time)).toEqual(
            expected.map((_, row) => range.from + BigInt(row * everyMs) * 10_000n),
          );
          columns[at].forEach((cell, row) => {
            const to = columns[at][row + 1]?.time ?? range.to;
            this.checkInterval(node, cell, expected[row], to, everyMs, name);
          });
        }
      },
    );
    return fc.assert(property, { seed: this.seed, numRuns });
  }

  waves(numRuns: number): Promise<void> {
    const inputs = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 });
    const property = fc.asyncProperty(
      inputs,
      ranges(SECOND_ERA, 200_000n),
      async (given, range) => {
        const channels = given.toSorted().map((input) => {
          return this.raw.get(SAMPLES[input])!.filter(({ value }) => value !== null);
        });
        const lead = channels[0].filter(({ time }) => range.from <= time && time < range.to);
        fc.pre(lead.length > 1);
        const frameOf = (time: Ticks) => Math.floor(Number(time - lead[0].time) / Number(SCAN));
        const expected = new Int16Array(given.length * (frameOf(lead.at(-1)!.time) + 1));
        channels.forEach((samples, channel) => {
          for (const { time, value } of samples) {
            const volts = this.past.unitAt(time) === "%" ? value! / 10 : value!;
            expected[frameOf(time) * given.length + channel] = Math.round(volts * 3276.8);
          }
        });
        const { bytes } = await this.files.run(
          { input: given.map(String), ...flagsOf(range) },
          "wav",
        );
        const data = Uint8Array.from(bytes.subarray(44, 44 + bytes.readUInt32LE(40)));
        expect(new Int16Array(data.buffer).join()).toBe(expected.join());
      },
    );
    return fc.assert(property, { seed: this.seed, numRuns });
  }

  /** The cells of each signal, once CSV and Parquet are seen to agree on them. */
  private async columnsOf(options: ExportOptions & { tag: string[] }): Promise<Entry[][]> {
    const { rows } = await this.files.csv(options);
    const records = await this.files.parquet(options);
    const names = Object.keys(records[0]);
    return options.tag.map((_, at) => {
      const [name, place] = [names[2 + 2 * at], 2 + 2 * at];
      const ofParquet = records.map((record) => ({
        time: record.Time / 100n,
        value: record[name],
        quality: record[`${name} quality`] ?? "",
        unit: record[`${name} unit`],
      }));
      const ofCsv = rows.map((row) => [ticksFromIso(row[0]), row[place], row[place + 1]].join());
      expect(ofParquet.map(({ time, value, quality }) => [time, value, quality].join())).toEqual(
        ofCsv,
      );
      for (const { quality } of ofParquet) this.seen.add(quality);
      return ofParquet.filter(({ quality }) => quality !== "");
    });
  }

  /** The raw entries of the range, after the state or the gap that is in force at its start. */
  private openedEntries(node: string, { from, to }: Range): Entry[] {
    const all = this.raw.get(node)!;
    const inside = all.filter(({ time }) => from <= time && time < to);
    const held = all.findLast(({ time }) => time < from);
    const opens =
      held && inside[0]?.time !== from && (STEPPED.includes(node) || held.quality === "gap");
    return opens ? [{ ...held, time: from }, ...inside] : inside;
  }

  private checkEntries(node: string, cells: Entry[], expected: Entry[]): void {
    const text = ({ value, quality }: Entry) => `${node} ${value} ${quality}`;
    expect(cells.map(text)).toEqual(expected.map(text));
    // A sample has the time of its scan.
    const mostEarly = SAMPLES.includes(node) ? SCAN - 1n : 0n;
    const wrong = cells.filter((cell, at) => {
      const early = expected[at].time - cell.time;
      return early < 0n || early > mostEarly || !this.hasUnitOfItsTime(node, cell);
    });
    expect({ node, wrong }).toEqual({ node, wrong: [] });
  }

  private hasUnitOfItsTime(node: string, { time, value, unit }: Entry): boolean {
    return value === null || unit === (LINES.includes(node) ? undefined : this.past.unitAt(time));
  }

  private checkInterval(
    node: string,
    cell: Entry,
    read: Entry,
    to: Ticks,
    everyMs: number,
    aggregate: string,
  ): void {
    const all = this.raw.get(node)!;
    const { time: from, value, quality } = cell;
    const [first, next] = [
      all.findLastIndex((e) => e.time <= from),
      all.findIndex((e) => e.time >= to),
    ];
    const touched = all.slice(Math.max(0, first), next < 0 ? undefined : next);
    const inside = touched.filter(({ time }) => time >= from);
    // A slope draws on the entries beyond both ends.
    const isStepped = STEPPED.includes(node) && aggregate !== "TimeAverage";
    const endsBad = touched.at(-1)?.value == null || all[next]?.value == null;
    const reach = isStepped || endsBad ? to : all[next].time + 1n;
    const since = isStepped || touched[0]?.value == null ? from : touched[0].time;
    const isMixed = !LINES.includes(node) && this.past.changesUnitWithin(since, reach);
    const isTooFine = everyMs < 60_000 && SLOPED.includes(node) && from < SECOND_ERA - MINUTE / 2n;
    const isSound =
      read.quality === "good" &&
      first >= 0 &&
      touched.every((entry) => entry.value !== null) &&
      (STEPPED.includes(node) ? isStepped : inside.length > 0);
    const problems = [
      quality === "thinned" && value !== null && value !== inside[0]?.value && "was never stored",
      quality !== "thinned" && value !== null && !isClose(value, read.value) && "differs",
      quality === "good" && (!isSound || isTooFine) && "is not good",
      value !== null && quality !== "thinned" && isMixed && "spans two units",
      isSound && !isMixed && !isTooFine && !/^(good|partial)$/.test(quality) && "is good",
      quality !== "thinned" && !this.hasUnitOfItsTime(node, cell) && "has another unit",
    ].filter(Boolean);
    if (problems.length > 0) expect({ node, cell, read, touched, problems }).toBeUndefined();
  }

  private async processed(node: string, aggregate: string, range: Range, everyMs: number) {
    const historyReadDetails = new ReadProcessedDetails({
      startTime: dateOf(range.from),
      endTime: dateOf(range.to),
      processingInterval: everyMs,
      aggregateType: [`i=${AggregateFunction[aggregate]}`],
      aggregateConfiguration: { useServerCapabilitiesDefaults: true },
    });
    const request = {
      historyReadDetails,
      timestampsToReturn: TimestampsToReturn.Source,
      nodesToRead: [{ nodeId: nodeId(node) }],
    };
    const { results } = await this.client.session.historyRead(new HistoryReadRequest(request));
    return (results![0].historyData as HistoryData).dataValues!.map(entryOf);
  }
}

/** Sums may be taken in another order. */
function isClose(value: number, expected: number | null): boolean {
  return expected !== null && Math.abs(value - expected) <= 1e-9 * (1 + Math.abs(expected));
}
