// The fast path of a read, against the plain one.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { columnsOf } from "../../server/history/format/columns.js";
import { Conversions } from "../../server/history/format/conversions.js";
import { chunkOf, gapRun, valueRun, type Run } from "../../server/history/format/runs.js";
import type { Page, Range } from "../../server/history/history.js";
import { pageOfRuns } from "../../server/history/reading/run-page.js";
import { SeriesView } from "../../server/history/reading/series-view.js";
import { memoryTrack, type Track } from "../../server/history/reading/track.js";
import { blockOf, ramp, readingsOf, START, STEP, StoreRig, SAMPLE, VOLTS } from "./store-rig.js";

const conversions = new Conversions();
const scales = [VOLTS, { ...VOLTS, gain: 4 }].map((each) => conversions.idOf(each));

/** Times lie close together, so that ties, overlaps and ranges that end on an entry are common. */
const runPlan = fc.record({
  pause: fc.nat(3),
  codes: fc.array(fc.constantFrom(-32_768, -7, 0, 1234, 32_767), { maxLength: 6 }),
  period: fc.constantFrom(1, 2.5),
  conversionId: fc.constantFrom(...scales),
});
const chunkPlan = fc.record({
  runs: fc.array(runPlan, { minLength: 1, maxLength: 3 }),
  isDamaged: fc.nat(19).map((number) => number === 10),
});
const trackPlan = fc.record({
  start: fc.nat(150),
  chunks: fc.array(chunkPlan, { minLength: 1, maxLength: 5 }),
});
type PlanOf<Plan> = Plan extends fc.Arbitrary<infer Value> ? Value : never;

function runAt(origin: bigint, { codes, period, conversionId }: PlanOf<typeof runPlan>): Run {
  if (codes.length === 0) return period === 1 ? gapRun(origin) : valueRun(origin, 1.5, 0);
  const timing = { pacing: { origin, period }, first: 0, stride: 1 };
  return { kind: "codes", ...timing, codes: Int16Array.from(codes), conversionId, junction: NaN };
}

function trackOf(plan: PlanOf<typeof trackPlan>): Track {
  let [time, index] = [START + BigInt(plan.start), 100];
  const chunks = plan.chunks.map(({ runs }) => {
    const made = runs.map((each) => {
      const run = runAt(time + BigInt(each.pause), each);
      time = chunkOf(0, [run]).last;
      return run;
    });
    const chunk = chunkOf(index, made);
    index += chunk.count;
    return chunk;
  });
  const chunk = (at: number) => (plan.chunks[at].isDamaged ? undefined : chunks[at]);
  const allRuns = chunks.flatMap(({ runs }) => runs);
  return {
    ...memoryTrack(chunkOf(100, allRuns), conversions),
    chunks: chunks.length,
    find: (isReached) => chunks.filter((each) => !isReached(each)).length,
    chunk,
    columns: (at) => columnsOf(chunk(at) ?? chunkOf(0, [gapRun(chunks[at].first)]), conversions),
  };
}

const contentOf = (page: Page) => ({ readings: readingsOf(page), rest: page.rest });

test("whatever page the fast path gives is the plain path's", () => {
  const time = fc.nat(200).map((offset) => START + BigInt(offset));
  const ranges = fc.record({
    from: time.map((each) => each - 60n),
    to: fc.option(time, { nil: undefined }),
    limit: fc.integer({ min: 1, max: 25 }),
  });
  const given = { full: 0, last: 0 };
  const plans = fc.array(trackPlan, { minLength: 1, maxLength: 3 });
  const property = fc.property(plans, ranges, (plan, range) => {
    const tracks = plan.map(trackOf);
    const fast = pageOfRuns(tracks, range, conversions);
    if (!fast) return;
    given[fast.rest ? "full" : "last"]++;
    expect(contentOf(fast)).toEqual(contentOf(new SeriesView(tracks, () => undefined).read(range)));
  });
  fc.assert(property, { seed: 9111, numRuns: 3000 });
  expect(Math.min(given.full, given.last)).toBeGreaterThan(200);
});

test("a page of stored samples takes the fast path", () => {
  const rig = new StoreRig();
  for (let from = 0; from < 40_000; from += 400) rig.samples(blockOf(from, ramp(from, 400)));
  rig.commit();
  const range: Range = { from: START + 777n * STEP + 1n, limit: 20_000 };
  const [fast, plain] = rig.store.query((queries) => {
    const view = queries.series(SAMPLE);
    return [pageOfRuns(view.tracks, range, conversions), view.read(range)];
  });
  rig.close();
  expect(fast && contentOf(fast)).toEqual(contentOf(plain!));
});
