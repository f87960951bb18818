import assert from "node:assert/strict";
import { copyFileSync, mkdirSync } from "node:fs";
import path from "node:path";
import { OPCUACertificateManager } from "node-opcua-certificate-manager";
import {
  AggregateFunction,
  AttributeIds,
  ClientMonitoredItemGroup,
  DataType,
  HistoryData,
  HistoryReadRequest,
  MessageSecurityMode,
  OPCUAClient,
  ReadProcessedDetails,
  ReadRawModifiedDetails,
  SecurityPolicy,
  TimestampsToReturn,
} from "node-opcua-client";

export const ENCRYPTED = {
  securityMode: MessageSecurityMode.SignAndEncrypt,
  securityPolicy: SecurityPolicy.Basic256Sha256,
};
export const TREND_POINTS = 1000;
export const VALUES_PER_PAGE = 50_000;
export const SUBSCRIPTION = {
  requestedPublishingInterval: 100,
  requestedLifetimeCount: 60_000,
  requestedMaxKeepAliveCount: 100,
  maxNotificationsPerPublish: 0,
  publishingEnabled: true,
};
export const QUEUE_SIZE = 100_000;

export const nodeId = (name) => (name.startsWith("ns=") ? name : `ns=2;s=${name}`);
const valueOf = (name) => ({ nodeId: nodeId(name), attributeId: AttributeIds.Value });
let certificates, keyMade;

/** A DataValue's source time in ticks of 100 ns after `start`. */
export function ticksAfter(start, { sourceTimestamp, sourcePicoseconds }) {
  return (sourceTimestamp - start) * 10_000 + Math.floor(sourcePicoseconds / 100_000);
}

/** Meanwhile, every client of this process reads a page's length and skips its values. */
export async function withoutDecoding(work) {
  const { decode } = HistoryData.prototype;
  HistoryData.prototype.decode = function (stream) {
    const end = stream.length + stream.buffer.readUInt32LE(stream.length - 4);
    Object.assign(this, { dataValues: [], skipped: Math.max(0, stream.readInteger()) });
    stream.length = end;
  };
  try {
    return await work();
  } finally {
    HistoryData.prototype.decode = decode;
  }
}

class Client {
  constructor(client, session) {
    Object.assign(this, { client, session });
  }

  async value(name) {
    const { statusCode, value } = await this.session.read(valueOf(name));
    assert.equal(statusCode.name, "Good", name);
    return value.value;
  }

  async write(name, value) {
    const dataType = typeof value === "boolean" ? DataType.Boolean : DataType.Int32;
    const status = await this.session.write({
      ...valueOf(name),
      value: { value: { dataType, value } },
    });
    assert.equal(status.name, "Good", name);
  }

  /** Calls `onValue` with the node's place in `names`, and each DataValue. */
  async subscribe(names, onValue, intervalMs = SUBSCRIPTION.requestedPublishingInterval) {
    const subscription = await this.session.createSubscription2({
      ...SUBSCRIPTION,
      requestedPublishingInterval: intervalMs,
    });
    const parameters = { samplingInterval: 0, queueSize: QUEUE_SIZE, discardOldest: true };
    const { Source } = TimestampsToReturn;
    const items = names.map(valueOf);
    const group = ClientMonitoredItemGroup.create(subscription, items, parameters, Source);
    group.on("changed", (_, value, place) => onValue(place, value));
    await new Promise((resolve, reject) => group.on("initialized", resolve).on("err", reject));
    return subscription;
  }

  async historyRead(
    historyReadDetails,
    nodesToRead,
    timestampsToReturn = TimestampsToReturn.Source,
  ) {
    const request = new HistoryReadRequest({ historyReadDetails, timestampsToReturn, nodesToRead });
    const { results } = await this.session.historyRead(request);
    for (const { statusCode } of results) assert(!statusCode.isBad(), statusCode.name);
    return results;
  }

  /** Reads a range through all its pages, and gives the number of values. */
  async readRaw(
    name,
    range,
    { onPage, numValuesPerNode = VALUES_PER_PAGE, timestampsToReturn } = {},
  ) {
    const flags = { returnBounds: false, isReadModified: false };
    const details = new ReadRawModifiedDetails({ ...range, ...flags, numValuesPerNode });
    let [count, continuationPoint] = [0, undefined];
    do {
      const nodes = [{ nodeId: nodeId(name), continuationPoint }];
      const [page] = await this.historyRead(details, nodes, timestampsToReturn);
      onPage?.(page.historyData.dataValues, count);
      count += page.historyData.skipped ?? page.historyData.dataValues.length;
      ({ continuationPoint } = page);
    } while (continuationPoint?.length);
    return count;
  }

  /** The minima, maxima and averages of a range, from one request. */
  async readTrend(name, range, aggregates = ["Minimum", "Maximum", "Average"]) {
    const details = new ReadProcessedDetails({
      ...range,
      processingInterval: (range.endTime - range.startTime) / TREND_POINTS,
      aggregateType: aggregates.map((aggregate) => AggregateFunction[aggregate]),
      aggregateConfiguration: { useServerCapabilitiesDefaults: true },
    });
    const points = aggregates.map(() => []);
    const nodes = points.map(() => ({ nodeId: nodeId(name) }));
    const results = await this.historyRead(details, nodes);
    for (let [place, page] of results.entries()) {
      // A server that is short of time returns what it has.
      for (;;) {
        const { historyData, continuationPoint } = page;
        points[place].push(...historyData.dataValues);
        if (!continuationPoint?.length) break;
        [page] = await this.historyRead(details, [{ ...nodes[place], continuationPoint }]);
      }
    }
    return points;
  }

  /** Lets the clients of this run connect to the server of that data folder with encryption. */
  trustIn(dataDir) {
    const folder = path.join(dataDir, "certificates/trusted");
    mkdirSync(folder, { recursive: true });
    copyFileSync(this.client.certificateFile, path.join(folder, "bench.pem"));
  }

  async close() {
    await this.session.close().catch(() => undefined);
    await this.client.disconnect();
  }
}

/** The client's certificate is kept in `folder`. */
export async function connect(url, folder, options = {}) {
  certificates ??= new OPCUACertificateManager({
    rootFolder: path.join(folder, "client"),
    automaticallyAcceptUnknownCertificate: true,
    disableFileWatchers: true,
  });
  // A second call of initialize() would return before the first has made the key.
  await (keyMade ??= certificates.initialize());
  // Each client lets go of the manager when it disconnects, and the last would close it.
  certificates.referenceCounter++;
  const client = OPCUAClient.create({
    clientCertificateManager: certificates,
    endpointMustExist: false,
    connectionStrategy: { maxRetry: 0 },
    requestedSessionTimeout: 3_600_000,
    transportTimeout: 3_600_000,
    defaultTransactionTimeout: 120_000,
    keepSessionAlive: true,
    ...options,
  });
  await client.connect(url);
  return new Client(client, await client.createSession());
}
