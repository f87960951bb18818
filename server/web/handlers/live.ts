import { randomUUID } from "node:crypto";
import { z } from "zod";
import { Refusal } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import { msFromTicks, now } from "../../common/time.js";
import type { Card } from "../../device/card.js";
import type { ListedAlarm } from "../../alarms/list.js";
import type { Core } from "../../face/face.js";
import type { Point } from "../../tags/point.js";
import { SERVER_SCOPE } from "../../tags/registry.js";
import { cardArgument, inputPoint, inputsArgument, type ConsoleContext } from "../context.js";
import type { AlarmRow, Description, Recent, Snapshot, TagInfo, WireReading } from "../protocol.js";
import { RECENT_MS, RecentExtremes } from "../recent.js";
import { argumentsOf, type Call, type Handlers } from "../request.js";
import { Viewers } from "../viewers.js";
import { LiveWaveforms, LONGEST_FRAME_SECONDS } from "../waveforms.js";

export function liveHandlers(
  context: ConsoleContext,
): Handlers<"/api/plant" | "/api/live" | "/api/recent" | "/api/scope"> {
  const { core, security } = context;
  const ofCard = z.object({ card: cardArgument(core) });
  const frame = ofCard.extend({
    inputs: inputsArgument,
    seconds: z.coerce.number().positive().max(LONGEST_FRAME_SECONDS),
  });
  const scalars = [...core.registry.points.values()].filter(({ type }) => type !== "FloatArray");
  const recent = new Map(core.cards.map((card) => [card, watchRecent(core, card)]));
  const waveforms = new LiveWaveforms();
  const viewers = new Viewers();
  security.clients.addSource(() => viewers.list());

  let revision = randomUUID();
  for (const point of scalars) point.semanticChanges.subscribe(() => (revision = randomUUID()));

  return {
    "GET /api/plant": (call) => describe(context, call, revision),

    "GET /api/live"(call): Snapshot {
      const { card } = argumentsOf(call, ofCard);
      viewers.note(call);
      const scopes = [`${card.name}.`, `${SERVER_SCOPE}.`];
      const points = scalars.filter(({ path }) => scopes.some((scope) => path.startsWith(scope)));
      const health = card.health.value;
      return {
        revision,
        time: msFromTicks(now()),
        readings: Object.fromEntries(points.map((point) => [point.path, wireReading(point)])),
        failure: health.status === "failed" ? health.reason : undefined,
        alarms: core.alarms.retained.map(alarmRow),
      };
    },
    "GET /api/recent"(call): Recent {
      const inputs = recent.get(argumentsOf(call, ofCard).card) ?? [];
      const to = msFromTicks(now());
      return { from: to - RECENT_MS, to, inputs: inputs.map(({ bins }) => bins) };
    },
    "GET /api/scope"(call) {
      const { card, inputs, seconds } = argumentsOf(call, frame);
      const points = inputs.map((input) => [input, partOf(core, card, input, "Sample")] as const);
      return waveforms.frame(new Map(points), seconds);
    },
  };
}

function partOf(core: Core, card: Card, input: number, name: string): Point {
  const point = inputPoint(core, card, input, name);
  if (point) return point;
  throw new Refusal(
    "unknown",
    `${card.name} has inputs 0 to ${card.inputCount - 1}, not ${input}.`,
  );
}

function watchRecent(core: Core, card: Card): RecentExtremes[] {
  return Array.from(
    { length: card.inputCount },
    (_, input) =>
      new RecentExtremes(partOf(core, card, input, "Min"), partOf(core, card, input, "Max")),
  );
}

function describe(
  { core, settings, opcUaUrl }: ConsoleContext,
  { actor, isLoggedIn }: Call,
  revision: string,
): Description {
  const tags: Record<string, TagInfo> = {};
  for (const { path, type, semantics } of core.registry.points.values()) {
    const mayWrite = core.control.mayWrite(actor, path) || undefined;
    tags[path] = { ...semantics, mayWrite, isTime: type === "DateTime" || undefined };
  }
  return {
    revision,
    version: VERSION,
    opcUaUrl: opcUaUrl(),
    historyMaxBytes: settings.history.maxSize,
    who: { name: actor.name, role: actor.role ?? "observer", isLoggedIn },
    cards: core.cards.map(({ name, settings: { model }, simulator, inputCount }) => ({
      name,
      model: `PCI-9111${model}`,
      isSimulated: simulator !== undefined,
      inputCount,
    })),
    tags,
    labels: Object.fromEntries(core.registry.labels),
  };
}

function wireReading({ reading: { value, quality } }: Point): WireReading {
  return [typeof value === "bigint" ? msFromTicks(value) : (value as WireReading[0]), quality];
}

function alarmRow({ path, source, alarm: { state } }: ListedAlarm): AlarmRow {
  const { message, severity, eventId, user, comment } = state;
  return {
    ...{ path, source, message, severity, eventId, user, comment },
    since: msFromTicks(state.activeTime),
    isActive: state.level !== 0,
    isAcknowledged: state.acknowledged,
    isShelved: state.shelving !== "unshelved",
  };
}
