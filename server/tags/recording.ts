import { isBad, Quality } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import type { HistoryRecorder } from "../history/history.js";
import type { Point } from "./point.js";

/** Sends all that a point reports from now on to history, if it is a point that has one. */
export function record(point: Point, history: HistoryRecorder): void {
  if (!point.options.history) return;
  const { path, options } = point;
  point.runs.subscribe(({ block, converter }) => history.recordSamples(path, block, converter));
  point.changes.subscribe((reading) => {
    // A failed sensor was measured. Under any other Bad quality, nothing was.
    const isGap = isBad(reading.quality) && reading.quality !== Quality.sensorFailure;
    if (isGap) history.recordGap(path, reading.time);
    else history.recordValue(path, reading as Reading<number | boolean>, options.thinning);
  });
}
