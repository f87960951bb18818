import { coerceStatusCode, StatusCodes, type StatusCode } from "node-opcua";
import { Refusal, type RefusalCode } from "../common/errors.js";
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

export function statusOfQuality(quality: Quality): StatusCode {
  return coerceStatusCode(quality);
}
