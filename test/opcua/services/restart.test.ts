// Releasing its owner stops the server at any moment, and leaves nothing that hinders the next.
import { expect, jest, test } from "@jest/globals";
import { once } from "node:events";
import { createConnection, createServer, type AddressInfo, type Socket } from "node:net";
import { checkCanListen } from "../../../server/common/listening.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";
import { prepareBareServer, startBareServer } from "./bare-server.js";

const host = "127.0.0.1";
const portOf = (url: string) => Number(new URL(url).port);
const closing = (socket: Socket) =>
  new Promise((resolve) => socket.on("error", () => {}).once("close", resolve));

async function listen() {
  const listener = createServer().listen(0, host);
  await once(listener, "listening");
  atEndOfFile(() => listener.close());
  return { listener, port: (listener.address() as AddressInfo).port };
}

test("clients that are connected, stalled, silent or called are all let go", async () => {
  const waiting = await listen();
  const called = once(waiting.listener, "connection");
  const reverseConnect = [`opc.tcp://${host}:${waiting.port}`];
  const { url, owner, security, ua, log } = await startBareServer({ server: { reverseConnect } });
  const [active, stalled] = [await WireClient.connect(url), await WireClient.connect(url)];
  await active.request("CreateSubscription", { requestedPublishingInterval: 50 });
  stalled.socket.pause();
  const nodesToBrowse = Array(2000).fill({ nodeId: "i=2253", resultMask: 63 });
  for (let n = 0; n < 4; n++) stalled.socket.write(stalled.bytesOf("Browse", { nodesToBrowse }));
  await waitFor("unread answers", () => ua.server.bytesWritten > 4e6);
  const silent = createConnection(portOf(url), host);
  await once(silent, "connect");
  const [dialled] = await called;
  const closed = [active.closed, stalled.closed, closing(silent), closing(dialled.resume())];
  expect(security.clients.list()).toHaveLength(2);

  expect(await owner.release()).toBe(true);
  stalled.socket.resume();
  await Promise.all(closed);
  expect(security.clients.list()).toEqual([]);
  await ua.stop();
  expect(log.lines.filter((line) => line.startsWith("error"))).toEqual([]);

  const next = await startBareServer({ server: { port: portOf(url) } });
  expect(await (await WireClient.connect(next.url)).value("i=2259")).toBe(0);
});

test("a start on a port in use says so, and is undone cleanly", async () => {
  const { owner, create } = await prepareBareServer({ server: { port: (await listen()).port } });
  await expect((await create()).start()).rejects.toThrow(/is in use/);
  expect(await owner.release()).toBe(true);
});

test("so is a start whose model cannot be loaded", async () => {
  const { owner, create } = await prepareBareServer();
  await expect(create(["missing.xml"])).rejects.toThrow("missing.xml");
  expect(await owner.release()).toBe(true);
});

test("a stop overtakes the loading of the model", async () => {
  const { owner, create } = await prepareBareServer();
  const refused = expect(create()).rejects.toThrow("stopped while it started");
  expect(await owner.release()).toBe(true);
  await refused;
});

test("a stop overtakes the opening of the port, and no later start opens it", async () => {
  const { listener, port } = await listen();
  await once(listener.close(), "close");
  const { owner, create } = await prepareBareServer({ server: { port } });
  const ua = await create();
  const refused = expect(ua.start()).rejects.toThrow("stopped while it started");
  await ua.stop();
  await refused;
  expect(await owner.release()).toBe(true);
  await expect(ua.start()).rejects.toThrow("stopped while it started");
  await checkCanListen({ host, port }, "server");
});

test.each([
  ["fails", () => Promise.reject(new Error("broken")), "broken"],
  ["hangs", () => new Promise<void>(() => {}), "did not shut down"],
])("the port and the sockets are freed if node-opcua's shutdown %s", async (_how, fault, line) => {
  const { url, owner, space, log } = await startBareServer();
  const client = await WireClient.connect(url);
  jest.spyOn(space, "shutdown").mockImplementation(fault);
  await owner.release();
  await client.closed;
  await checkCanListen({ host, port: portOf(url) }, "server");
  expect(log.lines.join("\n")).toMatch(new RegExp(`error: While stopping: .*${line}`));
});
