// What a handler is given, and how it says no.
import type { FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import { Refusal, type RefusalCode } from "../common/errors.js";
import type { Actor } from "../common/roles.js";
import type { Route } from "./routes.js";

export interface Call {
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  readonly actor: Actor;
  readonly isLoggedIn: boolean;
}

export type Handler = (call: Call) => unknown;
/** The handlers of the routes at some paths. */
export type Handlers<Path extends string> = Record<Extract<Route, `${string} ${Path}`>, Handler>;

export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

const STATUS_OF_REFUSAL: Record<RefusalCode, number> = {
  outOfRange: 400,
  typeMismatch: 400,
  invalidArgument: 400,
  accessDenied: 403,
  notWritable: 403,
  unknown: 404,
  invalidState: 409,
  notSupported: 409,
  deviceFailure: 503,
  timeout: 504,
};

/** Undefined for a fault of ours, whose message is for the log alone. */
export function statusOf(error: unknown): number | undefined {
  if (error instanceof Refusal) return STATUS_OF_REFUSAL[error.code];
  if (error instanceof HttpError) return error.statusCode;
  const { statusCode } = error as { statusCode?: unknown };
  return typeof statusCode === "number" && statusCode < 500 ? statusCode : undefined;
}

/** The query of a GET or the body of a POST. */
export function argumentsOf<Schema extends z.ZodType>(
  { request }: Call,
  schema: Schema,
): z.output<Schema> {
  const result = schema.safeParse(request.method === "POST" ? request.body : request.query);
  if (result.success) return result.data;
  const problems = result.error.issues.map(
    ({ path, message }) => `${path.join(".") || "The request"}: ${message}.`,
  );
  throw new HttpError(400, problems.join(" "));
}
