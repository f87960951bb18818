// What an HMI's alarm view does: it subscribes to events and calls the conditions' methods.
import {
  AttributeIds,
  constructEventFilter,
  DataType,
  ReadEventDetails,
  TimestampsToReturn,
  type ContentFilterOptions,
  type Variant,
} from "node-opcua-client";
import { nodeId, type TestClient } from "../../support/client.js";
import { waitFor } from "../../support/wait.js";
import { historyRead, rowsOf } from "../history/rig.js";

/** From the standard nodeset. */
export const ID = {
  server: "i=2253",
  conditionType: "i=2782",
  conditionRefresh: "i=3875",
  refreshStart: "ns=0;i=2787",
  refreshEnd: "ns=0;i=2788",
  queueOverflow: "ns=0;i=3035",
  acknowledge: "i=9111",
  disable: "i=9028",
  exclusiveLevel: "ns=0;i=9482",
  offNormal: "ns=0;i=10637",
  systemOffNormal: "ns=0;i=11753",
  certificateExpiration: "ns=0;i=13225",
};

const FIELDS = {
  id: "EventId",
  type: "EventType",
  source: "SourceNode",
  sourceName: "SourceName",
  time: "Time",
  message: "Message",
  severity: "Severity",
  name: "ConditionName",
  condition: "ConditionId",
  retain: "Retain",
  quality: "Quality",
  comment: "Comment",
  user: "ClientUserId",
  active: "ActiveState.Id",
  acked: "AckedState.Id",
  limit: "LimitState.CurrentState",
  shelving: "ShelvingState.CurrentState",
  shelved: "SuppressedOrShelved",
};
export type Shown = Record<keyof typeof FIELDS, ReturnType<typeof plain>>;

function plain({ dataType, value }: Variant) {
  if (dataType === DataType.LocalizedText) return value.text ?? "";
  if (dataType === DataType.StatusCode) return value.name;
  return dataType === DataType.NodeId ? value.toString() : value;
}

function shown(fields: Variant[]): Shown {
  return Object.fromEntries(
    Object.keys(FIELDS).map((key, at) => [key, plain(fields[at])]),
  ) as Shown;
}

/** A busy machine may hold any server up for a second. That alarm has a test of its own. */
const isOfTest = ({ name }: Shown) => !name?.endsWith(".Alarms.Backlog");

interface PanelOptions {
  notifier?: string;
  queueSize?: number;
  publishingEnabled?: boolean;
  where?: ContentFilterOptions;
}

export async function openPanel(client: TestClient, options: PanelOptions = {}) {
  const { notifier = ID.server, queueSize = 1000, publishingEnabled = true, where } = options;
  const subscription = await client.subscribe({ publishingEnabled });
  const filter = constructEventFilter(Object.values(FIELDS), where);
  const item = await subscription.monitor(
    { nodeId: nodeId(notifier), attributeId: AttributeIds.EventNotifier },
    { queueSize, filter, discardOldest: true },
    TimestampsToReturn.Neither,
  );
  const events: Shown[] = [];
  item.on("changed", (fields: unknown) => {
    const event = shown(fields as Variant[]);
    if (isOfTest(event)) events.push(event);
  });
  const of = (path: string) => events.filter(({ name }) => name === path);
  const taken = new Map<string, number>();

  return {
    events,
    item,
    subscription,
    of,
    /** An alarm's events one after another, so that one too many shows as well. */
    next(path: string): Promise<Shown> {
      const index = taken.get(path) ?? 0;
      taken.set(path, index + 1);
      return waitFor(`event ${index + 1} of ${path}`, () => of(path)[index]);
    },
    /** What ConditionRefresh sends between its start and its end. */
    async refresh(): Promise<Shown[]> {
      const from = events.length;
      const argument = { dataType: DataType.UInt32, value: subscription.subscriptionId };
      const status = await callOn(client, ID.conditionType, ID.conditionRefresh, argument);
      if (status !== "Good") throw new Error(`ConditionRefresh gave ${status}`);
      const indexOf = (wanted: string) =>
        events.findIndex((e, at) => at >= from && e.type === wanted);
      await waitFor("the end of the refresh", () => indexOf(ID.refreshEnd) >= 0);
      if (indexOf(ID.refreshStart) < 0) throw new Error("The refresh had no start");
      return events.slice(indexOf(ID.refreshStart) + 1, indexOf(ID.refreshEnd));
    },
  };
}
export type Panel = Awaited<ReturnType<typeof openPanel>>;

/** A notifier's events of the last hour, as its history has them. */
export async function storedEvents(client: TestClient, notifier: string): Promise<Shown[]> {
  const details = new ReadEventDetails({
    startTime: new Date(Date.now() - 3_600_000),
    endTime: new Date(),
    filter: constructEventFilter(Object.values(FIELDS)),
  });
  return rowsOf(...(await historyRead(client, details, [notifier])))
    .map(shown)
    .filter(isOfTest);
}

export async function callOn(
  client: TestClient,
  object: string,
  method: string,
  ...args: object[]
) {
  const request = { objectId: nodeId(object), methodId: nodeId(method), inputArguments: args };
  return (await client.session.call(request)).statusCode.name;
}

/** The arguments of Acknowledge and AddComment. */
export const remark = (id: Buffer, text = "") => [
  { dataType: DataType.ByteString, value: id },
  { dataType: DataType.LocalizedText, value: { text } },
];

export async function acknowledge(client: TestClient, { name, id }: Shown, text = "") {
  return (await client.call(`${name}.Condition.Acknowledge`, ...remark(id, text))).status;
}
