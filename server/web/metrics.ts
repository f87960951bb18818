// The server's state in the text format of Prometheus.
import { VERSION } from "../common/package.js";
import { isBad, isGood } from "../common/quality.js";
import { msFromTicks } from "../common/time.js";
import type { Card } from "../device/card.js";
import type { Core } from "../face/face.js";
import type { Point } from "../tags/point.js";
import type { ConsoleContext } from "./context.js";

/** A sample with no value is left out. */
type Sample = readonly [value: unknown, labels?: Record<string, string>];
type Signal = readonly [point: Point, identity: Record<string, string>];
type Metric = readonly [help: string, samples: (context: ConsoleContext) => Sample[]];

const ofCards =
  (measure: (card: Card) => unknown): Metric[1] =>
  ({ core }) =>
    core.cards.map((card) => [measure(card), { card: card.name }]);

const ofPoint =
  (path: string): Metric[1] =>
  ({ core }) => [[core.registry.points.get(path)?.reading.value]];

const ofCardPoints =
  (name: string): Metric[1] =>
  ({ core }) =>
    core.cards.map(({ name: card }) => [
      core.registry.points.get(`${card}.${name}`)?.reading.value,
      { card },
    ]);

const ofSignals =
  (signalsOf: (core: Core) => Signal[], measure: (point: Point) => unknown): Metric[1] =>
  ({ core }) =>
    signalsOf(core).map(([point, identity]) => [measure(point), labelsOf(point, identity)]);

const valueOf = ({ reading }: Point) => reading.value;
const gradeOf = ({ reading: { quality } }: Point) =>
  isBad(quality) ? 2 : Number(!isGood(quality));

/** By name, less the prefix `pci9111_`. Those that end in `_total` are counters. */
const METRICS: Record<string, Metric> = {
  build_info: ["The server's version.", () => [[1, { version: VERSION }]]],
  card_up: [
    "Whether the card answers.",
    ofCards(({ health }) => health.value.status === "working"),
  ],
  acquisition_running: [
    "Whether acquisition is started.",
    ofCards(({ acquisition }) => acquisition.state.value.running),
  ],
  scan_rate_hertz: [
    "Samples a second of each input.",
    ofCards(({ acquisition }) => acquisition.state.value.actualScanRateHz),
  ],
  samples_acquired_total: [
    "Conversions received.",
    ofCards(({ acquisition }) => acquisition.totals.value.samplesAcquired),
  ],
  samples_lost_total: [
    "Conversions lost to overruns.",
    ofCards(({ acquisition }) => acquisition.totals.value.samplesLost),
  ],
  overruns_total: ["Overruns.", ofCards(({ acquisition }) => acquisition.totals.value.overruns)],
  input_value: ["An input's live value; absent while it is Bad.", ofSignals(inputs, valueOf)],
  input_quality: [
    "The quality of input_value: 0 is Good, 1 Uncertain and 2 Bad.",
    ofSignals(inputs, gradeOf),
  ],
  tag_value: [
    "The value of any other variable with history; absent while it is Bad.",
    ofSignals(others, valueOf),
  ],
  tag_quality: [
    "The quality of tag_value: 0 is Good, 1 Uncertain and 2 Bad.",
    ofSignals(others, gradeOf),
  ],
  interlock_tripped: [
    "Whether an interlock is tripped; absent until its first evaluation.",
    ofSignals(interlocks, valueOf),
  ],
  output_ramping: ["Whether the analog output is on a ramp.", ofCardPoints("AO.Ramping")],
  watchdog_tripped: [
    "Whether the watchdog has tripped.",
    ofCards(({ watchdog }) => watchdog.state.value.tripped),
  ],
  watchdog_timeout_seconds: [
    "The watchdog's timeout; 0 while it is off.",
    ofCards(({ watchdog }) => watchdog.state.value.timeoutMs / 1000),
  ],
  batch_number: ["The running batch; 0 while none runs.", ofPoint("Server.Batch.Number")],
  history_recording: ["Whether history is being written.", ofPoint("Server.History.Recording")],
  history_bytes: ["The history's size on disk.", ofPoint("Server.History.DiskBytes")],
  history_oldest_sample_timestamp_seconds: [
    "The time of the oldest stored sample.",
    ({ core: { history } }) => {
      const { oldestSample } = history.status;
      return oldestSample === undefined ? [] : [[msFromTicks(oldestSample) / 1000]];
    },
  ],
  alarms_active: [
    "Alarms that are active.",
    ({ core }) => [[core.alarms.retained.filter(({ alarm }) => alarm.state.level !== 0).length]],
  ],
  alarms_unacknowledged: [
    "Alarms that wait for an operator.",
    ({ core }) => [[core.alarms.retained.filter(({ alarm }) => !alarm.state.acknowledged).length]],
  ],
  clients: ["OPC UA sessions and consoles.", ({ security }) => [[security.clients.list().length]]],
  certificate_expiry_timestamp_seconds: [
    "When the OPC UA certificate expires.",
    ({ security }) => [[security.expiry.status.expires.getTime() / 1000]],
  ],
  kafka_connected: [
    "Whether the brokers accepted the last request.",
    ofPoint("Server.Kafka.Connected"),
  ],
  kafka_lag_seconds: ["How far forwarding is behind.", ofPoint("Server.Kafka.LagSeconds")],
  kafka_records_sent_total: [
    "Records that the brokers accepted.",
    ofPoint("Server.Kafka.RecordsSent"),
  ],
  resident_memory_bytes: ["The process's memory.", () => [[process.memoryUsage.rss()]]],
};

function inputs({ registry }: Core): Signal[] {
  return [...registry.points.values()]
    .filter((point) => point.input !== undefined && point.isPart("Value") && point.options.history)
    .map((point) => [point, { card: point.card ?? "", input: String(point.input) }]);
}

/** A plant's tag is a label of its signal's series. A series of its own would be summed twice. */
function others({ registry }: Core): Signal[] {
  return [...registry.points.values()]
    .filter(({ input, options, source }) => input === undefined && options.history && !source)
    .map((point) => [point, { tag: point.path }]);
}

function interlocks({ registry, settings }: Core): Signal[] {
  const points = settings.interlocks.flatMap(({ tag }) => registry.points.get(tag) ?? []);
  return points.map((point) => [point, { tag: point.path }]);
}

function labelsOf(point: Point, identity: Record<string, string>): Record<string, string> {
  const { signalLabel: name = "", semantics, tag } = point;
  const labels = { ...identity, name, unit: semantics.unit ?? "" };
  return tag && point.isPart("Value") ? { ...labels, plant_tag: tag } : labels;
}

export function metricsText(context: ConsoleContext): string {
  const lines = Object.entries(METRICS).flatMap(([key, [help, samplesOf]]) => {
    const name = `pci9111_${key}`;
    const samples = samplesOf(context).filter(([value]) => value !== null && value !== undefined);
    if (samples.length === 0) return [];
    return [
      `# HELP ${name} ${help}`,
      `# TYPE ${name} ${name.endsWith("_total") ? "counter" : "gauge"}`,
      ...samples.map(([value, labels]) => `${name}${labelText(labels)} ${Number(value)}`),
    ];
  });
  return `${lines.join("\n")}\n`;
}

function labelText(labels: Record<string, string> | undefined): string {
  if (!labels) return "";
  const escape = (text: string) => text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
  const pairs = Object.entries(labels).map(([key, text]) => `${key}="${escape(text)}"`);
  return `{${pairs.join(",")}}`;
}
