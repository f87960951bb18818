// Extends node-opcua: takes over its HistoryRead and HistoryUpdate handlers, which it finds by
// name. Its own load a whole range into memory, and know neither events nor times below 1 ms.
import {
  HistoryReadResponse,
  HistoryUpdateResponse,
  StatusCodes,
  TimestampsToReturn,
  type CreateSessionRequest,
  type HistoryReadRequest,
  type HistoryUpdateRequest,
  type ISessionContext,
  type Message,
  type OPCUAServer,
  type Response,
  type ServerSecureChannelLayer as Channel,
  type ServerSession,
  type StatusCode,
} from "node-opcua";
import type { Log } from "../../common/log.js";
import { holdsRole, type Actor } from "../../common/roles.js";
import type { LimitsSettings } from "../../config/schema/limits.js";
import { answerRequest } from "./answer.js";
import { ContinuationPoints } from "./continuation-points.js";
import { EncodedResult } from "./encoded-result.js";
import type { Archive } from "./open-read.js";
import { ReadRefused } from "./read.js";

/** Under the 2 MiB that Milo accepts by default, with room for the headers of its chunks. */
const MAX_RESPONSE_BYTES = 2_000_000;
/** After this long, or half of the client's timeout, a request returns what it has. */
const MAX_WORK_MS = 5000;

export interface ServiceOptions {
  readonly server: OPCUAServer;
  readonly actorOf: (context: ISessionContext) => Actor;
  readonly limits: Pick<
    LimitsSettings,
    "nodesPerHistoryRead" | "historyReadsPerSession" | "historyContinuationPoints"
  >;
  readonly log: Log;
}

type Handler = (message: Message, channel: Channel) => unknown;

interface ServerInternals {
  _on_CreateSessionRequest: Handler;
  _on_HistoryReadRequest: Handler;
  _on_HistoryUpdateRequest: Handler;
  /** Checks the session, keeps it alive and counts the request in its diagnostics. */
  _apply_on_SessionObject(
    responseClass: unknown,
    message: Message,
    channel: Channel,
    act: (
      session: ServerSession,
      respond: (response: Response) => void,
      fail: (status: StatusCode) => void,
    ) => Promise<void> | void,
  ): Promise<void>;
}

/** What history keeps for one session. */
interface SessionState {
  readonly points: ContinuationPoints;
  /** The limit that the client gave in CreateSession; 0 for none. */
  readonly responseBytes: number;
  /** Its requests run in turn, so that one session has one place in the store's queue. */
  turn: Promise<unknown>;
  pending: number;
}

export function serveHistory(options: ServiceOptions, archive: Archive): void {
  const service = new HistoryService(options, archive);
  const internals = options.server as unknown as ServerInternals;

  function handle(responseClass: unknown, act: Act): Handler {
    return (message, channel) => {
      void internals._apply_on_SessionObject(
        responseClass,
        message,
        channel,
        async (session, respond, fail) => {
          try {
            respond(await act(message, session, channel));
          } catch (error) {
            if (!(error instanceof ReadRefused)) throw error;
            fail(error.status);
          }
        },
      );
    };
  }
  internals._on_HistoryReadRequest = handle(HistoryReadResponse, (message, session, channel) =>
    service.read(message.request as HistoryReadRequest, session, channel),
  );
  internals._on_HistoryUpdateRequest = handle(HistoryUpdateResponse, (message) =>
    refuseUpdate(message.request as HistoryUpdateRequest),
  );

  // node-opcua does not keep the response limit of CreateSession.
  const requestedLimits = new WeakMap<Channel, number>();
  const createSession = internals._on_CreateSessionRequest.bind(options.server);
  internals._on_CreateSessionRequest = (message, channel) => {
    requestedLimits.set(channel, (message.request as CreateSessionRequest).maxResponseMessageSize);
    return createSession(message, channel);
  };
  options.server.on("create_session", (session: ServerSession) => {
    service.admit(session, (session.channel && requestedLimits.get(session.channel)) ?? 0);
  });
}

type Act = (message: Message, session: ServerSession, via: Channel) => Promise<Response> | Response;

function refuseUpdate({ historyUpdateDetails }: HistoryUpdateRequest): Response {
  if (!historyUpdateDetails?.length) throw new ReadRefused(StatusCodes.BadNothingToDo);
  const statusCode = StatusCodes.BadHistoryOperationUnsupported;
  return new HistoryUpdateResponse({ results: historyUpdateDetails.map(() => ({ statusCode })) });
}

class HistoryService {
  private readonly sessions = new Map<ServerSession, SessionState>();

  constructor(
    private readonly options: ServiceOptions,
    private readonly archive: Archive,
  ) {}

  admit(session: ServerSession, responseBytes: number): void {
    const points = new ContinuationPoints(this.options.limits.historyContinuationPoints);
    this.sessions.set(session, { points, responseBytes, turn: Promise.resolve(), pending: 0 });
    session.once("session_closed", () => this.sessions.delete(session));
  }

  async read(request: HistoryReadRequest, session: ServerSession, via: Channel): Promise<Response> {
    this.check(request);
    const state = this.sessions.get(session);
    if (!state) throw new ReadRefused(StatusCodes.BadSessionClosed);
    if (state.pending >= this.options.limits.historyReadsPerSession) {
      throw new ReadRefused(StatusCodes.BadTooManyOperations);
    }
    state.pending++;
    const results = state.turn.then(() => this.answer(request, session, state, via));
    state.turn = results.then(ignore, ignore);
    try {
      // Set afterwards, because the constructor would copy each result into a plain one.
      return Object.assign(new HistoryReadResponse({}), { results: await results });
    } finally {
      state.pending--;
    }
  }

  private check({ nodesToRead, timestampsToReturn, ...request }: HistoryReadRequest): void {
    if (!nodesToRead?.length) throw new ReadRefused(StatusCodes.BadNothingToDo);
    if (nodesToRead.length > this.options.limits.nodesPerHistoryRead) {
      throw new ReadRefused(StatusCodes.BadTooManyOperations);
    }
    if (request.releaseContinuationPoints) return;
    const { Source, Server, Both, Neither } = TimestampsToReturn;
    // Events have no timestamps to choose from.
    const isForEvents = request.historyReadDetails?.schema.name === "ReadEventDetails";
    const choices = isForEvents ? [Source, Server, Both, Neither] : [Source, Server, Both];
    if (!choices.includes(timestampsToReturn)) {
      throw new ReadRefused(StatusCodes.BadTimestampsToReturnInvalid);
    }
  }

  private async answer(
    request: HistoryReadRequest,
    session: ServerSession,
    state: SessionState,
    channel: Channel,
  ): Promise<EncodedResult[]> {
    if (!this.sessions.has(session)) throw new ReadRefused(StatusCodes.BadSessionClosed);
    const context = session.sessionContext;
    if (!holdsRole(this.options.actorOf(context), "observer")) {
      const denied = new EncodedResult(StatusCodes.BadUserAccessDenied, undefined);
      return (request.nodesToRead ?? []).map(() => denied);
    }
    const limits = [state.responseBytes, channel.getMaxResponseBodySize()];
    const workMs = Math.min(MAX_WORK_MS, request.requestHeader.timeoutHint / 2 || Infinity);
    const deadline = performance.now() + workMs;
    return answerRequest(request, {
      archive: this.archive,
      context,
      points: state.points,
      responseBytes: Math.min(MAX_RESPONSE_BYTES, ...limits.filter((limit) => limit > 0)),
      isLate: () => performance.now() > deadline || !this.sessions.has(session),
      log: this.options.log,
    });
  }
}

function ignore(): void {
  // The request that failed has been told so; the next one still gets its turn.
}
