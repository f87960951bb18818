// The alarms whose causes a test cannot bring about on a shared machine, and the alarms' file.
import { afterEach, expect, jest, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setImmediate as turn } from "node:timers/promises";
import { Topic } from "../../server/common/topic.js";
import type { HistoryStatus } from "../../server/history/history.js";
import type { AlarmList } from "../../server/alarms/list.js";
import { addCertificateAlarm, addDiskAlarm } from "../../server/alarms/server-alarms.js";
import { addForwardingAlarm } from "../../server/kafka/status.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { alarmList } from "./rig.js";

const lists: AlarmList[] = [];
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all(lists.splice(0).map((list) => list.owner.release()));
});

function newList(folder = scratchFolder(), log = memoryLog()) {
  const { list } = alarmList(folder, log);
  lists.push(list);
  return { list, alarm: (key: string) => list.entries.get(`Server.Alarms.${key}`)!.alarm };
}

test("the disk's alarm warns of little space, and is raised anew when recording fails", async () => {
  const { list, alarm } = newList();
  const history = { status: {} as HistoryStatus, statusChanges: new Topic<HistoryStatus>() };
  let free = 0;
  addDiskAlarm(list, history, "/data", async () => free);
  async function stateAt(megabytes: number, failure?: string) {
    free = megabytes;
    history.statusChanges.publish((history.status = { ...history.status, failure }));
    await turn();
    return alarm("Disk").state;
  }
  expect(await stateAt(150)).toMatchObject({ level: 0 });
  expect(await stateAt(99)).toMatchObject({ level: 1, severity: 600 });
  expect(await stateAt(150)).toMatchObject({ level: 1 });
  alarm("Disk").acknowledge("operator", "");
  expect(await stateAt(0, "the disk is full")).toMatchObject({
    severity: 800,
    acknowledged: false,
    message: expect.stringContaining("the disk is full"),
  });
  expect(await stateAt(200)).toMatchObject({ level: 0, acknowledged: false });
});

test("the certificate's alarm is raised anew at expiry, and clears after a renewal", () => {
  const { list, alarm } = newList();
  const show = addCertificateAlarm(list);
  const status = { expires: new Date(), message: "Renew it." };
  show({ ...status, state: "expiring" });
  alarm("Certificate").acknowledge("operator", "");
  show({ ...status, state: "expired" });
  expect(alarm("Certificate").state).toMatchObject({ severity: 900, acknowledged: false });
  show({ ...status, state: "valid" });
  expect(alarm("Certificate").state.level).toBe(0);
});

test("Kafka's alarm allows time to catch up after a start, then follows the lag", () => {
  const clock = jest.spyOn(performance, "now").mockReturnValue(0);
  const { list, alarm } = newList();
  const show = addForwardingAlarm(list, 60);
  function levelAt(seconds: number, lagSeconds: number, failure?: string) {
    clock.mockReturnValue(seconds * 1000);
    show({ lagSeconds, failure, hasDelivered: true, recordsSent: 1 });
    return alarm("Kafka").state.level;
  }
  expect([levelAt(1, 5000), levelAt(61, 4000), levelAt(100, 0)]).toEqual([0, 1, 0]);
  expect([levelAt(130, 30, "No broker."), levelAt(161, 61, "No broker.")]).toEqual([0, 1]);
  expect(alarm("Kafka").state.message).toContain("more than 60 s behind: No broker.");
});

test("a damaged file of alarms is kept aside, and a newer one is refused untouched", () => {
  const [folder, log] = [scratchFolder(), memoryLog()];
  const file = path.join(folder, "alarms.json");
  writeFileSync(file, '{"version":1,"sta');
  newList(folder, log);
  expect(log.lines).toEqual([
    expect.stringMatching(/^warn: .*alarms\.json .*lose their saved states/),
  ]);
  expect(readFileSync(`${file}.damaged`, "utf8")).toBe('{"version":1,"sta');

  writeFileSync(file, '{"version":2}');
  expect(() => newList(folder)).toThrow(/newer release/);
  expect(readFileSync(file, "utf8")).toBe('{"version":2}');
});
