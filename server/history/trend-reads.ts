// What a trend and its figures ask of one stored series.
import { Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import { earliest, now, type Ticks } from "../common/time.js";
import type { Result } from "./aggregates/interval.js";
import { collectRows, type ProcessedQuery } from "./aggregates/query.js";
import { DEFAULT_CONFIGURATION, Status } from "./aggregates/status.js";
import { entryAt } from "./aggregates/summary.js";
import type { History, Page, Span } from "./history.js";

/** A clipped sample is a spike to be seen, not one to leave out. */
const configuration = { ...DEFAULT_CONFIGURATION, treatUncertainAsBad: false };

type Entry = Reading<number>;
type Aggregates = ProcessedQuery["aggregates"];

/** The entries of one interval. */
export interface Digest extends Span {
  readonly first: Entry | undefined;
  readonly last: Entry | undefined;
  readonly least: number | null;
  readonly greatest: number | null;
  readonly worst: Quality;
}

export class SeriesReads {
  /** `checkWanted` throws once the read should be abandoned. */
  constructor(
    private readonly history: History,
    private readonly series: string,
    private readonly isStepped: boolean,
    private readonly checkWanted: () => void,
  ) {}

  get isRecording(): boolean {
    return this.history.status.failure === undefined;
  }

  /** Undefined if there are more than `limit`. */
  async allIn({ from, to }: Span, limit: number): Promise<Entry[] | undefined> {
    this.checkWanted();
    const page = await this.history.read(this.series, { from, to, limit });
    return page.rest ? undefined : entriesOf(page);
  }

  /** The last entries before a time, oldest first. */
  async before(to: Ticks, limit = 1): Promise<Entry[]> {
    const page = await this.history.read(this.series, { to, limit, newestFirst: true });
    return entriesOf(page).slice(0, limit).reverse();
  }

  async from(from: Ticks, limit = 1): Promise<Entry[]> {
    return entriesOf(await this.history.read(this.series, { from, limit })).slice(0, limit);
  }

  /** Intervals on a fixed grid keep a moving trend from shimmering. The first and last are cut short. */
  async intervalsIn({ from, to }: Span, interval: Ticks): Promise<Digest[]> {
    const onGrid = earliest(from + ((interval - (from % interval)) % interval), to);
    return [
      ...(await this.digests({ from, to: onGrid }, interval)),
      ...(await this.digests({ from: onGrid, to }, interval)),
    ];
  }

  /** One result for each aggregate, over the whole span. */
  async aggregate(span: Span, aggregates: Aggregates): Promise<Result[]> {
    const [row = []] = await this.rows(span, 0n, aggregates);
    return row;
  }

  private async digests(span: Span, interval: Ticks): Promise<Digest[]> {
    const rows = await this.rows(span, interval, ["First", "Last", "Least", "Greatest", "Worst"]);
    return rows.map((row, at) => {
      const [first, last, least, greatest, worst] = row.map(foundIn);
      const from = span.from + BigInt(at) * interval;
      return {
        ...{ from, to: earliest(from + interval, span.to), first, last },
        least: least?.value ?? null,
        greatest: greatest?.value ?? null,
        worst: worst?.quality ?? Quality.good,
      };
    });
  }

  private rows({ from: start, to: end }: Span, interval: Ticks, aggregates: Aggregates) {
    const { history, series, isStepped: stepped } = this;
    const reading = { stepped, configuration, ...(stepped && { heldUntil: now() }) };
    return collectRows(
      (slice) => {
        this.checkWanted();
        return history.query(series, slice);
      },
      { kind: "processed", aggregates, start, end, interval, limit: Infinity, ...reading },
    );
  }
}

export function foundIn(result: Result): Result | undefined {
  return result.quality === Status.noData ? undefined : result;
}

function entriesOf(page: Page): Entry[] {
  return Array.from(page.offsets, (_, at) => entryAt(page, at));
}
