// The OPC Foundation's worked examples for Part 13 (Annex A), read as a client reads them.
// The data is not part of this repository, so the tests are skipped where it is absent.
import { beforeAll, describe, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { existsSync, readFileSync } from "node:fs";
import { StatusCodes, type DataValue, type StatusCode } from "node-opcua";
import { packageFile } from "../../../server/common/package.js";
import { sourceTicks } from "../../support/client.js";
import { processed } from "./aggregate-cases.js";
import { departures } from "./example-departures.js";
import { historyRead, SECOND, valuesOf, ZERO, type Rig, type SeriesPlan } from "./rig.js";

const FOLDER = process.env.AGGREGATE_EXAMPLES ?? packageFile("../shared/reference/aggregates");
const isAtHand = existsSync(`${FOLDER}/expected.csv`);
const BITS = { Calculated: 1, Interpolated: 2, Partial: 4, MultipleValues: 0x10 };

type Row = Record<string, string>;

function table(name: string): Row[] {
  return isAtHand ? parse(readFileSync(`${FOLDER}/${name}.csv`), { columns: true }) : [];
}

const settings = table("settings");
const expected = table("expected");

export const EXAMPLE_SERIES: SeriesPlan = Object.fromEntries(
  settings.map(({ dataset, stepped }) => [
    dataset,
    { type: dataset === "Historian4" ? "Boolean" : "Double", stepped: stepped === "true" },
  ]),
);

const codeOf = (name: string) => (StatusCodes[name as "Good"] as StatusCode).value;

function numberOf(text: string): number | null {
  if (text === "") return null;
  if (text === "true" || text === "false") return Number(text === "true");
  return text in StatusCodes ? codeOf(text) : Number(text);
}

/** Undefined if the value matches its row; otherwise what it is. */
function mismatch(actual: DataValue, row: Row): string | undefined {
  const given = actual.value.value;
  const value = given === null ? null : Number(given.value ?? given);
  const wanted = numberOf(row.value);
  const bits = row.flags.split("|").reduce((sum, flag) => sum + (BITS[flag as "Partial"] ?? 0), 0);
  const seconds = Number(sourceTicks(actual) - ZERO) / 1e7;
  const isSame =
    (value === null || wanted === null ? value === wanted : Math.abs(value - wanted) <= 0.001) &&
    actual.statusCode.value === codeOf(row.status) + (bits && 0x400 + bits) &&
    // The examples' clock ticks in milliseconds, and ours in 100 ns (5.4.2.4).
    Math.abs(seconds - Number(row.time_offset_s)) < 0.001;
  const flags = Object.entries(BITS).filter(([, bit]) => actual.statusCode.value & bit);
  const status = actual.statusCode.name.replace(/[#|].*/, "");
  const shown = given?.name ?? (value === null ? "null" : Number(value.toFixed(3)));
  return isSame ? undefined : `${shown} ${status} ${flags.map(([name]) => name[0]).join("")}`;
}

function published(key: string): string {
  const [aggregate, historian, start] = key.split(" ");
  const { value, status, flags } = expected.find(
    (row) =>
      row.aggregate === aggregate &&
      row.dataset.endsWith(historian[1]) &&
      row.time_offset_s === start,
  )!;
  const initials = Object.keys(BITS)
    .filter((name) => flags.includes(name))
    .map((name) => name[0]);
  return `${Number(value)} ${status} ${initials.join("")}`;
}

export function exampleCases(rig: () => Rig): void {
  (isAtHand ? describe : describe.skip)(
    "Part 13 examples (AGGREGATE_EXAMPLES names their folder)",
    () => {
      beforeAll(() => {
        for (const { dataset, time_offset_s, value, status } of table("raw")) {
          // That entry marks the start of an archive, which has no marker here.
          if (status === "BadNoData") continue;
          const time = ZERO + BigInt(time_offset_s) * SECOND;
          rig().record(dataset, [{ time, value: numberOf(value), quality: codeOf(status) }]);
        }
      });

      test("every row matches, but for the listed departures", async () => {
        // The examples' data ends with its last entry. So does ours, while nothing can be recorded.
        const { history } = rig();
        let { status } = history;
        Object.defineProperty(history, "status", {
          configurable: true,
          get: () => ({ ...status, failure: "the examples have ended" }),
          set: (latest) => (status = latest),
        });
        const found: Record<string, string> = {};
        let compared = 0;
        for (const { dataset, ...given } of settings) {
          const configuration = {
            treatUncertainAsBad: given.TreatUncertainAsBad === "true",
            percentDataBad: Number(given.PercentDataBad),
            percentDataGood: Number(given.PercentDataGood),
            useSlopedExtrapolation: given.UseSlopedExtrapolation === "true",
          };
          const ofDataset = expected.filter((row) => row.dataset === dataset);
          for (const aggregate of new Set(ofDataset.map((row) => row.aggregate))) {
            const rows = ofDataset.filter((row) => row.aggregate === aggregate);
            const interval = Number(rows[0].processing_interval_ms) / 1000;
            const details = processed([aggregate], [0, 100, interval], configuration);
            const values = valuesOf(...(await historyRead(rig().client, details, [dataset])));
            expect(values).toHaveLength(rows.length);
            rows.forEach((row, index) => {
              const ours = mismatch(values[index], row);
              if (ours) found[`${aggregate} H${dataset.at(-1)} ${index * interval}`] = ours;
            });
            compared += rows.length;
          }
        }
        Object.defineProperty(history, "status", { value: status, writable: true });
        expect(compared).toBe(1393);
        expect(found).toEqual(departures(published));
      });
    },
  );
}
