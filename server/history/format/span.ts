// The spans of an extent form a tree that is both its index and its summaries. Span n of level 0
// describes chunk n; span n of level L + 1 describes the FANOUT spans of level L from n * FANOUT.
import { mergeSummaries, type Summary } from "../aggregates/summary.js";
import { decodeSummary, encodeSummary } from "./summary.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import type { Stretch } from "./runs.js";

export const FANOUT = 8;

export interface Span extends Stretch {
  /** Undefined for records (events and captures). */
  summary(): Summary | undefined;
}

export function spanOf({ first, last, index, count }: Stretch, summary: Summary | undefined): Span {
  return { first, last, index, count, summary: () => summary };
}

export function joinSpans(earlier: Span, later: Span): Span {
  const count = later.index + later.count - earlier.index;
  const stretch = { first: earlier.first, last: later.last, index: earlier.index, count };
  return spanOf(stretch, mergeSummaries(earlier.summary(), later.summary()));
}

export function encodeSpan(span: Span): Buffer {
  const writer = new ByteWriter();
  const summary = span.summary();
  writer.int64(span.first);
  writer.int64(span.last);
  writer.unsigned(span.index);
  writer.unsigned(span.count);
  writer.blob(summary ? encodeSummary(summary) : new Uint8Array(0));
  return writer.finish();
}

/** Most spans are read only to search the tree, so the summary is decoded when it is asked for. */
export function decodeSpan(stored: unknown): Span {
  const reader = new ByteReader(stored);
  const [first, last] = [reader.int64(), reader.int64()];
  const [index, count] = [reader.unsigned(), reader.unsigned()];
  const bytes = reader.blob();
  const summary = () => (bytes.length > 0 ? decodeSummary(bytes) : undefined);
  return { first, last, index, count, summary };
}
