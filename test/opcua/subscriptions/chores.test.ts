import { setImmediate as nextTurn } from "node:timers/promises";
import { afterEach, expect, jest, test } from "@jest/globals";
import { Owner } from "../../../server/common/owner.js";
import { Chores } from "../../../server/opcua/subscriptions/chores.js";
import { memoryLog } from "../../support/log.js";

afterEach(() => void jest.restoreAllMocks());

test("chores that come together are spread over turns, and one that fails stops no other", async () => {
  let nowMs = 0;
  jest.spyOn(performance, "now").mockImplementation(() => nowMs);
  const log = memoryLog();
  const chores = new Chores(new Owner(log));
  const done: string[] = [];
  const all = ["a", "b", "cancelled", "broken", "c"].map((name) => () => {
    if (name === "broken") throw new Error("No such list");
    nowMs += 60;
    done.push(name);
  });
  for (const chore of all) chores.add(chore);
  chores.cancel(all[2]);
  expect(done).toEqual(["a", "b"]);
  await nextTurn();
  expect(done).toEqual(["a", "b", "c"]);
  expect(log.lines.join()).toMatch(/No such list/);
});
