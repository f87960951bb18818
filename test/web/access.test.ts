// A console as a plant would run it: over TLS, with nobody anonymous.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { ROLES, type Role } from "../../server/common/roles.js";
import { parseSettings } from "../../server/config/load.js";
import { TrustStore } from "../../server/security/trust.js";
import { thumbprintOf } from "../../server/security/x509.js";
import { Guard } from "../../server/web/guard.js";
import { securityHandlers } from "../../server/web/handlers/security.js";
import { HttpError } from "../../server/web/request.js";
import { ROUTES } from "../../server/web/routes.js";
import { anonymousRole } from "../../server/web/sessions.js";
import { readTls } from "../../server/web/tls.js";
import { makeCertificate } from "../security/pki.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { PASSWORD, startConsole, type Console } from "./rig.js";

const folder = scratchFolder();
const certificate = { file: path.join(folder, "web.pem"), key: path.join(folder, "web.key") };
const tokens = {} as Record<Role, string>;
let web: Console;

beforeAll(async () => {
  const issuer = await makeCertificate("Plant authority", { isAuthority: true });
  const own = await makeCertificate("Console", { issuer });
  writeFileSync(certificate.file, `${own.certificate}${issuer.certificate}`);
  writeFileSync(certificate.key, own.keyPem);
  const cards = [simulatedCard({ inputs: [{ input: 1, alarms: { high: 5 } }] })];
  web = await startConsole({ web: { certificate }, security: {}, cards });
  for (const role of ROLES) tokens[role] = await web.logIn(role);
});
afterAll(async () => expect(await web.stop()).toBe(0));

const eventsOf = async (role: Role) =>
  (await web.request("/api/events", { token: tokens[role] })).json.map(({ message }) => message);

describe("logging in", () => {
  test("only the page, the login and /healthz answer without it", async () => {
    expect(web.address).toMatch(/^https:\/\/127\.0\.0\.1:/);
    const open = [];
    for (const route of ["GET /", ...Object.keys(ROUTES)]) {
      const [method, url] = route.split(" ");
      const { status } = await web.request(url, { body: method === "POST" ? {} : undefined });
      if (status !== 401) open.push(route);
    }
    expect(open).toEqual(["GET /", "GET /healthz", "POST /api/login", "POST /api/logout"]);
  });

  test("a wrong password and an unknown name get the same answer, and are logged", async () => {
    for (const name of ["observer", "nobody"]) {
      const answer = await web.request("/api/login", { body: { name, password: "a bad guess" } });
      expect(answer).toMatchObject({ status: 401, json: { error: "Wrong name or password." } });
    }
    await waitFor("the log", () => web.output.stderr.includes('"nobody" from web 127.0.0.1'));
    expect(web.output.stderr).not.toContain("a bad guess");
  });

  test.each<[string, (token: string) => Promise<unknown>]>([
    ["logging out", (token) => web.request("/api/logout", { token, body: {} })],
    ["removing the account", () => web.accounts.remove("visitor")],
    ["changing its role", () => web.accounts.save("visitor", "observer", { password: PASSWORD })],
  ])("%s ends a session", async (_, end) => {
    await web.accounts.save("visitor", "operator", { password: PASSWORD });
    const token = await web.logIn("visitor");
    expect((await web.write("DO.05", false, token)).status).toBe(200);
    await end(token);
    expect((await web.write("DO.05", true, token)).status).toBe(401);
    expect(await web.read("DO.05", tokens.observer)).toBe(false);
  });

  test("a login from before a restart is told of the restart, and no other login is", async () => {
    const token = await web.logIn("observer");
    await web.request("/api/logout", { token, body: {} });
    expect((await web.request("/api/plant", { token })).json.error).not.toContain("restart");
    const other = await startConsole({});
    const { json } = await other.request("/api/plant", { token });
    expect(json.error).toBe(
      "The session has ended, because the server has restarted. Log in again.",
    );
    await other.stop();
  });

  test("a server with no accounts gives the command that adds one, but only on loopback", async () => {
    const other = await startConsole({});
    for (const role of ROLES) await other.accounts.remove(role);
    const body = { name: "engineer", password: PASSWORD };
    const { status, json } = await other.request("/api/login", { body });
    expect(status).toBe(401);
    expect(json.error).toMatch(/no accounts yet.*pci9111 user add NAME --role engineer --config /);
    await other.stop();

    const context = { core: {}, security: { accounts: other.accounts }, web: { host: "0.0.0.0" } };
    const refusal = new HttpError(401, "Wrong name or password.");
    const handlers = securityHandlers(
      context as never,
      { open: () => Promise.reject(refusal) } as never,
    );
    await expect(
      handlers["POST /api/login"]({ request: { method: "POST", body } } as never),
    ).rejects.toBe(refusal);
  });

  test("Prometheus sends a name and password, which open nothing else", async () => {
    const basic = (password: string) => ({
      headers: { authorization: `Basic ${btoa(`operator:${password}`)}` },
    });
    expect((await web.request("/metrics", basic(PASSWORD))).text).toContain("pci9111_card_up");
    expect((await web.request("/api/plant", basic(PASSWORD))).status).toBe(401);
    const refused = await web.request("/metrics", basic("a bad guess"));
    expect(refused.status).toBe(401);
    expect(refused.headers["www-authenticate"]).toMatch(/^Basic/);
  });
});

describe("roles and audit", () => {
  test.each([
    ["DO.01", true, "operator"],
    ["AO.Code", 3000, "operator"],
    ["AI.Gain", 1, "engineer"],
    ["Acquisition.ScanRateHz", 500, "engineer"],
    ["Simulator.DI", 5, "engineer"],
  ] as const)("%s takes %s from an %s and from nobody less", async (name, value, least) => {
    const before = await web.read(name, tokens.observer);
    for (const role of ROLES) {
      const isAllowed = ROLES.indexOf(role) >= ROLES.indexOf(least);
      const { tags } = (await web.request("/api/plant", { token: tokens[role] })).json;
      expect(tags[`Card0.${name}`].mayWrite === true).toBe(isAllowed);
      expect((await web.write(name, value, tokens[role])).status).toBe(isAllowed ? 200 : 403);
      expect(await web.read(name, tokens.observer)).toBe(isAllowed ? value : before);
    }
  });

  test.each([
    ["AO.Value", 10.5, 400],
    ["AO.Value", null, 400],
    ["AO.Value", "1", 400],
    ["AO.Value", [1], 400],
    ["DO.00", 1, 400],
    ["DO.Word", 1.5, 400],
    ["AI.00.Value", 1, 403],
    ["DO.16", true, 404],
  ])("%s refuses %j, and no pin moves", async (name, value, status) => {
    const changes = () =>
      Promise.all(["AO", "DO"].map((pin) => web.read(`Simulator.${pin}.Changes`, tokens.observer)));
    const before = await changes();
    const answer = await web.write(name, value, tokens.engineer);
    expect(answer).toMatchObject({ status, json: { error: expect.stringMatching(/\w+.*\.$/) } });
    expect(await changes()).toEqual(before);
  });

  test("writes and refusals are in the log, and in the events that only an engineer sees", async () => {
    await web.write("DO.07", true, tokens.observer);
    await web.write("DO.07", true, tokens.operator);
    const done = "operator (web 127.0.0.1) wrote Card0.DO.07: false -> true";
    await waitFor("the log", () => web.output.stderr.includes(done));
    await waitFor("the event", async () => (await eventsOf("engineer")).includes(done));
    expect(await eventsOf("engineer")).toContainEqual(
      expect.stringContaining("observer (web 127.0.0.1) failed to write Card0.DO.07"),
    );
    expect((await eventsOf("operator")).join()).not.toContain("DO.07");
  });

  test("an operator acknowledges the alarm that was shown, and no other", async () => {
    // A busy machine may raise the alarm of a backlog too.
    const alarms = async () =>
      (await web.request("/api/live?card=Card0", { token: tokens.observer })).json.alarms.filter(
        ({ source }) => source === "Card0.AI.01",
      );
    await web.write("Simulator.AI.01", 6, tokens.engineer);
    const { path, eventId } = await waitFor("the alarm", async () => (await alarms())[0]);
    const acknowledge = async (role: Role, eventId: string) => {
      const body = { path, eventId, comment: "Seen" };
      return (await web.request("/api/acknowledge", { token: tokens[role], body })).status;
    };
    expect(await acknowledge("observer", eventId)).toBe(403);
    expect(await acknowledge("operator", "0".repeat(32))).toBe(409);
    expect(await acknowledge("operator", "")).toBe(409);
    expect(await alarms()).toMatchObject([{ isAcknowledged: false }]);
    expect(await acknowledge("operator", eventId)).toBe(200);
    expect(await alarms()).toMatchObject([
      { isAcknowledged: true, user: "operator", comment: "Seen" },
    ]);
  });

  test("only an engineer sees clients and trusts a certificate, and that is audited", async () => {
    const trust = new TrustStore(web.dataDir);
    const { certificate } = await makeCertificate("Historian");
    await trust.check(certificate);
    const thumbprint = thumbprintOf(certificate);
    const decide = async (role: Role, isTrusted: boolean) => {
      const body = { thumbprint, isTrusted };
      return (await web.request("/api/certificate", { token: tokens[role], body })).status;
    };
    expect((await web.request("/api/clients", { token: tokens.operator })).status).toBe(403);
    expect(await decide("operator", true)).toBe(403);
    expect(await trust.check(certificate)).toMatchObject({ kind: "untrusted" });
    expect(await decide("engineer", true)).toBe(200);
    expect(await trust.check(certificate)).toBeUndefined();
    expect(await decide("engineer", false)).toBe(200);
    expect(await trust.check(certificate)).toMatchObject({ kind: "blocked" });
    const line = `engineer (web 127.0.0.1) called Server.Certificates.Trust("${thumbprint}")`;
    await waitFor("the log", () => web.output.stderr.includes(line));
  });
});

describe("other sites", () => {
  test.each([
    [{ host: "elsewhere.example" }, 421],
    [{ host: "127.0.0.1.elsewhere.example:8111" }, 421],
    [{ host: "localhost.elsewhere.example" }, 421],
    [{ origin: "https://elsewhere.example" }, 403],
    [{ origin: "https://127.0.0.1:1" }, 403],
    [{ origin: "null" }, 403],
    [{ "sec-fetch-site": "cross-site" }, 403],
    [{ "sec-fetch-site": "same-site" }, 403],
    [{ "content-type": "text/plain" }, 415],
    [{ "content-type": "application/x-www-form-urlencoded" }, 415],
  ])("a write with %j is refused, though its token is good", async (headers, status) => {
    const body = { path: "Card0.DO.09", value: true };
    const answer = await web.request("/api/write", { token: tokens.engineer, body, headers });
    expect(answer.status).toBe(status);
    expect(await web.read("DO.09", tokens.observer)).toBe(false);
  });

  test("the page's own requests pass, also through a tunnel, and so does a link to it", async () => {
    const headers = { host: "localhost:9000", origin: "https://localhost:9000" };
    expect((await web.request("/api/plant", { token: tokens.observer, headers })).status).toBe(200);
    const link = { headers: { "sec-fetch-site": "cross-site" } };
    expect((await web.request("/", link)).status).toBe(200);
  });

  test.each(["/", "/main.js", "/api/plant", "/nothing", "/%2e%2e/settings.yaml"])(
    "%s comes with a policy that allows nothing inline or from elsewhere",
    async (url) => {
      const { headers } = await web.request(url);
      const policy = String(headers["content-security-policy"]);
      expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
      expect(policy).not.toMatch(/unsafe|\*|:/);
      expect(headers["x-content-type-options"]).toBe("nosniff");
      expect(headers["access-control-allow-origin"]).toBeUndefined();
    },
  );
});

describe("beyond loopback", () => {
  const settingsWith = (changes: object) =>
    parseSettings(JSON.stringify({ cards: [simulatedCard()], ...changes }));
  const open = { anonymous: "engineer", allowUnencrypted: true };

  test("the default is loopback, and any other address needs a certificate", () => {
    expect(settingsWith({ web: {} }).web).toEqual({ host: "127.0.0.1", port: 8111 });
    for (const host of ["0.0.0.0", "::", "192.0.2.1", "plant-pc"]) {
      expect(() => settingsWith({ web: { host } })).toThrow(/web\.host.*web\.certificate/);
    }
  });

  test.each([
    [open, "127.0.0.1", "engineer"],
    [open, "0.0.0.0", null],
    [{ anonymous: "engineer" }, "127.0.0.1", null],
    [{ allowUnencrypted: true }, "127.0.0.1", null],
  ])("with %j on %s, a browser without a login is %s", (given, host, role) => {
    const { security, web } = settingsWith({ security: given, web: { host, certificate } });
    expect(anonymousRole(security, web!)).toBe(role);
  });

  test("it answers to addresses and to its own names alone", async () => {
    const given = { server: { advertise: ["plant-pc.example"] }, web: { host: "::", certificate } };
    const { web, server } = settingsWith(given);
    const guard = new Guard(web!, server, await readTls(web!));
    const check = (host: string) => () =>
      guard.check({ headers: { host }, protocol: "https", routeOptions: {} } as never);
    for (const host of ["192.0.2.1:8111", "[2001:db8::1]:8111", "Plant-PC.example"]) {
      expect(check(host)).not.toThrow();
    }
    expect(check("elsewhere.example")).toThrow("does not answer to the name");
  });

  test("a key that does not load is named", async () => {
    const { web } = settingsWith({
      web: { certificate: { ...certificate, key: certificate.file } },
    });
    await expect(readTls(web!)).rejects.toThrow(/web\.certificate needs.*web\.pem/);
  });
});
