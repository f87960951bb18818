// The aggregates of Part 13 by plain loops over every entry, for the default configuration and a
// sloped series. It shares no code with the server, and knows nothing of summaries.

/** `time` is in ticks from any origin. `value` is NaN unless the entry is Good. */
export interface Entry {
  time: number;
  value: number;
}

const { min: least, max: most } = Math;
const { isNaN } = Number;

const isGood = (entry: Entry) => !isNaN(entry.value);
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

function between(from: Entry, to: Entry, time: number): number {
  return from.value + ((to.value - from.value) * (time - from.time)) / (to.time - from.time);
}

/** Each pair of neighbours, with the part of the interval that lies between them. */
function* segments(entries: Entry[], early: number, late: number) {
  for (let index = 1; index < entries.length; index++) {
    const [left, right] = [entries[index - 1], entries[index]];
    if (right.time <= early || left.time >= late) continue;
    yield { left, right, from: most(left.time, early), to: least(right.time, late) };
  }
}

/** The interval must lie between the first and the last Good entry. Null stands for no value. */
export function plainAggregates(all: Entry[], start: number, end: number) {
  const [early, late] = [least(start, end), most(start, end)];
  const inside = all.filter(({ time }) => time >= early && time <= late && time !== end);
  const allGood = all.filter(isGood);
  const good = inside.filter(isGood);
  const values = good.map(({ value }) => value);
  const ifAny = (compute: () => number) => (good.length > 0 ? compute() : null);
  const mean = sum(values) / values.length;
  const squares = sum(values.map((value) => (value - mean) ** 2));
  const min = values.reduce((a, b) => least(a, b), Infinity);
  const max = values.reduce((a, b) => most(a, b), -Infinity);
  const isAllBad = inside.length > 0 && good.length === 0;
  const previous = allGood.findLast(({ time }) => time < (inside[0]?.time ?? early));
  const changes = values.filter((value, at) => value !== (at ? values[at - 1] : previous?.value));

  let [bridged, area, covered, sound, goodTime] = [0, 0, 0, 0, 0];
  for (const { left, right, from, to } of segments(allGood, early, late)) {
    bridged += between(left, right, (from + to) / 2) * (to - from);
  }
  for (const { left, right, from, to } of segments(all, early, late)) {
    if (!isGood(left)) continue;
    goodTime += to - from;
    if (isGood(right)) sound += to - from;
    // A start bound that lies before a value which is not Good is Uncertain, and is left out.
    if (!isGood(right) && left.time < early) continue;
    area += (isGood(right) ? between(left, right, (from + to) / 2) : left.value) * (to - from);
    covered += to - from;
  }
  return {
    Minimum: ifAny(() => min),
    Maximum: ifAny(() => max),
    Range: ifAny(() => max - min),
    Average: ifAny(() => mean),
    Delta: ifAny(() => values.at(-1)! - values[0]),
    VariancePopulation: ifAny(() => squares / values.length),
    StandardDeviationSample: ifAny(() => Math.sqrt(squares / most(1, values.length - 1))),
    Count: isAllBad ? null : good.length,
    NumberOfTransitions: isAllBad ? null : changes.length,
    TimeAverage: bridged / (late - early),
    Total: bridged / 1e7,
    TimeAverage2: sound > 0 ? area / covered : null,
    Total2: sound > 0 ? area / 1e7 : null,
    DurationGood: goodTime / 1e4,
    PercentBad: 100 - (100 * goodTime) / (late - early),
    minimumTime: good.find(({ value }) => value === min)?.time,
    isAllGood: good.length === inside.length,
  };
}
