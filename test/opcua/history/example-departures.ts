// The rows of Annex A, which is informative, that the normative text of Part 13 overrules.
// A key is an aggregate, a historian and the start of an interval in seconds. Its value is what
// the text demands: a value, a status, and the historian bits by their initials.

type Rows = Record<string, string>;

function each(aggregates: string, historians: string, rows: Record<number, string>): Rows {
  const entries = aggregates
    .split(" ")
    .flatMap((aggregate) =>
      historians
        .split(" ")
        .flatMap((historian) =>
          Object.entries(rows).map(([start, row]) => [`${aggregate} ${historian} ${start}`, row]),
        ),
    );
  return Object.fromEntries(entries);
}

const SUB_NORMAL = "UncertainDataSubNormal";

/** `published` spells a row of the examples, for a rule that says "the same as that one". */
export function departures(published: (key: string) => string): Rows {
  const starts = Array.from({ length: 18 }, (_, index) => index * 5);
  return {
    // 5.4.3.20: annotations are counted, and there are none. The examples count raw values.
    ...each("AnnotationCount", "H1 H2 H3 H4 H5", {
      ...{ 0: "0 Good CP", 16: "0 Good C", 32: "0 Good C" },
      ...{ 48: "0 Good C", 64: "0 Good C", 80: "0 Good CP" },
    }),

    // 5.4.3.8: Total is always sloped, so the stepped twin of H2 has H2's totals.
    ...each(
      "Total",
      "H3",
      Object.fromEntries(starts.map((at) => [at, published(`Total H2 ${at}`)])),
    ),

    // 5.4.3.6 and 5.4.3.8: after the end of the data, the value is extrapolated.
    ...each("TimeAverage", "H1 H3", { 95: `90 ${SUB_NORMAL} CP` }),
    ...each("TimeAverage", "H2", { 95: `108.75 ${SUB_NORMAL} CP` }),
    ...each("TimeAverage", "H5", { 95: `70 ${SUB_NORMAL} CP` }),
    ...each("Total", "H1 H3", { 95: `450 ${SUB_NORMAL} CP` }),
    ...each("Total", "H2", { 95: `543.75 ${SUB_NORMAL} CP` }),
    ...each("Total", "H5", { 95: `350 ${SUB_NORMAL} CP` }),

    // 5.4.3.36: only the start bound is included, and TreatUncertainAsBad is ignored.
    ...each("WorstQuality2", "H1", { 16: "Good Good C", 32: "Bad Good C", 80: "Good Good CP" }),
    ...each("WorstQuality2", "H2 H3 H4 H5", {
      64: "Uncertain Good C",
      80: `${SUB_NORMAL} Good CP`,
    }),

    // 5.4.3.11, .13 and .14: an Uncertain value above the Good maximum makes it Uncertain.
    ...each("Maximum MaximumActualTime", "H5", { 64: `30 ${SUB_NORMAL} C` }),
    ...each("Range", "H5", { 64: `0 ${SUB_NORMAL} C` }),

    // 5.4.3.12 and .13: Calculated is set when other values made the result Uncertain.
    ...each("MinimumActualTime MaximumActualTime", "H2 H3 H5", { 32: `30 ${SUB_NORMAL} C` }),
    ...each("MinimumActualTime MaximumActualTime", "H2 H3", { 64: `60 ${SUB_NORMAL} C` }),

    // 5.4.3.21 and .24: Calculated is always set.
    ...each("Count NumberOfTransitions", "H1", { 32: "null Bad C" }),

    // 5.4.3.2.1: 60 % of these intervals is Bad, and PercentDataBad is 50.
    ...each("TimeAverage2 Total2", "H3", {
      ...{ 40: "null Bad C", 45: "null Bad C", 75: "null Bad C", 80: "null Bad C" },
    }),

    // 5.4.3.31 and .32: the first region has the status of the last value at or before the start.
    ...each("DurationGood", "H1", { 32: "8000 Good C", 64: "6000 Good C" }),
    ...each("PercentGood", "H1", { 32: "50 Good C", 64: "37.5 Good C" }),
    ...each("DurationBad", "H3 H4", { 80: "3000 Good CP" }),
    ...each("PercentBad", "H3 H4", { 80: "30 Good CP" }),

    // 5.4.2.4: the last value lasts one unit of the server's resolution, here 100 ns and not 1 ms.
    ...each("Total2", "H1 H3 H5", { 90: "0 Good CP" }),
    ...each("DurationGood DurationInStateNonZero", "H1", { 80: "10000 Good CP" }),
    ...each("DurationGood", "H2 H3 H4 H5", { 80: "7000 Good CP" }),
    ...each("DurationInStateNonZero", "H3 H5", { 80: "7000 Good CP" }),
    ...each("DurationInStateNonZero", "H2", { 80: `7000 ${SUB_NORMAL} CP` }),
    ...each("DurationInStateNonZero", "H4", { 80: `3000 ${SUB_NORMAL} CP` }),
    ...each("PercentGood", "H2 H3 H4 H5", { 80: "70 Good CP" }),
    ...each("PercentBad", "H2", { 80: "30 Good CP" }),
  };
}
