// Faults injected into the listeners of a running server. Input 0 counts, so a lost sample shows.
import { expect, jest, test } from "@jest/globals";
import { mkdirSync, writeFileSync } from "node:fs";
import { Server as NetServer } from "node:net";
import path from "node:path";
import { faceToBlame } from "../../server/app/blame.js";
import { openPanel, storedEvents } from "../opcua/alarms/panel.js";
import { connect, type TestClient } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { freePort, scratchFolder } from "../support/scratch.js";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const { Owner } = await importOutside("../../dist/common/owner.js");
const SERVER = "i=2253";
const ENGINEER = { name: "test", role: "engineer", origin: "test" };

async function plant() {
  const card = simulatedCard({
    acquisition: { lastInput: 1, scanRateHz: 200, liveIntervalMs: 20 },
    inputs: [{ input: 1, alarms: { high: 5 } }],
    simulator: { signals: { 0: { kind: "counter" } } },
    digitalOutputs: { initial: 5, safe: 0 },
  });
  return { cards: [card], web: { port: 0 }, kafka: { brokers: [`127.0.0.1:${await freePort()}`] } };
}

/** Makes every listener and timer that a folder sets up throw once, when told to. */
function sabotage(folder: string) {
  const armed = new Set<object>();
  const all: object[] = [];
  const guard = Owner.prototype.guard;
  jest.spyOn(Owner.prototype, "guard").mockImplementation(function (this: object, callback) {
    const callers = new Error().stack!.split("\n").filter((line) => line.includes("/dist/"));
    const caller = callers.find((line) => !/\/(common\/owner|tags\/follow)\.js/.test(line));
    if (!caller?.includes(`/dist/${folder}`)) return guard.call(this, callback);
    const listener = (...args) => {
      if (armed.delete(listener)) throw new Error(`planted in ${folder}`);
      return callback(...args);
    };
    all.push(listener);
    return guard.call(this, listener);
  });
  return () => all.forEach((listener) => armed.add(listener));
}

async function expectUndisturbed(client: TestClient) {
  const samples = await client.history("Card0.AI.00.Sample");
  const codes = samples.map(({ value }) => Math.round((value.value * 32768) / 10));
  expect(codes.length).toBeGreaterThan(0);
  expect(codes).toEqual([...codes.keys()]);
  expect((await client.history("Card0.DO.Word")).map(({ value }) => value.value)).toEqual([5]);
}

const stateOf = (core, key: string) => core.alarms.entries.get(`Server.Alarms.${key}`).alarm.state;

test.each([
  ["opcua", "OpcUaDown"],
  ["web", "ConsoleDown"],
  ["kafka", "KafkaDown"],
])("a throw in the listeners of %s restarts that face alone", async (face, key) => {
  const strike = sabotage(`${face}/`);
  const server = await hostServer(await plant());
  const [, address] = /Console: (\S+)/.exec(server.output.stdout)!;
  const witness = await connect(server.url);
  strike();
  // This trips an alarm, so that the listeners for events are called too.
  await server.core.control.write(ENGINEER, "Card0.Simulator.AI.01", 9);
  await waitFor("the alarm", () => !stateOf(server.core, key).acknowledged);
  await waitFor("its return", () =>
    new RegExp(`${face}: .* is running`).test(server.output.stderr),
  );
  expect(server.output.stderr).toMatch(
    new RegExp(`error ${face}: Unexpected error: Error: planted in ${face}/\n +\\| +at `),
  );

  // The faces that did not fail have kept their clients, and this one is back at its address.
  const client = face === "opcua" ? await connect(server.url) : witness;
  expect(await (await fetch(`${address}/healthz`)).text()).toBe("ok\n");
  await client.until("Card0.AI.01.Alarm.Active", ({ value }) => value.value);
  const alarms = (await storedEvents(client, SERVER)).filter(({ active }) => active);
  expect(alarms.map(({ name }) => name).sort()).toEqual([
    "Card0.AI.01.Alarm",
    `Server.Alarms.${key}`,
  ]);
  await expectUndisturbed(client);
  expect(await server.stop()).toBe(0);
});

test.each(["alarms/level-alarm", "app/core"])(
  "a throw in a listener of %s raises an alarm, and stops nothing",
  async (file) => {
    const strike = sabotage(file);
    const server = await hostServer(await plant());
    const client = await connect(server.url);
    const panel = await openPanel(client);
    strike();
    // The write has moved the pin, so it is Good even if its audit record fails.
    expect(await client.write("Card0.Simulator.AI.01", 9)).toBe("Good");
    expect(await panel.next("Server.Alarms.Internal")).toMatchObject({ active: true });
    expect(await panel.next("Card0.AI.01.Alarm")).toMatchObject({ active: true });
    expect(server.output.stderr).toMatch(/error (alarms|audit): Unexpected error: Error: planted/);
    await expectUndisturbed(client);
    await server.stop();
  },
);

test("with an address that is not up, the outputs are set and OPC UA keeps trying", async () => {
  const port = await freePort();
  const listen = NetServer.prototype.listen;
  const networkDown = jest.spyOn(NetServer.prototype, "listen").mockImplementation(function (
    ...args
  ) {
    if (args[0] !== port) return listen.apply(this, args);
    process.nextTick(() =>
      this.emit("error", Object.assign(new Error(), { code: "EADDRNOTAVAIL" })),
    );
    return this;
  });
  const { core, output, stop } = await hostServer({ ...(await plant()), server: { port } });
  expect(core.registry.points.get("Card0.DO.Word").reading.value).toBe(5);
  expect(stateOf(core, "OpcUaDown")).toMatchObject({
    level: 1,
    message: expect.stringContaining("server.host"),
  });
  const health = await fetch(`${/Console: (\S+)/.exec(output.stdout)![1]}/healthz`);
  expect([health.status, await health.text()]).toEqual([503, "opcua is down\n"]);

  networkDown.mockRestore();
  const [, url] = await waitFor("OPC UA", () => /OPC UA is running at (\S+)\./.exec(output.stderr));
  await expectUndisturbed(await connect(url));
  await stop();
});

test("with Kafka and a history folder that is unusable, the cards run and the alarms say so", async () => {
  const folder = scratchFolder();
  mkdirSync(path.join(folder, "data"));
  writeFileSync(path.join(folder, "data/history"), "not a folder");
  const server = await hostServer(await plant(), { folder });
  const client = await connect(server.url);
  expect(await client.value("Card0.DO.Word")).toBe(5);
  await client.until("Server.Alarms.Disk.Active", ({ value }) => value.value);
  await client.until("Server.Kafka.Problem", ({ value }) => /history/i.test(value.value));
  await server.stop();
});

test("an uncaught error is blamed on a face only if its stack leaves no doubt", () => {
  const blame = (files: string[], message = "no") => {
    const frames = files.map((file) => `    at f (file:///opt/pci9111/${file}:1:1)`);
    return faceToBlame(
      Object.assign(new Error(message), { stack: [`Error: ${message}`, ...frames].join("\n") }),
    );
  };
  expect(blame(["dist/libraries/code/node-opcua.cjs"])).toBe("opcua");
  expect(blame(["dist/common/time.js", "dist/web/recent.js"])).toBe("web");
  expect(blame(["node_modules/@platformatic/kafka/dist/network/connection.js"])).toBe("kafka");
  expect(blame(["dist/tags/point.js"])).toBeUndefined();
  expect(blame(["dist/device/connection.js", "dist/opcua/binding.js"])).toBeUndefined();
  expect(blame(["dist/tags/point.js"], "a client's\n    at /dist/opcua/x.js")).toBeUndefined();
  expect(faceToBlame("text")).toBeUndefined();
});
