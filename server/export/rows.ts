// Which entries of an export share a row: those of one instant, and the samples of one scan.
import { Quality } from "../common/quality.js";
import { TICKS_PER_MS, type Ticks } from "../common/time.js";
import { timeAt } from "../history/format/columns.js";
import type { Page, Range } from "../history/history.js";
import type { Channel, SampledInput, Selection } from "./selection.js";

const PAGE = 16_384;
/** With an external or a software clock, a conversion may be this late and still be in its scan. */
const SCAN_JITTER = BigInt(100 * TICKS_PER_MS);

/** Steps through one channel's entries. */
class Column {
  /** Whether the present row has an entry of this channel, which is `value` and `quality`. */
  isInRow = false;
  value = NaN;
  quality: Quality = Quality.good;
  /** The time of the next entry; undefined after the last. */
  nextTime: Ticks | undefined;
  /** The time of the last entry before `nextTime`. */
  lastTime: Ticks | undefined;
  /** The input that the next entry comes from. That of a tag may change. */
  sampled: SampledInput | undefined;
  private nextMove = 0;
  private range: Range;
  private page: Page;
  private position = -1;

  constructor(
    readonly channel: Channel,
    { from, to }: Selection,
  ) {
    this.sampled = channel.sampled;
    this.range = { from, to, limit: PAGE };
    this.page = channel.view.read(this.range);
    this.lastTime = channel.view.before(from)?.time;
    this.advance();
  }

  get isGapNext(): boolean {
    return this.page.qualities[this.position] === Quality.dataLost;
  }

  /** The time of the entry that follows the next. */
  timeAfterNext(): Ticks | undefined {
    const { page, position } = this;
    if (position + 1 < page.offsets.length) return timeAt(page, position + 1);
    const following =
      page.rest && this.channel.view.read({ ...this.range, ...page.rest, limit: 1 });
    return following?.offsets.length ? timeAt(following, 0) : undefined;
  }

  /** Puts the next entry into the present row. */
  take(): void {
    this.isInRow = true;
    this.value = this.page.values[this.position] ?? NaN;
    this.quality = this.page.qualities[this.position] ?? Quality.good;
    this.lastTime = this.nextTime;
    this.advance();
  }

  /** Returns whether the next entry comes from another input than the last. */
  followMoves(): boolean {
    const { sampled, nextTime, channel } = this;
    if (!channel.moves || nextTime === undefined) return false;
    for (let move; (move = channel.moves[this.nextMove]) && move.from <= nextTime; this.nextMove++)
      this.sampled = move;
    return this.sampled?.input !== sampled?.input || this.sampled?.card !== sampled?.card;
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

export class Rows {
  /** In the order of the selection's channels. */
  readonly columns: readonly Column[];
  /** The inputs of each card, in the order of its scan. Any other column is a group by itself. */
  private groups: readonly (readonly Column[])[];

  constructor(selection: Selection) {
    this.columns = selection.channels.map((channel) => new Column(channel, selection));
    this.groups = groupByCard(this.columns);
  }

  /** Fills the columns with the next row, and gives its time; undefined after the last. */
  next(): Ticks | undefined {
    let time: Ticks | undefined;
    for (const column of this.columns) {
      column.isInRow = false;
      if (column.followMoves()) this.groups = groupByCard(this.columns);
      const { nextTime } = column;
      if (nextTime !== undefined && (time === undefined || nextTime < time)) time = nextTime;
    }
    if (time !== undefined) for (const group of this.groups) takeScan(group, time);
    return time;
  }
}

function groupByCard(columns: readonly Column[]): Column[][] {
  const inputOf = ({ sampled }: Column) => sampled?.input ?? 0;
  const groups = new Map<string | Column, Column[]>();
  for (const column of columns.toSorted((a, b) => inputOf(a) - inputOf(b))) {
    const key = column.sampled?.card ?? column;
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  return [...groups.values()];
}

/** Takes the group's first entry at `time`, if it has one, and the later inputs of that scan. */
function takeScan(group: readonly Column[], time: Ticks): void {
  const place = group.findIndex(({ nextTime }) => nextTime === time);
  const first = group[place];
  if (!first) return;
  const { isGapNext: isGap, lastTime: scanBefore } = first;
  first.take();
  const scanAfter = first.nextTime;
  for (const column of group.slice(place + 1)) {
    const { nextTime } = column;
    if (nextTime === undefined) continue;
    // A sample that follows a gap marker belongs to a new run.
    const isInScan =
      (scanAfter === undefined || nextTime < scanAfter) && (!isGap || column.isGapNext);
    const delay = nextTime - time;
    const isOnTime =
      delay < SCAN_JITTER ||
      isSameDelay(delay, scanBefore, column.lastTime) ||
      isSameDelay(delay, scanAfter, column.timeAfterNext());
    if (delay === 0n || (isInScan && isOnTime)) column.take();
  }
}

/**
 * Whether a delay within a scan matches that of a neighbouring scan, as it does in slow scans. Any
 * other long delay is a stop of the external clock or a jump of the system clock, and the samples
 * after it get a row of their own.
 */
function isSameDelay(delay: Ticks, start: Ticks | undefined, end: Ticks | undefined): boolean {
  if (start === undefined || end === undefined) return false;
  const difference = end - start - delay;
  return -SCAN_JITTER < difference && difference < SCAN_JITTER;
}
