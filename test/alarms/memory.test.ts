// What a restart brings back after a kill, with a disk that may be full.
import { afterEach, expect, test } from "@jest/globals";
import { cpSync } from "node:fs";
import { levelAlarmSchema } from "../../server/config/schema/alarms.js";
import { faultyDisk } from "../support/faulty-disk.js";
import { scratchFolder } from "../support/scratch.js";

const disk = faultyDisk();
const { alarmList } = await import("./rig.js");
const { addLevelAlarm } = await import("../../server/alarms/level-alarm.js");
const { addSavedStateAlarm } = await import("../../server/alarms/server-alarms.js");

const anna = { name: "anna", role: "engineer", origin: "test" } as const;
const stops: (() => unknown)[] = [];
afterEach(async () => {
  for (const stop of stops.splice(0)) await stop();
});

function start(dataDir = scratchFolder()) {
  const { list } = alarmList(dataDir);
  stops.push(() => list.owner.release());
  const tank = list.registry.scope("").point("Tank", "Double");
  addLevelAlarm(list, tank, levelAlarmSchema.parse({ high: 5 }));
  addSavedStateAlarm(list, [list.memory.status]);
  const point = (name: string) => list.registry.points.get(`Tank.Alarm.${name}`)!;
  return {
    list,
    tank,
    read: (...names: string[]) => names.map((name) => point(name).reading.value),
    write: (name: string, value: number | boolean) => point(name).options.write!.apply(value, anna),
    isUnsaved: () => list.entries.get("Server.Alarms.SavedState")!.alarm.state.level === 1,
    afterKill() {
      const copy = scratchFolder();
      cpSync(dataDir, copy, { recursive: true, filter: (file) => !file.endsWith(".tmp") });
      return start(copy);
    },
  };
}

async function shelvedWithLimit7() {
  const server = start();
  await server.write("HighLimit", 7);
  server.tank.set(9);
  await server.write("Shelved", true);
  return server;
}

test("what an operator was answered outlasts a kill at once", async () => {
  const server = await shelvedWithLimit7();
  expect(server.afterKill().read("Shelved", "Unacknowledged")).toEqual([true, true]);
  await server.list.acknowledge(anna, "Tank.Alarm", "");
  expect(server.afterKill().read("Unacknowledged")).toEqual([false]);
});

test("a state that cannot be saved raises an alarm, and costs the states but not the limits", async () => {
  const server = await shelvedWithLimit7();
  disk.set("full");
  await server.write("Shelved", false);
  expect(server.isUnsaved()).toBe(true);
  const second = server.afterKill();
  expect(second.read("Shelved", "Active", "HighLimit")).toEqual([false, false, 7]);
  await second.write("Shelved", true);
  expect(second.afterKill().read("HighLimit")).toEqual([7]);

  disk.set(undefined);
  await server.write("Acknowledge", true);
  expect(server.isUnsaved()).toBe(false);
  expect(server.afterKill().read("Active", "Unacknowledged")).toEqual([true, false]);
});

test.each([false, true])(
  "a limit that cannot be saved acts, and the one before it never comes back (state first: %s)",
  async (isStateFirst) => {
    const server = await shelvedWithLimit7();
    disk.set("full");
    if (isStateFirst) await server.write("Shelved", false);
    await server.write("HighLimit", 6);
    expect([server.read("HighLimit"), server.isUnsaved()]).toEqual([[6], true]);
    expect(server.afterKill().read("HighLimit")).toEqual([5]);
  },
);
