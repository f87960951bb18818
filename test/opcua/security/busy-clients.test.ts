import { beforeAll, expect, test } from "@jest/globals";
import { startServer, type RunningServer } from "../../support/server.js";
import { WireClient } from "../../support/wire-client.js";

let server: RunningServer;
beforeAll(async () => {
  server = await startServer({ limits: { messageSize: "128kB" } });
});

const items = Array(1000).fill({ nodeId: "ns=2;s=Card0.AI.00.Value" });

test.each([
  ["Read", { nodesToRead: items }],
  ["Write", { nodesToWrite: items }],
  ["RegisterNodes", { nodesToRegister: items.map(({ nodeId }) => nodeId) }],
])("many %s requests do not add up to one that is too large", async (service, fields) => {
  const client = await WireClient.connect(server.url);
  // 23 kB or more each.
  for (let sent = 0; sent < 12; sent++) await client.request(service, fields);
  expect(await client.value("ns=2;s=Card0.AI.Gain")).toBe(1);
  await client.close();
});

test("a client's backlog of requests does not go ahead of another client's one", async () => {
  const greedy = await WireClient.connect(server.url);
  const modest = await WireClient.connect(server.url);
  const read = async (client: WireClient, nodes: number) => {
    const nodesToRead = Array(nodes).fill({ nodeId: "ns=2;s=Card0.AI.00.Value" });
    return (await client.request("Read", { nodesToRead })).responseHeader.timestamp;
  };
  const backlog = () => Promise.all(Array.from({ length: 30 }, () => read(greedy, 2000)));
  // The first round widens the TCP window, so that the second can arrive at once.
  await backlog();

  server.child.kill("SIGSTOP");
  const answers = Promise.all([backlog(), read(modest, 1)]);
  server.child.kill("SIGCONT");
  const [greedyTimes, modestTime] = await answers;
  expect(greedyTimes.filter((time) => time < modestTime).length).toBeLessThan(4);
  await Promise.all([greedy.close(), modest.close()]);
});
