// A client asks for several aggregates of one variable by naming it several times. They are
// computed together, since reading the entries is nearly all the work.
import type { AggregateName } from "../../history/aggregates/catalog.js";
import type { Result } from "../../history/aggregates/interval.js";
import type { ProcessedQuery } from "../../history/aggregates/query.js";

/** Takes the aggregates that are wanted of the same intervals. */
type Compute = (aggregates: readonly AggregateName[]) => Promise<Result[][]>;

/** Gives one read's results. Only the first of the reads that share their rows has to compute. */
export type Share = (compute: Compute) => Promise<Result[]>;

interface Group {
  readonly aggregates: AggregateName[];
  rows?: Promise<Result[][]>;
}

/** Lives for one request, so that no later one is given old results. */
export class SharedRows {
  private readonly groups = new Map<string, Group>();

  /** All reads must join before any of them calls its `Share`. */
  join(series: string, query: ProcessedQuery, aggregate: AggregateName): Share {
    const { start, end, interval, stepped, configuration } = query;
    const key = [series, start, end, interval, stepped, JSON.stringify(configuration)].join();
    const group = this.groups.get(key) ?? { aggregates: [] };
    this.groups.set(key, group);
    if (!group.aggregates.includes(aggregate)) group.aggregates.push(aggregate);
    const column = group.aggregates.indexOf(aggregate);
    return async (compute) => {
      const rows = await (group.rows ??= compute(group.aggregates));
      return rows.map((row) => row[column]).filter((result) => result !== undefined);
    };
  }
}
