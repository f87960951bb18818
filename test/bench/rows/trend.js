// 1,000 minima, maxima and averages, as an ordinary client gets them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../../dist/common/package.js";
import { historyFolder } from "../../../dist/history/files/folder.js";
import { TREND_POINTS } from "../support/client.js";
import { launch, runFolder, scratchFolder } from "../support/processes.js";
import { figure, interleave, median, milliseconds, target } from "../support/report.js";
import { startOurs } from "../support/servers.js";
import { dataFolderWith, dataFolderWithYear, firstSeconds } from "../support/stores.js";
import { DAY_SECONDS, LIVE_SERIES, liveValues, RATE_HZ, SERIES } from "../support/stores.js";
import { voltsAt, YEAR_SECONDS } from "../support/stores.js";

const QUARTER_SECONDS = 900;
const WARM_UP_ROUNDS = 5;
const COLD_ROUNDS = 3;
const DUCKDB_QUERIES = ["time_bucket", "whole numbers"];

export async function trend({ rounds = 25, stores = runFolder }) {
  const samples = await startOurs({ dataDir: dataFolderWith(DAY_SECONDS, stores) });
  const live = await startOurs({ dataDir: dataFolderWithYear(stores) });
  const trends = {
    "15 minutes": trendOf(samples, SERIES, QUARTER_SECONDS, samplesBetween),
    "a day": trendOf(samples, SERIES, DAY_SECONDS, samplesBetween),
    "a year of live values": trendOf(live, LIVE_SERIES, YEAR_SECONDS, liveValuesBetween),
  };
  const quarter = trends["15 minutes"];
  const duckDb = startDuckDb();
  for (const each of Object.values(trends)) check(each, await each.read());
  for (const query of DUCKDB_QUERIES) check(quarter, (await duckDb(query)).rows);

  const warm = {
    ...Object.fromEntries(
      DUCKDB_QUERIES.map((query) => [`DuckDB by ${query}`, async () => (await duckDb(query)).ms]),
    ),
    ...timersOf(trends),
    "15 minutes of TimeAverage2": () => milliseconds(() => quarter.read(["TimeAverage2"])),
  };
  await interleave(WARM_UP_ROUNDS, warm);
  const times = await interleave(rounds, warm);
  for (const [name, values] of Object.entries(times)) figure(name, values, "ms");
  const ratio = (name, base) => median(times[name]) / median(times[base]);
  for (const peer of DUCKDB_QUERIES.map((query) => `DuckDB by ${query}`)) {
    target(`15 minutes against ${peer}`, ratio("15 minutes", peer), "×", { most: 0.5 });
  }
  for (const name of ["a day", "a year of live values"]) {
    target(`trend of ${name} against 15 minutes`, ratio(name, "15 minutes"), "×", { most: 2 });
  }
  const cold = await interleave(COLD_ROUNDS, timersOf(trends, emptyPageCache));
  for (const [name, values] of Object.entries(cold)) figure(`${name}, cold cache`, values, "ms");
}

function trendOf({ client, dataDir }, series, seconds, valuesBetween) {
  async function read(aggregates) {
    const columns = await client.readTrend(series, firstSeconds(seconds), aggregates);
    return columns[0].map((_, point) => columns.map((column) => column[point].value.value));
  }
  return { dataDir, seconds, valuesBetween, read };
}

function timersOf(trends, prepare) {
  const timerOf = ({ dataDir, read }) => {
    prepare?.(dataDir);
    return milliseconds(read);
  };
  return Object.fromEntries(
    Object.entries(trends).map(([name, each]) => [name, () => timerOf(each)]),
  );
}

/** Only of these files. A virtual machine's host may still have them in its own cache. */
function emptyPageCache(dataDir) {
  const folder = historyFolder(dataDir);
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".db"))) {
    const file = path.join(folder, name);
    execFileSync("sync", [file]);
    execFileSync("dd", [`if=${file}`, "iflag=nocache", "count=0", "status=none"]);
  }
}

function startDuckDb() {
  const file = path.join(scratchFolder(), "values");
  writeFileSync(file, Float64Array.from(samplesBetween(0, QUARTER_SECONDS * 1000)));
  const script = packageFile("test/bench/peers/duckdb_trend.py");
  const python = packageFile(".cache/venv-bench/bin/python");
  const peer = launch(python, [script, file, 1e6 / RATE_HZ, TREND_POINTS]);
  return async (query) => {
    peer.say(query);
    return JSON.parse((await peer.line(/^\{.*/))[0]);
  };
}

function* samplesBetween(fromMs, toMs) {
  const end = (toMs * RATE_HZ) / 1000;
  for (let index = (fromMs * RATE_HZ) / 1000; index < end; index++) yield voltsAt(index);
}

function* liveValuesBetween(fromMs, toMs) {
  for (const { value } of liveValues(fromMs, toMs)) yield value;
}

/** Works every 37th point out from the signal itself. */
function check({ seconds, valuesBetween }, rows) {
  assert.equal(rows.length, TREND_POINTS);
  const width = (1000 * seconds) / TREND_POINTS;
  for (let point = 0; point < TREND_POINTS; point += 37) {
    let [least, greatest, sum, count] = [Infinity, -Infinity, 0, 0];
    for (const value of valuesBetween(point * width, (point + 1) * width)) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
      sum += value;
      count++;
    }
    const [minimum, maximum, average] = rows[point];
    assert.deepEqual([minimum, maximum], [least, greatest], `Wrong extremes at point ${point}`);
    assert(Math.abs(average - sum / count) < 1e-9, `A wrong average at point ${point}`);
  }
}
