import { resultOfBound, type Interval, type Result } from "./interval.js";
import * as ofEntries from "./of-entries.js";
import * as ofTime from "./of-time.js";

export interface Aggregate {
  /** The type of its values (Part 13, 5.4.2.3); `source` is the type of the series. */
  readonly type: "source" | "Double" | "Int32" | "StatusCode";
  /** Whether it is defined for a Boolean series too. */
  readonly takesBoolean: boolean;
  /** Whether it has a value after the end of the data. */
  readonly extrapolates?: true;
  /** What it needs, from the fastest to the slowest. `areas` weighs every value by its time. */
  readonly uses: "entries" | "bounds" | "areas";
  compute(interval: Interval): Result;
}

type Compute = Aggregate["compute"];

function numeric(type: Aggregate["type"], compute: Compute): Aggregate {
  return { type, takesBoolean: false, uses: "bounds", compute };
}

function general(type: Aggregate["type"], compute: Compute): Aggregate {
  return { type, takesBoolean: true, uses: "bounds", compute };
}

function extrapolating(type: Aggregate["type"], compute: Compute): Aggregate {
  return { ...numeric(type, compute), extrapolates: true };
}

function weighing(aggregate: Aggregate): Aggregate {
  return { ...aggregate, uses: "areas" };
}

function unbounded(aggregate: Aggregate): Aggregate {
  return { ...aggregate, uses: "entries" };
}

/** The 37 standard aggregates, by their browse names. */
export const AGGREGATES = {
  Interpolative: extrapolating("source", (i) => resultOfBound(i.signal.interpolatedBound(i.start))),
  Average: unbounded(numeric("Double", ofEntries.average)),
  TimeAverage: weighing(extrapolating("Double", (i) => ofTime.bridgedIntegral(i, "average"))),
  TimeAverage2: weighing(numeric("Double", (i) => ofTime.simpleIntegral(i, "average"))),
  Total: weighing(extrapolating("Double", (i) => ofTime.bridgedIntegral(i, "total"))),
  Total2: weighing(numeric("Double", (i) => ofTime.simpleIntegral(i, "total"))),

  Minimum: unbounded(numeric("source", (i) => ofEntries.extreme(i, "min", false))),
  Maximum: unbounded(numeric("source", (i) => ofEntries.extreme(i, "max", false))),
  MinimumActualTime: unbounded(numeric("source", (i) => ofEntries.extreme(i, "min", true))),
  MaximumActualTime: unbounded(numeric("source", (i) => ofEntries.extreme(i, "max", true))),
  Range: unbounded(numeric("source", ofEntries.range)),
  Minimum2: numeric("source", (i) => ofTime.boundedExtreme(i, "min", false)),
  Maximum2: numeric("source", (i) => ofTime.boundedExtreme(i, "max", false)),
  MinimumActualTime2: numeric("source", (i) => ofTime.boundedExtreme(i, "min", true)),
  MaximumActualTime2: numeric("source", (i) => ofTime.boundedExtreme(i, "max", true)),
  Range2: numeric("source", ofTime.boundedRange),

  // Clients cannot alter history, so there is never an annotation to count.
  AnnotationCount: general("Int32", (i) => i.calculated(0)),
  Count: unbounded(general("Int32", ofEntries.count)),
  DurationInStateZero: weighing(general("Double", (i) => ofTime.durationInState(i, "zero"))),
  DurationInStateNonZero: weighing(general("Double", (i) => ofTime.durationInState(i, "nonZero"))),
  NumberOfTransitions: general("Int32", ofEntries.transitions),

  Start: general("source", (i) => ofEntries.edgeEntry(i, "first")),
  End: general("source", (i) => ofEntries.edgeEntry(i, "last")),
  Delta: numeric("source", ofEntries.delta),
  StartBound: general("source", ofTime.startBound),
  EndBound: general("source", ofTime.endBound),
  DeltaBounds: numeric("source", ofTime.deltaBounds),

  DurationGood: general("Double", (i) => ofTime.timeInQuality(i, "good", "ms")),
  DurationBad: general("Double", (i) => ofTime.timeInQuality(i, "bad", "ms")),
  PercentGood: general("Double", (i) => ofTime.timeInQuality(i, "good", "percent")),
  PercentBad: general("Double", (i) => ofTime.timeInQuality(i, "bad", "percent")),
  WorstQuality: general("StatusCode", (i) => ofEntries.worstQuality(i, i.entries)),
  WorstQuality2: general("StatusCode", (i) => {
    const withStartBound = i.opened((time) => i.signal.simpleBound(time, false));
    return ofEntries.worstQuality(i, withStartBound);
  }),

  StandardDeviationSample: numeric("Double", (i) => ofEntries.spread(i, "deviation", "sample")),
  VarianceSample: numeric("Double", (i) => ofEntries.spread(i, "variance", "sample")),
  StandardDeviationPopulation: numeric("Double", (i) =>
    ofEntries.spread(i, "deviation", "population"),
  ),
  VariancePopulation: numeric("Double", (i) => ofEntries.spread(i, "variance", "population")),
} satisfies Record<string, Aggregate>;

export type AggregateName = keyof typeof AGGREGATES;

export const AGGREGATE_NAMES = Object.keys(AGGREGATES) as AggregateName[];
