// The forwarder on a real store.
import { afterEach, expect, test } from "@jest/globals";
import Sqlite from "better-sqlite3";
import fs from "node:fs";
import path from "node:path";
import { Owner } from "../../server/common/owner.js";
import { now } from "../../server/common/time.js";
import { historySchema } from "../../server/config/schema/history.js";
import { kafkaSchema } from "../../server/config/schema/kafka.js";
import type { History } from "../../server/history/history.js";
import { openHistory } from "../../server/history/open.js";
import { Forwarder } from "../../server/kafka/forwarder.js";
import { startKafka } from "../../server/kafka/kafka.js";
import type { Source } from "../../server/kafka/records.js";
import { blockOf, ramp, VOLTS } from "../history/store-rig.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";
import { listeningBroker } from "./listener.js";

const cleanups: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

async function open(dataDir = scratchFolder()): Promise<History> {
  const history = await openHistory({
    dataDir,
    settings: historySchema.parse({}),
    log: memoryLog(),
  });
  cleanups.push(() => history.close());
  return history;
}

/** Returns the records that the sink has taken so far. */
function forward(
  history: History,
  pointOf: Source["pointOf"] = () => undefined,
  onSend = async () => {},
) {
  const records: Record<string, unknown>[] = [];
  const sink = {
    async send(request) {
      await onSend();
      records.push(...request.map(({ topic, json }) => ({ topic, ...JSON.parse(json) })));
    },
  };
  const source = { site: "north", pointOf };
  const forwarder = new Forwarder(() => history.openCursor("kafka"), sink, source, memoryLog(), {
    idleMs: 5,
    retryMs: 5,
  });
  const running = forwarder.run();
  cleanups.push(() => (forwarder.stop(), running));
  return records;
}

const reading = (value: number) => ({ time: now(), value, quality: 0 });
const event = (message: string, fields = {}) => ({
  time: now(),
  type: "T",
  source: "S",
  severity: 1,
  message,
  fields,
});

test("each series goes to its topic with its card and input, whether or not its point exists", async () => {
  const history = await open();
  history.recordSamples("Card0.AI.17.Sample", blockOf(0, ramp(0, 5)), {
    conversion: VOLTS,
    junction: NaN,
  });
  history.recordGap("Card0.AI.17.Sample", now());
  const values = [
    "Card0.AI.03.Rms",
    "Card0.EDO.02",
    "Card0.AO.Value",
    "Zone1",
    "TT.101",
    "Odd.Sample",
    "Moved",
  ];
  for (const series of values) history.recordValue(series, reading(1));
  history.recordEvent(event("alarm", { EventId: "0a0b" }));
  history.recordEvent(event("capture"), "#activity");
  history.recordEvent(event("write", { EventId: "0c" }), "#audit");
  const moved = { card: "Card1", input: 9, semantics: {} };
  const records = forward(history, (series) => (series === "Moved" ? moved : undefined));
  await waitFor("all records", () => records.length === 12);
  expect(
    records.map(({ series, topic, card, input, eventId }) => [
      series,
      topic,
      card,
      input ?? eventId,
    ]),
  ).toEqual([
    ["Card0.AI.17.Sample", "samples", "Card0", 17],
    ["Card0.AI.17.Sample", "samples", "Card0", 17],
    ["Card0.AI.03.Rms", "values", "Card0", 3],
    ["Card0.EDO.02", "values", "Card0", undefined],
    ["Card0.AO.Value", "values", "Card0", undefined],
    ["Zone1", "values", undefined, undefined],
    ["TT.101", "values", undefined, undefined],
    ["Odd.Sample", "values", undefined, undefined],
    ["Moved", "values", "Card1", 9],
    ["#events", "events", undefined, "0a0b"],
    ["#activity", "events", undefined, undefined],
    ["#audit", "events", undefined, "0c"],
  ]);
});

test("forwarding goes on when the catalog is rebuilt under a batch, and skips nothing", async () => {
  const dataDir = scratchFolder();
  const before = await open(dataDir);
  before.recordValue("line", reading(0));
  await before.close();
  const history = await open(dataDir);
  const failures = new Set<string | undefined>();
  history.statusChanges.subscribe(({ failure }) => failures.add(failure));
  // These are only in the catalog, so the rebuilt store gives their numbers to later values.
  for (const value of [1, 2, 3, 4]) history.recordValue("line", reading(value));

  let isRebuilt = false;
  const records = forward(history, undefined, async () => {
    if (isRebuilt) return;
    isRebuilt = true;
    const catalog = new Sqlite(path.join(dataDir, "history/catalog.db"));
    catalog.exec("DROP TABLE tails").close();
    history.recordValue("line", reading(5));
    await waitFor(
      "the rebuild",
      () => history.status.damagedFiles === 1 && !history.status.failure,
    );
    history.recordValue("line", reading(6));
  });
  await waitFor("the value after the rebuild", () => records.some(({ value }) => value === 6));
  const byStore = [...new Set(records.map(({ store }) => store))].map((id) =>
    records.filter(({ store }) => store === id).map(({ kind, value }) => value ?? kind),
  );
  expect(byStore).toEqual([
    [0, "gap", 1, 2, 3, 4],
    [0, "gap", 5, 6],
  ]);
  expect([...failures]).toContainEqual(expect.stringContaining("tails"));
});

test("with no usable history the face starts, says why it waits, and forwards once it can", async () => {
  // The client's own retries outlast its closing by a second or two.
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
  const before = timers();
  cleanups.push(() => waitFor("the client's timers", () => timers() <= before));
  const dataDir = scratchFolder();
  fs.writeFileSync(path.join(dataDir, "history"), "");
  const history = await open(dataDir);
  const broker = await listeningBroker();
  cleanups.push(broker.close);
  const settings = kafkaSchema.parse({ brokers: [`127.0.0.1:${broker.port}`] });
  const core = { history, registry: { points: new Map() } };
  const faults: unknown[] = [];
  let problem: string | undefined;
  const start = async () => {
    const owner = new Owner(memoryLog(), (error) => faults.push(error));
    cleanups.push(() => owner.release());
    await startKafka({ core, owner } as never, settings, ({ failure }) => (problem = failure));
    return owner;
  };
  const first = await start();
  await waitFor("the reason", () => problem?.includes("EEXIST"));
  history.recordEvent(event("meanwhile"));
  fs.rmSync(path.join(dataDir, "history"));
  await waitFor("a connection", () => broker.sockets.size === 1);

  // A stop in mid-request leaves no connection behind, and the next start makes its own.
  expect(await first.release()).toBe(true);
  await waitFor("the connection's end", () => broker.sockets.size === 0);
  await start();
  await waitFor("a new connection", () => broker.sockets.size === 1);
  expect(faults).toEqual([]);
});
