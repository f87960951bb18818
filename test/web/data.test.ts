import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { once } from "node:events";
import { connect, createServer, type AddressInfo } from "node:net";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { AWKWARD_NAME, startConsole, type Console } from "./rig.js";

const RATE_HZ = 20_000;
const brokerThatHangsUp = createServer((socket) => socket.destroy());
let web: Console;

beforeAll(async () => {
  await once(brokerThatHangsUp.listen(0, "127.0.0.1"), "listening");
  const { port } = brokerThatHangsUp.address() as AddressInfo;
  const card = simulatedCard({
    acquisition: { lastInput: 1, scanRateHz: RATE_HZ },
    inputs: [{ input: 1, name: AWKWARD_NAME }],
    simulator: { signals: { 0: { kind: "counter" }, 1: { kind: "dc", volts: -2.5 } } },
  });
  web = await startConsole({ cards: [card], kafka: { brokers: [`127.0.0.1:${port}`] } });
});
afterAll(async () => {
  await web.stop();
  brokerThatHangsUp.close();
});

const floats = (base64: string) =>
  new Float32Array(Uint8Array.from(Buffer.from(base64, "base64")).buffer);

/** The distinct steps from one code of the counter to the next. */
function stepsOf(volts: Iterable<number>): number[] {
  const codes = Array.from(volts, (value) => Math.round((value * 32768) / 10));
  return [...new Set(codes.slice(1).map((code, at) => (code - codes[at]) & 0xffff))];
}

const FRAME = "/api/scope?card=Card0&inputs=0,1&seconds=2";
const fullFrame = () =>
  waitFor("a second of samples", async () => {
    const { json } = await web.request(FRAME);
    return floats(json[0].values).length >= RATE_HZ && json;
  });

async function csvOf(file: string, query: string): Promise<string[][]> {
  const answer = await web.request(`/api/${file}?${query}`);
  expect(answer.headers["content-type"]).toMatch("text/csv");
  return parse(answer.text, { bom: true });
}

test("a frame of the scope holds every sample, each at its own time", async () => {
  const [counter, steady] = await fullFrame();
  expect(stepsOf(floats(counter.values))).toEqual([1]);
  expect(new Set(floats(steady.values))).toEqual(new Set([-2.5]));
  const seconds = floats(counter.seconds);
  expect((seconds.length - 1) / (seconds.at(-1)! - seconds[0]) / RATE_HZ).toBeCloseTo(1, 2);
  // Input 1 is converted half a scan after input 0.
  const lag = Math.abs(floats(steady.seconds).at(-1)! - seconds.at(-1)!);
  expect(lag * RATE_HZ).toBeCloseTo(0.5, 2);
});

test("a browser that stops reading is sent nothing more, and the server loses no sample", async () => {
  await fullFrame();
  const from = Date.now();
  const { host, hostname, port } = new URL(web.address);
  const body = JSON.stringify({ path: "Card0.DO.15", value: true });
  const socket = connect(Number(port), hostname).pause();
  // More frames than the kernel's buffers hold. The write behind them shows how far the server got.
  socket.write(
    `GET ${FRAME} HTTP/1.1\r\nHost: ${host}\r\n\r\n`.repeat(60) +
      `POST /api/write HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/json\r\n` +
      `Content-Length: ${body.length}\r\n\r\n${body}`,
  );
  const acquired = () => web.read("Acquisition.SamplesAcquired");
  const goal = (await acquired()) + 4 * RATE_HZ;
  await waitFor("two more seconds of samples", async () => (await acquired()) > goal);
  expect(stepsOf(floats((await fullFrame())[0].values))).toEqual([1]);
  expect(await web.read("DO.15")).toBe(false);
  socket.resume();
  await waitFor("the write", () => web.read("DO.15"));
  socket.destroy();

  expect(await web.read("Acquisition.SamplesLost")).toBe(0);
  const query = `tags=Card0.AI.00.Sample&from=${from}&to=${from + 1000}`;
  const [, ...rows] = await csvOf("samples.csv", query);
  expect(rows.length / RATE_HZ).toBeCloseTo(1, 2);
  expect(stepsOf(rows.map((row) => Number(row[2])))).toEqual([1]);
});

test("an export of a line, an output and inputs out of order has each entry at its own time", async () => {
  const from = Date.now();
  const spans = [];
  for (const [name, value] of [
    ["DO.03", true],
    ["AO.Value", 5],
  ] as const) {
    const before = Date.now();
    await web.write(name, value);
    spans.push([before - 10, Date.now() + 10]);
    await waitFor("some time to pass", () => Date.now() > spans.at(-1)[1] + 50);
  }
  const exported = async (...names: string[]) => {
    const tags = names.map((name) => `Card0.${name}`);
    return (await csvOf("samples.csv", `tags=${tags}&from=${from}&to=${spans[1][1]}`)).slice(1);
  };
  const changes = await exported("DO.03", "AO.Value");
  expect(changes.map((row) => [row[2], row[4]])).toEqual([
    ["0", "0"],
    ["1", ""],
    ["", "5"],
  ]);
  expect(Date.parse(changes[0][0])).toBe(from);
  changes.slice(1).forEach(([time], at) => {
    expect(Date.parse(time)).toBeGreaterThanOrEqual(spans[at][0]);
    expect(Date.parse(time)).toBeLessThanOrEqual(spans[at][1]);
  });
  await waitFor("the samples of that time", async () => {
    const query = `tags=Card0.AI.01.Sample&from=${spans[1][1]}&to=${spans[1][1] + 10}`;
    return (await web.request(`/api/samples.csv?${query}`)).status === 200;
  });
  const inOrder = await exported("AI.00.Sample", "AI.01.Sample");
  const reversed = await exported("AI.01.Sample", "AI.00.Sample");
  expect(inOrder.length).toBeGreaterThan(RATE_HZ / 20);
  expect(reversed.map((row) => [row[0], row[4], row[2]].join())).toEqual(
    inOrder.map((row) => [row[0], row[2], row[4]].join()),
  );
});

test("a name stays text in the exports and the metrics, and a negative number a number", async () => {
  const query = `tags=Card0.AI.01.Sample&from=${Date.now()}&to=${Date.now() + 100}`;
  const first = await waitFor("a sample", async () => (await csvOf("trend.csv", query))[1]);
  expect([first[0], ...first.slice(3, 7)]).toEqual([
    `'${AWKWARD_NAME}`,
    "-2.5",
    "-2.5",
    "V",
    "good",
  ]);
  const [header] = await csvOf("samples.csv", query);
  expect(header[2]).toContain(`'${AWKWARD_NAME}`);
  expect((await web.request("/metrics")).text).toContain(
    String.raw`pci9111_input_value{card="Card0",input="1",name="=<img src=x onerror=\"alert(1)\">\\",unit="V"} -2.5`,
  );
});

test.each([
  ["live?card=Card1", 400, "card"],
  ["scope?card=Card0&inputs=16&seconds=1", 404, "inputs 0 to 15, not 16"],
  ["scope?card=Card0&inputs=0,1,2,3,4&seconds=1", 400, "inputs"],
  ["scope?card=Card0&inputs=0&seconds=11", 400, "seconds"],
  ["trend?tags=Card0.AI.Gain&from=0&to=1", 400, "a tag that has history"],
  ["trend?tags=Card0.DO.00&from=2&to=1", 400, "a time after from"],
  ["trend?tags=Card0.DO.00&from=0&to=Infinity", 400, "to"],
  ["capture?card=Card0&id=7&inputs=0", 404, "no capture 7"],
  ["capture.csv?card=Card0&id=7", 400, "no capture 7"],
])("/api/%s is refused by name", async (url, status, words) => {
  const answer = await web.request(`/api/${url}`);
  expect(answer).toMatchObject({ status, json: { error: expect.stringContaining(words) } });
});

test("/metrics is in the format of Prometheus, with the state and lag of Kafka", async () => {
  const text = await waitFor("forwarding to fall behind", async () => {
    const { text } = await web.request("/metrics");
    return Number(/^pci9111_kafka_lag_seconds (.+)$/m.exec(text)?.[1]) > 0 && text;
  });
  expect(text).toContain("\npci9111_kafka_connected 0\n");
  expect(text).toContain(`\npci9111_scan_rate_hertz{card="Card0"} ${RATE_HZ}\n`);
  expect(text).toContain("\n# TYPE pci9111_samples_lost_total counter\n");
  const form =
    /^(# HELP \w+ .+|# TYPE \w+ (gauge|counter)|\w+(\{(\w+="(\\.|[^"\\])*",?)+\})? [-+.e\d]+)$/;
  expect(
    text
      .trimEnd()
      .split("\n")
      .filter((line) => !form.test(line)),
  ).toEqual([]);
});

test("while the card is away, /healthz fails and no input shows a value", async () => {
  const health = async () => (await web.request("/healthz")).status;
  expect(await web.request("/healthz")).toMatchObject({ status: 200, text: "ok\n" });
  await fullFrame();
  await web.write("Simulator.Unplugged", true);
  await waitFor("the failure", async () => (await health()) === 503);
  const { text } = await web.request("/metrics");
  expect(text).toContain('pci9111_card_up{card="Card0"} 0');
  expect(text).not.toContain("pci9111_input_value");
  const badDeviceFailure = 0x808b0000;
  expect((await web.request(FRAME)).json[0]).toMatchObject({
    values: "",
    quality: badDeviceFailure,
  });
  await web.write("Simulator.Unplugged", false);
  await waitFor("the recovery", async () => (await health()) === 200);
  // No frame joins samples from either side of the gap.
  expect(stepsOf(floats((await fullFrame())[0].values))).toEqual([1]);
});

test("the last minute's extremes come for the signals that are asked for", async () => {
  const { signals } = await waitFor("a value", async () => {
    const { json } = await web.request("/api/recent?paths=Card0.AI.01,Nothing");
    return json.signals["Card0.AI.01"].at(-1)?.[1] && json;
  });
  expect(Object.keys(signals)).toEqual(["Card0.AI.01"]);
  expect(signals["Card0.AI.01"].at(-1).slice(1)).toEqual([-2.5, -2.5]);
});
