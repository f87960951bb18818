import type { Owner } from "../common/owner.js";
import { isBad, isGap } from "../common/quality.js";
import type { Reading } from "../common/reading.js";
import { now } from "../common/time.js";
import type { Unsubscribe } from "../common/topic.js";
import type { Card } from "../device/card.js";
import type { Caption } from "../history/format/caption.js";
import type { HistoryRecorder } from "../history/history.js";
import { followPoints } from "./follow.js";
import type { Point, PointValue } from "./point.js";
import type { Registry } from "./registry.js";

/** Sends the readings of every point with a history to history, for as long as the point exists. */
export function recordPoints(registry: Registry, history: HistoryRecorder, owner: Owner): void {
  followPoints(registry, owner, (point) => record(point, history, owner));
}

/** Marks a gap when a card closes: its lines and outputs are unknown while the server runs on. */
export function endRecordingOnClose(registry: Registry, card: Card): void {
  card.health.watch(({ status }) => {
    if (status !== "closed") return;
    const time = now();
    for (const point of registry.points.values())
      if (point.card === card.name && point.isStepped) point.gaps.publish(time);
  });
}

function captionOf({ signalLabel, semantics }: Point): Caption {
  return { name: signalLabel, unit: semantics.unit };
}

function record(point: Point, history: HistoryRecorder, owner: Owner): Unsubscribe[] {
  const { options } = point;
  const path = options.storedAs ?? point.path;
  // A tag stores nothing. Its history is that of the signals that have had the tag.
  if (!options.history || point.source) return [];
  function recordReading(reading: Reading<PointValue>): void {
    if (isGap(reading.quality)) history.recordGap(path, reading.time);
    else
      history.recordValue(
        path,
        reading as Reading<number | boolean>,
        options.thinning,
        captionOf(point),
      );
  }
  // A state may never change again, so the one that it starts with is recorded too.
  if (options.history === "values" && !isBad(point.reading.quality)) recordReading(point.reading);
  return [
    owner.listen(point.runs, ({ block, converter }) =>
      history.recordSamples(path, block, converter, point.signalLabel),
    ),
    owner.listen(point.gaps, (time) => history.recordGap(path, time)),
    owner.listen(point.measurements, recordReading),
  ];
}
