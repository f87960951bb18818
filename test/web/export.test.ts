import { expect, test } from "@jest/globals";
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { text } from "node:stream/consumers";
import type { ExportNote } from "../../server/web/messages/export.js";
import { folderWithLongRamp, LONG_COUNT, msOfSample } from "../export/long-store.js";
import { parquetRows } from "../export/rig.js";
import { rampVolts, SAMPLE } from "../history/store-rig.js";
import { hostServer } from "../support/hosted-server.js";
import { waitFor } from "../support/wait.js";
import { startConsole } from "./rig.js";

const startOnRamp = () => {
  const folder = folderWithLongRamp();
  return startConsole({ security: { anonymous: "operator", allowUnencrypted: true } }, (settings) =>
    hostServer(settings, { folder }),
  );
};
const web = await startOnRamp();

const samples = (from: number, to: number) => {
  return { kind: "samples", tags: [SAMPLE], from: msOfSample(from), to: msOfSample(to) };
};
const csvPath = (to: number) =>
  `/api/samples.csv?tags=${SAMPLE}&from=${msOfSample(0)}&to=${msOfSample(to)}`;

async function exported(order: object, token?: string) {
  const response = await fetch(`${web.address}/api/export`, {
    method: "POST",
    headers: {
      "content-type": "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
    },
    body: JSON.stringify(order),
  });
  expect(response.status).toBe(200);
  const body = Buffer.from(await response.arrayBuffer());
  const [notes, parts]: [ExportNote[], Buffer[]] = [[], []];
  for (let at = 0; at < body.length;) {
    const end = at + 4 + body.readUInt32BE(at);
    const note = JSON.parse(body.toString("utf8", at + 4, end));
    at = end + (note.size ?? 0);
    parts.push(body.subarray(end, at));
    notes.push(note);
  }
  return { notes, file: Buffer.concat(parts) };
}

/** The answer's head, with its body left unread. */
async function begin(url: string): Promise<http.IncomingMessage> {
  return (await once(http.get(url, { agent: false }), "response"))[0];
}

test("a table comes as Parquet, and ends with its summary", async () => {
  const order = { ...samples(0, 12_500), kind: "table", every: "1s", aggregate: "Maximum" };
  const { notes, file } = await exported({ ...order, format: "parquet" });
  expect((await parquetRows(file)).map((record) => Object.values(record)[2])).toEqual(
    [6249, 12_499].map(rampVolts),
  );
  expect(notes.at(-1)).toEqual({ kind: "done", summary: "2 rows, with no gaps" });
});

test("an export that fails on its way ends with the reason, and is never called done", async () => {
  const { notes } = await exported({ ...samples(0, LONG_COUNT + 100), format: "wav" });
  expect(notes.map(({ kind }) => kind)).toContain("bytes");
  expect(notes.filter(({ kind }) => kind === "done" || kind === "refusal")).toEqual([
    { kind: "refusal", message: expect.stringContaining("The gain changes at") },
  ]);
});

test("only an engineer's export has the audit trail", async () => {
  await web.write("DO.02", true);
  const order = { kind: "events", text: "DO.02", kinds: ["audit"], timeZone: "Asia/Tokyo" };
  const [operator, engineer] = [
    await exported(order),
    await exported(order, await web.logIn("engineer")),
  ];
  expect(operator.file.toString()).not.toContain("DO.02");
  expect(operator.notes).toContainEqual({
    kind: "warning",
    message: expect.stringMatching(/^No event/),
  });
  expect(engineer.file.toString()).toMatch(/\+09:00,audit,.*DO\.02/);
});

test("a long export holds its turn while it is not read, and ends when its reader leaves", async () => {
  const stalled = await begin(web.address + csvPath(LONG_COUNT));
  expect(stalled.statusCode).toBe(200);
  expect((await web.request(csvPath(1))).status).toBe(429);
  stalled.destroy();
  await waitFor("the next export", async () => (await web.request(csvPath(1))).status === 200);
  expect(web.output.stderr).not.toContain(" error ");
});

test("a script's download fails if the server stops in the middle of it", async () => {
  const stopping = await startOnRamp();
  const answer = await begin(stopping.address + csvPath(LONG_COUNT));
  answer.on("error", () => undefined);
  expect(await stopping.stop()).toBe(0);
  await expect(text(answer)).rejects.toThrow();
  expect(answer.complete).toBe(false);
});

test("HTTP/1.0, which cannot tell a cut from the end, is told the file's length", async () => {
  const { hostname, port, host } = new URL(web.address);
  const socket = net.connect(Number(port), hostname);
  socket.write(`GET ${csvPath(3)} HTTP/1.0\r\nHost: ${host}\r\n\r\n`);
  const [head, body] = (await text(socket)).split("\r\n\r\n");
  expect(body.trim().split("\n")).toHaveLength(4);
  expect(head).toContain(`content-length: ${Buffer.byteLength(body)}`);
});

test.each([
  [{ kind: "table", every: "soon" }, 'every: got "soon"; expected a duration'],
  [{ tags: ["Card0.AI.Gain"] }, 'got "Card0.AI.Gain"; expected a tag that has history'],
  [{ from: 0, to: 1 }, "There is no history in that range"],
  [{ kind: "events", format: "wav" }, "Export this to CSV or Parquet"],
])("%j is refused by name", async (changes, message) => {
  const answer = await web.request("/api/export", { body: { ...samples(0, 1), ...changes } });
  expect(answer).toMatchObject({ status: 400, json: { error: expect.stringContaining(message) } });
});
