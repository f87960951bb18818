// Items whose node goes or comes back while the server runs.
import { afterEach, beforeAll, beforeEach, expect, test } from "@jest/globals";
import { AggregateFilter, AttributeIds, type DataValue } from "node-opcua";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";

const COUNT = "i=2352";
const GONE = "BadNodeIdUnknown";

let server: HostedServer;
let subscriber: Subscriber;
let lastNumber = 0;

beforeAll(async () => void (server = await hostServer()));
beforeEach(async () => {
  subscriber = await Subscriber.start(await WireClient.connect(server.url), [], { intervalMs: 10 });
});
afterEach(() => subscriber.client.close());

function addPoint(path: string, initial: number) {
  const options = { initial, history: "values", semantics: { range: [0, 10] } };
  return server.core.registry.scope("").point(path, "Double", options);
}

async function next(): Promise<DataValue[]> {
  return waitFor("a notification", async () => {
    const { values } = await subscriber.publish();
    return values.length > 0 ? values : undefined;
  });
}

const withParameters = (path: string, changes: object) => ({
  ...itemOn(path),
  requestedParameters: { ...itemOn(path).requestedParameters, ...changes },
});
const counting = new AggregateFilter({
  aggregateType: COUNT,
  processingInterval: 100,
  aggregateConfiguration: { useServerCapabilitiesDefaults: true },
});

test.each([
  ["its value", (path) => itemOn(path)],
  ["its value once a minute", (path) => withParameters(path, { samplingInterval: 60_000 })],
  ["an aggregate", (path) => withParameters(path, { filter: counting })],
  ["its range", (path) => itemOn(`${path}.EURange`)],
  [
    "its name",
    (path) => ({
      ...itemOn(path),
      itemToMonitor: { nodeId: `ns=2;s=${path}`, attributeId: AttributeIds.DisplayName },
    }),
  ],
])(
  "an item on %s turns Bad once when a point goes, and resumes when it is back",
  async (_, itemFor) => {
    const path = `Zone${++lastNumber}`;
    addPoint(path, 1);
    const [{ statusCode }] = await subscriber.monitor([itemFor(path)]);
    expect(statusCode.name).toBe("Good");
    await next();
    server.core.registry.remove(path);
    const statuses = (await next()).map((value) => value.statusCode.name);
    expect(statuses.slice(statuses.indexOf(GONE))).toEqual([GONE]);
    expect((await subscriber.publish()).values).toEqual([]);
    addPoint(path, 2);
    await waitFor("a value", async () => (await next()).some((value) => !value.statusCode.isBad()));
  },
);

test("an item lets go of its point when it is disabled, deleted, or its subscription ends", async () => {
  const point = addPoint("Watched", 1);
  const { client, id: subscriptionId } = subscriber;
  const endings = [
    (ids) =>
      client.request("SetMonitoringMode", {
        subscriptionId,
        monitoringMode: 0,
        monitoredItemIds: ids,
      }),
    (ids) => client.request("DeleteMonitoredItems", { subscriptionId, monitoredItemIds: ids }),
    () => client.request("DeleteSubscriptions", { subscriptionIds: [subscriptionId] }),
  ];
  const count = () => point.changes.listeners.length + point.semanticChanges.listeners.length;
  const before = count();
  for (const end of endings) {
    const results = await subscriber.monitor([
      itemOn("Watched"),
      withParameters("Watched", { filter: counting }),
    ]);
    expect(count()).toBeGreaterThan(before);
    await end(results.map(({ monitoredItemId }) => monitoredItemId));
    expect(count()).toBe(before);
  }
});
