import { codeOf } from "../platform/errors.js";

export { codeOf };

export type RefusalCode =
  | "outOfRange"
  | "typeMismatch"
  | "invalidArgument"
  | "invalidState"
  | "notSupported"
  | "notWritable"
  | "unknown"
  | "accessDenied"
  | "deviceFailure"
  | "timeout";

/** A refused request, which changed nothing. Each interface maps the code to its own status. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}

/** A failure that its message explains in full. The command prints it, with no stack, and exits. */
export class UserError extends Error {
  constructor(
    message: string,
    /** 1 for a failure, 2 for bad usage or settings. */
    readonly exitCode: 1 | 2 = 1,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The reader has closed the pipe. Windows has two codes for that. */
export function isBrokenPipe(error: unknown): boolean {
  return codeOf(error) === "EPIPE" || codeOf(error) === "EOF";
}

/** For the log of an error that nobody expected. */
export function stackOf(error: unknown): string {
  const hasStack = typeof error === "object" && error !== null && "stack" in error;
  return hasStack && typeof error.stack === "string" ? error.stack : String(error);
}
