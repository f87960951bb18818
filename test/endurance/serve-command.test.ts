import { expect, test } from "@jest/globals";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { connect } from "../support/client.js";
import { scratchFolder } from "../support/scratch.js";
import { hostServer } from "../support/hosted-server.js";
import { prepareFolder, runCommand, simulatedCard, spawnCommand } from "../support/server.js";
import { startServer, writeSettings } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const ramp = simulatedCard({ simulator: { signals: { 0: { kind: "counter" } } } });
const codeOf = (entry) => Math.round((entry.value.value * 32768) / 10);

/** The history of DO, as the next server on that folder reads it. */
async function storedOutputWords(cards: object[], folder: string) {
  const again = await hostServer({ cards }, { folder });
  const client = await connect(again.url);
  const words = await client.history("Card0.DO.Word");
  await client.close();
  await again.stop();
  return words.map(({ value }) => value.value);
}

test.each(["SIGINT", "SIGTERM"] as const)(
  "%s flushes every sample, and after a restart the outage is one gap",
  async (signal) => {
    const first = await startServer({ cards: [ramp] });
    let client = await connect(first.url);
    const seen = await client.until("Card0.AI.00.Code", ({ value }) => value.value > 100);
    await client.write("Card0.DO.02", true);
    await client.close();
    expect(await first.stop(signal)).toBe(0);
    expect(first.output.stderr).toContain(
      "Card0: Simulated PCI-9111HR, acquiring 4 inputs at 1000 Hz.\n",
    );
    expect(readFileSync(path.join(first.dataDir, "logs/pci9111.log"), "utf8")).toBe(
      first.output.stderr,
    );

    const second = await hostServer({ cards: [ramp] }, { folder: first.folder });
    client = await connect(second.url);
    await client.until("Card0.AI.00.Value", ({ statusCode }) => statusCode.isGood());
    const samples = await client.history("Card0.AI.00.Sample");
    const gaps = samples.flatMap(({ statusCode }, at) =>
      statusCode.name === "BadDataLost" ? at : [],
    );
    expect(gaps).toEqual([expect.any(Number)]);
    expect(gaps[0]).toBeGreaterThan(seen.value.value);
    expect(samples.slice(0, gaps[0]).map(codeOf)).toEqual([...Array(gaps[0]).keys()]);
    expect(codeOf(samples[gaps[0] + 1])).toBe(0);
    const relay = await client.history("Card0.DO.02");
    expect(relay.map(({ value }) => value.value)).toEqual([false, true, false, null, false]);
    await client.close();
    await second.stop();
  },
);

test("with --stop-with-stdin, the end of standard input sets the safe outputs and exits with 0", async () => {
  const cards = [simulatedCard({ digitalOutputs: { initial: 1, safe: 6 } })];
  const { folder, configFile } = prepareFolder({ cards }, {});
  const server = spawnCommand(["serve", "--config", configFile, "--stop-with-stdin"]);
  server.child.stdin.write("Text is no request to stop.\n");
  await waitFor("the address", () => server.output.stdout.includes("opc.tcp:"));
  server.child.stdin.end();
  expect(await server.exited).toBe(0);

  expect(await storedOutputWords(cards, folder)).toEqual([1, 6, null, 1]);
});

test("a data folder in use is refused in one sentence, and its server carries on", async () => {
  const server = await hostServer();
  const second = await runCommand(["serve", "--config", server.configFile]);
  expect(second.code).toBe(1);
  expect(second.stderr).toMatch(/^Another server is using the data folder [^\n]*\n$/);
  expect(await server.stop()).toBe(0);
});

test("a port in use is refused in one sentence, before any card is opened", async () => {
  const other = createServer();
  await new Promise<void>((resolve) => other.listen(0, "127.0.0.1", resolve));
  const { port } = other.address() as { port: number };
  const result = await runCommand(["serve", "--config", writeSettings({ server: { port } })]);
  other.close();
  expect(result.code).toBe(1);
  expect(result.stderr).toMatch(new RegExp(`^Port ${port} [^\n]*server\\.port\\.\n$`));
});

test("mistakes in the settings come all at once, by line, with exit code 2", async () => {
  const folder = scratchFolder();
  const file = path.join(folder, "wrong.yaml");
  writeFileSync(file, "cards:\n  - model: HR\n    backend: simulator\n    gain: 3\n    gian: 1\n");
  const { code, stderr } = await runCommand(["serve", "--config", file]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/line 4 .*gain.*3[^]*line 5 .*gian/);
  expect(existsSync(path.join(folder, "data"))).toBe(false);
});

test("an uncaught error ends the server with the outputs at their safe values", async () => {
  const folder = scratchFolder();
  const bomb = path.join(folder, "bomb.mjs");
  writeFileSync(bomb, 'process.on("SIGUSR2", () => { throw new Error("planted"); });');
  const cards = [simulatedCard({ digitalOutputs: { initial: 1, safe: 6 } })];
  const server = await startServer({ cards }, { folder, nodeArgs: ["--import", bomb] });
  expect(await server.stop("SIGUSR2")).toBe(1);
  expect(server.output.stderr).toMatch(/Error: planted\n {4}\| +at .*bomb\.mjs:1/);

  expect(await storedOutputWords(cards, folder)).toEqual([1, 6, null, 1]);
});

test("bad usage exits with 2, and --help and --version with 0", async () => {
  const usage = expect.stringMatching(/^Usage: pci9111 user add /);
  expect(await runCommand(["user", "add", "--help"])).toMatchObject({ code: 0, stdout: usage });
  expect((await runCommand(["srve"])).code).toBe(2);
  expect((await runCommand(["serve", "--cofnig", "x"])).code).toBe(2);
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await runCommand(["--version"])).toMatchObject({ code: 0, stdout: `${version}\n` });
});
