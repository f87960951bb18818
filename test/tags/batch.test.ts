import { expect, jest, test } from "@jest/globals";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Owner } from "../../server/common/owner.js";
import { now } from "../../server/common/time.js";
import { findBatch, readBatches } from "../../server/journal/batches.js";
import { BatchKeeper } from "../../server/tags/batch.js";
import { Control } from "../../server/tags/control.js";
import { Registry } from "../../server/tags/registry.js";
import { memoryJournal } from "../journal/rig.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

const ann = { name: "ann", role: "operator", origin: "test" } as const;

/** A data folder and a journal that outlast each run of the keeper. */
function plant() {
  const dataDir = scratchFolder();
  const { journal, store, stored } = memoryJournal();
  const history = { ...store, status: { oldest: 0n }, flush: async () => undefined };
  const file = path.join(dataDir, "batch.json");
  const batches = async () =>
    (await readBatches(store, { limit: 9 })).reverse().map(({ number, name, note, to }) => {
      return `${number} ${name} [${note}] ${to === undefined ? "runs" : "ended"}`;
    });
  function start() {
    const [registry, owner] = [new Registry(), new Owner(memoryLog())];
    const keeper = new BatchKeeper(registry.scope("Server"), history, journal, dataDir, owner);
    const control = new Control(registry);
    atEndOfFile(() => owner.release());
    return {
      keeper,
      write: (key, text, actor = ann) => control.write(actor, `Server.Batch.${key}`, text),
      read: (key) => registry.points.get(`Server.Batch.${key}`)!.reading.value,
      stop: () => owner.release(),
    };
  }
  return { start, batches, records: stored["#batches"], file, history, store };
}

test("a name begins a batch and ends the last, an empty one just ends it, and a repeat does nothing", async () => {
  const { start, batches, records } = plant();
  const { write, read } = start();
  await write("Note", "for the first");
  for (const name of ["", "A", "A", "A  \0\0"]) await write("Name", name);
  expect(records).toHaveLength(1);
  await write("Name", "B");
  expect(["Name", "Note", "Number"].map(read)).toEqual(["B", "", 2]);
  await write("Note", "two\nlines");
  await write("Name", "");
  expect(["Name", "Note", "Number", "StartTime"].map(read)).toEqual(["", "", 0, null]);
  await write("Name", "B");
  expect(await batches()).toEqual([
    "1 A [for the first] ended",
    "2 B [two\nlines] ended",
    "3 B [] runs",
  ]);
});

test("a refused write changes nothing", async () => {
  const { start, batches } = plant();
  const { write } = start();
  await write("Name", "A");
  await expect(write("Name", "B", { ...ann, role: "observer" })).rejects.toThrow(/operator role/);
  await expect(write("Name", "x".repeat(101))).rejects.toThrow(/up to 100 characters; got 101/);
  await expect(write("Note", "x".repeat(1001))).rejects.toThrow(/up to 1000 characters/);
  await expect(write("Name", "B\nC")).rejects.toThrow(/not accept control characters/);
  await expect(write("Note", "\x1b[2J")).rejects.toThrow(/not accept control characters/);
  expect(await batches()).toEqual(["1 A [] runs"]);
});

test.each(["nothing", "the file", "the file's last change", "the journal"])(
  "a batch runs on after a restart that has lost %s",
  async (lost) => {
    const { start, batches, records, file } = plant();
    const first = start();
    await first.write("Name", "A");
    const older = readFileSync(file);
    await first.write("Name", "B");
    await first.write("Note", "n");
    await first.stop();
    if (lost === "the file") rmSync(file);
    if (lost === "the file's last change") writeFileSync(file, older);
    if (lost === "the journal") records.length = 1;

    const { read, write } = start();
    await write("Name", "B");
    expect(["Name", "Note", "Number"].map(read)).toEqual(["B", "n", 2]);
    await write("Name", "C");
    expect(await batches()).toEqual(["1 A [] ended", "2 B [n] ended", "3 C [] runs"]);
  },
);

test("an end that a crash kept from the journal is recorded at the next start, unless it has expired", async () => {
  const { start, batches, records, history } = plant();
  const first = start();
  for (const name of ["A", ""]) await first.write("Name", name);
  await first.stop();
  records.pop();
  const second = start();
  await second.write("Name", "");
  expect(await batches()).toEqual(["1 A [] ended"]);
  await second.stop();

  records.length = 0;
  history.status.oldest = 2n ** 62n;
  await start().write("Name", "B");
  expect(await batches()).toEqual(["2 B [] runs"]);
});

test("a batch that outlasts its record is recorded again, once", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "performance", "hrtime", "Date"] });
  try {
    const { start, batches, records } = plant();
    const { write, stop } = start();
    await write("Name", "A");
    records.length = 0;
    await jest.advanceTimersByTimeAsync(600_000);
    expect(records).toHaveLength(1);
    expect(await batches()).toEqual(["1 A [] runs"]);
    await stop();
  } finally {
    jest.useRealTimers();
  }
});

test("a file that cannot be saved is reported, and one of a newer release is refused", async () => {
  const { start, file, batches } = plant();
  const { write, keeper, stop } = start();
  mkdirSync(file);
  await write("Name", "A");
  expect(keeper.status.failure).toMatch(/Cannot save the running batch/);
  expect(await batches()).toEqual(["1 A [] runs"]);
  await stop();
  rmSync(file, { recursive: true, force: true });
  writeFileSync(file, '{"version":2}');
  expect(start).toThrow(/newer release/);
});

test("a client's batch survives a restart, and is in the journal", async () => {
  const first = await hostServer();
  const operator = await connect(first.url);
  expect(await operator.write("Server.Batch.Name", "Heat 12")).toBe("Good");
  expect(await operator.write("Server.Batch.Note", "Ölgehärtet")).toBe("Good");
  const began = await operator.value("Server.Batch.StartTime");
  await operator.close();
  await first.stop();

  const { url, core } = await hostServer({}, { folder: first.folder });
  const client = await connect(url);
  expect(await client.value("Server.Batch.Name")).toBe("Heat 12");
  expect(await client.value("Server.Batch.Note")).toBe("Ölgehärtet");
  expect(await client.value("Server.Batch.StartTime")).toEqual(began);
  expect(await client.write("Server.Batch.Name", "")).toBe("Good");
  await client.close();
  const { entries } = await core.journal.read({ limit: 100 });
  const ofBatches = entries.filter(({ event }) => event.type === "BatchEventType");
  expect(ofBatches.map(({ event }) => event.message)).toEqual([
    'anonymous began batch 1, "Heat 12".',
    'anonymous changed the note of batch 1, "Heat 12": Ölgehärtet',
    'anonymous ended batch 1, "Heat 12".',
  ]);
});

test("after the clock is set back, a batch still takes its note and ends, and the next is the last", async () => {
  const { start, batches, store } = plant();
  const { write } = start();
  await write("Name", "A");
  const realNow = Date.now;
  const stepped = jest.spyOn(Date, "now").mockImplementation(() => realNow() - 3_600_000);
  try {
    await write("Note", "late");
    await write("Name", "B");
    expect((await batches()).sort()).toEqual(["1 A [late] ended", "2 B [] runs"]);
    expect(await findBatch(store, "last")).toMatchObject({ name: "B" });
    expect(await readBatches(store, { from: now(), limit: 9 })).toMatchObject([{ name: "B" }]);
  } finally {
    stepped.mockRestore();
  }
});
