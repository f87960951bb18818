import { expect, test } from "@jest/globals";
import { EventQueue } from "../../../server/opcua/subscriptions/event-queue.js";

/** Capital letters are the events of a refresh, and `!` is the overflow event. */
function through(capacity: number, discardOldest: boolean, events: string): string {
  const queue = new EventQueue(() => undefined);
  queue.configure(capacity, discardOldest);
  for (const name of events) {
    queue.push({ event: name as never, kind: /[A-Z]/.test(name) ? "refresh" : "live" });
  }
  let left = "";
  for (let entry = queue.shift(); entry; entry = queue.shift()) {
    left += entry.kind === "overflow" ? "!" : entry.event;
  }
  return left;
}

test.each([
  ["abc", "abc", "abc"],
  ["abcde", "!cde", "abe!"],
  // A refresh that is longer than the queue arrives whole.
  ["aSABCDEb", "aSABCDEb", "aSABCDEb"],
  ["abcdSAE", "!bcdSAE", "abd!SAE"],
  // A loss after a refresh is told after it, so that the client refreshes again.
  ["abcdSAEefgh", "SAE!fgh", "abSAEh!"],
])("a queue of three turns %s into %s, or %s if it keeps the oldest", (events, newest, oldest) => {
  expect([through(3, true, events), through(3, false, events)]).toEqual([newest, oldest]);
});
