import { expect, test } from "@jest/globals";
import { readBatches } from "../../server/journal/batches.js";
import { as, card, everStored, TANK } from "../journal/served-rig.js";
import { holdInput } from "../opcua/alarms/inputs.js";
import { connect } from "../support/client.js";
import { startConsole } from "../web/rig.js";

test("nothing that a client repeats displaces an alarm or a batch, in history or on an operator's console", async () => {
  const server = await startConsole({ cards: [card()], history: { maxSize: "3MB" } });
  const { control, alarms, history } = server.core;
  const client = await connect(server.url);
  await holdInput(client, 1, 4.5);
  const listed = async () => (await server.request("/api/events", { token })).json;
  await control.write(as("hmi"), "Server.Batch.Name", "Heat 1");
  const token = await server.logIn("operator");

  for (let beat = 0; beat < 2000; beat++) {
    await control.write(as("hmi"), "Card0.Watchdog.Heartbeat", beat);
    await control.write(as("hmi"), "Card0.AO.Value", 2.5);
  }
  expect((await history.readEvents({ limit: 100 }, "#audit")).length).toBeLessThan(10);

  // Each of the three floods is larger than all of history.
  const text = "x".repeat(1000);
  for (let round = 0; round < 2500; round++) {
    await control.write(as("hmi"), "Card0.AO.Value", round + text).catch(() => undefined);
    if (round % 50 === 0) await history.flush();
  }
  expect(await listed()).toContainEqual(expect.objectContaining({ source: "Card0.AI.01" }));
  for (let round = 0; round < 2500; round++) {
    await alarms.addComment(as("hmi"), TANK, text);
    if (round % 50 === 0) await history.flush();
  }
  await history.flush();
  expect(await readBatches(history, { limit: 1 })).toMatchObject([{ name: "Heat 1" }]);
  for (let round = 0; round < 25; round++) {
    const notes = Array.from({ length: 50 }, (_, at) => `${round} ${at} ${text}`.slice(0, 1000));
    await Promise.all(notes.map((note) => control.write(as("hmi"), "Server.Batch.Note", note)));
  }
  expect(await readBatches(history, { limit: 1 })).toMatchObject([{ name: "Heat 1" }]);
  for (const series of ["#audit", "#activity", "#batches"]) {
    expect((await history.readEvents({ limit: 1 }, series))[0].id).toBeGreaterThan(0);
  }
  const messages = (await everStored(client, ["Message"])).map(([{ value }]) => value.text);
  expect(messages).toContainEqual(expect.stringMatching(/^Tank is above its high limit/));
  await server.stop();
});
