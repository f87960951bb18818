import { z } from "zod";
import { UserError } from "../../common/errors.js";
import { holdsRole } from "../../common/roles.js";
import { now, type Ticks } from "../../common/time.js";
import { parseAggregate, parseInterval } from "../../export/aggregates.js";
import { FORMATS, type Content, type Job } from "../../export/job.js";
import { ALL_TIME, type SeriesChoice, type TimeRange } from "../../export/selection.js";
import { isTimeZone } from "../../export/time-zone.js";
import { tableOfTrends } from "../../export/trend.js";
import type { Core } from "../../face/face.js";
import { splitTagPath, tagSeries } from "../../history/tag-series.js";
import { EVENT_KINDS } from "../../journal/search.js";
import { cardArgument, MOST_LANES, type ConsoleContext } from "../context.js";
import { csvDelivery, FRAMED, sendExport, type Delivery } from "../export.js";
import { labelOf, recordedPoint, timeArgument } from "../history-arguments.js";
import { argumentsOf, HttpError, type Call, type Handlers } from "../request.js";
import { readTrends, trendSignal } from "../trend-signals.js";
import type { Turns } from "../turns.js";

const MOST_SIGNALS = 256;

const ofStyle = z.object({
  kind: z.enum(["samples", "trend", "table", "capture", "events"]),
  format: z.enum(FORMATS).default("csv"),
  decimalComma: z.boolean().optional(),
  // A browser may know a zone that is newer than this Node. The heading then says UTC.
  timeZone: z.string().refine(isTimeZone).optional().catch(undefined),
});
const ofIntervals = z.object({ every: z.string(), aggregate: z.string().optional() });
const ofEvents = z.object({
  from: timeArgument.default(ALL_TIME.from),
  to: timeArgument.default(ALL_TIME.to),
  text: z.string().optional(),
  kinds: z.array(z.enum(EVENT_KINDS)).optional(),
});

type Kind = z.output<typeof ofStyle>["kind"];
type ContentOf = (
  call: Call,
  heldUntil: Ticks | undefined,
  checkWanted: () => void,
) => Content | Promise<Content>;

export function exportHandlers(
  { core, owner, settings: { dataDir } }: ConsoleContext,
  turns: Turns,
): Handlers<`/api/${"export" | "trend.csv" | "samples.csv" | "capture.csv"}`> {
  const { history } = core;
  const contents = contentsOf(core);

  function send(call: Call, kind: Kind, style: Omit<Job, "content">, delivery: Delivery) {
    return turns.take("exports", call, async (checkWanted) => {
      const asked = now();
      // After this, the files hold all that the screen showed, and the series of removed points.
      await history.flush();
      const heldUntil = history.status.failure === undefined ? asked : undefined;
      const content = await contents[kind](call, heldUntil, checkWanted);
      await sendExport(call, { dataDir, owner }, { ...style, content }, delivery);
    });
  }

  return {
    "POST /api/export"(call) {
      const { kind, ...style } = argumentsOf(call, ofStyle);
      return send(call, kind, style, FRAMED);
    },
    "GET /api/trend.csv": (call) => send(call, "trend", { format: "csv" }, csvDelivery(call)),
    "GET /api/samples.csv": (call) => send(call, "samples", { format: "csv" }, csvDelivery(call)),
    "GET /api/capture.csv": (call) => send(call, "capture", { format: "csv" }, csvDelivery(call)),
  };
}

function contentsOf(core: Core): Record<Kind, ContentOf> {
  const ofCapture = z.object({ card: cardArgument(core), id: z.coerce.number().int().positive() });
  const ofSeries = signalArguments((path) => seriesChoice(core, path), MOST_SIGNALS);
  const ofTrends = signalArguments((path) => trendSignal(core, path), MOST_LANES);
  return {
    samples: (call, heldUntil) => ({ kind: "entries", ...argumentsOf(call, ofSeries), heldUntil }),
    async trend(call, _heldUntil, checkWanted) {
      const { signals, range } = argumentsOf(call, ofTrends);
      return tableOfTrends(await readTrends(core, signals, range, checkWanted), range);
    },
    table(call, heldUntil) {
      const intervals = intervalsOf(argumentsOf(call, ofIntervals));
      return { kind: "intervals", ...argumentsOf(call, ofSeries), ...intervals, heldUntil };
    },
    capture(call) {
      const { card, id } = argumentsOf(call, ofCapture);
      const names = card.settings.inputs.map(({ input, name, tag }) => ({ input, name, tag }));
      return { kind: "capture", card: card.name, id, names };
    },
    events(call) {
      const { from, to, ...search } = argumentsOf(call, ofEvents);
      // As over OPC UA, the audit trail is for engineers.
      const withAudit = holdsRole(call.actor, "engineer");
      return { kind: "events", range: { from, to }, search, withAudit };
    },
  };
}

/** `tags` is a list, or in a query a text with commas. */
function signalArguments<Signal>(
  find: (path: string) => Signal | undefined,
  most: number,
): z.ZodType<{ signals: Signal[]; range: TimeRange }> {
  const signal = z.string().transform((path, context) => {
    const message = `got ${JSON.stringify(path)}; expected a tag that has history, such as Card0.AI.00.Sample`;
    const found = find(path);
    if (found === undefined) context.addIssue({ code: "custom", message });
    return found ?? z.NEVER;
  });
  const tags = z
    .union([z.array(z.string()), z.string().transform((text) => text.split(","))])
    .transform((paths) => [...new Set(paths)])
    .pipe(z.array(z.string()).min(1).max(most))
    .pipe(z.array(signal));
  return z
    .object({ tags, from: timeArgument, to: timeArgument })
    .refine(({ from, to }) => from < to, { path: ["to"], error: "expected a time after from" })
    .transform(({ tags: signals, ...range }) => ({ signals, range }));
}

function intervalsOf({ every, aggregate }: z.output<typeof ofIntervals>) {
  try {
    return {
      every: parseInterval(every, "every"),
      aggregate: aggregate === undefined ? undefined : parseAggregate(aggregate, "aggregate"),
    };
  } catch (error) {
    throw error instanceof UserError ? new HttpError(400, `${error.message}.`) : error;
  }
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
  // An input's minima are kept longer than its samples. The export reports expired samples.
  const isKnown = isStored(series) || (part === "Sample" && isStored(tagSeries(tag, "Min")));
  return isKnown ? { series, label: path } : undefined;
}
