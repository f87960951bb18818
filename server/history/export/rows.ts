// Which entries of an export share a row: those of one instant, and the samples of one scan.
import { Quality } from "../../common/quality.js";
import { TICKS_PER_MS, type Ticks } from "../../common/time.js";
import { timeAt } from "../format/columns.js";
import type { Page, Range } from "../history.js";
import type { Channel, Selection } from "./selection.js";

const PAGE = 16_384;
/** Under an external or a software clock, one scan may take this long however short the last was. */
const SCAN_JITTER = BigInt(100 * TICKS_PER_MS);

interface Stamp {
  readonly time: Ticks;
  readonly quality: Quality;
}

/** Steps through one channel's entries. */
class Column {
  /** Whether the present row has an entry of this channel, which is `value` and `quality`. */
  isInRow = false;
  value = NaN;
  quality: Quality = Quality.good;
  /** Of the entry that comes next; undefined after the last. */
  nextTime: Ticks | undefined;
  /** The time of the last entry taken, unless that was a gap marker. */
  lastSampleTime: Ticks | undefined;
  private range: Range;
  private page: Page;
  private position = -1;

  constructor(
    readonly channel: Channel,
    { from, to }: Selection,
  ) {
    this.range = { from, to, limit: PAGE };
    this.page = channel.view.read(this.range);
    this.lastSampleTime = sampleTimeOf(channel.view.before(from));
    this.advance();
  }

  get isGapNext(): boolean {
    return this.page.qualities[this.position] === Quality.dataLost;
  }

  /** Puts the next entry into the present row. */
  take(): void {
    this.isInRow = true;
    this.value = this.page.values[this.position] ?? NaN;
    this.quality = this.page.qualities[this.position] ?? Quality.good;
    this.lastSampleTime = this.isGapNext ? undefined : this.nextTime;
    this.advance();
  }

  private advance(): void {
    if (++this.position === this.page.offsets.length && this.page.rest) {
      this.range = { ...this.range, ...this.page.rest };
      this.page = this.channel.view.read(this.range);
      this.position = 0;
    }
    this.nextTime =
      this.position < this.page.offsets.length ? timeAt(this.page, this.position) : undefined;
  }
}

function sampleTimeOf(entry: Stamp | undefined): Ticks | undefined {
  return entry?.quality === Quality.dataLost ? undefined : entry?.time;
}

export class Rows {
  /** In the order of the selection's channels. */
  readonly columns: readonly Column[];
  /** The inputs of each card, in the order of its scan. Any other column is a group by itself. */
  private readonly groups: readonly (readonly Column[])[];

  constructor(selection: Selection) {
    this.columns = selection.channels.map((channel) => new Column(channel, selection));
    this.groups = groupByCard(this.columns);
  }

  /** Fills the columns with the next row, and gives its time; undefined after the last. */
  next(): Ticks | undefined {
    let time: Ticks | undefined;
    for (const column of this.columns) {
      column.isInRow = false;
      const { nextTime } = column;
      if (nextTime !== undefined && (time === undefined || nextTime < time)) time = nextTime;
    }
    if (time !== undefined) for (const group of this.groups) takeScan(group, time);
    return time;
  }
}

function groupByCard(columns: readonly Column[]): Column[][] {
  const inputOf = ({ channel }: Column) => channel.sampled?.input ?? 0;
  const groups = new Map<string | Column, Column[]>();
  for (const column of columns.toSorted((a, b) => inputOf(a) - inputOf(b))) {
    const key = column.channel.sampled?.card ?? column;
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  return [...groups.values()];
}

/** Takes the group's first entry at `time`, if it has one, and the later inputs of that scan. */
function takeScan(group: readonly Column[], time: Ticks): void {
  const place = group.findIndex(({ nextTime }) => nextTime === time);
  const first = group[place];
  if (!first) return;
  const { isGapNext: isGap, lastSampleTime } = first;
  first.take();
  const end = scanEnd(time, lastSampleTime ?? (isGap ? time : undefined), first.nextTime);
  for (const column of group.slice(place + 1)) {
    const { nextTime } = column;
    if (nextTime === undefined) continue;
    // A sample that follows a gap marker belongs to a new run.
    const isInScan = nextTime < end && (!isGap || column.isGapNext);
    if (isInScan || nextTime === time) column.take();
  }
}

/**
 * A scan is over by its first input's next entry. If it lasts far longer than the scan before, the
 * external clock stopped or the system clock stepped, and what follows gets a row of its own.
 */
function scanEnd(time: Ticks, previous: Ticks | undefined, next: Ticks | undefined): Ticks {
  const period = previous === undefined ? (next ?? time) - time : time - previous;
  const longest = time + (2n * period > SCAN_JITTER ? 2n * period : SCAN_JITTER);
  return next !== undefined && next < longest ? next : longest;
}
