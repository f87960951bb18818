import { afterAll, beforeAll, beforeEach, expect, test } from "@jest/globals";
import { constructEventFilter, ReadEventDetails } from "node-opcua-client";
import { ID } from "../opcua/alarms/panel.js";
import { pagesOf, rowsOf } from "../opcua/history/rig.js";
import { connect } from "../support/client.js";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { startConsole, type Console } from "./rig.js";

const AN_HOUR_MS = 3_600_000;
let web: Console;
beforeAll(async () => void (web = await startConsole({ cards: [simulatedCard()] })));
beforeEach(() => web.write("Watchdog.TimeoutMs", AN_HOUR_MS));
afterAll(() => web.stop());

const post = (action: string, body: object, token?: string) =>
  web.request(`/api/heartbeat/${action}`, { token, body: { card: "Card0", ...body } });
const take = async (token?: string) => ({ id: (await post("take", {}, token)).json.id });
const senders = async () => (await web.request("/api/live")).json.heartbeats;

test("an observer cannot take the heartbeat, and nobody can while the watchdog is off", async () => {
  expect((await post("take", {}, await web.logIn("observer"))).status).toBe(403);
  const lease = await take();
  await web.write("Watchdog.TimeoutMs", 0);
  expect((await post("beat", lease)).json.error).toBe("The watchdog was turned off.");
  expect((await post("take", {})).json.error).toBe("The watchdog of Card0 is off.");
});

test("a console that comes back after a trip does not end that trip", async () => {
  const lease = await take();
  await web.write("Watchdog.TimeoutMs", 20);
  await waitFor("the trip", () => web.read("Watchdog.Tripped"));
  expect((await post("beat", lease)).json.error).toMatch(/No heartbeat reached the server/);
  expect([await web.read("Watchdog.Tripped"), await senders()]).toEqual([true, []]);
});

test("the heartbeat has one sender, which lasts through a failure of the card", async () => {
  const [first, token] = [await take(), await web.logIn("operator")];
  const second = await take(token);
  expect((await post("beat", first)).json.error).toMatch(/taken over by operator \(web /);
  await post("release", first);
  await web.write("Simulator.Unplugged", true);
  await waitFor("the failure", async () => (await web.read("Watchdog.Tripped")) === null);
  expect((await post("beat", second, token)).status).toBe(200);
  await web.write("Simulator.Unplugged", false);
  await waitFor("the return", async () => (await web.read("Watchdog.Tripped")) === false);
  expect(await senders()).toMatchObject([{ card: "Card0", user: "operator" }]);
  await post("release", second, token);
  expect([(await post("beat", second, token)).status, await senders()]).toEqual([409, []]);
});

test("an OPC UA client reads a take-over and its end in the journal", async () => {
  const client = await connect(web.url);
  try {
    await post("release", await take(await web.logIn("engineer")));
    const filter = constructEventFilter(["Message"]);
    const range = { startTime: new Date(0), endTime: new Date(Date.UTC(2200, 0)) };
    const pages = await pagesOf(client, new ReadEventDetails({ ...range, filter }), ID.server);
    const messages = rowsOf(...pages).map(([message]) => message.value.text);
    expect(messages.join()).toMatch(/engineer \S+ \S+ took over.*engineer \S+ \S+ no longer sends/);
  } finally {
    await client.close();
  }
});
