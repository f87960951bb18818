// The routes of the views Alarms, Journal and Clients, with their roles.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { createPrivateKey } from "node:crypto";
import {
  ClientSecureChannelLayer,
  MessageSecurityMode,
  OPCUAClient,
  SecurityPolicy,
} from "node-opcua-client";
import { RefusedClients } from "../../server/security/refused-clients.js";
import { TrustStore } from "../../server/security/trust.js";
import { makeApplication, userNamed } from "../opcua/security/rig.js";
import { clientOptions, connect } from "../support/client.js";
import { simulatedCard } from "../support/server.js";
import { WireClient } from "../support/wire-client.js";
import { PASSWORD, startConsole, type Console } from "./rig.js";

let web: Console;
const tokens: Record<string, string> = {};

beforeAll(async () => {
  const inputs = [0, 1].map((input) => ({ input, alarms: { low: -8, high: 8 } }));
  web = await startConsole({
    security: {},
    limits: { sessions: 1 },
    cards: [simulatedCard({ inputs })],
  });
  for (const role of ["observer", "operator", "engineer"]) tokens[role] = await web.logIn(role);
});
afterAll(() => web.stop());

const get = (role: string, route: string, query = {}) =>
  web.request(`/api/${route}?${new URLSearchParams(query)}`, { token: tokens[role] });
const post = async (role: string, route: string, body: object) =>
  (await web.request(`/api/${route}`, { token: tokens[role], body })).status;
const messages = ({ json }) => json.rows.map(({ message }) => message);

test("an operator shelves for up to a day and unshelves, and it is audited as over OPC UA", async () => {
  const path = "Card0.AI.00.Alarm";
  expect(await post("observer", "shelve", { path })).toBe(403);
  expect(await post("operator", "shelve", { path: "Card0.AI.09.Alarm" })).toBe(404);
  for (const milliseconds of [0, 86_400_001])
    expect(await post("operator", "shelve", { path, milliseconds })).toBe(400);
  expect(await post("operator", "unshelve", { path })).toBe(409);
  expect(await post("operator", "shelve", { path, milliseconds: 3_600_000 })).toBe(200);
  expect(await web.read("AI.00.Alarm.ShelveSeconds", tokens.observer)).toBe(3600);
  expect(await post("observer", "unshelve", { path })).toBe(403);
  expect(await post("operator", "unshelve", { path })).toBe(200);
  expect(messages(await get("engineer", "journal", { kinds: "audit" }))).toContain(
    `operator (web 127.0.0.1) called ${path}.Condition.ShelvingState.TimedShelve(3600000)`,
  );
});

test("everybody sees the limits, with those of the settings beside written ones", async () => {
  expect((await web.write("AI.01.Alarm.HighLimit", 7, tokens.operator)).status).toBe(403);
  expect((await web.write("AI.01.Alarm.HighLimit", 7, tokens.engineer)).status).toBe(200);
  const { json } = await get("observer", "alarms");
  expect(json.find(({ path }) => path === "Card0.AI.01.Alarm").level.limits).toEqual({
    low: { path: "Card0.AI.01.Alarm.LowLimit", value: -8, configured: -8 },
    high: { path: "Card0.AI.01.Alarm.HighLimit", value: 7, configured: 8 },
  });
});

test("neither a search nor the news show an operator an audit record", async () => {
  const { mark } = (await get("operator", "journal")).json;
  await web.write("DO.07", true, tokens.operator);
  for (const route of ["journal", "journal-news"]) {
    const query = { text: "do.07", kinds: "audit,system", mark };
    expect(messages(await get("operator", route, query))).toEqual([]);
    expect(messages(await get("engineer", route, query))).toHaveLength(1);
  }
  expect((await get("operator", "reload-preview")).status).toBe(403);
});

test.each([{ after: "5" }, { kinds: "trips" }, { from: "yesterday" }, { text: "x".repeat(201) }])(
  "a search with %j is refused by the argument's name",
  async (query) => {
    const { status, json } = await get("observer", "journal", query);
    expect([status, json.error]).toEqual([400, expect.stringContaining(Object.keys(query)[0])]);
  },
);

const user = userNamed("observer", PASSWORD);
const refusals = async () => (await get("engineer", "clients")).json.refused;

async function trusted(name: string, how = {}) {
  const { certificate, options } = await makeApplication(name, how);
  await new TrustStore(web.dataDir).trust(certificate);
  return { ...options, user };
}

test.each([
  ["dates", { daysLeft: -1 }, {}, /^Its certificate is valid only from \d{4}-.* to \d{4}-.*Renew/],
  ["key", { bits: 1024 }, {}, /needs an RSA key of 2048 bits/],
])(
  "a trusted client that is refused for its %s is listed with that reason",
  async (name, how, changes, reason) => {
    await expect(connect(web.url, { ...(await trusted(name, how)), ...changes })).rejects.toThrow();
    expect((await refusals()).filter(({ application }) => application === name)).toMatchObject([
      { origin: "opcua 127.0.0.1", reason: expect.stringMatching(reason) },
    ]);
  },
);

async function ownCertificate(): Promise<Buffer> {
  const client = OPCUAClient.create(clientOptions());
  await client.connect(web.url);
  const [endpoint] = await client.getEndpoints().finally(() => client.disconnect());
  return endpoint.serverCertificate;
}

const reasons = async () => (await refusals()).map(({ reason }) => reason);

test("so is one that claims another URI than its certificate's", async () => {
  const client = OPCUAClient.create(clientOptions(await trusted("uri")));
  // By itself, this client takes the URI from its certificate.
  client._getApplicationUri = () => "urn:other";
  await client.connect(web.url);
  await expect(client.createSession(user).finally(() => client.disconnect())).rejects.toThrow();
  expect(await reasons()).toContain(
    'Its application URI is "urn:other", but its certificate names "urn:test:uri". Make them equal in the client.',
  );
});

test("so is one that does not encrypt", async () => {
  await expect(WireClient.connect(web.url)).rejects.toThrow();
  expect(await reasons()).toContainEqual(expect.stringMatching(/^It does not encrypt\. Choose/));
});

test("so is one that insists on an old policy, without asking what is offered", async () => {
  const { certificate, keyPem } = await makeApplication("old");
  const channel = new ClientSecureChannelLayer({
    securityMode: MessageSecurityMode.SignAndEncrypt,
    securityPolicy: SecurityPolicy.Basic256,
    serverCertificate: await ownCertificate(),
    connectionStrategy: { maxRetry: 0 },
    parent: {
      getCertificate: () => certificate.raw,
      getCertificateChain: () => [certificate.raw],
      getPrivateKey: () => ({ hidden: createPrivateKey(keyPem) }),
    },
  });
  const error = await new Promise((resolve) => channel.create(web.url, resolve));
  channel.dispose();
  expect(error).toBeDefined();
  expect(await reasons()).toContainEqual(expect.stringContaining("security.allowOldPolicies"));
});

test("a client that finds no free session is listed until it gets one", async () => {
  const [first, second] = [await connect(web.url, await trusted("first")), await trusted("second")];
  const listed = async () => (await refusals()).filter((each) => each.application === "second");
  await expect(connect(web.url, second)).rejects.toThrow();
  expect(await listed()).toMatchObject([{ reason: expect.stringContaining("limits.sessions") }]);
  await first.close();
  await (await connect(web.url, second)).close();
  expect(await listed()).toEqual([]);
});

test("a refused login is listed, but not whether its name exists", async () => {
  await web.request("/api/login", { body: { name: "nobody", password: "wrong" } });
  expect(await refusals()).toContainEqual(
    expect.objectContaining({
      origin: "web 127.0.0.1",
      reason: 'Its login as "nobody" was refused: the name or password is wrong.',
    }),
  );
});

test("retries are counted, and only the hundred latest clients are kept", () => {
  const refused = new RefusedClients();
  for (let index = 0; index < 150; index++) {
    refused.note({ origin: "steady", reason: "No." });
    refused.note({ origin: `client ${index}`, reason: "No." });
  }
  const list = refused.list();
  expect(list).toHaveLength(100);
  expect([list[0], list[99]]).toMatchObject([
    { origin: "client 149" },
    { origin: "steady", count: 150 },
  ]);
});
