// Processed and at-time reads, whose values the aggregates compute in the store's thread.
import {
  NodeIdType,
  ObjectIds,
  StatusCodes,
  type NodeId,
  type ReadProcessedDetails,
  type TimestampsToReturn,
} from "node-opcua";
import { now, ticksFromMs, type Ticks } from "../../common/time.js";
import { AGGREGATE_NAMES, AGGREGATES } from "../../history/aggregates/catalog.js";
import type { AggregateName } from "../../history/aggregates/catalog.js";
import type { Result } from "../../history/aggregates/interval.js";
import { collectRows, remainderOf, type Query } from "../../history/aggregates/query.js";
import { DEFAULT_CONFIGURATION, isConsistent } from "../../history/aggregates/status.js";
import type { History } from "../../history/history.js";
import { givenTime } from "../encoding/date-time.js";
import { MAX_VALUES_PER_PAGE, ReadRefused } from "./read.js";
import type { Allowance, HistorizedNode, PagedRead, ReadPage } from "./read.js";
import type { SharedRows } from "./shared-rows.js";
import { valuesFitting, ValueWriter, type ValueFormat } from "../encoding/value-writer.js";

type Store = Pick<History, "query" | "status">;

export interface ComputedSource {
  readonly history: Store;
  readonly target: HistorizedNode;
  readonly timestamps: TimestampsToReturn;
}

/** The numeric NodeId of each standard aggregate. */
export const AGGREGATE_IDS = new Map<number, AggregateName>(
  AGGREGATE_NAMES.map((name) => [ObjectIds[`AggregateFunction_${name}`], name]),
);

export function processedRead(
  source: ComputedSource,
  details: ReadProcessedDetails,
  aggregateId: NodeId,
): PagedRead {
  const { target, timestamps } = source;
  const isStandard =
    aggregateId.namespace === 0 && aggregateId.identifierType === NodeIdType.NUMERIC;
  const name = isStandard ? AGGREGATE_IDS.get(aggregateId.value as number) : undefined;
  if (!name || (target.type === "Boolean" && !AGGREGATES[name].takesBoolean)) {
    throw new ReadRefused(StatusCodes.BadAggregateNotSupported);
  }
  const [start, end] = [givenTime(details.startTime), givenTime(details.endTime)];
  const milliseconds = details.processingInterval;
  const isInterval = Number.isFinite(milliseconds) && milliseconds >= 0;
  if (start === undefined || end === undefined || start === end || !isInterval) {
    throw new ReadRefused(StatusCodes.BadInvalidArgument);
  }
  const query: Query = {
    kind: "processed",
    aggregates: [name],
    start,
    end,
    interval: milliseconds === 0 ? 0n : ticksFromMs(milliseconds) || 1n,
    limit: 0,
    stepped: target.stepped,
    configuration: configurationOf(details),
  };
  const { type } = AGGREGATES[name];
  return new ComputedRead(source, query, {
    type: type === "source" ? target.type : type,
    timestamps,
  });
}

function configurationOf({ aggregateConfiguration: given }: ReadProcessedDetails) {
  if (given.useServerCapabilitiesDefaults) return DEFAULT_CONFIGURATION;
  const { treatUncertainAsBad, percentDataBad, percentDataGood, useSlopedExtrapolation } = given;
  if (!isConsistent(given)) throw new ReadRefused(StatusCodes.BadAggregateConfigurationRejected);
  return { treatUncertainAsBad, percentDataBad, percentDataGood, useSlopedExtrapolation };
}

export function atTimeRead(
  source: ComputedSource,
  times: BigInt64Array,
  useSimpleBounds: boolean,
): PagedRead {
  if (times.length === 0) throw new ReadRefused(StatusCodes.BadInvalidArgument);
  const { stepped, type } = source.target;
  const configuration = DEFAULT_CONFIGURATION;
  const query: Query = { kind: "atTime", times, useSimpleBounds, limit: 0, stepped, configuration };
  return new ComputedRead(source, query, { type, timestamps: source.timestamps });
}

class ComputedRead implements PagedRead {
  constructor(
    private readonly source: ComputedSource,
    private query: Query,
    private readonly format: ValueFormat,
  ) {}

  async nextPage(allowance: Allowance): Promise<ReadPage> {
    return this.pageOf((await this.compute(this.query, allowance)).flat(), allowance);
  }

  sharing(rows: SharedRows): PagedRead {
    const { query } = this;
    if (query.kind !== "processed") return this;
    const name = AGGREGATE_NAMES.find((each) => each === query.aggregates[0]);
    if (!name) return this;
    const share = rows.join(this.source.target.series, query, name);
    return {
      nextPage: async (allowance) => {
        // A read with no room must not compute the shared rows, or the later reads would get none.
        if (this.limitOf(allowance) === 0) return this.pageOf([], allowance);
        const results = await share((aggregates) =>
          this.compute({ ...query, aggregates }, allowance),
        );
        return this.pageOf(results, allowance);
      },
    };
  }

  private compute(asked: Query, allowance: Allowance): Promise<Result[][]> {
    const { history, target } = this.source;
    const query = { ...asked, limit: this.limitOf(allowance), heldUntil: this.heldUntil() };
    return collectRows((slice) => history.query(target.series, slice), query, allowance.isLate);
  }

  private pageOf(results: readonly Result[], allowance: Allowance): ReadPage {
    const fitting = results.slice(0, this.limitOf(allowance));
    const writer = new ValueWriter(this.format, fitting.length);
    for (const result of fitting) writer.write(result);
    const rest = remainderOf(this.query, fitting.length);
    this.query = rest ?? this.query;
    return { ...writer.page(), status: StatusCodes.Good, hasMore: rest !== undefined };
  }

  private limitOf({ bytes }: Allowance): number {
    return Math.min(valuesFitting(bytes, this.format), MAX_VALUES_PER_PAGE);
  }

  /** The last recorded value is valid until now, unless history may have missed a later change. */
  private heldUntil(): Ticks | undefined {
    const { history, target } = this.source;
    return target.stepped && history.status.failure === undefined ? now() : undefined;
  }
}
