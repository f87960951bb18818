import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import path from "node:path";
import { Database } from "../../server/history/files/database.js";
import { RecentRows } from "../../server/history/files/recent-rows.js";
import { scratchFolder } from "../support/scratch.js";

const LAYOUT = { pageSize: 4096, shrinks: false, schema: "CREATE TABLE numbers (number);" };

let writer: Database;
beforeEach(() => {
  writer = Database.forWriting(path.join(scratchFolder(), "numbers.db"), LAYOUT, 1e6);
});
afterEach(() => writer.close());

const insert = (number: number) => writer.run("INSERT INTO numbers VALUES (?)", number);

function numbersIn(database: Database) {
  const recent = new RecentRows(database);
  const load = jest.fn(() => database.column("SELECT number FROM numbers"));
  return { load, read: () => recent.get("numbers", load) };
}

test("rows are loaded once, and again after each write", () => {
  const { load, read } = numbersIn(writer);
  insert(1);
  expect([read(), writer.snapshot(read)]).toEqual([[1], [1]]);
  expect(load).toHaveBeenCalledTimes(1);
  writer.run("UPDATE numbers SET number = 2");
  expect(read()).toEqual([2]);
  writer.run("DELETE FROM numbers");
  expect(read()).toEqual([]);
});

test("rows that were rolled back are not kept", () => {
  const { read } = numbersIn(writer);
  const fail = () => {
    insert(1);
    throw new Error(`The disk is full after ${read().length} row`);
  };
  expect(() => writer.transaction(fail)).toThrow("after 1 row");
  expect(read()).toEqual([]);
});

test("a reader sees what another connection has written", () => {
  const reader = Database.forReading(writer.file);
  const { read } = numbersIn(reader);
  const before = read();
  insert(1);
  const after = read();
  reader.close();
  expect([before, after]).toEqual([[], [1]]);
});
