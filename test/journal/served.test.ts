// The journal as an operator, an engineer and a historian read it.
import { expect, test } from "@jest/globals";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { constructEventFilter, DataType, TimestampsToReturn } from "node-opcua-client";
import { packageFile } from "../../server/common/package.js";
import { holdInput } from "../opcua/alarms/inputs.js";
import { ID, openPanel, storedEvents } from "../opcua/alarms/panel.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";
import { startConsole } from "../web/rig.js";
import { as, card, everStored, TANK } from "./served-rig.js";

test("each row says what happened and who did it, and a comment keeps its author", async () => {
  const first = await hostServer({ cards: [card()] });
  const { alarms } = first.core;
  let client = await connect(first.url);
  await holdInput(client, 1, 4.5);
  await alarms.acknowledge(as("anna"), TANK, "Valve stuck");
  await holdInput(client, 1, 9);
  await alarms.acknowledge(as("bert"), TANK, "");
  await alarms.shelve(as("bert"), TANK, 60_000);
  await alarms.unshelve(as("anna"), TANK);
  await client.close();
  await first.stop();

  const security = { anonymous: "operator", allowUnencrypted: true };
  const second = await hostServer({ cards: [card()], security }, { folder: first.folder });
  client = await connect(second.url);
  await client.until(`${TANK}.Active`, ({ value }) => !value.value);
  const rows = await storedEvents(client, ID.server);
  expect(rows.map(({ message }) => message.replace(/ limit of.*|, in version.*/, ""))).toEqual([
    "The server has started",
    "Tank is above its high",
    'Acknowledged by anna, with "Valve stuck": Tank is above its high',
    "Tank is above its high-high",
    "Acknowledged by bert: Tank is above its high-high",
    "Shelved by bert for 60 s: Tank is above its high-high",
    "Unshelved by anna: Tank is above its high-high",
    "The server is stopping.",
    "Signal lost, last state: Tank is above its high-high",
    "The server has started",
    "The server has started with changed settings: security.anonymous: engineer -> operator",
    "Signal restored, last state: Tank is above its high-high",
    "Tank is normal.",
  ]);
  expect(rows[4]).toMatchObject({ acked: true, comment: "Valve stuck", user: "anna" });
  expect(new Set(rows.map(({ id }) => id.toString("hex"))).size).toBe(rows.length);
  await second.stop();
});

test("every kind of event has a message, and history gives the very fields that a subscriber got", async () => {
  const server = await hostServer({ cards: [card()] });
  const fields = [
    ...["EventId", "EventType", "Message", "LocalTime", "SourceNode", "SourceName", "Time"],
    ...[
      "ReceiveTime",
      "Severity",
      "ConditionId",
      "Retain",
      "ActiveState.Id",
      "HighLimit",
      "Quality",
    ],
    ...["LimitState.CurrentState.Id", "Changes", "OldValue", "NewValue", "MethodId", "ServerId"],
    ...["InputArguments", "SessionId", "UserIdentityToken", "ActionTimeStamp", "4:SamplesLost"],
  ];
  const client = await connect(server.url);
  const live = [];
  const item = await (
    await client.subscribe()
  ).monitor(
    { nodeId: ID.server, attributeId: 12 },
    { filter: constructEventFilter(fields), queueSize: 1000 },
    TimestampsToReturn.Neither,
  );
  item.on("changed", (row) => live.push(row));

  await (await connect(server.url)).close();
  await holdInput(client, 1, 4.5);
  for (const value of [NaN, -0, Infinity])
    await client.write("Card0.AO.Value", value, DataType.Double);
  await client.write(`${TANK}.Comment`, "'\"\n\u{1F600}");
  await client.call("Card0.DO.WriteMasked", 1, 3);
  await client.write("Card0.AI.Gain", 2);
  await client.write("Card0.Simulator.Overrun", true);
  await waitFor("the overrun", () => live.some((row) => row.at(-1).value !== null));

  const spelt = (row) => row.map((each) => JSON.stringify(each) + each.toString()).join();
  const heard = live.slice();
  const stored = await everStored(client, fields);
  expect(stored.map(spelt)).toEqual(expect.arrayContaining(heard.map(spelt)));
  const column = (name: string) => heard.map((row) => row[fields.indexOf(name)].value);
  // From NodeIds.csv: create, activate and close a session, write, call, semantic change, level alarm.
  const types = [2071, 2075, 2069, 2100, 2127, 2738, 9482];
  expect(column("EventType").map(({ value }) => value)).toEqual(expect.arrayContaining(types));
  expect(column("NewValue")).toEqual(expect.arrayContaining([NaN, -0, Infinity]));
  expect(column("ServerId")).toContain((await client.value("i=2254"))[0]);
  expect(stored.filter(([, , message]) => !message.value.text)).toEqual([]);
  expect(stored.filter(([, , , localTime]) => localTime.dataType !== DataType.Null)).toEqual([]);
  expect(column("Message").map(({ text }) => text)).toContainEqual(
    expect.stringMatching(
      /^The session of ".*" \(opcua 127\.0\.0\.1\).* was closed by its client\.$/,
    ),
  );
  await server.stop();
});

test("every write that moves a pin has a record of its own, by whichever tag it came", async () => {
  const { core, stop } = await hostServer({ cards: [card()] });
  const cycle = Object.entries({
    ...{ "DO.SetBits": 1, "DO.ClearBits": 1, "DO.Word": 4, "DO.02": false, "DO.PulseBits": 8 },
    ...{ "AO.Value": 5, "AO.Code": 2048, "EDO.Word": 1, "EDO.00": false },
  });
  await core.control.write(as("hmi"), "Card0.EDO.Mode", 2);
  const writes = [...cycle, ...cycle, ...cycle].map(([tag, value]) => [`Card0.${tag}`, value]);
  for (const [tag, value] of writes) await core.control.write(as("hmi"), tag, value);
  const records = await core.history.readEvents({ limit: 100 }, "#audit");
  expect(records.slice(1).map(({ source, fields }) => [source, fields.NewValue])).toEqual(writes);
  await stop();
});

test("a stop while history cannot be written counts the lost events in the log", async () => {
  const folder = scratchFolder();
  mkdirSync(path.join(folder, "data"));
  writeFileSync(path.join(folder, "data/history"), "not a folder");
  const { core, stop, output } = await hostServer({ cards: [card()] }, { folder });
  await core.control.write(as("hmi"), "Card0.DO.01", true);
  await stop();
  expect(output.stderr).toMatch(
    /is stopping, and history still cannot be written: .*audit records: 1\b/,
  );
});

test("a server that falls over a second behind its card raises an alarm", async () => {
  const { core, stop } = await hostServer({ cards: [card()] });
  const { alarm } = core.alarms.entries.get("Card0.Alarms.Backlog");
  await waitFor("the alarm", () => {
    Atomics.wait(
      new Int32Array(new SharedArrayBuffer(4)),
      0,
      0,
      alarm.state.acknowledged ? 1300 : 0,
    );
    return !alarm.state.acknowledged;
  });
  await waitFor("its clearing", () => alarm.state.level === 0);
  await stop();
});

test("a tripped watchdog is an alarm, and shows in /healthz", async () => {
  const server = await startConsole({ cards: [card()] });
  const client = await connect(server.url);
  const panel = await openPanel(client, { notifier: "Card0" });
  await client.write("Card0.Watchdog.TimeoutMs", 100);
  expect(await panel.next("Card0.Alarms.Watchdog")).toMatchObject({ active: true, severity: 900 });
  expect(await server.request("/healthz")).toMatchObject({
    status: 503,
    text: "watchdog tripped\n",
  });
  await client.write("Card0.Watchdog.TimeoutMs", 0);
  expect(await panel.next("Card0.Alarms.Watchdog")).toMatchObject({ active: false, acked: false });
  expect(await server.request("/healthz")).toMatchObject({ status: 200 });
  await server.stop();
});

test("the events of a version 1 folder keep their EventIds, and its audit records stay with engineers", async () => {
  const folder = scratchFolder();
  cpSync(packageFile("test/history/fixtures/store-v1"), path.join(folder, "data"), {
    recursive: true,
  });
  async function readAs(anonymous: string) {
    const settings = {
      security: { anonymous, allowUnencrypted: true },
      history: { keepValues: "3650d" },
    };
    const server = await hostServer(settings, { folder });
    const stored = await server.core.history.readEvents({ limit: 1000 });
    const rows = await everStored(await connect(server.url), ["EventId", "LocalTime"]);
    await server.stop();
    expect(rows.filter(([, localTime]) => localTime.value !== null)).toEqual([]);
    const served = rows.map(([id]) => id.value.toString("hex"));
    const old = stored.filter(({ fields }) => fields.$types);
    return { old, served: old.filter(({ fields }) => served.includes(fields.EventId)) };
  }
  const { old, served } = await readAs("engineer");
  expect(served).toEqual(old);
  const forAll = old.filter(({ type }) => !type.startsWith("Audit"));
  expect(forAll.length).toBeGreaterThan(0);
  expect(forAll.length).toBeLessThan(old.length);
  expect((await readAs("operator")).served).toEqual(forAll);
});
