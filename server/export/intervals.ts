// A table with a row for each interval, and an aggregate of each signal in it.
import { now, TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import { AGGREGATES } from "../history/aggregates/catalog.js";
import type { Archive } from "../history/files/archive.js";
import { Queries } from "../history/reading/queries.js";
import { unitsBetween } from "../history/reading/units.js";
import {
  fixedUnitOf,
  meaningOf,
  resultUnit,
  standInFor,
  type TableAggregate,
} from "./aggregates.js";
import { Coverage, labelsOf, siblingOf, THINNED_INTERVAL, withOpenings } from "./coverage.js";
import { IntervalColumn, type IntervalSource } from "./interval-column.js";
import type { Exported, Output } from "./output.js";
import {
  ALL_TIME,
  extremesOf,
  progressThrough,
  selectSeries,
  type StoredChannel,
  type StoredSelection,
  type TimeRange,
} from "./selection.js";
import { SignalTable, type SignalHeading } from "./signal-table.js";
import { SECONDS, TIME, type OpenTable } from "./table.js";
import { unitsOf, warnOfUnits } from "./units.js";

export interface Intervals {
  readonly every: Ticks;
  /** By default TimeAverage2, or the state of a line. */
  readonly aggregate?: TableAggregate | undefined;
}

export function writeIntervals(
  archive: Archive,
  asked: StoredSelection,
  intervals: Intervals,
  open: OpenTable,
  output: Output,
): Exported {
  const coverage = new Coverage(archive, output);
  const selection = withStandIns(archive, asked, intervals, coverage, output);
  checkCoverage(selection, intervals, coverage);
  const range = boundsOf(selection);
  const queries = new Queries(archive);
  const sources = selection.channels.map((channel): IntervalSource => {
    const { series, view, isStepped } = channel;
    const { heldUntil, conversions } = selection;
    return {
      channel: { ...channel, view: queries.known(series, view, isStepped ? heldUntil : undefined) },
      aggregate: aggregateFor(channel, intervals, output),
      heldUntil,
      units: unitsOf(channel, withNeighbours(channel, range), conversions),
      tooCoarse: intervals.every < THINNED_INTERVAL ? coverage.thinnedParts(channel, range) : [],
    };
  });
  const headings = sources.map((source) => headingOf(source, intervals, range, output));
  const table = new SignalTable(open, [TIME, SECONDS], headings);
  const reach = progressThrough(selection, output, { first: range.from, last: range.to });
  const exported = addRows(table, sources, range, intervals.every, reach);
  table.finish();
  return exported;
}

function addRows(
  table: SignalTable,
  sources: readonly IntervalSource[],
  range: TimeRange,
  every: Ticks,
  reach: (time: Ticks) => void,
): Exported {
  const columns = sources.map((source) => ({
    column: new IntervalColumn(source, range, every),
    meaning: meaningOf(source.aggregate),
  }));
  let [count, gaps] = [0, 0];
  for (let from = range.from; from < range.to; from += every, count++) {
    const interval = { from, to: from + every < range.to ? from + every : range.to };
    const cells = columns.map(({ column, meaning }, place) => {
      const cell = column.next(interval);
      const unit = cell.unit === undefined ? undefined : resultUnit(meaning, cell.unit);
      table.set(place, cell.value, cell.quality, unit);
      return cell;
    });
    if (cells.some(({ touchesGap }) => touchesGap)) gaps++;
    table.addRow(from, Number(from - range.from) / TICKS_PER_SECOND);
    reach(from);
  }
  return { count, gaps };
}

/** Live values give the same means and extremes as the samples did, and are kept for longer. */
function withStandIns(
  archive: Archive,
  selection: StoredSelection,
  { aggregate }: Intervals,
  coverage: Coverage,
  output: Output,
): StoredSelection {
  const part = standInFor(aggregate);
  const expired = selection.channels.filter((each) => coverage.expiryOf(each, selection));
  if (part === undefined || expired.length === 0) return selection;
  output.warn(
    `Samples of ${labelsOf(expired)} in that range have expired, so the table is made of the live values (.${part}).`,
  );
  const choices = selection.channels.map((channel) => {
    const { series, label } = channel;
    return expired.includes(channel) ? { series: siblingOf(series, part), label } : channel;
  });
  return selectSeries(archive, choices, selection, selection.heldUntil);
}

function checkCoverage(selection: StoredSelection, { every }: Intervals, coverage: Coverage): void {
  const opened = withOpenings(selection);
  coverage.check(opened, (channel) => {
    const { view } = channel;
    const isBetweenEntries = !!view.before(selection.from) && !!view.atOrAfter(selection.to);
    return isBetweenEntries || extremesOf([channel], selection) !== undefined;
  });
  coverage.warnOfThinning(
    selection,
    every < THINNED_INTERVAL
      ? 'Intervals shorter than a minute show only those values, marked "thinned".'
      : "The rows are calculated from those values.",
  );
}

/** Without a start or an end, the data's own is used. No row begins in the future. */
function boundsOf({ channels, from, to, heldUntil }: StoredSelection): TimeRange {
  const { first = from, last = from } = extremesOf(channels, ALL_TIME) ?? {};
  const isHeld = channels.some(({ isStepped, view }) => {
    return isStepped && typeof view.before(ALL_TIME.to)?.value === "number";
  });
  const known = (isHeld && heldUntil > last ? heldUntil : last) + 1n;
  const start = from === ALL_TIME.from ? first : from;
  const present = now();
  const end = (to === ALL_TIME.to && known > start) || known > present ? known : present;
  return { from: start, to: end < to ? end : to };
}

/** The values at the ends of the range are worked out from the entries beyond them. */
function withNeighbours({ view }: StoredChannel, { from, to }: TimeRange): TimeRange {
  // The one before may be a gap, which TimeAverage bridges.
  const before = view.before(view.before(from)?.time ?? from)?.time;
  const after = view.atOrAfter((view.atOrAfter(to)?.time ?? to) + 1n)?.time;
  return { from: before ?? ALL_TIME.from, to: after === undefined ? ALL_TIME.to : after + 1n };
}

function aggregateFor(
  { kind, isStepped, label }: StoredChannel,
  { aggregate }: Intervals,
  output: Output,
): TableAggregate {
  if (aggregate === undefined)
    return isStepped && kind !== "output" ? "StartBound" : "TimeAverage2";
  if (kind !== "line" || AGGREGATES[aggregate].takesBoolean) return aggregate;
  output.warn(
    `${label} is a digital signal and has no ${aggregate}, so its column shows its state.`,
  );
  return "StartBound";
}

function headingOf(
  { channel, aggregate, units }: IntervalSource,
  asked: Intervals,
  { from, to }: TimeRange,
  output: Output,
): SignalHeading {
  const label = aggregate === asked.aggregate ? `${channel.label} ${aggregate}` : channel.label;
  const meaning = meaningOf(aggregate);
  const fixed = fixedUnitOf(meaning);
  if (fixed !== undefined) return { label, units: [fixed], showsUnit: true };
  const start = units.findLastIndex((change) => change.from <= from);
  const inside = units.slice(Math.max(0, start)).filter((change) => change.from < to);
  const ofResults = (unit: string) => resultUnit(meaning, unit);
  warnOfUnits(
    label,
    inside.map((change) => ({ ...change, unit: ofResults(change.unit) })),
    output,
  );
  return { label, units: unitsBetween(units, from, to - 1n).map(ofResults), showsUnit: true };
}
