import { setImmediate as nextTurn } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, expect, jest, test } from "@jest/globals";
import * as ua from "node-opcua";
import { Owner } from "../../../server/common/owner.js";
import { noticeEvent, type UaEvent } from "../../../server/opcua/events/event.js";
import {
  EventDispatcher,
  KEPT_EVENTS,
} from "../../../server/opcua/subscriptions/event-dispatcher.js";
import { EventItem } from "../../../server/opcua/subscriptions/event-item.js";
import { memoryLog } from "../../support/log.js";

const space = ua.AddressSpace.create();
beforeAll(() => ua.generateAddressSpace(space, ua.nodesets.standard));
afterAll(() => space.dispose());
afterEach(() => void jest.restoreAllMocks());

const eventNamed = (sourceName: string) =>
  noticeEvent({ type: "BaseEventType", sourceName, message: "", severity: 1 });

const OVERFLOW = "Internal/EventQueueOverflow";

/** Time passes only as the items that are given a cost look at events. */
function bench() {
  const clock = { nowMs: 0 };
  jest.spyOn(performance, "now").mockImplementation(() => clock.nowMs);
  const log = memoryLog();
  const owner = new Owner(log);
  return { clock, log, sources: { space, owner, events: new EventDispatcher(owner) } };
}

const newShare = () => ({ eventQueueSize: (wanted) => wanted, hasRoomForTerms: () => true });

function monitor({ clock, log, sources } = bench(), costMs = 0, share = newShare()) {
  const rights = { mayReceive: true };
  function checkPermission(): boolean {
    // It is asked of the event's type and of its source.
    clock.nowMs += costMs / 2;
    return rights.mayReceive;
  }
  const host = {
    context: { checkPermission },
    share,
    counters: {},
    setReady() {},
    trigger() {},
  };
  const item = new EventItem(host as never, "ns=0;i=2253", sources as never);
  item.configure(new ua.MonitoringParameters({ filter: ua.constructEventFilter(["SourceName"]) }));
  item.setMode(ua.MonitoringMode.Reporting);
  function publish(): string[] {
    const names: string[] = [];
    const message = { addEvent: (_handle, [name]) => names.push(name.value) > 0 };
    while (item.isReady) item.writeTo(message as never);
    return names;
  }
  const raise = (event: UaEvent) => sources.events.publish(event);
  return { item, raise, publish, rights, log };
}

test.each(["eventtype", "sourcename"])(
  "an event whose %s throws becomes an overflow event, and is logged with its stack",
  (brokenPath) => {
    const { raise, publish, log } = monitor();
    const whole = eventNamed("broken");
    function get(path: string) {
      if (path === brokenPath) throw new TypeError("No such field");
      return whole.get(path);
    }
    for (const event of [eventNamed("a"), { ...whole, get }, eventNamed("b")]) raise(event);
    expect(publish()).toEqual(["a", OVERFLOW, "b"]);
    expect(log.lines.join("\n")).toMatch(/missed an event.*TypeError: No such field\s+at /s);
  },
);

test("an event that waits is not sent once its session's user may no longer receive it", () => {
  const { raise, publish, rights } = monitor();
  raise(eventNamed("a"));
  rights.mayReceive = false;
  expect(publish()).toEqual([]);
});

test("slow items hold a turn only briefly, delay no other session for long, and miss nothing", async () => {
  const shared = bench();
  const share = newShare();
  const slow = Array.from({ length: 100 }, () => monitor(shared, 5, share));
  const other = monitor(shared);
  const names = ["a", "b", "c", "start", "retained", "end", "d"];
  for (const name of names.slice(0, 3)) other.raise(eventNamed(name));
  const refresh = names.slice(3, 6).map(eventNamed);
  for (const { item } of [...slow, other]) item.refresh(refresh);
  other.raise(eventNamed("d"));
  expect(shared.clock.nowMs).toBeLessThan(30);
  expect(slow.every(({ item }) => item.isRefreshing)).toBe(true);

  await nextTurn();
  expect(other.publish()).toEqual(names);
  for (let workMs = 1; workMs > 0;) {
    const startMs = shared.clock.nowMs;
    await nextTurn();
    workMs = shared.clock.nowMs - startMs;
    expect(workMs).toBeLessThan(30);
  }
  expect(slow.map(({ publish }) => publish())).toEqual(slow.map(() => names));
});

test("an item that falls too far behind is told of its loss, and one that ends gets no more", async () => {
  const shared = bench();
  const [behind, ended] = [monitor(shared, 100), monitor(shared)];
  behind.raise(eventNamed("first"));
  behind.raise(eventNamed("lost"));
  const unwanted = { ...eventNamed("elsewhere"), reached: () => false };
  for (let count = 1; count < KEPT_EVENTS; count++) behind.raise(unwanted);
  behind.raise(eventNamed("last"));
  ended.item.setMode(ua.MonitoringMode.Disabled);
  await nextTurn();
  expect([behind.publish(), ended.publish()]).toEqual([["first", OVERFLOW, "last"], []]);
});
