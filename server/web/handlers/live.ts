import { randomUUID } from "node:crypto";
import { z } from "zod";
import { Refusal } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import { msFromTicks, now } from "../../common/time.js";
import type { Card } from "../../device/card.js";
import type { Core } from "../../face/face.js";
import { followPoints } from "../../tags/follow.js";
import type { Point } from "../../tags/point.js";
import { alarmRows } from "../alarm-rows.js";
import { watchAlternating } from "../alternating.js";
import { cardArgument, inputsArgument, type ConsoleContext } from "../context.js";
import type {
  Description,
  Recent,
  RecentBin,
  SignalInfo,
  Snapshot,
  TagInfo,
  WireReading,
} from "../protocol.js";
import { RECENT_MS, RecentExtremes } from "../recent.js";
import { argumentsOf, type Call, type Handlers } from "../request.js";
import { Viewers } from "../viewers.js";
import { LiveWaveforms, LONGEST_FRAME_SECONDS } from "../waveforms.js";

export function liveHandlers(
  context: ConsoleContext,
): Handlers<"/api/plant" | "/api/live" | "/api/recent" | "/api/scope"> {
  const { core, security, owner } = context;
  const ofCard = z.object({ card: cardArgument(core) });
  const frame = ofCard.extend({
    inputs: inputsArgument,
    seconds: z.coerce.number().positive().max(LONGEST_FRAME_SECONDS),
  });
  const recent = watchRecent(context);
  const alternating = watchAlternating(core.registry, owner);
  const waveforms = new LiveWaveforms(owner);
  const viewers = new Viewers();
  owner.own(security.clients.addSource(() => viewers.list()));

  let revision = randomUUID();
  const revise = () => (revision = randomUUID());
  owner.listen(core.registry.changes, revise);
  owner.listen(core.registry.renames, revise);
  owner.listen(core.journal.events, ({ type }) => {
    if (type === "SettingsChangeEventType") revise();
  });
  followPoints(core.registry, owner, (point) =>
    isScalar(point) ? [owner.listen(point.semanticChanges, revise)] : [],
  );

  return {
    "GET /api/plant": (call) => describe(context, call, revision),

    "GET /api/live"(call): Snapshot {
      const { card } = argumentsOf(call, ofCard);
      viewers.note(call);
      const points = [...core.registry.points.values()].filter(
        (point) => isScalar(point) && isInViewOf(card, point),
      );
      const health = card.health.value;
      return {
        revision,
        time: msFromTicks(now()),
        readings: Object.fromEntries(points.map((point) => [point.path, wireReading(point)])),
        alternating: alternating().map(({ signalPath }) => signalPath),
        failure: health.status === "failed" ? health.reason : undefined,
        alarms: alarmRows(core.alarms),
      };
    },
    "GET /api/recent"(call): Recent {
      const { card } = argumentsOf(call, ofCard);
      const to = msFromTicks(now());
      const inputs = Array.from({ length: card.inputCount }, (): readonly RecentBin[] => []);
      const tags: [path: string, bins: readonly RecentBin[]][] = [];
      for (const [point, extremes] of recent) {
        if (!isInViewOf(card, point)) continue;
        if (point.input === undefined) tags.push([point.signalPath, extremes.binsUntil(to)]);
        else inputs[point.input] = extremes.binsUntil(to);
      }
      return { from: to - RECENT_MS, to, inputs, tags: Object.fromEntries(tags) };
    },
    "GET /api/scope"(call) {
      const { card, inputs, seconds } = argumentsOf(call, frame);
      const points = inputs.map((input) => [input, samplesOf(core, card, input)] as const);
      return waveforms.frame(new Map(points), seconds);
    },
  };
}

function isScalar({ type }: Point): boolean {
  return type !== "FloatArray";
}

/** The page of each card also has the points that belong to no card. */
function isInViewOf(card: Card, point: Point): boolean {
  return point.card === undefined || point.card === card.name;
}

function samplesOf({ registry }: Core, card: Card, input: number): Point {
  const point = [...registry.points.values()].find(
    (each) => each.card === card.name && each.input === input && each.isPart("Sample"),
  );
  if (point) return point;
  throw new Refusal(
    "unknown",
    `${card.name} has inputs 0 to ${card.inputCount - 1}, not ${input}.`,
  );
}

/** Follows the signals that the overview draws: the analog inputs, and the calculated signals. */
function watchRecent({ core, owner }: ConsoleContext): ReadonlyMap<Point, RecentExtremes> {
  const recent = new Map<Point, RecentExtremes>();
  followPoints(core.registry, owner, (point) => {
    const isDrawn = point.input !== undefined || (point.card === undefined && !point.source);
    if (!isDrawn || !point.options.history || !point.isPart("Value")) return [];
    const extremes = new RecentExtremes(point, owner);
    recent.set(point, extremes);
    return [extremes.stop, () => void recent.delete(point)];
  });
  return recent;
}

/** One for each signal with a history. Its samples, if it has them, are the most detailed. */
function signalsOf(points: Iterable<Point>): SignalInfo[] {
  const signals = new Map<string, SignalInfo>();
  for (const point of points) {
    const { signalPath: path, card, type, options } = point;
    const isFirst = !signals.has(path);
    if (!options.history || !(isFirst || options.history === "samples")) continue;
    const live = (point.sibling("Value") ?? point).path;
    signals.set(path, { path, card, live, recorded: point.path, isBoolean: type === "Boolean" });
  }
  return [...signals.values()];
}

function infoOf(point: Point, { registry }: Core): TagInfo {
  const { type, semantics, card, tag, source, signalPath } = point;
  return {
    ...{ ...semantics, card, tag },
    description: semantics.description || registry.descriptions.get(signalPath),
    isOfTag: point.isOfTag || undefined,
    isMirror: source && true,
    isTime: type === "DateTime" || undefined,
  };
}

function describe(
  { core, opcUaUrl }: ConsoleContext,
  { actor, isLoggedIn }: Call,
  revision: string,
): Description {
  const points = [...core.registry.points.values()];
  const tags = points.map((point): [string, TagInfo] => {
    const mayWrite = core.control.mayWrite(actor, point.path) || undefined;
    return [point.path, { ...infoOf(point, core), mayWrite }];
  });
  return {
    revision,
    version: VERSION,
    opcUaUrl: opcUaUrl(),
    historyMaxBytes: core.settings.history.maxSize,
    who: { name: actor.name, role: actor.role ?? "observer", isLoggedIn },
    cards: core.cards.map(({ name, settings: { model }, simulator, inputCount }) => ({
      name,
      model: `PCI-9111${model}`,
      isSimulated: simulator !== undefined,
      inputCount,
    })),
    tags: Object.fromEntries(tags),
    signals: signalsOf(points),
    labels: Object.fromEntries(core.registry.labels),
  };
}

function wireReading({ reading: { value, quality } }: Point): WireReading {
  return [typeof value === "bigint" ? msFromTicks(value) : (value as WireReading[0]), quality];
}
