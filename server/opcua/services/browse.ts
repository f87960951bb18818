// Browse and BrowseNext. With node-opcua's own, a session that leaves its continuation points
// unreleased can browse no more, and a response is built whatever its size.
import { randomBytes } from "node:crypto";
import {
  BrowseNextResponse,
  BrowseResponse,
  BrowseResult,
  StatusCodes,
  type AddressSpace,
  type BrowseNextRequest,
  type BrowseRequest,
  type OPCUAServer,
  type ReferenceDescription,
  type ServerEngine,
  type ServerSession,
} from "node-opcua";
import { ResponseSize } from "../limits/response-size.js";
import { serve, type ServiceAnswer, type ServiceCall } from "../stack/services.js";
import { browseNode } from "./hierarchy.js";

const TOKEN_BYTES = 16;

/** The references of one node that a client has yet to get. */
interface Remainder {
  readonly references: readonly ReferenceDescription[];
  readonly perPage: number;
}

/** By continuation point, in hexadecimal. A Map keeps its order, so the first is the oldest. */
type Remainders = Map<string, Remainder>;

export function serveBrowsing(server: OPCUAServer): void {
  const browser = new Browser(server.engine);
  serve(server, "Browse", (call) => browser.browse(call));
  serve(server, "BrowseNext", (call) => browser.browseNext(call));
}

class Browser {
  private readonly sessions = new WeakMap<ServerSession, Remainders>();
  private readonly space: AddressSpace;
  private readonly mostNodes: number;
  private readonly mostPoints: number;

  constructor({ addressSpace, serverCapabilities }: ServerEngine) {
    this.space = addressSpace as AddressSpace;
    this.mostNodes = serverCapabilities.operationLimits.maxNodesPerBrowse;
    this.mostPoints = serverCapabilities.maxBrowseContinuationPoints;
  }

  browse({ request, session, responseBytes }: ServiceCall<BrowseRequest>): ServiceAnswer {
    const nodes = request.nodesToBrowse ?? [];
    // The address space has no views.
    if (!request.view.viewId.isEmpty()) return StatusCodes.BadViewIdUnknown;
    if (nodes.length === 0) return StatusCodes.BadNothingToDo;
    if (nodes.length > this.mostNodes) return StatusCodes.BadTooManyOperations;
    const perPage = request.requestedMaxReferencesPerNode || Infinity;
    const size = new ResponseSize(responseBytes);
    const issued: Remainders = new Map();
    const response = new BrowseResponse({});
    response.results = [];
    for (const node of nodes) {
      let result = new BrowseResult({ statusCode: StatusCodes.BadNoContinuationPoints });
      if (issued.size < this.mostPoints) {
        result = browseNode(this.space, node, session.sessionContext);
        fillPage(result, { references: result.references ?? [], perPage }, issued);
      }
      if (!size.add(result)) return StatusCodes.BadResponseTooLarge;
      response.results.push(result);
    }
    this.keep(session, issued);
    return response;
  }

  browseNext({ request, session, responseBytes }: ServiceCall<BrowseNextRequest>): ServiceAnswer {
    const tokens: (Buffer | null)[] = request.continuationPoints ?? [];
    if (tokens.length === 0) return StatusCodes.BadNothingToDo;
    if (tokens.length > this.mostNodes) return StatusCodes.BadTooManyOperations;
    // A copy, so that a refused request uses up no continuation point.
    const unused = new Map(this.sessions.get(session));
    const size = new ResponseSize(responseBytes);
    const issued: Remainders = new Map();
    const response = new BrowseNextResponse({});
    response.results = [];
    for (const token of tokens) {
      const key = token?.length === TOKEN_BYTES ? token.toString("hex") : "";
      const remainder = unused.get(key);
      unused.delete(key);
      const statusCode = remainder ? StatusCodes.Good : StatusCodes.BadContinuationPointInvalid;
      const result = new BrowseResult({ statusCode });
      if (remainder && !request.releaseContinuationPoints) fillPage(result, remainder, issued);
      if (!size.add(result)) return StatusCodes.BadResponseTooLarge;
      response.results.push(result);
    }
    this.sessions.set(session, unused);
    this.keep(session, issued);
    return response;
  }

  /**
   * Continuation points of earlier requests are released to make room, oldest first (Part 4, 7.9).
   */
  private keep(session: ServerSession, issued: Remainders): void {
    const all = [...(this.sessions.get(session) ?? []), ...issued];
    this.sessions.set(session, new Map(all.slice(-this.mostPoints)));
  }
}

/** Gives `result` the first page, and a continuation point for any more. */
function fillPage(result: BrowseResult, remainder: Remainder, issued: Remainders): void {
  const { references, perPage } = remainder;
  result.references = references.slice(0, perPage);
  if (references.length <= perPage) return;
  result.continuationPoint = randomBytes(TOKEN_BYTES);
  const rest = { references: references.slice(perPage), perPage };
  issued.set(result.continuationPoint.toString("hex"), rest);
}
