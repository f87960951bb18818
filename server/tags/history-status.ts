import { Quality } from "../common/quality.js";
import { isoFromTicks } from "../common/time.js";
import type { History, HistoryStatus } from "../history/history.js";
import type { Scope } from "./registry.js";

export function addHistoryStatusPoints(server: Scope, history: History): void {
  const scope = server.scope("History");
  const bytes = scope.point("DiskBytes", "Double");
  const oldest = scope.point("OldestTime", "DateTime");
  const oldestText = scope.point("OldestTimeText", "String");
  const recording = scope.point("Recording", "Boolean");

  function publish(status: HistoryStatus): void {
    bytes.set(status.bytes);
    recording.set(status.failure === undefined);
    if (status.oldestSample === undefined) {
      for (const point of [oldest, oldestText]) point.setBad(Quality.waitingForData);
    } else {
      oldest.set(status.oldestSample);
      oldestText.set(isoFromTicks(status.oldestSample));
    }
  }
  publish(history.status);
  history.statusChanges.subscribe(publish);
}
