import { isBad, Quality } from "../../common/quality.js";
import { TICKS_PER_MS, type Ticks } from "../../common/time.js";
import type { EntryRun } from "../aggregates/summary.js";
import { THINNED_INTERVAL_MS } from "../budget.js";
import { timeAt } from "../format/columns.js";
import { valueRun, type ValueRun } from "../format/runs.js";
import type { Thinning } from "../history.js";

const INTERVAL = BigInt(THINNED_INTERVAL_MS * TICKS_PER_MS);

const RULES: Record<Thinning, { add(total: number, value: number): number; start: number }> = {
  mean: { start: 0, add: (total, value) => total + value },
  rms: { start: 0, add: (total, value) => total + value * value },
  min: { start: Infinity, add: Math.min },
  max: { start: -Infinity, add: Math.max },
};

interface Bucket {
  readonly time: Ticks;
  readonly end: Ticks;
  total: number;
  count: number;
  quality: Quality;
}

/**
 * One reading for each minute, at the time of its first, and Uncertain if any was. A Bad reading
 * ends the minute early and stays at its own time, so gaps keep their exact edges.
 */
export function thin(source: Iterable<EntryRun>, thinning: Thinning): ValueRun[] {
  const rule = RULES[thinning];
  const buckets: Bucket[] = [];
  for (const columns of source) {
    let bucket = buckets.at(-1);
    let end = bucket ? Number(bucket.end - columns.origin) : -Infinity;
    for (let index = 0; index < columns.offsets.length; index++) {
      const quality = columns.qualities[index] ?? 0;
      const isBreak =
        bucket?.quality !== quality && (isBad(quality) || isBad(bucket?.quality ?? 0));
      if (!bucket || isBreak || (columns.offsets[index] ?? 0) >= end) {
        const time = timeAt(columns, index);
        bucket = {
          time,
          end: time - (time % INTERVAL) + INTERVAL,
          total: rule.start,
          count: 0,
          quality,
        };
        buckets.push(bucket);
        end = Number(bucket.end - columns.origin);
      }
      bucket.total = rule.add(bucket.total, columns.values[index] ?? 0);
      bucket.count++;
      if (bucket.quality === Quality.good) bucket.quality = quality;
    }
  }
  return buckets.map(({ time, total, count, quality }) => {
    const values = { mean: total / count, rms: Math.sqrt(total / count), min: total, max: total };
    return valueRun(time, values[thinning], quality);
  });
}
