// What is sent to Kafka. docs/kafka.md describes these records to consumers: they are a contract.
import { isBad, Quality } from "../common/quality.js";
import { sampleTime } from "../common/samples.js";
import { isoFromTicks, type Ticks } from "../common/time.js";
import type { Json, Recorded, SeriesFacts } from "../history/history.js";
import { converterFor } from "../signals/conversion.js";

const RECORD_VERSION = 1;

export interface Source {
  readonly site: string;
  readonly storeId: string;
  /** Undefined once the series' point has been removed. */
  pointOf(series: string): SourcePoint | undefined;
}

interface SourcePoint extends Pick<SeriesFacts, "card" | "input"> {
  readonly semantics: { readonly unit?: string };
}

export interface KafkaRecord {
  readonly topic: "samples" | "values" | "events";
  readonly key: string;
  readonly json: string;
}

type Of<Kind> = Extract<Recorded, { kind: Kind }>;

export function* recordsOf(item: Recorded, source: Source): Generator<KafkaRecord> {
  if (item.kind === "samples") yield record(item, item.index, source, samplesBody(item));
  if (item.kind === "event") yield record(item, item.index, source, eventBody(item));
  if (item.kind === "missed") {
    yield record(item, item.index, source, { kind: "gap", reason: "overtaken", count: item.count });
  }
  if (item.kind !== "values") return;
  for (let at = 0; at < item.values.length; at++) {
    yield record(item, item.index + at, source, valueBody(item, at, source));
  }
}

/** When the first entry of an item was measured. */
export function timeOf(item: Recorded): Ticks | undefined {
  if (item.kind === "samples") return sampleTime(item, 0);
  if (item.kind === "values") return item.origin + BigInt(item.offsets[0] ?? 0);
  return item.kind === "event" ? item.event.time : undefined;
}

function record(item: Recorded, index: number, source: Source, body: object): KafkaRecord {
  const { series, facts } = item;
  const { site, storeId } = source;
  const { card = facts.card, input = facts.input } = source.pointOf(series) ?? {};
  const head = {
    version: RECORD_VERSION,
    id: `${storeId}/${series}/${index}`,
    site,
    store: storeId,
    series,
    index,
    card,
    input,
    tag: item.kind === "event" ? textOf(item.event.fields.Tag) : item.tag,
    name: item.caption?.name,
  };
  // A gap goes to the topic of its series, so that it stays in order with the data around it.
  return {
    topic: facts.holds,
    key: `${site}/${series}`,
    json: JSON.stringify({ ...head, ...body }),
  };
}

function textOf(field: Json | undefined): string | undefined {
  return typeof field === "string" ? field : undefined;
}

function base64(array: Int16Array | Float64Array): string {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64");
}

function samplesBody(item: Of<"samples">): object {
  const { codes, pacing, first, stride, conversion, junction } = item;
  const converter = converterFor(conversion, junction);
  const [firstGood, lastGood] = converter.goodCodes;
  const isPlain = converter.linear && codes.every((code) => code >= firstGood && code <= lastGood);
  return {
    kind: "samples",
    count: codes.length,
    time: isoFromTicks(sampleTime(item, 0)),
    timing: { origin: String(pacing.origin), period: pacing.period, first, stride },
    unit: conversion.unit,
    codes: base64(codes),
    // Send non-linear values scaled, so that consumers need no curves or sensor-failure rules.
    ...(isPlain
      ? converter.linear
      : { values: base64(Float64Array.from(codes, (code) => converter.value(code))) }),
    goodCodes: converter.goodCodes,
    conversion,
  };
}

function valueBody(item: Of<"values">, at: number, source: Source): object {
  const time = isoFromTicks(item.origin + BigInt(item.offsets[at] ?? 0));
  const quality = item.qualities[at] ?? Quality.dataLost;
  if (quality === Quality.dataLost) return { kind: "gap", reason: "notCollected", count: 1, time };
  const value = isBad(quality) ? null : item.values[at];
  return {
    kind: "value",
    count: 1,
    time,
    value,
    quality,
    // An earlier release stored no unit with a value.
    unit: (item.caption ?? source.pointOf(item.series)?.semantics)?.unit,
  };
}

function eventBody({ event }: Of<"event">): object {
  const { time, type, source, severity, message, fields } = event;
  return {
    kind: "event",
    count: 1,
    time: isoFromTicks(time),
    type,
    source,
    severity,
    message,
    eventId: textOf(fields.EventId),
  };
}
