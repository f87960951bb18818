// A subscription that is published by hand, through anything with WireClient's `request`.

const VALUE = 13;
const REPORTING = 2;
const SOURCE_TIME = 0;

export const blocksOf = (card = "Card0") =>
  Array.from({ length: 16 }, (_, input) => `${card}.AI.${String(input).padStart(2, "0")}.Block`);

/** A simulated HR that scans a ramp on each of its 16 inputs, at 100,000 samples a second in all. */
export function rampCard(timing = "elastic") {
  const signals = Object.fromEntries(blocksOf().map((_, input) => [input, { kind: "counter" }]));
  const acquisition = { lastInput: 15, scanRateHz: 6250 };
  const simulator = { timing, signals };
  return { name: "Card0", model: "HR", backend: "simulator", acquisition, simulator };
}

export function itemOn(path, clientHandle = 0, queueSize = 1e9) {
  return {
    itemToMonitor: { nodeId: /^(ns|i)=/.test(path) ? path : `ns=2;s=${path}`, attributeId: VALUE },
    monitoringMode: REPORTING,
    requestedParameters: { clientHandle, samplingInterval: 0, queueSize, discardOldest: true },
  };
}

/** Follows the simulator's `counter` signal on an HR at gain 1, and counts where it jumps. */
export class Ramp {
  samples = 0;
  breaks = 0;
  #code;

  /** Takes the DataValue of a Sample or of a Block. */
  add({ value: { value }, statusCode }) {
    if (statusCode.name.startsWith("BadWaitingForInitialData")) return;
    for (const volts of value?.length === undefined ? [value] : value) {
      const code = volts === null ? NaN : Math.round((volts * 32_768) / 10);
      if (this.samples++ > 0 && ((code - this.#code) & 0xffff) !== 1) this.breaks++;
      this.#code = code;
    }
  }
}

export class Subscriber {
  /** The sequence numbers of the messages that held data. */
  taken = [];

  constructor(client, id, paths) {
    this.client = client;
    this.id = id;
    this.ramps = paths.map(() => new Ramp());
  }

  static async start(client, paths, { queueSize, intervalMs = 50, lifetimeMs = 3_600_000 } = {}) {
    const { subscriptionId } = await client.request("CreateSubscription", {
      requestedPublishingInterval: intervalMs,
      requestedLifetimeCount: lifetimeMs / intervalMs,
      requestedMaxKeepAliveCount: 10,
      publishingEnabled: true,
    });
    const subscriber = new Subscriber(client, subscriptionId, paths);
    const items = paths.map((path, handle) => itemOn(path, handle, queueSize));
    subscriber.results = items.length > 0 ? await subscriber.monitor(items) : [];
    return subscriber;
  }

  get samples() {
    return this.ramps.reduce((sum, ramp) => sum + ramp.samples, 0);
  }

  get breaks() {
    return this.ramps.reduce((sum, ramp) => sum + ramp.breaks, 0);
  }

  async monitor(itemsToCreate) {
    const request = { subscriptionId: this.id, timestampsToReturn: SOURCE_TIME, itemsToCreate };
    return (await this.client.request("CreateMonitoredItems", request)).results;
  }

  async publish({ acknowledge = true } = {}) {
    const subscriptionAcknowledgements = (acknowledge ? this.taken.splice(0) : []).map(
      (sequenceNumber) => ({ subscriptionId: this.id, sequenceNumber }),
    );
    const response = await this.client.request("Publish", { subscriptionAcknowledgements });
    return { ...response, values: this.take(response.notificationMessage) };
  }

  async republish(retransmitSequenceNumber) {
    const request = { subscriptionId: this.id, retransmitSequenceNumber };
    return (await this.client.request("Republish", request)).notificationMessage;
  }

  take({ notificationData, sequenceNumber }) {
    const items = (notificationData ?? []).flatMap((data) => data.monitoredItems ?? []);
    if (items.length > 0) this.taken.push(sequenceNumber);
    for (const { clientHandle, value } of items) this.ramps[clientHandle]?.add(value);
    return items.map(({ value }) => value);
  }
}
