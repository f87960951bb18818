import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { text } from "node:stream/consumers";
import type { Role } from "../../server/common/roles.js";
import { Accounts } from "../../server/security/accounts.js";
import { addRoleAccounts } from "../support/accounts.js";
import { hostServer } from "../support/hosted-server.js";
import { writeSettings } from "../support/server.js";
import { waitFor } from "../support/wait.js";

export const PASSWORD = "a long pass phrase";
/** Markup, a formula, and the characters that Prometheus escapes. */
export const AWKWARD_NAME = '=<img src=x onerror="alert(1)">\\';

interface Options {
  readonly token?: string;
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
}

/** The real server with its console, and an account named after each role. */
export async function startConsole(
  settings: Record<string, unknown> & { web?: { port?: number; certificate?: { file: string } } },
  start = hostServer,
) {
  const server = await start({ ...settings, web: { port: 0, ...settings.web } });
  const [, address] = await waitFor("the console", () =>
    /^Console: (\S+)\n/m.exec(server.output.stdout),
  );
  const accounts = new Accounts(server.dataDir);
  await addRoleAccounts(server.dataDir, PASSWORD);
  const ca = settings.web?.certificate && readFileSync(settings.web.certificate.file);

  /** Unlike `fetch`, it sends any header as given. A body makes it a POST. */
  async function request(path: string, { token, body, headers }: Options = {}) {
    const options = {
      ...{ ca, servername: "localhost", agent: false },
      method: body === undefined ? "GET" : "POST",
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { "content-type": "application/json" }),
        ...headers,
      },
    };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const sent = (ca ? https : http).request(address + path, options, resolve);
      sent.on("error", reject).end(body === undefined ? undefined : JSON.stringify(body));
    });
    const content = await text(response);
    const json = response.headers["content-type"]?.includes("json") && JSON.parse(content);
    return { status: response.statusCode, headers: response.headers, text: content, json };
  }

  async function logIn(name: Role | string): Promise<string> {
    return (await request("/api/login", { body: { name, password: PASSWORD } })).json.token;
  }

  function write(name: string, value: unknown, token?: string) {
    return request("/api/write", { token, body: { path: `Card0.${name}`, value } });
  }

  async function read(name: string, token?: string) {
    const path = `Card0.${name}`;
    return (await request(`/api/readings?paths=${path}`, { token })).json[path][0];
  }

  /** For a hosted server: applies new signals, as the reload command does. */
  async function reload(changes: Record<string, unknown>): Promise<void> {
    const { loadSettings } = await importOutside("../../dist/config/load.js");
    const problems = await server.core.reload(await loadSettings(writeSettings(changes)));
    if (problems.length > 0) throw new Error(JSON.stringify(problems));
  }

  return { ...server, address, accounts, request, logIn, write, read, reload };
}

export type Console = Awaited<ReturnType<typeof startConsole>>;
