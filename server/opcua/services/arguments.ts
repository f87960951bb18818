// Gives method arguments the rule for writes: any numeric type is taken if the value fits exactly.
// node-opcua accepts only the declared type, so the numbers are converted before it looks.
import {
  DataType,
  NodeClass,
  StatusCodes,
  Variant,
  type AddressSpace,
  type CallMethodRequest,
  type NodeId,
  type ServerEngine,
  type UAMethod,
} from "node-opcua";
import { plainValueOf } from "../encoding/values.js";

/** The whole-number types that a method of this server takes, each with its least and greatest value. */
const WHOLE_RANGES = new Map<DataType, readonly [number, number]>([
  [DataType.Int32, [-(2 ** 31), 2 ** 31 - 1]],
  [DataType.UInt32, [0, 2 ** 32 - 1]],
]);

type Call = ServerEngine["call"];

export function withConvertedArguments(space: AddressSpace, call: Call): Call {
  return async (context, requests) => {
    const outOfRange = requests.map((request) => convertArguments(space, request));
    const results = await call(context, requests);
    for (const [index, { statusCode, inputArgumentResults }] of results.entries()) {
      // node-opcua has refused these as being of the wrong type.
      if (statusCode !== StatusCodes.BadInvalidArgument || !inputArgumentResults) continue;
      for (const at of outOfRange[index] ?? [])
        inputArgumentResults[at] = StatusCodes.BadOutOfRange;
    }
    return results;
  };
}

/** Converts those that fit, and returns the places of those that are out of range. */
function convertArguments(space: AddressSpace, request: CallMethodRequest): number[] {
  const args = request.inputArguments ?? [];
  const outOfRange: number[] = [];
  for (const [at, dataType] of declaredTypes(space, request.methodId).entries()) {
    const given = args[at];
    const value = given && given.dataType !== dataType ? plainValueOf(given) : null;
    if (typeof value !== "number") continue;
    const range = WHOLE_RANGES.get(dataType);
    const isFraction = Number.isFinite(value) && !Number.isInteger(value);
    if (range ? isFraction : dataType !== DataType.Double) continue;
    if (range && !(value >= range[0] && value <= range[1])) outOfRange.push(at);
    else args[at] = new Variant({ dataType, value });
  }
  return outOfRange;
}

function declaredTypes(space: AddressSpace, methodId: NodeId): DataType[] {
  const method = methodAt(space, methodId);
  const declaration = methodAt(space, method?.methodDeclarationId) ?? method;
  const inputs = declaration?.getInputArguments() ?? [];
  return inputs.map(({ dataType }) => space.findCorrespondingBasicDataType(dataType));
}

function methodAt(space: AddressSpace, nodeId: NodeId | undefined): UAMethod | undefined {
  const node = nodeId && space.findNode(nodeId);
  return node?.nodeClass === NodeClass.Method ? (node as UAMethod) : undefined;
}
