// Revises the parameters of a subscription (Part 4, 5.14.2.2).

const PUBLISHING_MS = { least: 10, standard: 1000, most: 60_000 };
const LIFETIME_MS = { least: 5000, most: 3_600_000 };
const KEEP_ALIVE_COUNT = { least: 2, most: 12_000 };
const KEEP_ALIVES_PER_LIFETIME = 3;
const MOST_NOTIFICATIONS = 16_384;

export interface RequestedTiming {
  readonly requestedPublishingInterval: number;
  readonly requestedLifetimeCount: number;
  readonly requestedMaxKeepAliveCount: number;
  readonly maxNotificationsPerPublish: number;
  readonly priority: number;
}

/** Named as in a subscription's diagnostics. */
export interface Timing {
  readonly publishingInterval: number;
  readonly maxLifetimeCount: number;
  readonly maxKeepAliveCount: number;
  readonly maxNotificationsPerPublish: number;
  readonly priority: number;
}

export function reviseTiming(request: RequestedTiming): Timing {
  const asked = request.requestedPublishingInterval;
  const wantedMs = Number.isNaN(asked) ? PUBLISHING_MS.standard : Math.ceil(asked);
  const publishingInterval = clamp(wantedMs, PUBLISHING_MS.least, PUBLISHING_MS.most);
  const longestLife = Math.floor(LIFETIME_MS.most / publishingInterval);
  const maxKeepAliveCount = clamp(
    request.requestedMaxKeepAliveCount,
    KEEP_ALIVE_COUNT.least,
    Math.min(KEEP_ALIVE_COUNT.most, Math.floor(longestLife / KEEP_ALIVES_PER_LIFETIME)),
  );
  const shortestLife = Math.max(
    Math.ceil(LIFETIME_MS.least / publishingInterval),
    KEEP_ALIVES_PER_LIFETIME * maxKeepAliveCount,
  );
  return {
    publishingInterval,
    maxKeepAliveCount,
    maxLifetimeCount: clamp(request.requestedLifetimeCount, shortestLife, longestLife),
    maxNotificationsPerPublish: Math.min(
      request.maxNotificationsPerPublish || Infinity,
      MOST_NOTIFICATIONS,
    ),
    priority: request.priority,
  };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
