import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { z } from "zod";
import type { ListedAlarm } from "../../alarms/list.js";
import { Refusal } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import { msFromTicks, now } from "../../common/time.js";
import { twoDigits } from "../../config/schema/signals.js";
import type { Card } from "../../device/card.js";
import type { Core } from "../../face/face.js";
import { followPoints } from "../../tags/follow.js";
import { parentOf } from "../../tags/path.js";
import type { Point } from "../../tags/point.js";
import { alarmRows } from "../alarm-rows.js";
import { watchAlternating } from "../alternating.js";
import { cardArgument, inputsArgument, type ConsoleContext } from "../context.js";
import type { Heartbeats } from "../heartbeats.js";
import type {
  Description,
  Readings,
  Recent,
  SignalInfo,
  Snapshot,
  TagInfo,
  WireReading,
} from "../protocol.js";
import { RECENT_MS, RecentExtremes } from "../recent.js";
import { argumentsOf, type Call, type Handlers } from "../request.js";
import { Viewers } from "../viewers.js";
import { LiveWaveforms, LONGEST_FRAME_SECONDS } from "../waveforms.js";

const ofPaths = z.object({ paths: z.string().transform((text) => [...new Set(text.split(","))]) });

export function liveHandlers(
  context: ConsoleContext,
  heartbeats: Heartbeats,
): Handlers<"/api/plant" | "/api/live" | "/api/readings" | "/api/recent" | "/api/scope"> {
  const { core, security, owner } = context;
  const ofCard = z.object({ card: cardArgument(core) });
  const ofSnapshot = ofCard.partial().extend({ only: z.literal("usual").optional() });
  const ofRecent = ofPaths.extend(ofCard.shape).partial();
  const frame = ofCard.extend({
    inputs: inputsArgument,
    seconds: z.coerce.number().positive().max(LONGEST_FRAME_SECONDS),
  });
  const recent = watchRecent(context);
  const alternating = watchAlternating(core.registry, owner);
  const waveforms = new LiveWaveforms(owner);
  const viewers = new Viewers();
  owner.own(security.clients.addSource(() => viewers.list()));

  const runId = randomUUID();
  let revision = randomUUID();
  let usual: Point[] | undefined;
  function revise(): void {
    [revision, usual] = [randomUUID(), undefined];
  }
  owner.listen(core.registry.changes, revise);
  owner.listen(core.registry.renames, revise);
  owner.listen(core.journal.events, ({ type }) => {
    if (type === "SettingsChangeEventType") revise();
  });
  followPoints(core.registry, owner, (point) =>
    isScalar(point) ? [owner.listen(point.semanticChanges, revise)] : [],
  );

  return {
    "GET /api/plant": (call) => describe(context, call, { runId, revision }),

    "GET /api/live"(call): Snapshot {
      const { card, only } = argumentsOf(call, ofSnapshot);
      viewers.note(call);
      usual ??= [...core.registry.points.values()].filter((point) => isUsual(point, core));
      const isWanted = (point: Point) => !card || (point.card ?? card.name) === card.name;
      const points = only ? usual : [...core.registry.points.values()].filter(isScalar);
      const failures = failuresOf(core);
      return {
        revision,
        time: msFromTicks(now()),
        readings: readingsOf(points.filter(isWanted)),
        alternating: alternating().flatMap((rms) => (isWanted(rms) ? rms.signalPath : [])),
        failures,
        failure: card && failures[card.name],
        heldBy: core.interlocks.heldBy,
        readyToReset: core.interlocks.readyToReset,
        heartbeats: heartbeats.senders,
        alarms: alarmRows(core.alarms),
      };
    },
    "GET /api/readings"(call): Readings {
      const { paths } = argumentsOf(call, ofPaths);
      const points = paths.flatMap((path) => core.registry.points.get(path) ?? []);
      return readingsOf(points.filter(isScalar));
    },
    "GET /api/recent"(call): Recent {
      const to = msFromTicks(now());
      const { card, paths = [] } = argumentsOf(call, ofRecent);
      const inputs =
        card &&
        Array.from(
          { length: card.inputCount },
          (_, input) => recent.get(`${card.name}.AI.${twoDigits(input)}`)?.binsUntil(to) ?? [],
        );
      const signals = paths.flatMap((path) => {
        const extremes = recent.get(path);
        return extremes ? [[path, extremes.binsUntil(to)] as const] : [];
      });
      return { from: to - RECENT_MS, to, inputs, signals: Object.fromEntries(signals) };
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

/**
 * Whether snapshots include this point. A large plant has tens of thousands of other points, and a
 * page asks by name for the few that it shows.
 */
function isUsual(point: Point, core: Core): boolean {
  if (!isScalar(point) || point.source || alarmOf(point, core)) return false;
  if (point.input !== undefined) return point.isPart("Value");
  return !point.path.startsWith(`${point.card ?? ""}.Simulator.AI.`);
}

/** The alarm that a point is a variable of. */
function alarmOf({ path }: Point, { alarms }: Core): ListedAlarm | undefined {
  return alarms.entries.get(parentOf(path));
}

function readingsOf(points: readonly Point[]): Readings {
  return Object.fromEntries(points.map((point) => [point.path, wireReading(point)]));
}

function failuresOf({ cards }: Core): Snapshot["failures"] {
  const failures = cards.flatMap(({ name, health: { value } }) =>
    value.status === "failed" ? [[name, value.reason] as const] : [],
  );
  return Object.fromEntries(failures);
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
function watchRecent({ core, owner }: ConsoleContext): ReadonlyMap<string, RecentExtremes> {
  const recent = new Map<string, RecentExtremes>();
  followPoints(core.registry, owner, (point) => {
    const isDrawn = point.input !== undefined || (point.card === undefined && !point.source);
    if (!isDrawn || !point.options.history || !point.isPart("Value")) return [];
    const extremes = new RecentExtremes(point, owner);
    const path = point.signalPath;
    recent.set(path, extremes);
    function forget(): void {
      // A new point with the same path may have replaced this one already.
      if (recent.get(path) === extremes) recent.delete(path);
    }
    return [extremes.stop, forget];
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

function infoOf(point: Point, core: Core): TagInfo {
  const { type, semantics, card, tag, source, signalPath } = point;
  return {
    ...{ ...semantics, card, tag },
    description: semantics.description || core.registry.descriptions.get(signalPath),
    isOfTag: point.isOfTag || undefined,
    isMirror: source && true,
    signal: alarmOf(source ?? point, core)?.source ?? source?.signalPath,
    isArray: !isScalar(point) || undefined,
    isTime: type === "DateTime" || undefined,
  };
}

function describe(
  { core, opcUaUrl }: ConsoleContext,
  { actor, isLoggedIn }: Call,
  ids: Pick<Description, "runId" | "revision">,
): Description {
  const points = [...core.registry.points.values()];
  const tags = points.map((point): [string, TagInfo] => {
    const mayWrite = core.control.mayWrite(actor, point.path) || undefined;
    return [point.path, { ...infoOf(point, core), mayWrite }];
  });
  return {
    ...ids,
    version: VERSION,
    hostName: hostname(),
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
