import path from "node:path";
import { OPCUACertificateManager } from "node-opcua-certificate-manager";
import {
  AttributeIds,
  DataType,
  HistoryReadRequest,
  OPCUAClient,
  ReadRawModifiedDetails,
  TimestampsToReturn,
  type ClientSession,
  type CreateSubscriptionRequestOptions,
  type DataValue,
  type HistoryData,
  type MonitoringParametersOptions,
  type OPCUAClientOptions,
  type UserIdentityInfo,
  type VariantOptions,
} from "node-opcua-client";
import { setWarningLogger } from "node-opcua-debug";
import { placeKey } from "./keys.js";
import { scratchFolder } from "./scratch.js";
import { waitFor } from "./wait.js";

// The client announces each certificate that it makes.
setWarningLogger(() => undefined);

/** Longer than any test. */
const LONGEST_SILENCE_MS = 50 * 60_000;

let certificates: OPCUACertificateManager | undefined;
let initialized: Promise<void> | undefined;

// A client that a failed test has left open would keep Jest from ending.
const clients: OPCUAClient[] = [];
atEndOfFile(() => Promise.all(clients.map((client) => client.disconnect())));

/** `Card0.AO.Value` is short for `ns=2;s=Card0.AO.Value`. */
export const nodeId = (path: string) => (/^(ns|i)=/.test(path) ? path : `ns=2;s=${path}`);

/** A DataValue's source time in ticks since 1970. */
export function sourceTicks(value: DataValue): bigint {
  const fraction = Math.floor(value.sourcePicoseconds / 100_000);
  return BigInt(value.sourceTimestamp!.getTime()) * 10_000n + BigInt(fraction);
}

function variant(value: unknown, dataType?: DataType): VariantOptions {
  if (dataType !== undefined) return { dataType, value };
  if (typeof value === "boolean") return { dataType: DataType.Boolean, value };
  if (typeof value === "string") return { dataType: DataType.String, value };
  if (typeof value !== "number") return value as VariantOptions;
  return { dataType: value === (value | 0) ? DataType.Int32 : DataType.Double, value };
}

/** A session, with short forms of the services. Nodes are named by their dotted paths. */
export class TestClient {
  constructor(
    readonly client: OPCUAClient,
    readonly session: ClientSession,
  ) {}

  read(path: string, attributeId = AttributeIds.Value): Promise<DataValue> {
    return this.session.read({ nodeId: nodeId(path), attributeId });
  }

  async value(path: string) {
    return (await this.read(path)).value.value;
  }

  /** The name of the value's status code, such as "Good". */
  async status(path: string): Promise<string> {
    return (await this.read(path)).statusCode.name;
  }

  /** Waits until the node's DataValue passes `check`, and returns it. */
  until(path: string, check: (value: DataValue) => boolean): Promise<DataValue> {
    return waitFor(`${path} to pass ${check}`, async () => {
      const value = await this.read(path);
      return check(value) ? value : undefined;
    });
  }

  /** Gives the name of the status code. `value` may also be a whole Variant. */
  async write(path: string, value: unknown, dataType?: DataType): Promise<string> {
    const target = { nodeId: nodeId(path), attributeId: AttributeIds.Value };
    return (await this.session.write({ ...target, value: { value: variant(value, dataType) } }))
      .name;
  }

  /** Whole numbers go as Int32; pass `{ dataType, value }` for anything else. */
  async call(path: string, ...args: unknown[]) {
    const result = await this.session.call({
      objectId: nodeId(path.slice(0, path.lastIndexOf("."))),
      methodId: nodeId(path),
      inputArguments: args.map((arg) => variant(arg)),
    });
    return { status: result.statusCode.name, results: result.outputArguments!.map((v) => v.value) };
  }

  subscribe(options: CreateSubscriptionRequestOptions = {}) {
    return this.session.createSubscription2({
      requestedPublishingInterval: 50,
      requestedLifetimeCount: 6000,
      requestedMaxKeepAliveCount: 20,
      maxNotificationsPerPublish: 0,
      publishingEnabled: true,
      ...options,
    });
  }

  /** Monitors a node in a subscription of its own. `values` grows as notifications arrive. */
  async monitor(path: string, parameters: MonitoringParametersOptions = {}) {
    const subscription = await this.subscribe();
    const values: DataValue[] = [];
    // Taken from the message, because the client's own items drop values that repeat.
    subscription.on("raw_notification", ({ notificationData }) => {
      for (const data of notificationData ?? []) {
        if (!data || !("monitoredItems" in data)) continue;
        for (const { value } of data.monitoredItems as { value: DataValue }[]) values.push(value);
      }
    });
    const item = await subscription.monitor(
      { nodeId: nodeId(path), attributeId: AttributeIds.Value },
      { samplingInterval: 0, queueSize: 100_000, discardOldest: true, ...parameters },
      TimestampsToReturn.Both,
    );
    return { values, item, subscription };
  }

  /** Every raw value from `startTime` up to `endTime`, through all pages. */
  async history(path: string, startTime = new Date(0), endTime = new Date(Date.now() + 1000)) {
    const historyReadDetails = new ReadRawModifiedDetails({
      startTime,
      endTime,
      returnBounds: false,
      isReadModified: false,
    });
    let values: DataValue[] = [];
    let continuationPoint: Buffer | undefined;
    do {
      const { results } = await this.session.historyRead(
        new HistoryReadRequest({
          historyReadDetails,
          timestampsToReturn: TimestampsToReturn.Source,
          nodesToRead: [{ nodeId: nodeId(path), continuationPoint }],
        }),
      );
      const result = results![0];
      if (result.statusCode.isBad()) throw new Error(`${path}: ${result.statusCode.name}`);
      values = values.concat((result.historyData as HistoryData)?.dataValues ?? []);
      continuationPoint = result.continuationPoint;
    } while (continuationPoint?.length);
    return values;
  }

  async close(): Promise<void> {
    await this.session.close().catch(() => undefined);
    await this.client.disconnect();
  }
}

function makeCertificateManager(): OPCUACertificateManager {
  const rootFolder = scratchFolder();
  placeKey("client", path.join(rootFolder, "own/private/private_key.pem"));
  return new OPCUACertificateManager({
    rootFolder,
    automaticallyAcceptUnknownCertificate: true,
    disableFileWatchers: true,
  });
}

/** Those of a client that trusts any server, never reconnects and waits patiently. */
export function clientOptions(options: OPCUAClientOptions = {}): OPCUAClientOptions {
  certificates ??= makeCertificateManager();
  return {
    clientCertificateManager: certificates,
    endpointMustExist: false,
    connectionStrategy: { maxRetry: 0 },
    requestedSessionTimeout: LONGEST_SILENCE_MS,
    // By default this client hangs up after a minute in which it has sent nothing.
    transportTimeout: LONGEST_SILENCE_MS,
    defaultTransactionTimeout: 60_000,
    ...options,
  };
}

export async function connect(
  url: string,
  options: OPCUAClientOptions & { user?: UserIdentityInfo } = {},
): Promise<TestClient> {
  const client = OPCUAClient.create(clientOptions(options));
  clients.push(client);
  // A second call of initialize() would return before the first has finished.
  await (initialized ??= certificates?.initialize());
  try {
    await client.connect(url);
    return new TestClient(client, await client.createSession(options.user));
  } catch (error) {
    await client.disconnect();
    throw error;
  }
}
