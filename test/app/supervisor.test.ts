// A face's restarts, on Jest's clock.
import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { Supervisor } from "../../server/app/supervisor.js";
import { AddressNotUp } from "../../server/common/listening.js";
import { Topic } from "../../server/common/topic.js";
import { memoryLog } from "../support/log.js";

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());
const pass = (seconds: number) => jest.advanceTimersByTimeAsync(seconds * 1000);

/** A face whose listener throws at each item of `faults`. `rig.start` is the rest of its start. */
function supervise(isEssential = true) {
  const rig = {
    faults: new Topic<string>(),
    log: memoryLog(),
    running: 0,
    starts: 0,
    alarm: undefined as string | undefined,
    giveUps: [] as string[],
    start: async (_owner) => void _owner,
  };
  const face = {
    ...{ name: "opcua", title: "OPC UA", alarmKey: "OpcUaDown", isEssential },
    async start({ owner }) {
      rig.starts++;
      rig.running++;
      owner.own(() => rig.running--);
      owner.listen(rig.faults, (text) => {
        throw new Error(text);
      });
      await rig.start(owner);
      return { url: "opc.tcp://plant:4840", port: 4840 };
    },
  };
  const supervisor = new Supervisor(face, {
    context: {},
    log: rig.log,
    alarm: { raise: (message) => (rig.alarm = message), clear: () => (rig.alarm = undefined) },
    giveUp: (reason) => rig.giveUps.push(reason),
  });
  return Object.assign(rig, { supervisor });
}

test("a fault stops the face, raises its alarm and starts it again, and harms no other listener", async () => {
  const rig = supervise();
  await rig.supervisor.start();
  const heard: string[] = [];
  rig.faults.subscribe((text) => heard.push(text));
  rig.faults.publish("planted");
  await pass(0);
  expect(heard).toEqual(["planted"]);
  expect(rig).toMatchObject({ running: 0, alarm: expect.stringMatching(/^OPC UA is down/) });
  expect(rig.log.lines[0]).toMatch(/^error: .*planted\n +at .*supervisor\.test/);
  expect(rig.supervisor.isDown).toBe(true);
  await pass(60);
  expect(rig).toMatchObject({ running: 1, starts: 2, alarm: undefined, giveUps: [] });
  expect(await rig.supervisor.stop()).toBe(true);
  expect([rig.running, jest.getTimerCount()]).toEqual([0, 0]);
});

test("a fault every minute for a day never adds up to giving up", async () => {
  const rig = supervise();
  await rig.supervisor.start();
  for (let minute = 0; minute < 1440; minute++) {
    rig.faults.publish("planted");
    await pass(60);
  }
  expect(rig).toMatchObject({ running: 1, starts: 1441, giveUps: [] });
});

test.each([
  ["cannot start", () => Promise.reject(new Error("no"))],
  ["never finishes starting", () => new Promise(() => undefined)],
  ["has lost its address", () => Promise.reject(new AddressNotUp("gone"))],
])("an essential face that breaks and then %s is given up after 10 s", async (_, start) => {
  const rig = supervise();
  await rig.supervisor.start();
  rig.start = start;
  rig.faults.publish("planted");
  await pass(9.99);
  expect(rig.giveUps).toEqual([]);
  await pass(0.01);
  expect(rig.giveUps).toEqual([expect.stringContaining("did not recover within 10 s")]);
});

test("one that breaks just after each start does not count as back", async () => {
  const rig = supervise();
  rig.start = async (owner) => void owner.every(2000, () => rig.faults.publish("planted"));
  await rig.supervisor.start();
  await pass(2 + 9.99);
  expect(rig.giveUps).toEqual([]);
  await pass(2.1);
  expect(rig.giveUps).not.toEqual([]);
});

test("one that never finishes stopping is started again all the same", async () => {
  const rig = supervise();
  rig.start = async (owner) => void owner.own(() => new Promise(() => undefined));
  await rig.supervisor.start();
  rig.faults.publish("planted");
  await pass(20);
  expect(rig).toMatchObject({ starts: 2, alarm: undefined, giveUps: [] });
  expect(rig.faults.hasListeners).toBe(true);
});

test("an address that has never been up is awaited without end, and logged once", async () => {
  const rig = supervise();
  rig.start = () => Promise.reject(new AddressNotUp("10.0.0.7 is not an address of this machine."));
  await rig.supervisor.start();
  await pass(3600);
  expect(rig).toMatchObject({ giveUps: [], alarm: expect.stringContaining("10.0.0.7") });
  expect(rig.log.lines).toHaveLength(1);
  rig.start = async () => undefined;
  await pass(1);
  expect(rig.supervisor.listening).toMatchObject({ port: 4840 });
  // The long wait has not used up its chances.
  rig.faults.publish("planted");
  await pass(60);
  expect(rig).toMatchObject({ running: 1, giveUps: [] });
});

test("any other face is tried again for ever, twice a minute", async () => {
  const rig = supervise(false);
  rig.start = () => Promise.reject(new Error("no"));
  await rig.supervisor.start();
  await pass(600);
  const starts = rig.starts;
  await pass(600);
  expect([rig.starts - starts, rig.running, rig.giveUps]).toEqual([20, 0, []]);
});

test.each([0, 0.1, 0.3, 5])("a stop %s s after a fault leaves nothing running", async (seconds) => {
  const rig = supervise();
  await rig.supervisor.start();
  rig.start = () => new Promise((resolve) => setTimeout(resolve, 1000));
  rig.faults.publish("planted");
  await pass(seconds);
  const stopped = rig.supervisor.stop();
  await pass(60);
  await stopped;
  expect(rig).toMatchObject({ running: 0, giveUps: [] });
  expect([rig.faults.hasListeners, jest.getTimerCount()]).toEqual([false, 0]);
});
