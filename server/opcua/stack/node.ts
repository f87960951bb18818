// Replaces how one variable or method node answers.
import {
  AttributeIds,
  DataType,
  DataValue,
  type CallMethodResultOptions,
  type ISessionContext,
  type StatusCode,
  type UAMethod,
  type UAVariable,
  type Variant,
  type WriteValueOptions,
} from "node-opcua";
import { internalsOf, patch } from "./patch.js";

export interface VariableHandlers {
  /** Called for each read, so a variable that nobody reads costs nothing. */
  read(): DataValue;
  /** Must not reject. */
  write(context: ISessionContext, request: WriteValueOptions): Promise<StatusCode>;
  userAccessLevel(context: ISessionContext): number;
}

interface VariableInternals {
  /** What `readValue` returns, once it has checked the caller's rights. */
  $dataValue: DataValue;
  /** The form that the Write service calls. */
  writeAttribute(
    context: ISessionContext,
    request: WriteValueOptions,
    done: (error: null, status: StatusCode) => void,
  ): void;
}

export function implementVariable(node: UAVariable, handlers: VariableHandlers): void {
  const internals = internalsOf<VariableInternals>(node, "$dataValue");
  patch(node, "readValue", (readValue) => (...args) => {
    internals.$dataValue = handlers.read();
    return readValue(...args);
  });
  patch(internals, "writeAttribute", () => (context, request, done) => {
    void handlers.write(context, request).then((status) => done(null, status));
  });
  patch(node, "readAttribute", (readAttribute) => (context, attributeId, ...rest) => {
    if (attributeId !== AttributeIds.UserAccessLevel || !context) {
      return readAttribute(context, attributeId, ...rest);
    }
    const value = handlers.userAccessLevel(context);
    return new DataValue({ value: { dataType: DataType.Byte, value } });
  });
}

export type MethodHandler = (
  args: Variant[],
  context: ISessionContext,
) => Promise<CallMethodResultOptions>;

export function implementMethod(method: UAMethod, run: MethodHandler): void {
  // node-opcua tells a promise from a callback by the number of parameters.
  method.bindMethod((args: Variant[], context: ISessionContext) => run(args, context));
}

interface ExecutableFlags {
  getExecutableFlag(context: ISessionContext | null): boolean;
  getUserExecutableFlag(context: ISessionContext | null): boolean;
}

/** Decides the Executable attribute. node-opcua refuses a call while it is false. */
export function restrictExecutable(method: UAMethod, isAllowed: () => boolean): void {
  const flags = internalsOf<ExecutableFlags>(method);
  patch(flags, "getExecutableFlag", (original) => (context) => original(context) && isAllowed());
}

/** Decides the UserExecutable attribute, which informs a client and enforces nothing. */
export function showUserExecutable(
  method: UAMethod,
  mayCall: (context: ISessionContext) => boolean,
): void {
  const flags = internalsOf<ExecutableFlags>(method);
  patch(flags, "getUserExecutableFlag", () => (context) => {
    return method.isBound() && context !== null && mayCall(context);
  });
}
