// A real server and a real store in the test's own process, so that tests can put anything on record.
import {
  HistoryReadRequest,
  TimestampsToReturn,
  type AddressSpace,
  type DataValue,
  type ExtensionObject,
  type HistoryData,
  type HistoryReadRequestOptions,
  type HistoryReadResult,
  type Variant,
} from "node-opcua";
import type { Reading } from "../../../server/common/reading.js";
import { Owner } from "../../../server/common/owner.js";
import { Topic } from "../../../server/common/topic.js";
import { Point } from "../../../server/tags/point.js";
import { Journal } from "../../../server/journal/journal.js";
import { now } from "../../../server/common/time.js";
import { loadSettings } from "../../../server/config/load.js";
import { openHistory } from "../../../server/history/open.js";
import { installHistory, type HistorizedNode } from "../../../server/opcua/history/install.js";
import { createOpcUaServer } from "../../../server/opcua/server.js";
import { preciseDate } from "../../../server/opcua/encoding/values.js";
import { Control } from "../../../server/tags/control.js";
import { Registry } from "../../../server/tags/registry.js";
import { openSecurity } from "../../../server/security/security.js";
import { connect, nodeId, type TestClient } from "../../support/client.js";
import { memoryLog } from "../../support/log.js";
import { writeSettings } from "../../support/server.js";

export const SECOND = 10_000_000n;
/** An hour ago, and off the millisecond, so that every test needs all seven decimals. */
export const ZERO = (now() / SECOND - 3600n) * SECOND + 1234n;
export const LIMITS = {
  nodesPerHistoryRead: 40,
  historyReadsPerSession: 4,
  historyContinuationPoints: 20,
};

export type SeriesPlan = Record<string, Pick<HistorizedNode, "type" | "stepped">>;
export type Rig = Awaited<ReturnType<typeof startRig>>;

export async function startRig(plan: SeriesPlan) {
  const settings = loadSettings(writeSettings({}));
  const log = memoryLog();
  const history = await openHistory({ dataDir: settings.dataDir, settings: settings.history, log });
  const security = await openSecurity(settings, log);
  const owner = new Owner(log);
  const control = new Control(new Registry());
  const ua = await createOpcUaServer({ settings, security, control, owner, nodesetFiles: [] });
  const space = ua.server.engine.addressSpace as AddressSpace;
  const namespace = space.getNamespace(2);
  const { objects } = space.rootFolder;
  const [card0, card1] = ["Card0", "Card1"].map((name) =>
    namespace.addObject({
      nodeId: `s=${name}`,
      browseName: name,
      organizedBy: objects,
      notifierOf: objects.server,
      eventNotifier: 1,
    }),
  );
  const variables = Object.entries(plan).map(([series, { type, stepped }]) => {
    const identity = { nodeId: `s=${series}`, browseName: series, componentOf: card0 };
    const node = namespace.addVariable({ ...identity, dataType: type });
    const point = new Point(series, type, {
      history: "values",
      thinning: stepped ? undefined : "mean",
    });
    return [node, { node, point, dataType: node.getBasicDataType() }] as const;
  });
  const access = { hasRole: true };
  const built = { variables: new Map(variables), additions: new Topic(), removals: new Topic() };
  ua.follow(built);
  installHistory({
    server: ua.server,
    actorOf: (context) => ({ ...ua.actorOf(context), ...(access.hasRole ? {} : { role: null }) }),
    history,
    built,
    limits: LIMITS,
    owner,
  });
  const url = await ua.start();
  const client = await connect(url);
  return {
    ...{ url, client, history, space, card0, card1, access, log, built, ua },
    dataDir: settings.dataDir,
    journal: new Journal(history),
    record(series: string, readings: Iterable<Reading<number | boolean>>) {
      for (const reading of readings) history.recordValue(series, reading);
    },
    async stop() {
      await client.close();
      await ua.stop();
      await history.close();
    },
  };
}

/** The DateTime that lies some ticks after ZERO; none for null. */
export function dateAt(offset: bigint | null): Date {
  return offset === null ? new Date(Date.UTC(1601, 0, 1)) : preciseDate(ZERO + offset);
}

export type Target = string | [path: string, point: Buffer];

export async function historyRead(
  client: TestClient,
  historyReadDetails: ExtensionObject,
  targets: Target[],
  options: HistoryReadRequestOptions = {},
): Promise<HistoryReadResult[]> {
  const nodesToRead = targets.map((target) =>
    typeof target === "string"
      ? { nodeId: nodeId(target) }
      : { nodeId: nodeId(target[0]), continuationPoint: target[1] },
  );
  const timestampsToReturn = TimestampsToReturn.Source;
  const request = new HistoryReadRequest({ nodesToRead, timestampsToReturn, ...options });
  // Set afterwards, so that the details go out as they are.
  request.historyReadDetails = historyReadDetails;
  return (await client.session.historyRead(request)).results!;
}

/** One node's results, through all continuation points. */
export async function pagesOf(client: TestClient, details: ExtensionObject, path: string) {
  const pages = await historyRead(client, details, [path]);
  while (pages.at(-1)!.continuationPoint?.length) {
    pages.push(...(await historyRead(client, details, [[path, pages.at(-1)!.continuationPoint]])));
  }
  return pages;
}

export function valuesOf(...results: HistoryReadResult[]): DataValue[] {
  return results.flatMap((result) => (result.historyData as HistoryData | null)?.dataValues ?? []);
}

/** Each event's selected fields. */
export function rowsOf(...results: HistoryReadResult[]): Variant[][] {
  type Events = { events: { eventFields: Variant[] }[] } | null;
  return results.flatMap(
    (result) => (result.historyData as Events)?.events.map((row) => row.eventFields) ?? [],
  );
}

export const statusOf = ({ statusCode }: { statusCode: { name: string } }) => statusCode.name;
