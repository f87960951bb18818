// Random requests go to the server and to a plain model of Part 4 5.13 and 5.14, which knows one
// value at a time. Both must give the same results and the same notifications.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import * as ua from "node-opcua";
import { hostServer } from "../../support/hosted-server.js";
import { byHand } from "../../support/request.js";
import { simulatedCard } from "../../support/server.js";
import { useRig } from "../security/rig.js";

const { Disabled, Sampling, Reporting } = ua.MonitoringMode;
const POINTS = ["Left", "Right"];
const EVENTS = "events";
const UNKNOWN_ITEM = "BadMonitoredItemIdInvalid";
const OVERFLOW = 0x480;

const rig = useRig(async () => {
  const cards = [simulatedCard({ inputs: [{ input: 1, alarms: { high: 8 } }] })];
  const server = await hostServer({ cards });
  for (const path of POINTS) server.core.registry.scope("").point(path, "Double", { initial: 0 });
  return server;
});

interface Parameters {
  clientHandle: number;
  queueSize: number;
  discardOldest: boolean;
  /** -1 is refused. */
  deadband: number;
}
type Notification = { value: number; isAfterLoss: boolean };

class ModelItem {
  mode = Disabled;
  sampled: Notification[] = [];
  outgoing: Notification[] = [];
  last: number | undefined;
  links = new Set<ModelItem>();

  constructor(
    readonly source: string,
    public parameters: Parameters,
  ) {}

  /** Whether it was queued. */
  offer(value: number): boolean {
    if (this.mode === Disabled) return false;
    const isCompared = this.source !== EVENTS && this.last !== undefined;
    if (isCompared && Math.abs(value - this.last!) <= this.parameters.deadband) return false;
    this.last = value;
    this.put(this.mode === Reporting ? this.outgoing : this.sampled, { value, isAfterLoss: false });
    return true;
  }

  put(queue: Notification[], ...notifications: Notification[]): void {
    for (const notification of notifications) {
      queue.push(notification);
      this.trim(queue);
    }
  }

  /** No run has enough events to fill the shortest queue for them. */
  trim(queue: Notification[]): void {
    const { queueSize, discardOldest } = this.parameters;
    while (this.source !== EVENTS && queue.length > queueSize) {
      queue.splice(discardOldest ? 0 : -2, 1);
      if (queueSize > 1) queue.at(discardOldest ? 0 : -1)!.isAfterLoss = true;
    }
  }

  release(): void {
    this.put(this.outgoing, ...this.sampled.splice(0));
  }
}

class Model {
  readonly items = new Map<number, ModelItem>();
  readonly values = new Map(POINTS.map((path) => [path, 0]));

  offer(items: ModelItem[], value: number | undefined): void {
    const queued = items.filter((item) => value !== undefined && item.offer(value));
    for (const item of queued) for (const target of item.links) target.release();
  }

  change(source: string, value: number): void {
    if (source !== EVENTS) this.values.set(source, value);
    this.offer(
      [...this.items.values()].filter((item) => item.source === source),
      value,
    );
  }

  setMode(item: ModelItem, mode: ua.MonitoringMode): void {
    const before = item.mode;
    item.mode = mode;
    if (mode === before) return;
    if (mode === Disabled) Object.assign(item, { sampled: [], outgoing: [], last: undefined });
    else if (before === Disabled) this.offer([item], this.values.get(item.source));
    else if (mode === Reporting) item.release();
    else item.put(item.sampled, ...item.outgoing.splice(0));
  }

  modify(item: ModelItem, parameters: Parameters): void {
    item.parameters = parameters;
    for (const queue of [item.sampled, item.outgoing]) item.trim(queue);
    this.offer([item], this.values.get(item.source));
  }

  resend(): void {
    for (const { source, mode, outgoing, last } of this.items.values()) {
      const isIdle = source !== EVENTS && mode === Reporting && outgoing.length === 0;
      if (isIdle) outgoing.push({ value: last!, isAfterLoss: false });
    }
  }

  publish(): Record<number, Notification[]> {
    const ready = [...this.items.values()].filter(({ outgoing }) => outgoing.length > 0);
    return Object.fromEntries(
      ready.map((item) => [item.parameters.clientHandle, item.outgoing.splice(0)]),
    );
  }
}

function onWire(source: string, { deadband, ...rest }: Parameters) {
  const filter =
    source === EVENTS
      ? ua.constructEventFilter(deadband < 0 ? [] : ["Comment"])
      : new ua.DataChangeFilter({ trigger: 1, deadbandType: 1, deadbandValue: deadband });
  return { ...rest, samplingInterval: 0, filter };
}

let lastComment = 0;

/** One subscription on the server, and its model. Each method is a step, and checks its results. */
class Run {
  private readonly model = new Model();
  /** Of deleted items too, so that some requests name one. */
  private readonly ids: number[] = [];
  private lastHandle = 0;
  private nextSequenceNumber = 1;
  private subscriptionId = 0;

  /** The first session has the subscription. */
  constructor(private readonly sessions: ReturnType<typeof byHand>[]) {}

  async start() {
    for (const path of POINTS) await this.change({ source: path, value: 0 });
    const created = await this.ask("CreateSubscription", {
      requestedPublishingInterval: 10,
      requestedLifetimeCount: 60_000,
      maxNotificationsPerPublish: 7,
      publishingEnabled: true,
    });
    this.subscriptionId = created.subscriptionId;
  }

  async change({ source, value }) {
    if (source === EVENTS) {
      const comment = { dataType: ua.DataType.String, value: String(++lastComment) };
      const nodeId = "ns=2;s=Card0.AI.01.Alarm.Comment";
      const nodesToWrite = [{ nodeId, attributeId: 13, value: { value: comment } }];
      await this.ask("Write", { nodesToWrite });
    } else {
      rig().server.core.registry.points.get(source).set(value);
    }
    this.model.change(source, source === EVENTS ? lastComment : value);
  }

  async create({ source, mode, wishes }) {
    const parameters = { ...wishes, clientHandle: ++this.lastHandle };
    const itemToMonitor =
      source === EVENTS
        ? { nodeId: "ns=2;s=Card0.AI", attributeId: ua.AttributeIds.EventNotifier }
        : { nodeId: `ns=2;s=${source}`, attributeId: ua.AttributeIds.Value };
    const requestedParameters = onWire(source, parameters);
    const itemsToCreate = [{ itemToMonitor, monitoringMode: mode, requestedParameters }];
    const [result] = (await this.ask("CreateMonitoredItems", { itemsToCreate })).results;
    expect(result.statusCode.isGood()).toBe(wishes.deadband >= 0);
    if (wishes.deadband < 0) return;
    const item = new ModelItem(source, parameters);
    this.ids.push(result.monitoredItemId);
    this.model.items.set(result.monitoredItemId, item);
    this.model.setMode(item, mode);
  }

  async modify({ one, wishes }) {
    const [monitoredItemId, item] = this.pick(one);
    const parameters = { ...wishes, clientHandle: ++this.lastHandle };
    const itemsToModify = [
      { monitoredItemId, requestedParameters: onWire(item?.source ?? "", parameters) },
    ];
    const [{ statusCode }] = (await this.ask("ModifyMonitoredItems", { itemsToModify })).results;
    expect(statusCode.name === UNKNOWN_ITEM).toBe(!item);
    expect(statusCode.isGood()).toBe(!!item && wishes.deadband >= 0);
    if (statusCode.isGood()) this.model.modify(item!, parameters);
  }

  async setMode({ one, mode }) {
    const [id, item] = this.pick(one);
    const { results } = await this.ask("SetMonitoringMode", {
      monitoringMode: mode,
      monitoredItemIds: [id],
    });
    expect(results[0].name).toBe(item ? "Good" : UNKNOWN_ITEM);
    if (item) this.model.setMode(item, mode);
  }

  async link({ one, other }) {
    const [[triggeringItemId, trigger], [targetId, target]] = [this.pick(one), this.pick(other)];
    const request = this.ask("SetTriggering", { triggeringItemId, linksToAdd: [targetId] });
    if (!trigger) return expect(request).rejects.toThrow(UNKNOWN_ITEM);
    const isValid = target !== undefined && target !== trigger;
    expect((await request).addResults[0].name).toBe(isValid ? "Good" : UNKNOWN_ITEM);
    if (isValid) trigger.links.add(target);
  }

  async unlink({ one, other }) {
    const [[triggeringItemId, trigger], [targetId, target]] = [this.pick(one), this.pick(other)];
    const request = this.ask("SetTriggering", { triggeringItemId, linksToRemove: [targetId] });
    if (!trigger) return expect(request).rejects.toThrow(UNKNOWN_ITEM);
    const wasLinked = trigger.links.delete(target!);
    expect((await request).removeResults[0].name).toBe(wasLinked ? "Good" : UNKNOWN_ITEM);
  }

  async delete({ one }) {
    const [id] = this.pick(one);
    const { results } = await this.ask("DeleteMonitoredItems", { monitoredItemIds: [id] });
    expect(results[0].name).toBe(this.model.items.delete(id) ? "Good" : UNKNOWN_ITEM);
  }

  async transfer({ sendInitialValues }) {
    const [before] = this.sessions;
    this.sessions.reverse();
    const subscriptionIds = [this.subscriptionId];
    const { results } = await this.ask("TransferSubscriptions", {
      subscriptionIds,
      sendInitialValues,
    });
    expect(results[0].statusCode.name).toBe("Good");
    const [farewell] = (await before.request("Publish")).notificationMessage.notificationData;
    expect(farewell.status.name).toBe("GoodSubscriptionTransferred");
    if (sendInitialValues) this.model.resend();
  }

  /** Up to a keep-alive, which proves that there is no more. */
  async publish() {
    const received: Record<number, Notification[]> = {};
    for (;;) {
      const { sequenceNumber, notificationData } = (await this.ask("Publish")).notificationMessage;
      expect(sequenceNumber).toBe(this.nextSequenceNumber);
      if (notificationData.length === 0) break;
      this.nextSequenceNumber++;
      for (const each of notificationData.flatMap((data) => data.monitoredItems ?? data.events)) {
        (received[each.clientHandle] ??= []).push({
          value: each.value ? each.value.value.value : Number(each.eventFields[0].value.text),
          isAfterLoss: each.value?.statusCode.value === OVERFLOW,
        });
      }
    }
    expect(received).toEqual(this.model.publish());
  }

  /** Also brings out what items in Sampling mode still hold. */
  async finish() {
    await this.publish();
    for (const one of this.ids.keys()) await this.setMode({ one, mode: Reporting });
    await this.publish();
  }

  close() {
    return this.ask("DeleteSubscriptions", { subscriptionIds: [this.subscriptionId] });
  }

  private pick(index: number): [number, ModelItem | undefined] {
    const id = this.ids[index % this.ids.length] ?? 0;
    return [id, this.model.items.get(id)];
  }

  private ask(service: string, fields = {}) {
    const namesSubscription = /Items|Mode|Triggering/.test(service);
    const { subscriptionId } = this;
    return this.sessions[0].request(
      service,
      namesSubscription ? { subscriptionId, ...fields } : fields,
    );
  }
}

const WEIGHTS = {
  change: 12,
  create: 2,
  modify: 3,
  setMode: 3,
  link: 5,
  unlink: 1,
  delete: 1,
  transfer: 1,
  publish: 1,
};

const anyStep = fc.record({
  name: fc.constantFrom(
    ...Object.entries(WEIGHTS).flatMap(([name, weight]) => Array(weight).fill(name)),
  ),
  source: fc.constantFrom(...POINTS, ...POINTS, EVENTS),
  value: fc.nat(4),
  one: fc.nat(59),
  other: fc.nat(59),
  mode: fc.constantFrom(Sampling, Reporting, Sampling, Reporting, Disabled),
  sendInitialValues: fc.boolean(),
  wishes: fc.record({
    queueSize: fc.integer({ min: 1, max: 4 }),
    discardOldest: fc.boolean(),
    deadband: fc.constantFrom(0, 0, 0, 1, 3, 3, -1),
  }),
});

test("any sequence of create, modify, mode, trigger, transfer and delete does as Part 4 says", async () => {
  const sessions = [byHand(await rig().login("operator")), byHand(await rig().login("operator"))];
  const steps = fc.array(anyStep, { minLength: 60, maxLength: 60 });
  await fc.assert(
    fc.asyncProperty(steps, async (all) => {
      const run = new Run(sessions);
      await run.start();
      try {
        for (const [at, step] of all.entries()) await run[at < 4 ? "create" : step.name](step);
        await run.finish();
      } finally {
        await run.close();
      }
    }),
    { seed: 9111, numRuns: 20, unbiased: true, endOnFailure: true },
  );
});
