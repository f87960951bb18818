import { expect, jest, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import path from "node:path";
import { HistoryData, type BinaryStream } from "node-opcua-client";
import { now } from "../../server/common/time.js";
import { historySchema } from "../../server/config/schema/history.js";
import { openHistory } from "../../server/history/open.js";
import { conversionFor } from "../../server/signals/conversion.js";
import { connect } from "../support/client.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";

/** Outside the scan, so that only what the test stored is on record. */
const STORED = "Card0.AI.09.Sample";
const BLOCK = 50_000;
const SAMPLES = 100 * BLOCK;
const { round } = Math;

async function storeRamp(dataDir: string): Promise<void> {
  const history = await openHistory({
    dataDir,
    settings: historySchema.parse({}),
    log: memoryLog(),
  });
  const pacing = { origin: now() - 36_000_000_000n, period: 1600 };
  const scaling = { conversion: conversionFor(undefined, 16, 1), junction: NaN };
  for (let first = 0; first < SAMPLES; first += BLOCK) {
    const codes = new Int16Array(BLOCK).map((_, index) => (first + index) % 30_000);
    history.recordSamples(
      STORED,
      { pacing, first, stride: 1, input: 9, codes, bits: 16, gain: 1 },
      scaling,
    );
    if (first % (10 * BLOCK) === 0) await history.flush();
  }
  await history.close();
}

/** Checks the ramp in place of decoding it, which would take the client far longer than the server. */
function checkRampWhileDecoding() {
  const seen = { samples: 0, wrong: 0, pages: 0 };
  jest.spyOn(HistoryData.prototype, "decode").mockImplementation((stream: BinaryStream) => {
    const { buffer } = stream;
    const count = stream.readUInt32();
    let position = stream.length;
    for (let index = 0; index < count; index++) {
      const isGoodValue = buffer[position] === 0x05;
      const code = isGoodValue && round(buffer.readDoubleLE(position + 2) * 3276.8);
      if (isGoodValue && code !== (seen.samples++ % SAMPLES) % 30_000) seen.wrong++;
      position += isGoodValue ? 18 : 13;
    }
    stream.length = position;
    seen.pages++;
  });
  return seen;
}

function peakMegabytes(pid: number): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))![1]) / 1000;
}

(process.platform === "linux" ? test : test.skip)(
  "reading everything since 1970 keeps memory flat, and a subscriber loses nothing",
  async () => {
    const folder = scratchFolder();
    await storeRamp(path.join(folder, "data"));
    const cards = [simulatedCard({ simulator: { signals: { 0: { kind: "counter" } } } })];
    const server = await startServer({ cards }, { folder });
    const [reader, subscriber] = [await connect(server.url), await connect(server.url)];
    const { values } = await subscriber.monitor("Card0.AI.00.Sample");
    await waitFor("live samples", () => values.length > 1);
    const seen = checkRampWhileDecoding();

    const before = peakMegabytes(server.child.pid!);
    let isReading = true;
    const reading = (async () => {
      for (let pass = 0; pass < 3; pass++) await reader.history(STORED);
    })().finally(() => (isReading = false));
    let smallReads = 0;
    for (; isReading; smallReads++) expect(await subscriber.status("Card0.DI.Word")).toBe("Good");
    await reading;

    expect([seen.samples, seen.wrong]).toEqual([3 * SAMPLES, 0]);
    expect(seen.pages).toBeGreaterThanOrEqual((3 * SAMPLES) / 50_000);
    // The answers came to 270 MB. What is allowed here is the garbage collector's slack.
    expect(peakMegabytes(server.child.pid!) - before).toBeLessThan(120);
    expect(smallReads).toBeGreaterThan(seen.pages / 4);
    const received = values.length;
    await waitFor("more live samples", () => values.length > received);
    const live = values.filter(({ value }) => value.value !== null);
    const codes = live.map(({ value }) => round(value.value * 3276.8));
    expect(codes.filter((code, at) => at > 0 && ((code - codes[at - 1]) & 0xffff) !== 1)).toEqual(
      [],
    );
    await Promise.all([reader.close(), subscriber.close()]);
    await server.stop();
  },
);
