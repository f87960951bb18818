import { expect } from "@jest/globals";
import {
  AttributeIds,
  constructEventFilter,
  DataType,
  TimestampsToReturn,
  type DataValue,
  type Variant,
} from "node-opcua-client";
import { connect, nodeId, sourceTicks, type TestClient } from "../../support/client.js";
import type { HostedServer } from "../../support/hosted-server.js";
import { waitFor } from "../../support/wait.js";

const EVENT_FIELDS = ["SamplesLost", "StepSeconds", "Edges", "CaptureNumber"];

/** One card as a client sees it. Paths leave out the card's name. */
export class RemoteCard {
  constructor(
    readonly client: TestClient,
    readonly name: string,
    private readonly server: HostedServer,
  ) {}

  read = (path: string) => this.client.read(`${this.name}.${path}`);
  value = (path: string) => this.client.value(`${this.name}.${path}`);
  status = (path: string) => this.client.status(`${this.name}.${path}`);
  write = (path: string, value: unknown) => this.client.write(`${this.name}.${path}`, value);
  call = (path: string, ...args: unknown[]) => this.client.call(`${this.name}.${path}`, ...args);
  monitor = (path: string) => this.client.monitor(`${this.name}.${path}`);
  until = (path: string, check: (value: DataValue) => boolean) =>
    this.client.until(`${this.name}.${path}`, check);

  values(...paths: string[]) {
    return Promise.all(paths.map(this.value));
  }

  /** Writes in order. Each write must be Good. */
  async set(values: Record<string, unknown>): Promise<void> {
    for (const [path, value] of Object.entries(values)) {
      expect([path, await this.write(path, value)]).toEqual([path, "Good"]);
    }
  }

  /** Like `set`, but leaves out the values that hold already. */
  async restore(values: Record<string, unknown>): Promise<void> {
    const wanted = Object.entries(values);
    const nodes = wanted.map(([path]) => ({ nodeId: nodeId(`${this.name}.${path}`) }));
    const found = await this.client.session.read(nodes);
    const differing = wanted.filter(([, value], at) => !Object.is(found[at].value.value, value));
    await this.set(Object.fromEntries(differing));
  }

  /** Calls a method that must succeed, and gives its results. */
  async run(path: string, ...args: unknown[]) {
    const { status, results } = await this.call(path, ...args);
    expect([path, status]).toEqual([path, "Good"]);
    return results;
  }

  /** Waits for a value, or for a status if given the name of one. */
  async reaches(path: string, wanted: number | boolean | string): Promise<void> {
    await waitFor(`${this.name}.${path} to be ${wanted}`, async () => {
      const { value, statusCode } = await this.read(path);
      return (typeof wanted === "string" ? statusCode.name : value.value) === wanted;
    });
  }

  /** The history after the node's present value, for `read` to fetch later. */
  async historyFromNow(path: string) {
    const from = await this.client.value("i=2258");
    const last = (await this.client.history(`${this.name}.${path}`, new Date(from - 1000))).at(-1);
    return async () =>
      (await this.client.history(`${this.name}.${path}`, new Date(from - 1000))).filter(
        (entry) => !last || sourceTicks(entry) > sourceTicks(last),
      );
  }

  /** Starts a run of so many scans, and waits for its end. */
  async acquire(scans: number): Promise<void> {
    await this.set({ "Acquisition.Scans": scans });
    await this.run("Acquisition.Start");
    await this.reaches("Acquisition.Running", false);
  }

  /** The card's events from now on, less its alarms. The list grows as they arrive. */
  async events() {
    const namespaces: string[] = await this.client.value("i=2255");
    const model = namespaces.findIndex((uri) => /pci9111-opcua:(?!cards)\w+$/.test(uri));
    const names = ["EventType", "Time", "Message", ...EVENT_FIELDS];
    const filter = constructEventFilter(
      names.map((name) => (EVENT_FIELDS.includes(name) ? `${model}:${name}` : name)),
    );
    const subscription = await this.client.subscribe();
    const item = await subscription.monitor(
      { nodeId: nodeId(this.name), attributeId: AttributeIds.EventNotifier },
      { filter, queueSize: 1000 },
      TimestampsToReturn.Neither,
    );
    const events: Record<string, Variant["value"]>[] = [];
    item.on("changed", (fields) => {
      const entries = (fields as unknown as Variant[]).map(({ value }, at) => [names[at], value]);
      const event = Object.fromEntries(entries);
      const type = String(event.EventType.value);
      if (type.endsWith("EventType")) events.push({ ...event, type });
    });
    return events;
  }

  async logs(line: RegExp): Promise<void> {
    await waitFor(`the log to match ${line}`, () => line.test(this.server.output.stderr));
  }
}

export async function connectTo(server: HostedServer) {
  const client = await connect(server.url);
  return {
    server,
    client,
    card: (name: string) => new RemoteCard(client, name, server),
    async close() {
      await client.close();
      expect(await server.stop()).toBe(0);
    },
  };
}

export type ServedPlant = Awaited<ReturnType<typeof connectTo>>;

/** A method's argument that must go as a Double, even if it is whole. */
export const double = (value: number) => ({ dataType: DataType.Double, value });

export const isGap = ({ statusCode }: DataValue) => statusCode.name === "BadDataLost";
export const isSample = ({ statusCode }: DataValue) => !statusCode.isBad();
export const voltsOf = (entries: DataValue[]): number[] =>
  entries.filter(isSample).map(({ value }) => value.value);

/** The codes behind values in volts, at gain 1. Section 4.1.7 of the manual. */
export function codesOf(volts: ArrayLike<number>, bits = 16): number[] {
  return Array.from(volts, (each) => Math.round((each * 2 ** (bits - 1)) / 10));
}

/** The distinct steps of a `counter` signal, which wraps. */
export function counterSteps(codes: number[], bits = 16): number[] {
  return [...new Set(codes.slice(1).map((code, at) => (code - codes[at]) & (2 ** bits - 1)))];
}
