// Checks and revises the parameters of a data item (Part 4, 7.21 and 7.22), and changes nothing.
import {
  AggregateFilter,
  AttributeIds,
  DataChangeFilter,
  DataChangeTrigger,
  DeadbandType,
  EventFilter,
  NodeIdType,
  Range,
  StatusCode,
  StatusCodes,
  type BaseNode,
  type MonitoringParameters,
  type UAVariable,
} from "node-opcua";
import { now, ticksFromMs } from "../../common/time.js";
import { AGGREGATES } from "../../history/aggregates/catalog.js";
import { DEFAULT_CONFIGURATION, isConsistent } from "../../history/aggregates/status.js";
import type { Point } from "../../tags/point.js";
import { givenTime } from "../encoding/date-time.js";
import { AGGREGATE_IDS } from "../history/computed-read.js";
import { intervalAt, type Aggregation } from "./aggregator.js";
import type { Criteria } from "./change-filter.js";
import { POLL_MS } from "./poller.js";

const VALUE: number = AttributeIds.Value;
const NO_DEADBAND: number = DeadbandType.None;
const ABSOLUTE: number = DeadbandType.Absolute;
const PERCENT: number = DeadbandType.Percent;
const TRIGGERS: Partial<Record<DataChangeTrigger, Criteria["trigger"]>> = {
  [DataChangeTrigger.Status]: "status",
  [DataChangeTrigger.StatusValue]: "value",
  [DataChangeTrigger.StatusValueTimestamp]: "timestamp",
};
const LONGEST_SAMPLING_MS = 3_600_000;
const PROCESSING_MS = { least: 100, most: 366 * 86_400_000 };
/** For what is not a point. The server's diagnostics are large. */
const LONGEST_OTHER_QUEUE = 100;

export interface Subject {
  readonly node: BaseNode;
  readonly attributeId: number;
  /** For the Value of a variable that shows one. */
  readonly point: Point | undefined;
}

export interface Bounds {
  readonly publishingIntervalMs: number;
  readonly queueValues: number;
}

interface Filtering {
  readonly criteria: Criteria;
  readonly aggregation?: Aggregation;
}

export interface DataPlan extends Filtering {
  readonly intervalMs: number;
  readonly queueSize: number;
}

export function isWaveform(point: Point | undefined): boolean {
  return point?.type === "FloatArray" || point?.options.history === "samples";
}

export function planData(
  subject: Subject,
  { filter, samplingInterval, queueSize }: MonitoringParameters,
  bounds: Bounds,
): DataPlan | StatusCode {
  const filtering = planFilter(subject, filter);
  if (filtering instanceof StatusCode) return filtering;
  const wantedMs = samplingInterval >= 0 ? samplingInterval : bounds.publishingIntervalMs;
  const longestQueue = Math.min(bounds.queueValues, subject.point ? Infinity : LONGEST_OTHER_QUEUE);
  return {
    ...filtering,
    // An aggregate is computed from every value.
    intervalMs: filtering.aggregation ? 0 : trueInterval(subject, wantedMs),
    queueSize: Math.min(Math.max(queueSize, 1), longestQueue),
  };
}

function trueInterval({ node, attributeId, point }: Subject, wantedMs: number): number {
  const intervalMs = Math.min(wantedMs, LONGEST_SAMPLING_MS);
  if (point) return intervalMs;
  const fastestMs = attributeId === VALUE ? (node as UAVariable).minimumSamplingInterval : POLL_MS;
  // Our variables announce each change. node-opcua's, whose NodeIds are not strings, may not.
  const announcesChanges = fastestMs === 0 && node.nodeId.identifierType === NodeIdType.STRING;
  if (intervalMs === 0 && announcesChanges) return 0;
  return Math.ceil(Math.max(intervalMs, fastestMs, POLL_MS) / POLL_MS) * POLL_MS;
}

function planFilter(subject: Subject, filter: unknown): Filtering | StatusCode {
  if (filter === null || filter === undefined) {
    // A repeated value is still a sample. Part 4's default trigger would drop it.
    return { criteria: { trigger: isWaveform(subject.point) ? "timestamp" : "value" } };
  }
  if (subject.attributeId !== VALUE || filter instanceof EventFilter) {
    return StatusCodes.BadFilterNotAllowed;
  }
  if (filter instanceof DataChangeFilter) return planChanges(subject, filter);
  if (filter instanceof AggregateFilter) return planAggregate(subject.point, filter);
  return StatusCodes.BadMonitoredItemFilterUnsupported;
}

function planChanges({ node, point }: Subject, filter: DataChangeFilter): Filtering | StatusCode {
  const { deadbandType, deadbandValue } = filter;
  const trigger = TRIGGERS[filter.trigger];
  if (!trigger) return StatusCodes.BadMonitoredItemFilterInvalid;
  if (deadbandType === NO_DEADBAND) return { criteria: { trigger } };
  const isKnown = deadbandType === ABSOLUTE || deadbandType === PERCENT;
  if (!isKnown || !(deadbandValue >= 0)) return StatusCodes.BadDeadbandFilterInvalid;
  const variable = node as UAVariable;
  const number = node.addressSpace.findDataType("Number");
  if (!number || !variable.dataTypeObj.isSubtypeOf(number)) return StatusCodes.BadFilterNotAllowed;
  if (deadbandType === ABSOLUTE) return { criteria: { trigger, deadband: () => deadbandValue } };

  const range: unknown = variable.getPropertyByName("EURange", 0)?.readValue().value.value;
  if (!(range instanceof Range) || deadbandValue > 100) return StatusCodes.BadDeadbandFilterInvalid;
  const deadband = (): number => {
    const [low, high] = point?.semantics.range ?? [range.low, range.high];
    return (deadbandValue / 100) * Math.abs(high - low);
  };
  return { criteria: { trigger, deadband } };
}

function planAggregate(point: Point | undefined, filter: AggregateFilter): Filtering | StatusCode {
  const { aggregateType, aggregateConfiguration: given, processingInterval } = filter;
  const name = aggregateType.namespace === 0 && AGGREGATE_IDS.get(aggregateType.value as number);
  if (!name || !hasAggregate(point, name)) return StatusCodes.BadAggregateNotSupported;
  const { treatUncertainAsBad, percentDataBad, percentDataGood, useSlopedExtrapolation } = given;
  const configuration = given.useServerCapabilitiesDefaults
    ? DEFAULT_CONFIGURATION
    : { treatUncertainAsBad, percentDataBad, percentDataGood, useSlopedExtrapolation };
  if (!isConsistent(configuration)) return StatusCodes.BadAggregateConfigurationRejected;
  if (!(processingInterval >= 0)) return StatusCodes.BadMonitoredItemFilterInvalid;

  const { least, most } = PROCESSING_MS;
  const interval = ticksFromMs(Math.min(Math.max(processingInterval, least), most));
  const asked = givenTime(filter.startTime) ?? 0n;
  const start = asked > now() ? asked : intervalAt(now(), asked, interval);
  return {
    criteria: { trigger: "timestamp" },
    aggregation: { name, start, interval, configuration },
  };
}

export function hasAggregate(point: Point | undefined, name: Aggregation["name"]): boolean {
  if (!point?.options.history) return false;
  return point.type !== "Boolean" || AGGREGATES[name].takesBoolean;
}
