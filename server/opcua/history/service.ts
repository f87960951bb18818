// HistoryRead and HistoryUpdate. node-opcua's own load a whole range into memory, and know neither
// events nor times below 1 ms.
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  HistoryReadResponse,
  HistoryUpdateResponse,
  StatusCodes,
  TimestampsToReturn,
  type HistoryReadRequest,
  type HistoryUpdateRequest,
  type ISessionContext,
  type OPCUAServer,
  type ServerSession,
  type StatusCode,
} from "node-opcua";
import { KeyedQueue } from "../../common/keyed-queue.js";
import type { Owner } from "../../common/owner.js";
import { holdsRole, type Actor } from "../../common/roles.js";
import type { LimitsSettings } from "../../config/schema/limits.js";
import { EncodedResult } from "../stack/history-result.js";
import { serve, serveWithReply, type ServiceAnswer, type ServiceCall } from "../stack/services.js";
import { answerRequest } from "./answer.js";
import { ContinuationPoints } from "./continuation-points.js";
import type { Archive } from "./open-read.js";
import { ReadRefused } from "./read.js";

/** Under the 2 MiB that Milo accepts by default, with room for the headers of its chunks. */
const MAX_RESPONSE_BYTES = 2_000_000;
/** After this long, or half of the client's timeout, a request returns what it has. */
const MAX_WORK_MS = 5000;
/** A smaller response need not wait its turn: sending it takes no longer than a Read. */
const LEAST_BYTES_TO_WAIT = 65_536;

export interface ServiceOptions {
  readonly server: OPCUAServer;
  readonly actorOf: (context: ISessionContext) => Actor;
  readonly limits: Pick<
    LimitsSettings,
    "nodesPerHistoryRead" | "historyReadsPerSession" | "historyContinuationPoints"
  >;
  readonly owner: Owner;
}

export function serveHistory(options: ServiceOptions, archive: Archive): void {
  const service = new HistoryService(options, archive);
  serveWithReply(options.server, "HistoryRead", async (call, reply) => {
    const answer = await service.read(call);
    reply(answer);
    release(answer);
  });
  serve(options.server, "HistoryUpdate", ({ request }) => refuseUpdate(request));
  options.server.on("create_session", (session) => service.admit(session));
}

function release(sent: ServiceAnswer): void {
  const results = sent instanceof HistoryReadResponse ? sent.results : null;
  for (const result of results ?? []) if (result instanceof EncodedResult) result.release();
}

function refuseUpdate({ historyUpdateDetails }: HistoryUpdateRequest): ServiceAnswer {
  if (!historyUpdateDetails?.length) return StatusCodes.BadNothingToDo;
  const statusCode = StatusCodes.BadHistoryOperationUnsupported;
  return new HistoryUpdateResponse({ results: historyUpdateDetails.map(() => ({ statusCode })) });
}

class HistoryService {
  /** The open sessions. */
  private readonly points = new Map<ServerSession, ContinuationPoints>();
  /** A session's requests run in turn, so that it has one place in the store's queue. */
  private readonly requests = new KeyedQueue();
  private lastTurn = Promise.resolve();

  constructor(
    private readonly options: ServiceOptions,
    private readonly archive: Archive,
  ) {}

  admit(session: ServerSession): void {
    this.points.set(session, new ContinuationPoints(this.options.limits.historyContinuationPoints));
    session.once("session_closed", () => this.points.delete(session));
  }

  async read(call: ServiceCall<HistoryReadRequest>): Promise<ServiceAnswer> {
    const refusal = this.refusalOf(call.request);
    if (refusal) return refusal;
    const key = call.session.nodeId.toString();
    if (this.requests.length(key) >= this.options.limits.historyReadsPerSession) {
      return StatusCodes.BadTooManyOperations;
    }
    try {
      const results = await this.requests.take(key, async () =>
        this.inTurn(await this.answer(call)),
      );
      const response = new HistoryReadResponse({});
      // Set afterwards, because the constructor would copy each result into a plain one.
      response.results = results;
      return response;
    } catch (error) {
      if (error instanceof ReadRefused) return error.status;
      throw error;
    }
  }

  /** One large response goes out in each turn of the event loop, so other requests come between. */
  private async inTurn(results: EncodedResult[]): Promise<EncodedResult[]> {
    const bytes = results.reduce((sum, result) => sum + result.binaryStoreSize(), 0);
    if (bytes < LEAST_BYTES_TO_WAIT) return results;
    this.lastTurn = this.lastTurn.then(() => nextTurn());
    await this.lastTurn;
    return results;
  }

  private refusalOf(request: HistoryReadRequest): StatusCode | undefined {
    const { nodesToRead, timestampsToReturn } = request;
    if (!nodesToRead?.length) return StatusCodes.BadNothingToDo;
    if (nodesToRead.length > this.options.limits.nodesPerHistoryRead) {
      return StatusCodes.BadTooManyOperations;
    }
    if (request.releaseContinuationPoints) return undefined;
    const { Source, Server, Both, Neither } = TimestampsToReturn;
    // Events have no timestamps to choose from.
    const isForEvents = request.historyReadDetails?.schema.name === "ReadEventDetails";
    const choices = isForEvents ? [Source, Server, Both, Neither] : [Source, Server, Both];
    if (choices.includes(timestampsToReturn)) return undefined;
    return StatusCodes.BadTimestampsToReturnInvalid;
  }

  private async answer(call: ServiceCall<HistoryReadRequest>): Promise<EncodedResult[]> {
    const { request, session } = call;
    const points = this.points.get(session);
    if (!points) throw new ReadRefused(StatusCodes.BadSessionClosed);
    const context = session.sessionContext;
    if (!holdsRole(this.options.actorOf(context), "observer")) {
      const denied = new EncodedResult(StatusCodes.BadUserAccessDenied, undefined);
      return (request.nodesToRead ?? []).map(() => denied);
    }
    const workMs = Math.min(MAX_WORK_MS, request.requestHeader.timeoutHint / 2 || Infinity);
    const deadline = performance.now() + workMs;
    return answerRequest(request, {
      archive: this.archive,
      context,
      points,
      responseBytes: Math.min(MAX_RESPONSE_BYTES, call.responseBytes),
      clientBytes: call.responseBytes,
      isLate: () => performance.now() > deadline || !this.points.has(session),
      owner: this.options.owner,
    });
  }
}
