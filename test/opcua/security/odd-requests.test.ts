// Requests that are legal but rare, or plainly wrong. None may stop the server or mislead a client.
import { afterEach, beforeAll, expect, test } from "@jest/globals";
import * as ua from "node-opcua";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";

const WORD = "ns=2;s=Card0.DO.Word";
let server: HostedServer;
let client: WireClient;
let lastWord = 0;

beforeAll(async () => {
  server = await hostServer();
  client = await WireClient.connect(server.url);
});

/** Also raises an audit event. */
async function writeNextWord(fields = {}) {
  const value = { value: { dataType: ua.DataType.Int32, value: ++lastWord } };
  const nodesToWrite = [{ nodeId: WORD, attributeId: ua.AttributeIds.Value, value, ...fields }];
  expect((await client.request("Write", { nodesToWrite })).results[0].name).toBe("Good");
}

afterEach(async () => {
  await writeNextWord();
  expect(await client.value(WORD)).toBe(lastWord);
});

async function create(item) {
  const subscriber = await Subscriber.start(await WireClient.connect(server.url), [WORD]);
  const subscriptionId = subscriber.id;
  const { results } = await subscriber.client.request("CreateMonitoredItems", {
    subscriptionId,
    itemsToCreate: [item],
  });
  const { statusCode, monitoredItemId } = results[0];
  async function modify(requestedParameters) {
    const itemsToModify = [{ monitoredItemId, requestedParameters }];
    const fields = { subscriptionId, itemsToModify };
    return (await subscriber.client.request("ModifyMonitoredItems", fields)).results[0];
  }
  return { status: statusCode.name, modify, subscriber };
}

const onEvents = (filter) => ({
  ...itemOn(WORD),
  itemToMonitor: { nodeId: "i=2253", attributeId: ua.AttributeIds.EventNotifier },
  requestedParameters: { queueSize: 10, filter },
});
const withRange = (indexRange) => ({
  ...itemOn(WORD, 7),
  itemToMonitor: { ...itemOn(WORD).itemToMonitor, indexRange },
});
/** node-opcua's own encoder would send a null text. */
const emptyRange = () => Object.assign(new ua.NumericRange(), { toEncodeableString: () => "" });

test("a channel that is opened with something other than a request is closed", async () => {
  const wrongBody = new ua.ReadValueId({ nodeId: WORD });
  await expect(WireClient.open(server.url, { wrongBody })).rejects.toThrow();
});

test("an item on events must have an event filter, and keep it", async () => {
  expect((await create(onEvents(null))).status).toBe("BadMonitoredItemFilterInvalid");
  const { modify } = await create(onEvents(ua.constructEventFilter(["Message"])));
  expect((await modify({ queueSize: 5 })).statusCode.name).toBe("BadMonitoredItemFilterInvalid");
});

test("a where clause that compares a time with a text harms nobody else", async () => {
  const filter = ua.constructEventFilter(["Time"]);
  const text = new ua.LiteralOperand({ value: { dataType: ua.DataType.String, value: "noon" } });
  const filterOperands = [filter.selectClauses![0], text];
  const elements = [{ filterOperator: ua.FilterOperator.Equals, filterOperands }];
  filter.whereClause = new ua.ContentFilter({ elements });
  expect((await create(onEvents(filter))).status).toBe("Good");
});

test("a filter of an unknown kind is refused", async () => {
  const item = itemOn(WORD);
  item.requestedParameters.filter = new ua.Range({ low: 0, high: 1 });
  expect((await create(item)).status).toBe("BadMonitoredItemFilterUnsupported");
});

test.each([-2, NaN])("a sampling interval of %d means the subscription's", async (interval) => {
  const { modify } = await create(itemOn(WORD));
  expect((await modify({ samplingInterval: interval })).revisedSamplingInterval).toBe(50);
});

test("a part of a scalar is refused, rather than left frozen", async () => {
  expect((await create(withRange(new ua.NumericRange(0)))).status).toBe("BadIndexRangeNoData");
});

test("an empty index range is no range, in a write and in a subscription", async () => {
  const { status, subscriber } = await create(withRange(emptyRange()));
  expect(status).toBe("Good");
  await writeNextWord({ indexRange: emptyRange() });
  await waitFor("the change", async () => {
    const { notificationMessage } = await subscriber.client.request("Publish");
    const changes = notificationMessage.notificationData.flatMap((data) => data.monitoredItems);
    return changes.some(
      ({ clientHandle, value }) => clientHandle === 7 && value.value.value === lastWord,
    );
  });
});
