// Connects nodes to points and commands. It replaces node-opcua's own write and call paths, which
// keep a client's timestamp, let NaN through and refuse the numeric types that HMIs send.
import {
  AccessLevelFlag,
  AttributeIds,
  DataType,
  StatusCodes,
  type DataValue,
  type ISessionContext,
  type StatusCode,
  type UAMethod,
  type UAVariable,
  type WriteValueOptions,
} from "node-opcua";
import type { Owner } from "../common/owner.js";
import { holdsRole, type Actor } from "../common/roles.js";
import type { Control } from "../tags/control.js";
import type { Point } from "../tags/point.js";
import { implementMethod, implementVariable, showUserExecutable } from "./stack/node.js";
import { statusOfFailure } from "./status.js";
import { dataValueOf, plainValueOf, variantOf } from "./encoding/values.js";

export interface Gate {
  readonly control: Control;
  readonly actorOf: (context: ISessionContext) => Actor;
  readonly strictTypes: boolean;
  readonly owner: Owner;
}

export interface BoundVariable {
  readonly node: UAVariable;
  readonly point: Point;
  readonly dataType: DataType;
}

export function bindVariable(bound: BoundVariable, gate: Gate): void {
  const { node, point, dataType } = bound;
  implementVariable(node, {
    read: () => dataValueOf(point.reading, dataType),
    write: (context, request) =>
      write(bound, gate, context, request).catch((error: unknown) =>
        statusOfFailure(error, `A write to ${point.path} failed`, gate.owner),
      ),
    userAccessLevel(context) {
      const actor = gate.actorOf(context);
      const withheld = gate.control.mayWrite(actor, point.path) ? 0 : AccessLevelFlag.CurrentWrite;
      return holdsRole(actor, "observer") ? node.accessLevel & 0xff & ~withheld : 0;
    },
  });
}

async function write(
  { point, dataType }: BoundVariable,
  gate: Gate,
  context: ISessionContext,
  request: WriteValueOptions,
): Promise<StatusCode> {
  if (request.attributeId !== AttributeIds.Value || !point.options.write) {
    return StatusCodes.BadNotWritable;
  }
  if (request.indexRange?.isValid() === false) return StatusCodes.BadIndexRangeInvalid;
  const { value, statusCode } = request.value as DataValue;
  if (statusCode.isNotGood() || request.indexRange?.isDefined()) {
    return StatusCodes.BadWriteNotSupported;
  }
  const plain = gate.strictTypes && value.dataType !== dataType ? null : plainValueOf(value);
  await gate.control.write(gate.actorOf(context), point.path, plain);
  return StatusCodes.Good;
}

export function bindMethod(node: UAMethod, path: string, gate: Gate): void {
  const outputs = node
    .getOutputArguments()
    .map(({ dataType }) => node.addressSpace.findCorrespondingBasicDataType(dataType));
  implementMethod(node, async (args, context) => {
    try {
      const results = await gate.control.call(gate.actorOf(context), path, args.map(plainValueOf));
      const outputArguments = results.map((result, at) =>
        variantOf(result, outputs[at] ?? DataType.Null),
      );
      return { statusCode: StatusCodes.Good, outputArguments };
    } catch (error) {
      return { statusCode: statusOfFailure(error, `A call of ${path} failed`, gate.owner) };
    }
  });
  showUserExecutable(node, (context) => gate.control.mayCall(gate.actorOf(context), path));
}
