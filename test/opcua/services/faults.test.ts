// An unexpected error costs one request, and is logged with its stack.
import { afterEach, beforeAll, describe, expect, jest, test } from "@jest/globals";
import * as ua from "node-opcua";
import { Refusal } from "../../../server/common/errors.js";
import { Applications } from "../../../server/opcua/access/applications.js";
import { bindMethod, bindVariable } from "../../../server/opcua/binding.js";
import { Point } from "../../../server/tags/point.js";
import { connect } from "../../support/client.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";
import { makeApplication, PASSWORD, userNamed } from "../security/rig.js";
import { startBareServer, type BareServer } from "./bare-server.js";

const [RELAY, RESET] = ["ns=2;s=Relay", "ns=2;s=Reset"];
let server: BareServer;
let client: WireClient;
let faults = 0;

beforeAll(async () => {
  server = await startBareServer();
  const { space, control, owner, security } = server;
  await security.accounts.save("hmi", "operator", { password: PASSWORD });
  const gate = { control, owner, actorOf: server.ua.actorOf, strictTypes: false };
  const cards = space.getNamespace(2);
  const node = cards.addVariable({ nodeId: RELAY, browseName: "Relay", dataType: "Boolean" });
  const point = new Point("Relay", "Boolean", { write: { role: "operator", apply: () => {} } });
  bindVariable({ node, point, dataType: ua.DataType.Boolean }, gate);
  server.ua.permitWrite(node);
  const method = cards.addMethod(space.rootFolder.objects.server, {
    nodeId: RESET,
    browseName: "Reset",
  });
  bindMethod(method, "Reset", gate);
  client = await WireClient.connect(server.url);
});

afterEach(async () => {
  jest.restoreAllMocks();
  expect(await client.value("i=2259")).toBe(ua.ServerState.Running);
  expect(server.log.lines.join("\n")).not.toContain(PASSWORD);
});

/** Makes a method throw. The function that this returns waits for that stack in the log. */
function breakMethod(target: object, name: string, how: "throws" | "rejects" = "throws") {
  const error = new TypeError(`fault ${++faults}`);
  jest.spyOn(target as Record<string, () => unknown>, name).mockImplementation(() => {
    if (how === "throws") throw error;
    return Promise.reject(error);
  });
  const isLogged = (line: string) => line.startsWith("error: ") && line.includes(error.stack!);
  return () => waitFor("the stack in the log", () => server.log.lines.some(isLogged), 10_000);
}

const login = async () => (await connect(server.url, { user: userNamed("hmi") })).close();

async function write() {
  const value = { value: { dataType: ua.DataType.Boolean, value: true } };
  const nodesToWrite = [{ nodeId: RELAY, attributeId: ua.AttributeIds.Value, value }];
  return (await client.request("Write", { nodesToWrite })).results[0].name;
}

async function call() {
  const methodsToCall = [{ objectId: "i=2253", methodId: RESET }];
  return (await client.request("Call", { methodsToCall })).results[0].statusCode.name;
}

describe("a fault in", () => {
  test("CreateSession", async () => {
    const logged = breakMethod(Applications.prototype, "checkSessionRequest");
    await expect(WireClient.connect(server.url)).rejects.toThrow("BadInternalError");
    await logged();
  });

  test("ActivateSession, whose stack the client does not see", async () => {
    const logged = breakMethod(server.ua.server, "verifyClientSignature");
    await expect(WireClient.connect(server.url)).rejects.toThrow("BadInternalError");
    await logged();
  });

  test("the last step of an activation", async () => {
    const logged = breakMethod(server.ua.server, "recordActivation");
    await expect(WireClient.connect(server.url)).rejects.toThrow("The connection closed");
    await logged();
  });

  test("a login", async () => {
    const logged = breakMethod(server.security.accounts, "find", "rejects");
    await expect(login()).rejects.toThrow("BadInternalError");
    await logged();
  });

  test("the check of a certificate", async () => {
    const { options } = await makeApplication("scada");
    const logged = breakMethod(server.security.trust, "check", "rejects");
    await expect(connect(server.url, options)).rejects.toThrow();
    await logged();
  });

  test("the review of revocations and accounts, which ends no session", async () => {
    const hmi = await connect(server.url, { user: userNamed("hmi") });
    const { trust, accounts } = server.security;
    const logged = [
      breakMethod(trust, "lists", "rejects"),
      breakMethod(accounts, "find", "rejects"),
    ];
    await Promise.all(logged.map((wait) => wait()));
    expect(await hmi.value("i=2259")).toBe(ua.ServerState.Running);
    await hmi.close();
  });

  test("a write", async () => {
    const logged = breakMethod(server.control, "write", "rejects");
    expect(await write()).toBe("BadInternalError");
    await logged();
  });

  test("the check of a write", async () => {
    const logged = breakMethod(server.control, "mayWrite");
    await expect(write()).rejects.toThrow("BadInternalError");
    await logged();
  });

  test("a call", async () => {
    jest.spyOn(server.control, "mayCall").mockReturnValue(true);
    const logged = breakMethod(server.control, "call", "rejects");
    expect(await call()).toBe("BadInternalError");
    await logged();
  });

  test("the check of a call", async () => {
    const logged = breakMethod(server.control, "mayCall");
    expect(await call()).toBe("BadInternalError");
    await logged();
  });

  const relativePath = { elements: [{ targetName: "Server" }] };
  test.each([
    ["Read", () => server.space.findNode(RELAY), "readValue", { nodesToRead: [{ nodeId: RELAY }] }],
    ["Browse", () => server.space, "browseSingleNode", { nodesToBrowse: [{ nodeId: RELAY }] }],
    [
      "TranslateBrowsePathsToNodeIds",
      () => server.space,
      "browsePath",
      { browsePaths: [{ relativePath }] },
    ],
    ["FindServers", () => server.ua.server, "getServers", {}],
    ["GetEndpoints", () => server.ua.server, "findMatchingEndpoints", {}],
  ])("%s", async (service, target, method, request) => {
    const logged = breakMethod(target()!, method);
    await expect(client.request(service, request)).rejects.toThrow("BadInternalError");
    await logged();
  });
});

test("a refusal is no fault", async () => {
  jest.spyOn(server.control, "write").mockRejectedValue(new Refusal("outOfRange", "Too high."));
  expect(await write()).toBe("BadOutOfRange");
  expect(server.log.lines.join("\n")).not.toContain("Too high.");
});

test("no method of the standard is a fault to call, whatever its arguments", async () => {
  // This server has no alarms, so nothing has bound ConditionRefresh.
  const methods = [...server.space.getNamespace(0).nodeIterator()].filter(
    (node) =>
      node.nodeClass === ua.NodeClass.Method &&
      !node.browseName.name!.startsWith("ConditionRefresh"),
  ) as ua.UAMethod[];
  const methodsToCall = methods.map((method) => ({
    objectId: method.parent?.nodeId,
    methodId: method.nodeId,
    inputArguments: method.getInputArguments().map(() => ({ dataType: "Byte", value: 1 })),
  }));
  methodsToCall.push({ objectId: "i=2253", methodId: "ns=77;i=1", inputArguments: [] });
  const { results } = await client.request("Call", { methodsToCall });
  expect(results.length).toBeGreaterThan(100);
  const failed = methodsToCall.filter(
    (_call, at) => results[at].statusCode.name === "BadInternalError",
  );
  expect(failed.map(({ methodId }) => String(methodId))).toEqual([]);
});

describe("an error that a client provokes in node-opcua", () => {
  const warnings = (text: string) =>
    server.log.lines.filter((line) => line.startsWith("warn: ") && line.includes(text));

  test("is a warning, logged once however often it comes, and holds no password", async () => {
    const guest = await WireClient.open(server.url);
    await guest.createSession();
    const { policyId } = guest.identities.find(
      (each) => each.tokenType === ua.UserTokenType.UserName,
    );
    const password = Buffer.from(PASSWORD);
    const token = new ua.UserNameIdentityToken({ policyId, userName: "hmi", password });
    for (let attempt = 0; attempt < 20; attempt++) {
      await expect(guest.activate(token)).rejects.toThrow("BadIdentityTokenInvalid");
    }
    expect(warnings("invalid encryptionAlgorithm")).toHaveLength(1);
    expect(server.log.lines.join("\n")).not.toMatch(/correct|636f7272|63 6f 72 72|Y29ycmVjd/);
  });

  test("is one warning even if the client varies its text", async () => {
    for (let bytes = 2000; bytes < 2020; bytes++) {
      const creating = client.request("CreateSession", { clientNonce: Buffer.alloc(bytes) });
      await expect(creating).rejects.toThrow("BadNonceInvalid");
    }
    expect(warnings("Nonce is too large")).toHaveLength(1);
  });

  test("holds no session's token", async () => {
    const [first, second] = [
      await WireClient.open(server.url),
      await WireClient.connect(server.url),
    ];
    await first.createSession();
    await expect(second.resume(first)).rejects.toThrow("BadSessionNotActivated");
    expect(warnings("sessionTokens")).toEqual(["warn: channel.sessionTokens === ns=0;(hidden)"]);
  });
});
