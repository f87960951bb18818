// One signal's part of a report.
import type { Ticks } from "../common/time.js";
import type { Core } from "../face/face.js";
import type { History, Span } from "../history/history.js";
import { AUDIT_LAG, FigureReader, RESET_MARGIN } from "../history/trend-figures.js";
import { TrendReader } from "../history/trend.js";
import { eventsIn } from "../journal/reading.js";
import type { SignalReport } from "./messages/batches.js";
import type { TrendSignal } from "./trend-signals.js";

export async function signalReport(
  { history, registry }: Core,
  { source, live }: TrendSignal,
  span: Span,
  checkWanted: () => void,
): Promise<SignalReport> {
  const isTotal = registry.points.has(`${live.path}.MissedSeconds`);
  const resets = isTotal ? await resetsOf(history, live.path, span, checkWanted) : undefined;
  const ofFigures = { ...source, values: live.series, isLine: live.type === "Boolean", resets };
  const trend = await new TrendReader(history, source, span, checkWanted).read();
  const figures = await new FigureReader(history, ofFigures, span, checkWanted).read(trend);
  return { trend, figures };
}

/**
 * When a total was reset. Null if the audit trail no longer reaches back to the span's start, where
 * beginning the batch left a record.
 */
async function resetsOf(
  history: History,
  tag: string,
  { from, to }: Span,
  checkWanted: () => void,
): Promise<Ticks[] | null> {
  const [oldest] = await history.readEvents({ limit: 1 }, "#audit");
  if (!oldest || oldest.time > from + AUDIT_LAG) return null;
  const range = { from: from - RESET_MARGIN, to: to + RESET_MARGIN };
  const path = `${tag}.Reset`.toLowerCase();
  const resets: Ticks[] = [];
  for await (const { source, fields, time } of eventsIn(history, "#audit", range, checkWanted)) {
    const isPressed = fields.NewValue === true && fields.Status === true;
    if (isPressed && source.toLowerCase() === path) resets.push(time);
  }
  return resets;
}
