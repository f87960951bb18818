import type { Answers } from "../protocol.js";

const TOKEN_KEY = "token";
const TIME_LIMIT_MS = { live: 5000, other: 60_000 };

export type Query = Record<string, string | number>;

/** The server answered with a refusal. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

let onLoginEnd: (reason: string) => void = () => undefined;

/** Any request may discover that the login has ended. Later requests would be anonymous. */
export function whenLoginEnds(listener: (reason: string) => void): void {
  onLoginEnd = listener;
}

/** If the caller passes `signal`, the request has no time limit. */
export async function request(
  path: string,
  query: Query,
  body?: object,
  signal?: AbortSignal,
): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const search = new URLSearchParams(Object.entries(query).map(([key, v]) => [key, String(v)]));
  const response = await fetch(`api/${path}?${search.toString()}`, {
    signal:
      signal ??
      AbortSignal.timeout(TIME_LIMIT_MS[["live", "readings"].includes(path) ? "live" : "other"]),
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && { "content-type": "application/json" }),
    },
    ...(body && { method: "POST", body: JSON.stringify(body) }),
  });
  if (response.ok) return response;
  const { error } = (await response.json()) as { error: string };
  const isOfThisLogin = token !== null && token === sessionStorage.getItem(TOKEN_KEY);
  if (response.status === 401 && path !== "login" && isOfThisLogin) {
    sessionStorage.removeItem(TOKEN_KEY);
    onLoginEnd(error);
  }
  throw new Refused(response.status, error);
}

export async function get<Path extends keyof Answers>(
  path: Path,
  query: Query = {},
): Promise<Answers[Path]> {
  return (await (await request(path, query)).json()) as Answers[Path];
}

export async function post(path: string, body: object): Promise<unknown> {
  return (await request(path, {}, body)).json();
}

/** For a POST that is sent from elsewhere, under the present login. */
export function postHeaders(): Record<string, string> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  return { ...(token && { authorization: `Bearer ${token}` }), "content-type": "application/json" };
}

export async function logIn(name: string, password: string): Promise<void> {
  const { token } = (await post("login", { name, password })) as { token: string };
  sessionStorage.setItem(TOKEN_KEY, token);
}

export async function logOut(): Promise<void> {
  await post("logout", {}).finally(() => sessionStorage.removeItem(TOKEN_KEY));
}
