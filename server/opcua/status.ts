import { coerceStatusCode, StatusCodes, type StatusCode } from "node-opcua";
import { Refusal, type RefusalCode } from "../common/errors.js";
import type { Owner } from "../common/owner.js";
import type { Quality } from "../common/quality.js";

const REFUSALS: Record<RefusalCode, StatusCode> = {
  outOfRange: StatusCodes.BadOutOfRange,
  typeMismatch: StatusCodes.BadTypeMismatch,
  invalidArgument: StatusCodes.BadInvalidArgument,
  invalidState: StatusCodes.BadInvalidState,
  notSupported: StatusCodes.BadNotSupported,
  notWritable: StatusCodes.BadNotWritable,
  unknown: StatusCodes.BadNodeIdUnknown,
  accessDenied: StatusCodes.BadUserAccessDenied,
  deviceFailure: StatusCodes.BadDeviceFailure,
  timeout: StatusCodes.BadTimeout,
};

export function statusOfError(error: unknown): StatusCode {
  return error instanceof Refusal ? REFUSALS[error.code] : StatusCodes.BadInternalError;
}

/** As `statusOfError`, and logs the stack of any error that is not a refusal. */
export function statusOfFailure(error: unknown, what: string, owner: Owner): StatusCode {
  if (!(error instanceof Refusal)) owner.report(what, error);
  return statusOfError(error);
}

export function statusOfQuality(quality: Quality): StatusCode {
  return coerceStatusCode(quality);
}
