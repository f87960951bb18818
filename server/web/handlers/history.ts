import { z } from "zod";
import { Refusal } from "../../common/errors.js";
import { msFromTicks, ticksFromMs } from "../../common/time.js";
import type { Core } from "../../face/face.js";
import type { Point } from "../../tags/point.js";
import { KeyedQueue } from "../../common/keyed-queue.js";
import { converterFor } from "../../signals/conversion.js";
import { cardArgument, inputsArgument, listArgument, type ConsoleContext } from "../context.js";
import type { SeriesChoice } from "../../export/selection.js";
import type { ExportJob } from "../../export/worker.js";
import { latestEvents } from "../events.js";
import { csvOfTrends, type NamedTrend } from "../../export/trend.js";
import { csvOfSamples } from "../export.js";
import type { CaptureRow, Waveform } from "../protocol.js";
import { argumentsOf, HttpError, type Call, type Handlers } from "../request.js";
import { splitTagPath, tagSeries } from "../../history/tag-series.js";
import { TrendReader, type Span } from "../../history/trend.js";
import { waveformOf } from "../waveforms.js";

const LISTED = 100;
const MOST_WAITING = { reads: 16, exports: 1 };
const TIME_LIMIT_MS = 20_000;
const MOST_CAPTURE_SAMPLES = 2_000_000;
const LATEST_TIME_MS = Date.UTC(2200, 0);

type Path =
  `/api/${"trend" | "trend.csv" | "samples.csv" | "capture" | "capture.csv" | "captures" | "events"}`;

export function historyHandlers({ core, settings: { dataDir } }: ConsoleContext): Handlers<Path> {
  const { history } = core;
  const turns = new KeyedQueue();
  const ofCard = z.object({ card: cardArgument(core) });
  const ofCapture = ofCard.extend({ id: z.coerce.number().int().positive() });
  const ofWaveforms = ofCapture.extend({ inputs: inputsArgument });
  const ofTags = spanArguments((path) => recordedPoint(core, path));
  const ofSeries = spanArguments((path) => seriesChoice(core, path));

  /** All consoles together do one piece of work at a time, so OPC UA's reads keep their share. */
  function inTurn<T>(
    kind: keyof typeof MOST_WAITING,
    { request }: Call,
    work: (checkWanted: () => void) => Promise<T>,
  ): Promise<T> {
    if (turns.length(kind) >= MOST_WAITING[kind]) {
      throw new HttpError(429, `The console is busy with other ${kind}. Try again in a moment.`);
    }
    const deadline = performance.now() + TIME_LIMIT_MS;
    function checkWanted(): void {
      if (!request.socket.destroyed && performance.now() < deadline) return;
      throw new Refusal("timeout", "History took too long. Choose fewer signals or less time.");
    }
    return turns.take(kind, () => {
      checkWanted();
      return work(checkWanted);
    });
  }

  function readEach<T>(
    call: Call,
    points: Point[],
    span: Span,
    read: (reader: TrendReader, point: Point) => Promise<T>,
  ): Promise<T[]> {
    return inTurn("reads", call, async (checkWanted) => {
      const results: T[] = [];
      for (const point of points) {
        const reader = new TrendReader(history, point.trendSource, span, checkWanted);
        results.push(await read(reader, point));
      }
      return results;
    });
  }

  /** The job is made after the flush, when history knows the series of every removed point. */
  async function exportSamples(call: Call, jobOf: () => ExportJob): Promise<Buffer> {
    const bytes = await inTurn("exports", call, async () => {
      await history.flush();
      return csvOfSamples(jobOf());
    });
    return asCsv(call, bytes);
  }

  return {
    "GET /api/trend"(call) {
      const { tags, ...span } = argumentsOf(call, ofTags);
      return readEach(call, tags, span, (reader) => reader.read());
    },
    async "GET /api/trend.csv"(call) {
      const { tags, ...span } = argumentsOf(call, ofTags);
      return asCsv(call, csvOfTrends(await readEach(call, tags, span, namedTrend), span));
    },
    "GET /api/samples.csv": (call) =>
      exportSamples(call, () => {
        const { tags: series, ...span } = argumentsOf(call, ofSeries);
        return { dataDir, series, ...span };
      }),

    async "GET /api/captures"(call): Promise<CaptureRow[]> {
      const { card } = argumentsOf(call, ofCard);
      const range = { limit: LISTED, newestFirst: true };
      const captures = await inTurn("reads", call, () => history.listCaptures(card.name, range));
      return captures.map(({ id, triggerTime }) => ({ id, triggerTime: msFromTicks(triggerTime) }));
    },
    async "GET /api/capture"(call): Promise<Waveform[]> {
      const { card, id, inputs } = argumentsOf(call, ofWaveforms);
      const capture = await inTurn("reads", call, () => history.readCapture(card.name, id));
      if (!capture) throw new Refusal("unknown", `History holds no capture ${id} of ${card.name}.`);
      const wanted = capture.waveforms.filter(({ block }) => inputs.includes(block.input));
      if (wanted.reduce((sum, { block }) => sum + block.codes.length, 0) > MOST_CAPTURE_SAMPLES) {
        throw new HttpError(400, "That is too much to draw. Choose fewer inputs, or export it.");
      }
      return wanted.map(({ block, scaling }) => {
        const converter = converterFor(scaling.conversion).withJunction(scaling.junction);
        return waveformOf(block.input, [{ block, converter }], capture.triggerTime);
      });
    },
    "GET /api/capture.csv"(call) {
      const { card, id } = argumentsOf(call, ofCapture);
      const names = card.settings.inputs.map(({ input, name, tag }) => ({ input, name, tag }));
      return exportSamples(call, () => ({ dataDir, card: card.name, capture: id, names }));
    },

    "GET /api/events": (call) =>
      inTurn("reads", call, () => latestEvents(core.journal, call.actor)),
  };
}

function recordedPoint({ registry }: Core, path: string): Point | undefined {
  const point = registry.points.get(path);
  return point?.options.history ? point : undefined;
}

function seriesChoice(core: Core, path: string): SeriesChoice | undefined {
  const point = recordedPoint(core, path);
  if (!point) return storedChoice(core, path);
  const { series, card, input, options } = point;
  const isSampled = options.history === "samples" && card !== undefined && input !== undefined;
  return { series, label: labelOf(point), sampled: isSampled ? { card, input } : undefined };
}

/** What has history but no point: a removed point or tag, or a part such as `TT-101.Sample`. */
function storedChoice({ history }: Core, path: string): SeriesChoice | undefined {
  const isStored = (series: string) => history.oldestOf(series) !== undefined;
  if (/^[#@=]/.test(path)) return undefined;
  if (isStored(path)) return { series: path, label: path };
  const { tag, part } = splitTagPath(path, (text) => isStored(tagSeries(text)));
  const series = tagSeries(tag, part);
  return isStored(series) ? { series, label: path } : undefined;
}

function spanArguments<Tag>(find: (path: string) => Tag | undefined) {
  const time = z.coerce.number().min(0).max(LATEST_TIME_MS).transform(ticksFromMs);
  const tag = z
    .string()
    .refine(
      (path) => find(path) !== undefined,
      "expected a tag that has history, such as Card0.AI.00.Sample",
    )
    .transform((path) => find(path) as Tag);
  return z
    .object({ tags: listArgument(tag), from: time, to: time })
    .refine(({ from, to }) => from < to, { path: ["to"], error: "expected a time after from" });
}

async function namedTrend(reader: TrendReader, point: Point): Promise<NamedTrend> {
  const [trend, units] = [await reader.read(), await reader.units()];
  return { label: labelOf(point), unit: point.semantics.unit ?? "", units, trend };
}

function labelOf(point: Point): string {
  if (point.isOfTag) return point.path;
  const isWholeSignal = point.isPart("Value") || point.isPart("Sample");
  // An input's own history may be from before it had its tag, so the tag cannot head it.
  const name = point.signalLabel === point.tag ? undefined : point.signalLabel;
  return (isWholeSignal ? name : undefined) ?? point.path;
}

function asCsv<Content>({ reply }: Call, content: Content): Content {
  reply.type("text/csv; charset=utf-8").header("content-disposition", "attachment");
  return content;
}
