// Events and captures are series like any other, whose entries are payloads instead of numbers.
// Their names start with a sign that no point's path can have.
import type { CodeBlock } from "../../common/samples.js";
import type { Conversion } from "../../signals/conversion.js";
import type { Capture, HistoryEvent, StoredCaptureInfo, StoredEvent } from "../history.js";
import { decodeChunk, encodeChunk } from "./chunk.js";
import type { StoredRecord } from "./columns.js";
import type { CodeRun, RecordRun } from "./runs.js";

/** A capture is one entry in each of two series, so that listing captures reads no waveform. */
export interface CaptureSeries<Series> {
  readonly info: Series;
  readonly codes: Series;
}

export function captureSeries(card: string): CaptureSeries<string> {
  return { info: `#captures.${card}`, codes: `#waveforms.${card}` };
}

/** The card, if the series is that part of its captures. */
export function cardCapturedIn(series: string, part: "info" | "codes"): string | undefined {
  const prefix = captureSeries("")[part];
  return series.startsWith(prefix) ? series.slice(prefix.length) : undefined;
}

interface CaptureJson {
  readonly details: Capture["details"];
  readonly inputs: readonly {
    readonly input: number;
    readonly conversion: Conversion;
    readonly tag?: string | undefined;
  }[];
}

function jsonRun(time: bigint, value: unknown): RecordRun {
  return { kind: "record", time, payload: Buffer.from(JSON.stringify(value)) };
}

function parse({ payload }: StoredRecord): unknown {
  return JSON.parse(new TextDecoder().decode(payload));
}

export function eventRun({
  time,
  type,
  source,
  severity,
  message,
  fields,
}: HistoryEvent): RecordRun {
  return jsonRun(time, { type, source, severity, message, fields });
}

export function eventOf(record: StoredRecord): StoredEvent {
  return { ...(parse(record) as Omit<HistoryEvent, "time">), time: record.time, id: record.index };
}

export function captureRuns(capture: Capture): { info: RecordRun; codes: RecordRun } {
  const { triggerTime: time, details, waveforms } = capture;
  const inputs = waveforms.map(({ block, scaling, tag }) => ({
    input: block.input,
    tag,
    conversion: scaling.conversion,
  }));
  const runs = waveforms.map(({ block, scaling }): CodeRun => ({
    ...block,
    kind: "codes",
    conversionId: 0,
    junction: scaling.junction,
  }));
  return {
    info: jsonRun(time, { details, inputs } satisfies CaptureJson),
    codes: { kind: "record", time, payload: encodeChunk({ index: 0, runs }) },
  };
}

export function captureInfoOf(info: StoredRecord): StoredCaptureInfo {
  const { details, inputs } = parse(info) as CaptureJson;
  const id = info.index + 1;
  return { id, triggerTime: info.time, details, inputs: inputs.map(({ input }) => input) };
}

export function captureOf(info: StoredRecord, waveforms: StoredRecord): Capture {
  const { details, inputs } = parse(info) as CaptureJson;
  const runs = inputs.length > 0 ? decodeChunk(waveforms.payload).runs : [];
  return {
    triggerTime: info.time,
    details,
    waveforms: inputs.map(({ input, conversion, tag }, position) => {
      const { pacing, first, stride, codes, junction } = runs[position] as CodeRun;
      const { bits, gain } = conversion;
      const block: CodeBlock = { input, pacing, first, stride, codes, bits, gain };
      return { block, scaling: { conversion, junction }, tag };
    }),
  };
}
