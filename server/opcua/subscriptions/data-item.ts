// A monitored item on an attribute. It refers to its node by id, so it survives the node's removal.
import {
  AttributeIds,
  DataType,
  MonitoringMode,
  NodeClass,
  StatusCode,
  StatusCodes,
  TimestampsToReturn,
  type BaseNode,
  type MonitoringParameters,
  type ReadValueId,
  type UAVariable,
} from "node-opcua";
import { now } from "../../common/time.js";
import type { BoundVariable } from "../binding.js";
import { aggregateFilterResult } from "../encoding/aggregate-result.js";
import { Aggregator } from "./aggregator.js";
import { AttributeSampler } from "./attribute-sampler.js";
import { ChangeFilter } from "./change-filter.js";
import { hasAggregate, isWaveform, planData } from "./data-plan.js";
import type { DataPlan } from "./data-plan.js";
import { QueuedItem, type ItemHost, type Revision } from "./item.js";
import type { Addressee, MessageBuilder } from "./message.js";
import { ItemQueue } from "./queue.js";
import { Sampler } from "./sampler.js";
import type { Sources } from "./sources.js";

const VALUE: number = AttributeIds.Value;
const LOOK_FOR_NODE_MS = 250;

export class DataItem extends QueuedItem<ItemQueue> implements Addressee {
  timestamps = TimestampsToReturn.Neither;
  private plan: DataPlan = { intervalMs: 0, queueSize: 1, criteria: { trigger: "value" } };
  private sampler: { stop(): void } | undefined;
  private stopFollowing: (() => void) | undefined;
  private readonly filter = new ChangeFilter((entry) => {
    this.inbox.push(entry);
    this.announce();
  });

  constructor(
    host: ItemHost,
    private readonly target: ReadValueId,
    private readonly sources: Sources,
  ) {
    super(host);
    const { node } = this;
    const isCostly = isWaveform(this.variableOf(node)?.point) || isList(node, target);
    if (isCostly) this.holding = { waveform: target.nodeId.toString() };
  }

  configure(parameters: MonitoringParameters, timestamps: TimestampsToReturn): Revision {
    const { node } = this;
    if (!node) return { statusCode: StatusCodes.BadNodeIdUnknown };
    const { attributeId } = this.target;
    const subject = { node, attributeId, point: this.variableOf(node)?.point };
    const { publishingIntervalMs } = this.host;
    const { queueValues } = this.sources.limits;
    const plan = planData(subject, parameters, { publishingIntervalMs, queueValues });
    if (plan instanceof StatusCode) return { statusCode: plan };

    // An aggregate and a plain value cannot be compared.
    if (this.plan.aggregation ?? plan.aggregation) this.filter.reset();
    this.plan = plan;
    this.filter.criteria = plan.criteria;
    this.clientHandle = parameters.clientHandle;
    this.timestamps = attributeId === VALUE ? timestamps : withoutSourceTime(timestamps);
    this.configureQueues(plan.queueSize, parameters.discardOldest);
    if (this.mode !== MonitoringMode.Disabled) this.sample(node);
    return {
      statusCode: StatusCodes.Good,
      revisedSamplingInterval: plan.intervalMs,
      revisedQueueSize: plan.queueSize,
      filterResult: plan.aggregation && aggregateFilterResult(plan.aggregation),
    };
  }

  /** Repeats the last value, unless a newer one waits (Part 5, 9.2). */
  resend(): void {
    if (this.mode !== MonitoringMode.Reporting || this.isReady) return;
    const entry = this.filter.lastEntry;
    if (!entry) return;
    this.inbox.push(entry);
    this.host.setReady(this, true);
  }

  /** After a transfer, the queues count against the new session. */
  changeBudget(): void {
    for (const queue of [this.outgoing, this.sampled]) queue?.moveTo(this.host.share.budget);
  }

  writeTo(message: MessageBuilder): boolean {
    const next = this.outgoing?.first;
    const room = next ? message.roomForValues(next, this) : 0;
    const entry = room > 0 ? this.outgoing?.shift(room) : undefined;
    if (entry) message.addValues(entry, this);
    return entry !== undefined;
  }

  protected newQueue(): ItemQueue {
    const { share, counters } = this.host;
    return new ItemQueue(share.budget, () => counters.monitoringQueueOverflowCount++);
  }

  protected start(): void {
    const nodeId = this.target.nodeId.toString();
    this.stopFollowing = this.sources.followNode(nodeId, (node) => this.sample(node));
    this.sample(this.node);
  }

  protected stop(): void {
    this.stopFollowing?.();
    this.sampler?.stop();
    this.sampler = undefined;
    this.filter.reset();
  }

  private get node(): BaseNode | undefined {
    return this.sources.space.findNode(this.target.nodeId) ?? undefined;
  }

  private variableOf(node: BaseNode | undefined): BoundVariable | undefined {
    return node && this.target.attributeId === VALUE ? this.sources.variables.get(node) : undefined;
  }

  /** Restarts sampling, which takes a sample at once. */
  private sample(node: BaseNode | undefined): void {
    const earlier = this.sampler;
    earlier?.stop();
    this.sampler = undefined;
    const { filter, sources, target } = this;
    const { intervalMs, aggregation } = this.plan;
    const variable = this.variableOf(node);
    if (!node) {
      this.turnBad(StatusCodes.BadNodeIdUnknown);
      this.sampler = { stop: sources.poller.every(LOOK_FOR_NODE_MS, () => this.resumeIfBack()) };
    } else if (aggregation && variable && hasAggregate(variable.point, aggregation.name)) {
      const aggregator = new Aggregator(variable, aggregation, filter, sources);
      if (earlier instanceof Aggregator) aggregator.takeOverFrom(earlier);
      this.sampler = aggregator;
    } else if (aggregation) {
      this.turnBad(StatusCodes.BadAggregateNotSupported);
    } else if (variable) {
      const sampling = { variable, intervalMs, range: target.indexRange };
      this.sampler = new Sampler(sampling, filter, sources);
    } else {
      const sampling = { target, intervalMs, context: () => this.host.context };
      this.sampler = new AttributeSampler(sampling, filter, sources);
    }
  }

  /** A re-added point is announced, but a re-added property is not, so look for it here. */
  private resumeIfBack(): void {
    const { node } = this;
    if (node) this.sample(node);
  }

  private turnBad({ value: quality }: StatusCode): void {
    if (this.filter.lastQuality === quality) return;
    this.filter.report({ value: null, quality, time: now() }, DataType.Null);
  }
}

/** An array of structures, such as the diagnostics of all sessions, is encoded at every sample. */
function isList(node: BaseNode | undefined, { attributeId }: ReadValueId): boolean {
  if (attributeId !== VALUE || node?.nodeClass !== NodeClass.Variable) return false;
  const variable = node as UAVariable;
  return variable.valueRank > 0 && variable.getBasicDataType() === DataType.ExtensionObject;
}

/** Only the Value attribute has a source timestamp. */
function withoutSourceTime(timestamps: TimestampsToReturn): TimestampsToReturn {
  const { Both, Server, Neither } = TimestampsToReturn;
  return timestamps === Both || timestamps === Server ? Server : Neither;
}
