// Connects nodes to points and commands. It replaces node-opcua's own write and call paths, which
// keep a client's timestamp, let NaN through and refuse the numeric types that HMIs send.
import {
  AccessLevelFlag,
  AttributeIds,
  DataType,
  DataValue,
  StatusCodes,
  type CallMethodResultOptions,
  type ISessionContext,
  type StatusCode,
  type UAMethod,
  type UAVariable,
  type Variant,
  type WriteValueOptions,
} from "node-opcua";
import type { Owner } from "../common/owner.js";
import { holdsRole, type Actor } from "../common/roles.js";
import type { Control } from "../tags/control.js";
import type { Point } from "../tags/point.js";
import { statusOfError } from "./status.js";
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
  serveReads(bound);
  serveWrites(bound, gate);
  showUserAccess(bound, gate);
}

/** The DataValue is made when someone asks, so a point that nobody reads costs nothing. */
function serveReads({ node, point, dataType }: BoundVariable): void {
  const current = (): DataValue => dataValueOf(point.reading, dataType);
  const readValue = node.readValue.bind(node);
  node.readValue = (...args) => {
    Object.assign(node, { $dataValue: current() });
    return readValue(...args);
  };
}

function serveWrites({ node, point, dataType }: BoundVariable, gate: Gate): void {
  async function write(context: ISessionContext, request: WriteValueOptions): Promise<StatusCode> {
    if (request.attributeId !== AttributeIds.Value || !point.options.write) {
      return StatusCodes.BadNotWritable;
    }
    const { value, statusCode } = request.value as DataValue;
    if (statusCode.isNotGood() || request.indexRange?.isDefined()) {
      return StatusCodes.BadWriteNotSupported;
    }
    const plain = gate.strictTypes && value.dataType !== dataType ? null : plainValueOf(value);
    await gate.control.write(gate.actorOf(context), point.path, plain);
    return StatusCodes.Good;
  }
  function writeAttribute(
    context: ISessionContext,
    request: WriteValueOptions,
    done: (error: null, status: StatusCode) => void,
  ): void {
    void write(context, request)
      .catch(statusOfError)
      .then((status) => done(null, status));
  }
  Object.assign(node, { writeAttribute });
}

function showUserAccess({ node, point }: BoundVariable, gate: Gate): void {
  const readAttribute = node.readAttribute.bind(node);
  node.readAttribute = (context, attributeId, ...rest) => {
    if (attributeId !== AttributeIds.UserAccessLevel || !context) {
      return readAttribute(context, attributeId, ...rest);
    }
    const actor = gate.actorOf(context);
    const withheld = gate.control.mayWrite(actor, point.path) ? 0 : AccessLevelFlag.CurrentWrite;
    const level = holdsRole(actor, "observer") ? node.accessLevel & 0xff & ~withheld : 0;
    return new DataValue({ value: { dataType: DataType.Byte, value: level } });
  };
}

export function bindMethod(node: UAMethod, path: string, gate: Gate): void {
  const outputs = node
    .getOutputArguments()
    .map(({ dataType }) => node.addressSpace.findCorrespondingBasicDataType(dataType));
  node.bindMethod(
    async (args: Variant[], context: ISessionContext): Promise<CallMethodResultOptions> => {
      try {
        const results = await gate.control.call(
          gate.actorOf(context),
          path,
          args.map(plainValueOf),
        );
        const outputArguments = results.map((result, at) =>
          variantOf(result, outputs[at] ?? DataType.Null),
        );
        return { statusCode: StatusCodes.Good, outputArguments };
      } catch (error) {
        return { statusCode: statusOfError(error) };
      }
    },
  );
  Object.assign(node, {
    getUserExecutableFlag: (context: ISessionContext | null) =>
      context !== null && gate.control.mayCall(gate.actorOf(context), path),
  });
}
