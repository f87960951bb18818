// The web face. Browsers ask for what they show and ask again once they have it, so
// nothing queues up for a slow one: it just sees fewer frames.
import type { AddressInfo } from "node:net";
import { hostname } from "node:os";
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { messageOf } from "../common/errors.js";
import { listenFailure } from "../common/listening.js";
import { holdsRole } from "../common/roles.js";
import type { Listening } from "../face/face.js";
import { hostInUrl } from "../security/host-names.js";
import { readAssets } from "./assets.js";
import type { ConsoleContext } from "./context.js";
import { Guard, RESPONSE_HEADERS } from "./guard.js";
import { alarmHandlers } from "./handlers/alarms.js";
import { batchHandlers } from "./handlers/batches.js";
import { captureHandlers } from "./handlers/captures.js";
import { controlHandlers } from "./handlers/control.js";
import { eventHandlers } from "./handlers/events.js";
import { exportHandlers } from "./handlers/exports.js";
import { heartbeatHandlers } from "./handlers/heartbeat.js";
import { liveHandlers } from "./handlers/live.js";
import { monitoringHandlers } from "./handlers/monitoring.js";
import { securityHandlers } from "./handlers/security.js";
import { trendHandlers } from "./handlers/trends.js";
import { settingsHandlers } from "./handlers/settings.js";
import { Heartbeats } from "./heartbeats.js";
import { HttpError, statusOf, type Call, type Handler } from "./request.js";
import { ROUTES, type Route } from "./routes.js";
import { anonymousRole, Sessions } from "./sessions.js";
import { Turns } from "./turns.js";

const MOST_CONNECTIONS = 200;
const LARGEST_BODY_BYTES = 16_384;
const SILENCE_LIMIT_MS = 30_000;

export async function startConsole(context: ConsoleContext): Promise<Listening> {
  const { web, tls } = context;
  const app = createApp(context);
  context.owner.own(() => app.close());
  for (const { url, type, bytes } of await readAssets()) {
    app.get(url, (_request, reply) => reply.type(type).send(bytes));
  }
  addRoutes(app, context);
  await app.listen({ host: web.host, port: web.port }).catch((error: unknown) => {
    throw listenFailure(error, web, "web");
  });
  const { port } = app.server.address() as AddressInfo;
  const host = ["0.0.0.0", "::"].includes(web.host) ? hostname() : hostInUrl(web.host);
  return { url: `${tls ? "https" : "http"}://${host}:${port}`, port };
}

function createApp({ web, tls, settings, owner }: ConsoleContext): FastifyInstance {
  const app = Fastify({
    https: tls ? { cert: tls.cert, key: tls.key, handshakeTimeout: SILENCE_LIMIT_MS } : null,
    bodyLimit: LARGEST_BODY_BYTES,
    connectionTimeout: SILENCE_LIMIT_MS,
    requestTimeout: SILENCE_LIMIT_MS,
    forceCloseConnections: true,
  }) as unknown as FastifyInstance;
  app.server.maxConnections = MOST_CONNECTIONS;
  // Only JSON is then accepted, which a form on another site cannot send.
  app.removeContentTypeParser("text/plain");

  const guard = new Guard(web, settings.server, tls);
  app.addHook("onRequest", (request, reply, done) => {
    reply.headers(RESPONSE_HEADERS);
    guard.check(request);
    // A request that is queued behind an unread answer waits, so one connection holds one answer.
    if (reply.raw.socket) done();
    else reply.raw.once("socket", () => setImmediate(done));
  });
  app.setNotFoundHandler(() => {
    throw new HttpError(404, "There is no such page. The console is at /.");
  });
  app.setErrorHandler((error, request, reply) => {
    const status = statusOf(error);
    if (status === undefined) owner.report(request.routeOptions.url ?? "", error);
    const message =
      status === undefined ? "The server failed; its log says why." : messageOf(error);
    return reply.code(status ?? 500).send({ error: message });
  });
  return app;
}

function addRoutes(app: FastifyInstance, context: ConsoleContext): void {
  const { settings, web, security } = context;
  const sessions = new Sessions(
    security.logins,
    anonymousRole(settings.security, web),
    context.owner,
  );
  const heartbeats = new Heartbeats(context.core, context.owner);
  const turns = new Turns();
  const handlers: Record<Route, Handler> = {
    ...monitoringHandlers(context),
    ...securityHandlers(context, sessions),
    ...liveHandlers(context, heartbeats),
    ...heartbeatHandlers(context, heartbeats),
    ...trendHandlers(context, turns),
    ...batchHandlers(context, turns),
    ...captureHandlers(context, turns),
    ...eventHandlers(context, turns),
    ...exportHandlers(context, turns),
    ...controlHandlers(context),
    ...alarmHandlers(context),
    ...settingsHandlers(context),
  };

  async function admit(route: Route, request: FastifyRequest, reply: FastifyReply): Promise<Call> {
    const role = ROUTES[route];
    if (role === null) return { request, reply, ...sessions.nobody(request) };
    const isScrape = route === "GET /metrics";
    if (isScrape) reply.header("www-authenticate", 'Basic realm="pci9111", charset="UTF-8"');
    const identity = await (isScrape
      ? sessions.identifyScraper(request)
      : sessions.identify(request));
    if (identity.actor.role === null) throw new HttpError(401, "Log in first.");
    if (!holdsRole(identity.actor, role)) throw new HttpError(403, `This needs the ${role} role.`);
    return { request, reply, ...identity };
  }

  for (const route of Object.keys(ROUTES) as Route[]) {
    const [method = "", url = ""] = route.split(" ");
    app.route({
      method,
      url,
      handler: async (request, reply) =>
        (await handlers[route](await admit(route, request, reply))) ?? {},
    });
  }
}
