// Commits a ramp as fast as it can, so that a kill is likely to land inside a commit, a change of
// file or retention. After each commit it prints how many samples it has been able to read back.
import { writeSync } from "node:fs";
import { Store } from "../../dist/history/store.js";

const { folder, settings, origin } = JSON.parse(process.argv[2]);
const conversion = { bits: 16, gain: 1, unit: "V" };
const pacing = { origin: BigInt(origin), period: 1600 };
const store = new Store({ folder, settings }, pacing.origin - 1n);
const BLOCK = 700;

for (let first = 0; first < 1000 * BLOCK; first += BLOCK) {
  const codes = Int16Array.from({ length: BLOCK }, (_, index) => (first + index) % 30_000);
  const block = { pacing, first, stride: 1, codes };
  const time = pacing.origin + BigInt(first * 1600);
  store.record({ kind: "samples", series: "ramp", block, conversion, junction: NaN });
  store.record({ kind: "value", series: "live", thinning: "mean", value: first, quality: 0, time });
  if (first % (3 * BLOCK) > 0) continue;
  store.tidy(store.commit(time));
  const newest = store.query((queries) => queries.read("ramp", { limit: 1, newestFirst: true }));
  writeSync(1, `${(newest.origin - pacing.origin) / 1600n + 1n}\n`);
}
