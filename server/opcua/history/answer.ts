// Answers one HistoryRead request: a page for each node, all within one response.
import {
  StatusCodes,
  type HistoryReadRequest,
  type HistoryReadValueId,
  type ISessionContext,
  type StatusCode,
} from "node-opcua";
import type { Owner } from "../../common/owner.js";
import { RESPONSE_OVERHEAD_BYTES } from "../limits/response-size.js";
import { EncodedResult, RESULT_OVERHEAD_BYTES } from "../stack/history-result.js";
import { TOKEN_BYTES, type ContinuationPoints, type SuspendedRead } from "./continuation-points.js";
import { ReadOpener, type Archive } from "./open-read.js";
import { ReadRefused, type Allowance, type PagedRead, type ReadPage } from "./read.js";
import { SharedRows } from "./shared-rows.js";

const MOST_BYTES_OF_EMPTY_RESULT = RESULT_OVERHEAD_BYTES + TOKEN_BYTES;

export interface RequestScope {
  readonly archive: Archive;
  readonly context: ISessionContext;
  readonly points: ContinuationPoints;
  /** The size to which a response is filled. */
  readonly responseBytes: number;
  /** The largest response that the client accepts. Used only for a value that cannot be split. */
  readonly clientBytes: number;
  readonly isLate: () => boolean;
  readonly owner: Owner;
}

/** One node of the request, on its way to a result. */
interface Operation extends SuspendedRead {
  readonly isContinued: boolean;
  outcome?: ReadPage | StatusCode;
}

/** Throws ReadRefused if the request as a whole cannot be answered. */
export async function answerRequest(
  request: HistoryReadRequest,
  scope: RequestScope,
): Promise<EncodedResult[]> {
  const items = request.nodesToRead ?? [];
  if (request.releaseContinuationPoints) return items.map((item) => release(item, scope.points));
  const overhead = RESPONSE_OVERHEAD_BYTES + items.length * MOST_BYTES_OF_EMPTY_RESULT;
  if (overhead >= scope.responseBytes) throw new ReadRefused(StatusCodes.BadResponseTooLarge);

  const begun = begin(request, scope);
  const operations = begun.filter((item) => "read" in item);
  await readPages(operations, overhead, scope);
  // If continuation points run out, reads that are under way get theirs before new ones.
  const unfinished = operations
    .filter(({ outcome }) => outcome && "hasMore" in outcome && outcome.hasMore)
    .sort((a, b) => Number(b.isContinued) - Number(a.isContinued));
  const tokens = scope.points.issue(unfinished);
  return begun.map((item) =>
    "read" in item ? resultOf(item.outcome, tokens.get(item)) : resultOf(item),
  );
}

function release(item: HistoryReadValueId, points: ContinuationPoints): EncodedResult {
  const token = tokenOf(item);
  const isKnown = !token || points.take(token, item.nodeId.toString()) !== undefined;
  return resultOf(isKnown ? StatusCodes.Good : StatusCodes.BadContinuationPointInvalid);
}

function tokenOf(item: HistoryReadValueId): Buffer | undefined {
  const token = item.continuationPoint as Buffer | null;
  return token?.length ? token : undefined;
}

function begin(request: HistoryReadRequest, scope: RequestScope): (Operation | StatusCode)[] {
  const items = request.nodesToRead ?? [];
  const opener = new ReadOpener(scope.archive, request, scope.context);
  const keptBytes = Math.ceil((request.historyReadDetails?.binaryStoreSize() ?? 0) / items.length);
  return items.map((item, index) => {
    const nodeId = item.nodeId.toString();
    const type = scope.archive.variables.get(nodeId)?.type;
    const token = tokenOf(item);
    if (token) {
      const suspended = scope.points.take(token, nodeId);
      if (!suspended) return StatusCodes.BadContinuationPointInvalid;
      // A tag that was re-added as another kind of signal counts as a different node.
      const isRemoved = !scope.archive.space.findNode(item.nodeId) || suspended.type !== type;
      return isRemoved ? StatusCodes.BadNodeIdUnknown : { ...suspended, isContinued: true };
    }
    try {
      return { read: opener.open(item, index), nodeId, type, keptBytes, isContinued: false };
    } catch (error) {
      if (error instanceof ReadRefused) return error.status;
      throw error;
    }
  });
}

/** Each node gets an equal share of the bytes that the earlier nodes have left unused. */
async function readPages(operations: Operation[], overhead: number, scope: RequestScope) {
  const [bytes, bytesEver] = [scope.responseBytes - overhead, scope.clientBytes - overhead];
  const rows = new SharedRows();
  const turns = operations.map((operation) => ({
    operation,
    read: operation.read.sharing?.(rows) ?? operation.read,
  }));
  let bytesLeft = bytes;
  for (const [index, { operation, read }] of turns.entries()) {
    const share = Math.floor(bytesLeft / (operations.length - index));
    const bytesForOne = bytesLeft === bytes ? bytesEver : bytesLeft;
    const allowance = { bytes: share, bytesForOne, bytesEver, isLate: scope.isLate };
    const outcome = await readPage(read, allowance, scope.owner);
    operation.outcome = outcome;
    if (!("hasMore" in outcome)) continue;
    // If one entry does not fit a whole response, asking again would not help.
    const isStuck = share === bytes && outcome.count === 0 && outcome.hasMore && !scope.isLate();
    if (isStuck) operation.outcome = StatusCodes.BadResponseTooLarge;
    bytesLeft = Math.max(0, bytesLeft - outcome.bytes.length);
  }
}

async function readPage(read: PagedRead, allowance: Allowance, owner: Owner) {
  try {
    return await read.nextPage(allowance);
  } catch (error) {
    // The line names no node, so that one fault is logged once however many nodes it fails.
    owner.report("A history read failed", error);
    return StatusCodes.BadDataUnavailable;
  }
}

function resultOf(outcome: Operation["outcome"], token?: Buffer): EncodedResult {
  if (!outcome || !("hasMore" in outcome)) {
    return new EncodedResult(outcome ?? StatusCodes.BadInternalError, undefined);
  }
  if (outcome.hasMore && !token) return resultOf(StatusCodes.BadNoContinuationPoints);
  return new EncodedResult(outcome.status, token, outcome);
}
