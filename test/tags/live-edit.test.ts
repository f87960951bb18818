// Points that come and go while clients are connected, through every face.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { AttributeIds, DataType } from "node-opcua-client";
import { connect, nodeId, type TestClient } from "../support/client.js";
import { runCommand } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { startConsole, type Console } from "../web/rig.js";

let web: Console;
let client: TestClient;

beforeAll(async () => {
  web = await startConsole({});
  client = await connect(web.url);
});
afterAll(async () => {
  await client.close();
  expect(web.output.stderr).not.toMatch(/\berror\b/i);
});

/** A point with history that holds what was last written to it. */
function addPoint(path: string, type: string, initial: unknown, semantics = {}) {
  const write = { role: "operator", apply: (value: unknown) => point.set(value) };
  const options = { initial, semantics, write, history: "values" };
  const point = web.core.registry.scope("").point(path, type, options);
  return point;
}

async function namesIn(id: string): Promise<string[]> {
  const { references } = await client.session.browse(id);
  return references!.map(({ browseName }) => browseName.name!);
}

const api = async (url: string) => (await web.request(`/api/${url}`)).json;
const lastMinute = (path: string) =>
  `tags=${path}&from=${Date.now() - 60_000}&to=${Date.now() + 1000}`;
const cellsOf = (csv: string) => parse(csv, { bom: true }).map((row: string[]) => row.slice(2));

test("a point that is added, removed and added as another type is served truly at each stage", async () => {
  const { revision } = await api("plant");
  expect(await namesIn(nodeId("Server.Tags"))).toEqual(["NodeVersion"]);
  addPoint("Zone1", "Double", 20, { label: "Zone 1", unit: "°C", range: [0, 1200] });

  expect(await namesIn("i=85")).toContain("Tags");
  expect(await namesIn(nodeId("Server.Tags"))).toEqual(["NodeVersion", "Zone1"]);
  expect((await client.value("Zone1.EURange")).high).toBe(1200);
  expect((await client.value("Zone1.EngineeringUnits")).displayName.text).toBe("°C");
  expect((await client.read("Zone1", AttributeIds.DisplayName)).value.value.text).toBe("Zone 1");
  const { values, subscription } = await client.monitor("Zone1");
  await waitFor("the first value", () => values.length > 0);
  expect(await client.write("Zone1", 21.5)).toBe("Good");
  await waitFor("the written value", () => values.length > 1);
  expect(await client.value("Zone1")).toBe(21.5);
  expect((await client.history("Zone1")).map(({ value }) => value.value)).toEqual([20, 21.5]);

  const description = await api("plant");
  expect(description.revision).not.toBe(revision);
  expect(description.tags.Zone1).toMatchObject({ unit: "°C", mayWrite: true });
  expect(description.signals.at(-1)).toMatchObject({ path: "Zone1", recorded: "Zone1" });
  expect((await api("live?card=Card0")).readings.Zone1).toEqual([21.5, 0]);
  expect((await api("recent?paths=Zone1")).signals.Zone1.at(-1)[2]).toBe(21.5);
  const [[{ rows }]] = await api(`trend-parts?${lastMinute("Zone1")}`);
  expect(rows.slice(0, 2)).toMatchObject([{ high: 20 }, { high: 21.5 }]);
  const metric = 'pci9111_tag_value{tag="Zone1",name="Zone 1",unit="°C"} 21.5';
  expect((await web.request("/metrics")).text).toContain(metric);

  web.core.registry.remove("Zone1");
  await waitFor("the last value", () => values.length > 2);
  expect(values.map(({ value, statusCode }) => value.value ?? statusCode.name)).toEqual([
    20,
    21.5,
    "BadNodeIdUnknown",
  ]);
  expect(await client.status("Zone1")).toBe("BadNodeIdUnknown");
  expect(await client.status("Zone1.EURange")).toBe("BadNodeIdUnknown");
  expect(await client.write("Zone1", 1.5)).toBe("BadNodeIdUnknown");
  await expect(client.history("Zone1")).rejects.toThrow("BadNodeIdUnknown");
  expect(await namesIn(nodeId("Server.Tags"))).toEqual(["NodeVersion"]);
  expect((await api("live?card=Card0")).readings.Zone1).toBeUndefined();
  expect((await api("recent?paths=Zone1")).signals.Zone1).toBeUndefined();
  expect((await web.request("/metrics")).text).not.toContain("Zone1");

  const table = [
    ["Zone1", "Zone1 quality"],
    ["20", "good"],
    ["21.5", "good"],
    ["", "gap"],
  ];
  expect(cellsOf((await web.request(`/api/samples.csv?${lastMinute("Zone1")}`)).text)).toEqual(
    table,
  );
  const exported = (...args: string[]) =>
    runCommand(["export", "--config", web.configFile, "--out", "-", ...args]);
  expect(cellsOf((await exported("--tag", "Zone1")).stdout)).toEqual(table);
  expect((await exported("--card", "Zone1", "--input", "0")).stderr).toMatch(
    /expected one of Card0\n/,
  );

  addPoint("Zone1", "Boolean", false);
  expect((await client.read("Zone1")).value).toMatchObject({
    dataType: DataType.Boolean,
    value: false,
  });
  expect(await client.write("Zone1", 1.5)).toBe("BadTypeMismatch");
  const last = (await client.history("Zone1")).slice(-2);
  expect(last.map(({ value, statusCode }) => value.value ?? statusCode.name)).toEqual([
    "BadDataLost",
    false,
  ]);
  await subscription.terminate();
  web.core.registry.remove("Zone1");
});

test("a registered node and a monitored property of a removed point are not Good", async () => {
  addPoint("Gone", "Double", 1, { range: [0, 10] });
  const [alias] = await client.session.registerNodes([nodeId("Gone")]);
  const { values, subscription } = await client.monitor("Gone.EURange");
  await waitFor("the range", () => values.length > 0);
  web.core.registry.remove("Gone");
  await waitFor("the range's end", () => values.at(-1)!.statusCode.isBad());
  expect(await client.status(alias.toString())).toBe("BadNodeIdUnknown");
  await subscription.terminate();
});

test.each(["%23events", "Never.Recorded"])("the console exports no series %s", async (name) => {
  const { status, json } = await web.request(`/api/samples.csv?${lastMinute(name)}`);
  expect([status, json.error]).toEqual([400, expect.stringContaining("a tag that has history")]);
});

test("after 300 points have come and gone, no part of the server holds on to any", async () => {
  const { registry } = web.core;
  const sizes = () => [
    registry.points.size,
    registry.children.size,
    registry.changes.listeners.length,
  ];
  const before = sizes();
  const removed: WeakRef<object>[] = [];
  const subscription = await client.subscribe();
  async function comeAndGo(round: number): Promise<void> {
    const [type, value] = [
      ["Double", 1.5],
      ["Boolean", true],
      ["Int32", 7],
    ][round % 3] as [string, unknown];
    const point = addPoint("Churn.Value", type, value, { range: [0, 10] });
    removed.push(new WeakRef(point));
    const isVisited = round % 10 === 0;
    const target = { nodeId: nodeId(point.path), attributeId: AttributeIds.Value };
    const item = isVisited && (await subscription.monitor(target, { samplingInterval: 0 }, 2));
    if (isVisited) {
      expect((await client.history(point.path)).at(-1)!.value.value).toBe(value);
      expect((await api("live?card=Card0")).readings[point.path]).toEqual([value, 0]);
    }
    registry.remove("Churn");
    if (item) await item.terminate();
  }
  for (let round = 0; round < 300; round++) await comeAndGo(round);
  await subscription.terminate();

  expect(sizes()).toEqual(before);
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const held = () => (collectGarbage(), removed.filter((point) => point.deref()).length);
  await waitFor("the removed points to be collected", () => held() === 0, 10_000).catch(
    () => undefined,
  );
  expect(held()).toBe(0);
});
