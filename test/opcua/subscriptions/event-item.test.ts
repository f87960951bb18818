import { afterAll, beforeAll, expect, test } from "@jest/globals";
import * as ua from "node-opcua";
import { Owner } from "../../../server/common/owner.js";
import { noticeEvent, type UaEvent } from "../../../server/opcua/events/event.js";
import { EventItem } from "../../../server/opcua/subscriptions/event-item.js";
import { memoryLog } from "../../support/log.js";

const space = ua.AddressSpace.create();
beforeAll(() => ua.generateAddressSpace(space, ua.nodesets.standard));
afterAll(() => space.dispose());

const eventNamed = (sourceName: string) =>
  noticeEvent({ type: "BaseEventType", sourceName, message: "", severity: 1 });

function monitor() {
  const log = memoryLog();
  const rights = { mayReceive: true };
  const eventListeners = new Set<(event: UaEvent) => void>();
  const host = {
    context: { checkPermission: () => rights.mayReceive },
    share: { eventQueueSize: (wanted) => wanted },
    counters: {},
    setReady() {},
    trigger() {},
  };
  const sources = { space, eventListeners, owner: new Owner(log) };
  const item = new EventItem(host as never, "ns=0;i=2253", sources as never);
  item.configure(new ua.MonitoringParameters({ filter: ua.constructEventFilter(["SourceName"]) }));
  item.setMode(ua.MonitoringMode.Reporting);
  function publish(): string[] {
    const names: string[] = [];
    const message = { addEvent: (_handle, [name]) => names.push(name.value) > 0 };
    while (item.isReady) item.writeTo(message as never);
    return names;
  }
  const raise = (event: UaEvent) => eventListeners.forEach((listener) => listener(event));
  return { raise, publish, rights, log };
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
    expect(publish()).toEqual(["a", "Internal/EventQueueOverflow", "b"]);
    expect(log.lines.join("\n")).toMatch(/missed an event.*TypeError: No such field\s+at /s);
  },
);

test("an event that waits is not sent once its session's user may no longer receive it", () => {
  const { raise, publish, rights } = monitor();
  raise(eventNamed("a"));
  rights.mayReceive = false;
  expect(publish()).toEqual([]);
});
