// The Read service. node-opcua's own builds a response of any size before it finds it too large,
// and ignores an IndexRange on a number.
import {
  DataType,
  DataValue,
  NumericRange,
  ReadResponse,
  StatusCodes,
  TimestampsToReturn,
  type OPCUAServer,
  type ReadRequest,
  type ReadValueId,
  type ReadValueIdOptions,
  type ServerEngine,
} from "node-opcua";
import { ResponseSize } from "../limits/response-size.js";
import {
  serve,
  withAttributeReader,
  type ServiceAnswer,
  type ServiceCall,
} from "../stack/services.js";
import { partOf } from "./index-range.js";

/** Given no range at all, node-opcua would copy the value. */
const WHOLE = new NumericRange();
const MOST_REPEATED_STRUCTURES = 1000;

export function serveReads(server: OPCUAServer): void {
  serve(server, "Read", (call) => read(server.engine, call));
}

async function read(engine: ServerEngine, call: ServiceCall<ReadRequest>): Promise<ServiceAnswer> {
  const { request, session } = call;
  const items = request.nodesToRead ?? [];
  if (request.timestampsToReturn === TimestampsToReturn.Invalid) {
    return StatusCodes.BadTimestampsToReturnInvalid;
  }
  if (!(request.maxAge >= 0)) return StatusCodes.BadMaxAgeInvalid;
  if (items.length === 0) return StatusCodes.BadNothingToDo;
  if (items.length > engine.serverCapabilities.operationLimits.maxNodesPerRead) {
    return StatusCodes.BadTooManyOperations;
  }
  for (const item of items) item.nodeId = session.resolveRegisteredNode(item.nodeId);
  const context = session.sessionContext;
  // Refreshes node-opcua's own variables, such as the server's status.
  await new Promise((resolve) => engine.prepareRead(context, request, resolve));

  return withAttributeReader(engine, context, request, (readAttribute) => {
    const size = new ResponseSize(call.responseBytes);
    const results: DataValue[] = [];
    const reader = new Reader(readAttribute);
    for (const item of items) {
      const result = reader.read(item);
      if (!size.add(result)) return StatusCodes.BadResponseTooLarge;
      results.push(result);
    }
    const response = new ReadResponse(null);
    // Set afterwards, because the constructor would copy each value.
    response.results = results;
    return response;
  });
}

/**
 * For one request. A list of diagnostics takes milliseconds to copy and to encode, so structures
 * are read once, and only so many are repeated.
 */
class Reader {
  private readonly structures = new Map<string, DataValue>();
  private repeatedCount = 0;

  constructor(private readonly readAttribute: (item: ReadValueIdOptions) => DataValue) {}

  read(item: ReadValueId): DataValue {
    const { nodeId, attributeId, dataEncoding, indexRange } = item;
    const earlier = this.structures.size > 0 ? this.structures.get(keyOf(item)) : undefined;
    if (earlier) return this.repeat(partOf(earlier, indexRange));
    const whole = this.readAttribute({ nodeId, attributeId, dataEncoding, indexRange: WHOLE });
    if (whole.value.dataType === DataType.ExtensionObject) this.structures.set(keyOf(item), whole);
    return partOf(whole, indexRange);
  }

  private repeat(result: DataValue): DataValue {
    const value: unknown = result.value.value;
    if (!Array.isArray(value)) return result;
    this.repeatedCount += value.length;
    if (this.repeatedCount <= MOST_REPEATED_STRUCTURES) return result;
    return new DataValue({ statusCode: StatusCodes.BadTooManyOperations });
  }
}

function keyOf({ nodeId, attributeId, dataEncoding }: ReadValueId): string {
  return JSON.stringify([nodeId, attributeId, dataEncoding]);
}
