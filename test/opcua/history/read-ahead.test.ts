import { afterEach, expect, jest, test } from "@jest/globals";
import { ReadAhead } from "../../../server/opcua/history/read-ahead.js";

const limit = 50_000;
afterEach(() => void jest.useRealTimers());

/** Every series has one entry at each tick below `end`. A page here only tells its extent. */
function rig(end: number) {
  const store = {
    end,
    reads: 0,
    isBroken: false,
    async read(series, range) {
      store.reads++;
      if (store.isBroken) throw new Error("The disk failed");
      const to = Math.min(store.end, Number(range.from) + range.limit);
      return { series, from: range.from, to, rest: to < store.end && { from: BigInt(to) } };
    },
  };
  const ahead = new ReadAhead(store as never);
  const read = (from: number, series = "a", size = limit) =>
    ahead.read(series, { from: BigInt(from), limit: size });
  return { store, read };
}

test("the next page is read before it is asked for, and only once", async () => {
  const { store, read } = rig(10 * limit);
  await read(0);
  expect(store.reads).toBe(2);
  expect(await read(limit)).toMatchObject({ from: BigInt(limit), to: 2 * limit });
  expect(store.reads).toBe(3);
});

test("another series or page size does not get that page", async () => {
  const { read } = rig(10 * limit);
  await read(0);
  expect(await read(limit, "b")).toMatchObject({ series: "b" });
  expect(await read(limit, "a", 7)).toMatchObject({ to: limit + 7 });
});

test("the last page has what was recorded since the one before", async () => {
  const { store, read } = rig(limit + 5);
  await read(0);
  store.end += 3;
  expect(await read(limit)).toMatchObject({ to: limit + 8 });
});

test("a failure of a read that nobody asked for yet is not passed on", async () => {
  const { store, read } = rig(10 * limit);
  const first = read(0);
  store.isBroken = true;
  await first;
  store.isBroken = false;
  expect(await read(limit)).toMatchObject({ to: 2 * limit });
});

test("abandoned reads hold four pages at most, for a second", async () => {
  jest.useFakeTimers();
  const { store, read } = rig(10 * limit);
  for (const series of "abcdefgh") await read(0, series);
  expect(store.reads).toBe(8 + 4);
  jest.advanceTimersByTime(1000);
  await read(0, "z");
  expect(store.reads).toBe(12 + 2);
});
