// Large responses share one encoding buffer, and their memory is freed by hand.
import { afterAll, beforeAll, expect, jest, test } from "@jest/globals";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import { Writable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import {
  BinaryStream,
  MessageSecurityMode,
  ReadRawModifiedDetails,
  TimestampsToReturn,
  type DataValue,
} from "node-opcua";
import type { Channel } from "../../../server/opcua/stack/channel.js";
import {
  discardSentChunks,
  shareEncodingBuffer,
} from "../../../server/opcua/stack/send-buffers.js";
import { TrustStore } from "../../../server/security/trust.js";
import { conversionFor } from "../../../server/signals/conversion.js";
import { connect, nodeId, sourceTicks } from "../../support/client.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";
import { raw } from "../history/raw-cases.js";
import { dateAt, pagesOf, SECOND, startRig, valuesOf, ZERO, type Rig } from "../history/rig.js";
import { makeApplication } from "../security/rig.js";

const SAMPLES = 12_000;
const PERIOD = 1600;
/** The first code of each series' ramp. */
const STARTS = { Low: -20_000, High: 5000 };

let rig: Rig;
let application: Awaited<ReturnType<typeof makeApplication>>;

beforeAll(async () => {
  const plan = { type: "Double", stepped: false } as const;
  rig = await startRig({ Low: plan, High: plan });
  const timing = { pacing: { origin: ZERO, period: PERIOD }, first: 0, stride: 1 };
  const scaling = { conversion: conversionFor(undefined, 16, 1), junction: NaN };
  for (const [series, start] of Object.entries(STARTS)) {
    const codes = Int16Array.from({ length: SAMPLES }, (_, index) => start + index);
    rig.history.recordSamples(series, { ...timing, input: 0, codes, bits: 16, gain: 1 }, scaling);
  }
  application = await makeApplication("historian");
  await new TrustStore(rig.dataDir).trust(application.certificate);
});
afterAll(() => rig.stop());

function expectRamp(values: DataValue[], start: number): void {
  const wrong = values.findIndex(
    (entry, index) =>
      entry.value.value !== ((start + index) * 10) / 32_768 ||
      sourceTicks(entry) !== ZERO + BigInt(index * PERIOD),
  );
  expect({ count: values.length, wrong }).toEqual({ count: SAMPLES, wrong: -1 });
}

test.each(["None", "Sign", "SignAndEncrypt"] as const)(
  "large and small responses on one channel all arrive whole, with security %s",
  async (mode) => {
    const secured = { ...application.options, securityMode: MessageSecurityMode[mode] };
    const client = await connect(rig.url, mode === "None" ? {} : secured);
    const reads = Object.entries(STARTS).map(async ([series, start]) => {
      expectRamp(valuesOf(...(await pagesOf(client, raw(0n, 9n * SECOND, 5000), series))), start);
      expect(await client.status("i=2258")).toBe("Good");
    });
    await Promise.all(reads).finally(() => client.close());
  },
);

test("pages that are under way as the token is renewed arrive whole", async () => {
  const client = await WireClient.connect(rig.url);
  const range = { startTime: dateAt(0n), endTime: dateAt(9n * SECOND), isReadModified: false };
  const [low, , high] = await Promise.all([
    client.historyPage(nodeId("Low"), range),
    client.renew(),
    client.historyPage(nodeId("High"), range),
  ]).finally(() => client.drop());
  expectRamp(low.values, STARTS.Low);
  expectRamp(high.values, STARTS.High);
});

/** A client, and the server's end of its connection. */
async function connectBothEnds() {
  let serverEnd!: Socket;
  const note = (message: unknown) => ({ socket: serverEnd } = message as { socket: Socket });
  subscribe("net.server.socket", note);
  const client = await WireClient.connect(rig.url);
  unsubscribe("net.server.socket", note);
  return { client, serverEnd };
}

/** All of a series in one response, less the header, which has the time. */
async function bytesOfSeries(client: WireClient, series: string): Promise<Buffer> {
  const range = { startTime: dateAt(0n), endTime: dateAt(9n * SECOND), isReadModified: false };
  const response: Buffer = await client.requestBytes("HistoryRead", {
    historyReadDetails: new ReadRawModifiedDetails({ ...range, returnBounds: false }),
    timestampsToReturn: TimestampsToReturn.Source,
    nodesToRead: [{ nodeId: nodeId(series) }],
  });
  return response.subarray(16);
}

/** The client stops reading, and asks for pages until the system takes no more of them. */
async function stall({ client, serverEnd }: Awaited<ReturnType<typeof connectBothEnds>>) {
  const pages: Promise<Buffer>[] = [];
  client.socket.pause();
  while (serverEnd.writableLength < 500_000) {
    const sent = serverEnd.bytesWritten;
    pages.push(bytesOfSeries(client, "Low"));
    await waitFor("the page to be sent", () => serverEnd.bytesWritten > sent);
  }
  return pages;
}

test("pages that wait for a stalled client stay whole, while others read or drop their links", async () => {
  const [slow, dead] = [await connectBothEnds(), await connectBothEnds()];
  const other = await WireClient.connect(rig.url);
  try {
    const [low, high] = [await bytesOfSeries(other, "Low"), await bytesOfSeries(other, "High")];
    const [waiting, lost] = await Promise.all([stall(slow), stall(dead)]);
    lost.push(bytesOfSeries(dead.client, "Low"));
    dead.client.drop();
    await Promise.allSettled(lost);
    for (let page = 0; page < 5; page++)
      expect((await bytesOfSeries(other, "High")).equals(high)).toBe(true);
    slow.client.socket.resume();
    expect((await Promise.all(waiting)).findIndex((page) => !page.equals(low))).toBe(-1);
  } finally {
    for (const client of [slow.client, dead.client, other]) client.drop();
  }
});

test("the server frees the large chunks that it has sent", async () => {
  const { client, serverEnd } = await connectBothEnds();
  const write = jest.spyOn(serverEnd, "write");
  await bytesOfSeries(client, "Low");
  // The server has seen its earlier writes end by the time it answers this.
  await client.value("i=2258").finally(() => client.drop());
  expect((write.mock.calls[0]![0] as Buffer).buffer.byteLength).toBe(0);
});

test("all messages are encoded in one buffer, also after a restart of the face", () => {
  const bufferOfNext = () => BinaryStream.createGrowable(4096, 16e6).buffer;
  const first = bufferOfNext();
  shareEncodingBuffer();
  expect(bufferOfNext() === first).toBe(true);
});

/** A channel on a socket that ends a write only when it is told to. */
function slowChannel() {
  const endings: ((error?: Error) => void)[] = [];
  const socket = new Writable({
    write: (bytes: Buffer, _, end) => (bytes.length > 0 ? endings.push(end) : end()),
  }).on("error", () => undefined);
  const channel = { write: (chunk: Buffer) => void socket.write(chunk) };
  discardSentChunks(channel as Channel, socket as Socket);
  const endWrite = (error?: Error) => (endings.shift()!(error), turn());
  return { channel, endWrite };
}

test("a chunk is freed once the socket has taken it, and no sooner", async () => {
  const { channel, endWrite } = slowChannel();
  const chunks = [Buffer.alloc(65_535), Buffer.alloc(65_535)];
  const lengths = () => chunks.map(({ length }) => length);
  chunks.forEach((chunk) => channel.write(chunk));
  await turn();
  expect(lengths()).toEqual([65_535, 65_535]);
  await endWrite();
  expect(lengths()).toEqual([0, 65_535]);
  await endWrite(new Error("The connection was reset"));
  expect(lengths()).toEqual([0, 65_535]);
});

test("a chunk that is part of a larger buffer leaves that buffer alone", async () => {
  const { channel, endWrite } = slowChannel();
  const whole = Buffer.alloc(100_000);
  channel.write(whole.subarray(0, 65_535));
  await endWrite();
  expect(whole.length).toBe(100_000);
});
