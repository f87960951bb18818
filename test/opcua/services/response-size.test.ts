// A response that the client cannot take is Bad_ResponseTooLarge, and is not built first.
import { beforeAll, expect, jest, test } from "@jest/globals";
import * as ua from "node-opcua";
import { WireClient } from "../../support/wire-client.js";
import { startBareServer, type BareServer } from "./bare-server.js";

const CAPTURE = "ns=2;s=Capture";
const CAPTURE_BYTES = 400_000;
const MESSAGE_BYTES = 16e6;
let server: BareServer;
let capture: ua.UAVariable;

beforeAll(async () => {
  server = await startBareServer();
  const identity = { nodeId: CAPTURE, browseName: "Capture" };
  capture = server.space
    .getNamespace(2)
    .addVariable({ ...identity, dataType: "Float", valueRank: 1 });
  const value = new Float32Array(CAPTURE_BYTES / 4);
  capture.setValueFromSource({ dataType: "Float", arrayType: "Array", value });
});

const readCapture = (client: WireClient, times: number, indexRange?: string) =>
  client.request("Read", { nodesToRead: Array(times).fill({ nodeId: CAPTURE, indexRange }) });

test("a Read stops at the value that passes limits.messageSize", async () => {
  const client = await WireClient.connect(server.url);
  const reads = jest.spyOn(capture, "readAttribute");
  await expect(readCapture(client, 2000)).rejects.toThrow("BadResponseTooLarge");
  expect(reads).toHaveBeenCalledTimes(MESSAGE_BYTES / CAPTURE_BYTES);
  expect((await readCapture(client, 2000, "0:9")).results).toHaveLength(2000);
});

test("the limit that a client gives in CreateSession holds too", async () => {
  const client = await WireClient.connect(server.url);
  const created = await client.request("CreateSession", { maxResponseMessageSize: 1_000_000 });
  client.token = created.authenticationToken;
  await client.activate();
  expect((await readCapture(client, 2)).results).toHaveLength(2);
  await expect(readCapture(client, 3)).rejects.toThrow("BadResponseTooLarge");
});

test("a Browse stops too, and costs the session none of its points", async () => {
  const client = await WireClient.connect(server.url, { maxMessageSize: 20_000 });
  const browse = (times: number, requestedMaxReferencesPerNode: number) =>
    client.request("Browse", {
      nodesToBrowse: Array(times).fill({ nodeId: "i=2253", resultMask: 63 }),
      requestedMaxReferencesPerNode,
    });
  const { results } = await browse(1, 1);
  const browsed = jest.spyOn(server.space, "browseSingleNode");
  await expect(browse(500, 10)).rejects.toThrow("BadResponseTooLarge");
  expect(browsed.mock.calls.length).toBeLessThan(100);
  const continuationPoints = [results[0].continuationPoint];
  const next = await client.request("BrowseNext", { continuationPoints });
  expect(next.results[0].statusCode.name).toBe("Good");
});

test("any other service gets the same status", async () => {
  const client = await WireClient.connect(server.url, { maxMessageSize: 20_000 });
  // The result of a call is longer than its request.
  const methodsToCall = Array(2000).fill({});
  await expect(client.request("Call", { methodsToCall })).rejects.toThrow("BadResponseTooLarge");
});
