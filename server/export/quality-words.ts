import { isBad, Quality } from "../common/quality.js";
import { Status } from "../history/aggregates/status.js";
import { BEYOND_SCALE_HIGH, BEYOND_SCALE_LOW } from "../signals/conversion.js";

const WORDS = new Map<Quality, string>([
  [Quality.good, "good"],
  [Quality.dataLost, "gap"],
  [Quality.clippedLow, "clipped low"],
  [Quality.clippedHigh, "clipped high"],
  [BEYOND_SCALE_LOW, "below scale"],
  [BEYOND_SCALE_HIGH, "above scale"],
  [Quality.sensorFailure, "sensor failure"],
  [Quality.unsettled, "settling"],
  [Quality.noResult, "no result"],
  [Status.noData, "no data"],
]);

export function wordFor(quality: Quality): string {
  return WORDS.get(quality) ?? `${isBad(quality) ? "bad" : "uncertain"} 0x${quality.toString(16)}`;
}
