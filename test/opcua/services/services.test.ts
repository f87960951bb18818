// Discovery, Browse, Read and Call, and what the server says of itself. Clauses are of Part 4.
import { beforeAll, describe, expect, test } from "@jest/globals";
import * as ua from "node-opcua";
import { nodeId } from "../../support/client.js";
import { hostServer, type HostedServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";

const FORWARDED = "opc.tcp://daq.plant.example:14840";
const NAMESPACES = "i=2255";
const PRODUCT_NAME = "i=2261";
const { Int32, UInt16, Double, Int64, Float } = ua.DataType;

let server: HostedServer;
let client: WireClient;

beforeAll(async () => {
  server = await hostServer({
    server: { advertise: ["127.0.0.1", "daq.plant.example:14840"] },
    cards: [simulatedCard({ inputs: [{ input: 1, alarms: { high: 8 } }] })],
  });
  client = await WireClient.connect(server.url);
});

/** Sends the text as it is, where node-opcua's own encoder would correct it. */
const rangeOf = (text: string) =>
  Object.assign(new ua.NumericRange(), { toEncodeableString: () => text });

async function read(path: string, range = "", attributeId = ua.AttributeIds.Value) {
  const nodesToRead = [{ nodeId: nodeId(path), attributeId, indexRange: rangeOf(range) }];
  const [{ statusCode, value }] = (await client.request("Read", { nodesToRead })).results;
  return statusCode.isGood() ? value.value : statusCode.name;
}

const browsing = (nodeId: string) => ({ nodeId, resultMask: 63 });

async function browse(by: WireClient, nodes: string[], requestedMaxReferencesPerNode = 0) {
  const request = { nodesToBrowse: nodes.map(browsing), requestedMaxReferencesPerNode };
  return (await by.request("Browse", request)).results;
}

async function browseNext(by: WireClient, from, releaseContinuationPoints = false) {
  const continuationPoints = from.map((result) => result.continuationPoint);
  return (await by.request("BrowseNext", { continuationPoints, releaseContinuationPoints }))
    .results;
}

const statusesOf = (results) => results.map(({ statusCode }) => statusCode.name);
const namesIn = (result) => result.references.map(({ browseName }) => browseName.name);

describe("discovery", () => {
  test("gives a client the URL by which it came, forwarded or not", async () => {
    for (const endpointUrl of [FORWARDED, server.url]) {
      const { servers } = await client.request("FindServers", { endpointUrl });
      expect(servers.map((each) => each.discoveryUrls)).toEqual([[endpointUrl]]);
      const { endpoints } = await client.request("GetEndpoints", { endpointUrl });
      const urls = endpoints.flatMap((each) => [each.endpointUrl, ...each.server.discoveryUrls]);
      expect(new Set(urls)).toEqual(new Set([endpointUrl]));
    }
  });

  test("FindServers returns only the servers asked for", async () => {
    const find = async (serverUris) =>
      (await client.request("FindServers", { serverUris })).servers;
    const [own] = await find([]);
    expect(await find([own.applicationUri])).toHaveLength(1);
    expect(await find(["urn:another"])).toEqual([]);
  });
});

describe("Browse", () => {
  const SERVER = "i=2253";

  test("pages add up to the whole, and each point is good for one use", async () => {
    const [whole] = await browse(client, [SERVER]);
    const pages = await browse(client, [SERVER], 4);
    while (pages.at(-1).continuationPoint?.length) {
      pages.push(...(await browseNext(client, pages.slice(-1))));
    }
    expect(pages).toHaveLength(Math.ceil(whole.references.length / 4));
    expect(pages.flatMap(namesIn)).toEqual(namesIn(whole));
    const again = await browseNext(client, [pages[0]]);
    expect(statusesOf(again)).toEqual(["BadContinuationPointInvalid"]);
  });

  test("the oldest unreleased point gives way to a new request (7.9)", async () => {
    const left = await browse(client, Array(100).fill(SERVER), 1);
    const [fresh] = await browse(client, [SERVER], 1);
    expect(statusesOf(await browseNext(client, [left[0], left[1], fresh]))).toEqual([
      ...["BadContinuationPointInvalid", "Good", "Good"],
    ]);
  });

  test("one request gets no more points than a session may hold, and keeps them all", async () => {
    const results = await browse(client, Array(101).fill(SERVER), 1);
    expect(results.pop().statusCode.name).toBe("BadNoContinuationPoints");
    expect(statusesOf(await browseNext(client, results))).toEqual(Array(100).fill("Good"));
  });

  test("a point is of no use once released, or to another session", async () => {
    const results = await browse(client, [SERVER], 1);
    const other = await WireClient.connect(server.url);
    expect(statusesOf(await browseNext(other, results))).toEqual(["BadContinuationPointInvalid"]);
    const [released] = await browseNext(client, results, true);
    expect([released.statusCode.name, namesIn(released)]).toEqual(["Good", []]);
    expect(statusesOf(await browseNext(client, results))).toEqual(["BadContinuationPointInvalid"]);
  });

  test("what cannot be browsed is refused", async () => {
    const results = await browse(client, ["ns=2;s=Nowhere", "ns=77;i=1"]);
    expect(statusesOf(results)).toEqual(["BadNodeIdUnknown", "BadNodeIdUnknown"]);
    await expect(browse(client, [])).rejects.toThrow("BadNothingToDo");
    const inView = { view: { viewId: SERVER }, nodesToBrowse: [browsing(SERVER)] };
    await expect(client.request("Browse", inView)).rejects.toThrow("BadViewIdUnknown");
  });
});

describe("an IndexRange (7.27)", () => {
  test.each([
    ["Card0.DO.Word", "0", "BadIndexRangeNoData"],
    ["Card0.DO.00", "0:1", "BadIndexRangeNoData"],
    ["i=2258", "0", "BadIndexRangeNoData"],
    ["i=2256", "0", "BadIndexRangeNoData"],
    ["Card0.DO.Word", "x", "BadIndexRangeInvalid"],
    [NAMESPACES, "2:1", "BadIndexRangeInvalid"],
    [NAMESPACES, "1:1", "BadIndexRangeInvalid"],
    [NAMESPACES, "-1", "BadIndexRangeInvalid"],
    [NAMESPACES, "99", "BadIndexRangeNoData"],
    [NAMESPACES, "2", ["urn:pci9111-opcua:cards"]],
    [NAMESPACES, "2:3,0:2", ["urn", "htt"]],
    [PRODUCT_NAME, "3:6", "9111"],
    [PRODUCT_NAME, "8:99", "opcua"],
    [PRODUCT_NAME, "99", "BadIndexRangeNoData"],
    [PRODUCT_NAME, "0:1,0:1", "BadIndexRangeNoData"],
    ["ns=2;s=Nowhere", "0", "BadNodeIdUnknown"],
  ])("on %s, %s reads as %j", async (path, range, expected) => {
    expect(await read(path, range)).toEqual(expected);
  });

  test("selects samples of a block, which has one dimension", async () => {
    await waitFor("a block", async () => (await read("Card0.AI.00.Block", "1:3")).length === 3);
    expect(await read("Card0.AI.00.Block", "1:3,0:1")).toBe("BadIndexRangeNoData");
  });

  test("finds no data in another attribute, of any class of node", async () => {
    for (const path of ["Card0", "Card0.DO.Word", "Card0.DO.Pulse"]) {
      expect(await read(path, "0", ua.AttributeIds.NodeClass)).toBe("BadIndexRangeNoData");
    }
  });

  test.each([
    ["0", "BadWriteNotSupported"],
    ["x", "BadIndexRangeInvalid"],
  ])("of %s in a write is %s, and moves no output", async (range, status) => {
    const before = await read("Card0.DO.Word");
    const value = { value: { dataType: Int32, value: before + 1 } };
    const target = { nodeId: nodeId("Card0.DO.Word"), attributeId: ua.AttributeIds.Value };
    const nodesToWrite = [{ ...target, indexRange: rangeOf(range), value }];
    expect((await client.request("Write", { nodesToWrite })).results[0].name).toBe(status);
    expect(await read("Card0.Simulator.DO")).toBe(before);
  });
});

describe("a method's argument", () => {
  async function call(by: WireClient, objectId: string, methodId: string, ...inputArguments) {
    const methodsToCall = [{ objectId, methodId, inputArguments }];
    const [result] = (await by.request("Call", { methodsToCall })).results;
    return [result.statusCode, ...result.inputArgumentResults].map(({ name }) => name);
  }
  const writeMasked = (word, by = client) =>
    call(by, nodeId("Card0.DO"), nodeId("Card0.DO.WriteMasked"), word, {
      dataType: Int32,
      value: 0xffff,
    });
  const scalar = (dataType, value) => ({ dataType, value, arrayType: ua.VariantArrayType.Scalar });

  test.each([
    [UInt16, 3, 3],
    [Double, 5, 5],
    [Float, 6, 6],
    [Int64, [0, 7], 7],
  ])("of numeric type %d is taken where it fits exactly", async (dataType, value, word) => {
    expect(await writeMasked(scalar(dataType, value))).toEqual(["Good", "Good", "Good"]);
    await waitFor("the pins", async () => (await read("Card0.Simulator.DO")) === word);
  });

  test.each([
    [Double, 1.5, "BadTypeMismatch"],
    [ua.DataType.String, "1", "BadTypeMismatch"],
    [ua.DataType.Boolean, true, "BadTypeMismatch"],
    [Double, 2 ** 32 + 1, "BadOutOfRange"],
    [Double, NaN, "BadOutOfRange"],
  ])("of type %d and value %p is %s, and moves no output", async (dataType, value, status) => {
    const before = await read("Card0.DO.Word");
    const outcome = await writeMasked(scalar(dataType, value));
    expect(outcome).toEqual(["BadInvalidArgument", status, "Good"]);
    expect(await read("Card0.DO.Word")).toBe(before);
  });

  test("follows the same rule in the standard's methods", async () => {
    const getItems = (id) => call(client, "i=2253", "i=11492", scalar(Int32, id));
    expect((await getItems(12345))[0]).toBe("BadSubscriptionIdInvalid");
    expect(await getItems(-1)).toEqual(["BadInvalidArgument", "BadOutOfRange"]);
    const shelving = nodeId("Card0.AI.01.Alarm.Condition.ShelvingState");
    const timedShelve = `i=${ua.MethodIds.ShelvedStateMachineType_TimedShelve}`;
    expect(await call(client, shelving, timedShelve, scalar(UInt16, 500))).toEqual([
      "Good",
      "Good",
    ]);
  });

  test("must be of the declared type under server.strictTypes", async () => {
    const strict = await WireClient.connect(
      (await hostServer({ server: { strictTypes: true } })).url,
    );
    const refused = ["BadInvalidArgument", "BadTypeMismatch", "Good"];
    expect(await writeMasked(scalar(UInt16, 1), strict)).toEqual(refused);
    expect(await writeMasked(scalar(Int32, 1), strict)).toEqual(["Good", "Good", "Good"]);
  });
});

describe("the server's capabilities", () => {
  const capability = (name: string) =>
    read(`i=${ua.VariableIds[`Server_ServerCapabilities_${name}`]}`);

  test("claim alarms, history and aggregates, in English, and no files", async () => {
    const facets = (await capability("ServerProfileArray")).map((uri) => uri.split("/").at(-1));
    const some = ["ACAlarm", "AggregateHistorical", "AggregateSubscription", "BaseHistoricalEvent"];
    expect(facets).toEqual(expect.arrayContaining(some));
    expect(facets).not.toContain("FileAccess");
    expect(await capability("LocaleIdArray")).toEqual(["en"]);
    const [aggregates] = await browse(client, ["i=2997"]);
    expect(namesIn(aggregates)).toContain("Maximum");
  });

  test("give no size beyond limits.messageSize", async () => {
    const fresh = await WireClient.open(server.url);
    expect((await fresh.createSession()).maxRequestMessageSize).toBe(16e6);
    expect(await capability("MaxByteStringLength")).toBe(16e6);
  });

  test("describe each namespace with every mandatory property (Part 5, 6.3.13)", async () => {
    const [folder] = await browse(client, ["i=11715"]);
    const described = new Map();
    for (const entry of folder.references.filter(
      ({ typeDefinition }) => typeDefinition.value === 11616,
    )) {
      const [{ references }] = await browse(client, [entry.nodeId.toString()]);
      const properties = {};
      for (const { browseName, nodeId } of references) {
        properties[browseName.name] = await read(nodeId.toString());
      }
      described.set(entry.browseName.name, properties);
    }
    const uris = await read(NAMESPACES);
    expect(new Set(described.keys())).toEqual(new Set(uris));
    expect(described.get("urn:pci9111-opcua:model")).toMatchObject({
      NamespaceUri: "urn:pci9111-opcua:model",
      NamespaceVersion: expect.stringMatching(/^\d+\.\d+\.\d+$/),
      IsNamespaceSubset: false,
      StaticNodeIdTypes: Int32Array.of(1),
      StaticNumericNodeIdRange: [],
      StaticStringNodeIdPattern: "",
    });
    expect(
      described.get("urn:pci9111-opcua:model").NamespacePublicationDate.getFullYear(),
    ).toBeGreaterThan(2020);
    expect(described.get("urn:pci9111-opcua:cards").NamespaceVersion).toBeNull();
  });
});
