// The Read service. node-opcua's own builds a response of any size before it finds it too large,
// and ignores an IndexRange on a number.
import {
  NumericRange,
  ReadResponse,
  StatusCodes,
  TimestampsToReturn,
  type DataValue,
  type OPCUAServer,
  type ReadRequest,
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
    for (const { nodeId, attributeId, dataEncoding, indexRange } of items) {
      const whole = readAttribute({ nodeId, attributeId, dataEncoding, indexRange: WHOLE });
      const result = partOf(whole, indexRange);
      if (!size.add(result)) return StatusCodes.BadResponseTooLarge;
      results.push(result);
    }
    const response = new ReadResponse(null);
    // Set afterwards, because the constructor would copy each value.
    response.results = results;
    return response;
  });
}
