import { describe, expect, test } from "@jest/globals";
import { AttributeIds, constructEventFilter, TimestampsToReturn } from "node-opcua-client";
import type { TestClient } from "../../support/client.js";
import { byHand } from "../../support/request.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { startServer } from "../../support/server.js";
import { CLOSED, makeApplication, PASSWORD, useRig, userNamed } from "./rig.js";

const FIELDS = [
  ...["EventType", "SourceNode", "Message", "ClientUserId", "Status", "Severity"],
  ...["OldValue", "NewValue", "MethodId", "InputArguments"],
];
// Event types, from the specification's NodeIds.csv.
const AUDIT = { security: 2058, activate: 2075, untrusted: 2087, write: 2100, method: 2127 };

async function eventsFor(client: TestClient) {
  const events = [];
  const item = await (
    await client.subscribe()
  ).monitor(
    { nodeId: "i=2253", attributeId: AttributeIds.EventNotifier },
    { queueSize: 1000, filter: constructEventFilter(FIELDS) },
    TimestampsToReturn.Neither,
  );
  item.on("changed", (fields) => {
    events.push(Object.fromEntries(FIELDS.map((name, at) => [name, fields[at].value])));
  });
  const ofType = (type: number) => events.filter(({ EventType }) => EventType.value === type);
  const next = (type: number, index = 0) => waitFor(`an event ${type}`, () => ofType(type)[index]);
  return { events, next };
}

const rig = useRig(() => startServer(CLOSED));

describe("the audit trail", () => {
  test("says who wrote or called what, from where, with the old and the new value", async () => {
    const { next } = await eventsFor(await rig().login("engineer"));
    const operator = await rig().login("operator");
    await operator.write("Card0.DO.Word", 5);
    await operator.write("Card0.DO.Word", 12);
    await operator.call("Card0.DO.WriteMasked", 0, 4);
    await operator.write("Card0.AI.Gain", 8);

    const write = await next(AUDIT.write, 1);
    expect(write).toMatchObject({ ClientUserId: "operator", Status: true });
    expect([write.SourceNode.value, write.OldValue, write.NewValue]).toEqual([
      "Card0.DO.Word",
      5,
      12,
    ]);
    expect(write.Message.text).toContain("127.0.0.1");
    const call = await next(AUDIT.method);
    expect(call.MethodId.value).toBe("Card0.DO.WriteMasked");
    expect(call.InputArguments.map(({ value }) => value)).toEqual([0, 4]);
    expect(await next(AUDIT.write, 2)).toMatchObject({ Status: false, NewValue: 8 });

    await rig().logged(/audit: operator \(opcua 127.0.0.1\) wrote Card0.DO.Word: 5 -> 12\n/);
    await rig().logged(/audit: operator \(opcua 127.0.0.1\) called Card0.DO.WriteMasked\(0, 4\)/);
    await rig().logged(/operator \(opcua 127.0.0.1\) failed to write Card0.AI.Gain: 1 -> 8/);
  });

  test("has failed logins and refused applications, and no password", async () => {
    const { events, next } = await eventsFor(await rig().login("engineer"));
    await expect(rig().login(userNamed("observer", "mistyped secret"))).rejects.toThrow();
    await expect(rig().login("observer", (await makeApplication("x")).options)).rejects.toThrow();
    const login = await next(AUDIT.security);
    expect(login).toMatchObject({ ClientUserId: "observer", Status: false });
    expect(login.Message.text).toContain("127.0.0.1");
    await next(AUDIT.untrusted);
    const refused = events.filter((e) => e.EventType.value === AUDIT.activate && !e.Status);
    expect(refused).toMatchObject([{ Severity: 900 }]);

    const line = 'Refused the login of "observer" from opcua 127.0.0.1: wrong password';
    await waitFor("the line in the file", () => rig().logFile().includes(line));
    const told = [rig().logFile(), rig().server.output.stderr, JSON.stringify(events)].join();
    for (const secret of [PASSWORD, "mistyped secret", "PRIVATE KEY"]) {
      expect(told.includes(secret)).toBe(false);
    }
  });

  test("is for engineers alone", async () => {
    const operator = await rig().login("operator");
    const { events } = await eventsFor(operator);
    const engineer = await rig().login("engineer");
    await engineer.write("Card0.DO.Word", 0);
    await engineer.write("Card0.Simulator.Overrun", true);
    await waitFor("the overrun's event", () => events.some((e) => e.EventType.namespace !== 0));
    expect(events.filter(({ EventType }) => EventType.value === AUDIT.write)).toEqual([]);
  });

  test.each([
    ["observer", false],
    ["engineer", true],
  ])("is kept for an %s whose subscription awaits a transfer: %s", async (user, isTold) => {
    const first = byHand(await rig().login(user));
    const subscriber = await Subscriber.start(first, []);
    const itemToMonitor = { nodeId: "i=2253", attributeId: AttributeIds.EventNotifier };
    const requestedParameters = { queueSize: 1000, filter: constructEventFilter(["EventType"]) };
    await subscriber.monitor([{ ...itemOn("i=2253"), itemToMonitor, requestedParameters }]);
    await first.request("CloseSession", { deleteSubscriptions: false });

    const engineer = await rig().login("engineer");
    await engineer.write("Card0.DO.Word", 0);
    await engineer.write("Card0.Simulator.Overrun", true);
    const second = byHand(await rig().login(user));
    await second.request("TransferSubscriptions", { subscriptionIds: [subscriber.id] });
    const types = [];
    // The overrun's own event comes after that of the write.
    while (!types.some(({ namespace }) => namespace !== 0)) {
      const { notificationData } = (await second.request("Publish")).notificationMessage;
      const events = notificationData.flatMap((data) => data.events ?? []);
      types.push(...events.map(({ eventFields }) => eventFields[0].value));
    }
    expect(types.some(({ value }) => value === AUDIT.write)).toBe(isTold);
  });

  test("cannot be forged by a user name, an application's name or a value", async () => {
    const forged = (mark: string) => `${mark}\n2026-01-01T00:00:00.000Z info  audit: forged`;
    await expect(rig().login(forged("user"))).rejects.toThrow();
    const client = await rig().login("operator", { applicationName: forged("program") });
    await client.write("Card0.AO.Value", forged("value"));
    for (const mark of ["user", "program", "value"]) {
      await rig().logged(new RegExp(`"${mark}.*audit: forged`));
    }
    expect(rig().server.output.stderr).not.toMatch(/^2026-01-01T00:00:00/m);
  });
});
