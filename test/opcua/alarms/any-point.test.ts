// Alarms on points that come and go while a client is watching.
import { afterEach, beforeAll, expect, test } from "@jest/globals";
import { cardSchema } from "../../../server/config/schema/card.js";
import { connect, type TestClient } from "../../support/client.js";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { acknowledge, ID, openPanel, storedEvents } from "./panel.js";

const { addLevelAlarm } = await importOutside("../../dist/alarms/level-alarm.js");
const { addOffNormalAlarm } = await importOutside("../../dist/alarms/line-alarm.js");
const { inputs, digitalInputs } = cardSchema.parse(
  simulatedCard({
    inputs: [{ input: 0, alarms: { high: 5 } }],
    digitalInputs: { lines: [{ line: 0, alarm: {} }] },
  }),
);
const [LIMITS, OFF_NORMAL] = [inputs[0].alarms, digitalInputs.lines[0].alarm];

let server: HostedServer;
let client: TestClient;
afterEach(() => expect(server.output.stderr).not.toContain(" error "));
beforeAll(async () => {
  server = await hostServer();
  client = await connect(server.url);
});

function addTank(path: string) {
  const { registry, alarms } = server.core;
  return registry.edit(() => {
    const point = registry.scope("").point(path, "Double", { semantics: { unit: "m" } });
    addLevelAlarm(alarms, point, LIMITS);
    return point;
  });
}

test.each([
  ["Zone1", "Zone1"],
  ["Zone2.Value", "Zone2"],
])(
  "%s gets an alarm, which leaves every list with it and stays in history",
  async (path, signal) => {
    const alarm = `${signal}.Alarm`;
    const panel = await openPanel(client);
    const tank = addTank(path);
    tank.set(6);
    const trip = await panel.next(alarm);
    expect(trip).toMatchObject({
      active: true,
      message: `${signal} is above its high limit of 5 m: 6 m.`,
    });
    expect(await acknowledge(client, trip)).toBe("Good");
    expect(await panel.next(alarm)).toMatchObject({ acked: true, retain: true });
    expect(await client.write(`${alarm}.Condition.HighLimit`, 5.5)).toBe("Good");

    server.core.registry.remove(signal);
    expect(await panel.next(alarm)).toMatchObject({
      retain: false,
      message: expect.stringMatching(/^Removed/),
    });
    expect((await panel.refresh()).map(({ name }) => name)).not.toContain(alarm);
    expect(await client.status(`${alarm}.Condition.Retain`)).toBe("BadNodeIdUnknown");
    expect((await storedEvents(client, ID.server)).filter(({ name }) => name === alarm)).toEqual(
      panel.of(alarm),
    );

    addTank(path);
    expect(await client.value(`${alarm}.HighLimit`)).toBe(5);
    expect(await client.value(`${alarm}.Condition.Retain`)).toBe(false);
  },
);

test("an alarm that one edit removes and adds again keeps its state, and one that is undone leaves none", async () => {
  const { registry, alarms } = server.core;
  const panel = await openPanel(client);
  addTank("Zone3").set(6);
  const trip = await panel.next("Zone3.Alarm");
  const tank = registry.edit(() => {
    registry.remove("Zone3");
    return addTank("Zone3");
  });
  expect(() =>
    registry.edit(() => {
      registry.remove("Zone3");
      addTank("Zone3");
      addTank("Zone4");
      throw new Error("undone");
    }),
  ).toThrow("undone");
  tank.set(7);
  expect(await acknowledge(client, trip)).toBe("Good");
  expect(await client.value("Zone3.Alarm.Condition.AckedState.Id")).toBe(true);
  addTank("Zone5");
  expect(alarms.entries.has("Zone4.Alarm")).toBe(false);
});

test("a card's port becomes a notifier with its first alarm, and a line that is on trips at once", async () => {
  const { registry, alarms } = server.core;
  await client.write("Card0.DO.03", true);
  const line = registry.points.get("Card0.DO.03");
  addOffNormalAlarm(alarms, line, "Card0.Alarms.Heater", OFF_NORMAL);
  const panel = await openPanel(client, { notifier: "Card0.DO" });
  expect(await panel.refresh()).toMatchObject([{ name: "Card0.Alarms.Heater", active: true }]);
  expect(await storedEvents(client, "Card0.DO")).toMatchObject([{ source: "ns=2;s=Card0.DO.03" }]);
});

test("an alarm goes with its input, wherever its own variables are", async () => {
  const { registry, alarms } = server.core;
  const line = registry.scope("").point("Hot", "Boolean", { initial: true });
  addOffNormalAlarm(alarms, line, "Server.Alarms.Hot", OFF_NORMAL);
  expect(await client.value("Server.Alarms.Hot.Condition.Retain")).toBe(true);
  registry.remove("Hot");
  expect(await client.status("Server.Alarms.Hot.Active")).toBe("BadNodeIdUnknown");
  expect(alarms.entries.has("Server.Alarms.Hot")).toBe(false);
});
