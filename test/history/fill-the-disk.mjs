// Records on a small disk, fills that disk for a while, and prints what history then holds.
import fs from "node:fs";
import { now } from "../../dist/common/time.js";
import { historySchema } from "../../dist/config/schema/history.js";
import { openHistory } from "../../dist/history/open.js";

const [dataDir] = process.argv.slice(2);
const settings = historySchema.parse({ maxSize: "6MB" });
const history = await openHistory({ dataDir, settings, log: { info() {} } });
const notices = [];
history.events.subscribe(({ message }) => notices.push(message));

const scaling = { conversion: { bits: 16, gain: 1, unit: "V" }, junction: NaN };
const pacing = { origin: now(), period: 100_000 };
let count = 0;

/** Ten samples a block at 100 Hz, each with its own number as its code. */
async function recordUntil(isDone) {
  do {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const codes = Int16Array.from({ length: 10 }, (_, index) => count + index);
    history.recordSamples("ramp", { pacing, first: count, stride: 1, codes }, scaling);
    count += 10;
    await history.flush();
  } while (!isDone());
}

async function read(series) {
  const { origin, offsets, values, qualities } = await history.read(series, { limit: 1e6 });
  const start = Number(origin - pacing.origin);
  return Array.from(offsets, (offset, index) => [start + offset, values[index], qualities[index]]);
}

const setOutput = (value) => history.recordValue("output", { value, quality: 0, time: now() });
setOutput(1);
await recordUntil(() => count >= 30);
try {
  fs.writeFileSync(`${dataDir}/filler`, Buffer.alloc(20e6));
} catch (error) {
  if (error.code !== "ENOSPC") throw error;
}
await recordUntil(() => history.status.failure || count > 3000);
setOutput(2);
history.recordEvent({
  time: now(),
  type: "",
  source: "",
  severity: 1,
  message: "while full",
  fields: {},
});
const failedAt = count;
await recordUntil(() => count > failedAt + 120);
const whileFull = await read("ramp");

fs.rmSync(`${dataDir}/filler`);
await recordUntil(() => !history.status.failure || count > 6000);
await recordUntil(() => true);
const events = (await history.readEvents({ limit: 9 })).map(({ message }) => message);
console.log(
  JSON.stringify({
    count,
    notices,
    whileFull,
    events,
    ramp: await read("ramp"),
    output: await read("output"),
  }),
);
await history.close();
