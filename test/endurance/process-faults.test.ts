// Which faults end the process, and how it leaves the outputs.
import { expect, test } from "@jest/globals";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "../../server/common/package.js";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { freePort } from "../support/scratch.js";
import { prepareFolder, runCommand, simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const cards = [simulatedCard({ digitalOutputs: { initial: 1, safe: 6 } })];

const nodeArgs = ["--import", packageFile("test/endurance/sabotage.js")];

async function serverWith(fault: string) {
  const server = await startServer({ cards }, { nodeArgs, env: { FAULT: fault } });
  server.child.kill("SIGUSR2");
  return server;
}

async function outputsOnRecord(url: string) {
  const client = await connect(url);
  const words = await client.history("Card0.DO.Word");
  await client.close();
  return words.map(({ value }) => value.value);
}

test("an uncaught error inside node-opcua restarts that face, and moves no output", async () => {
  const server = await serverWith("library");
  await waitFor("its return", () => server.output.stderr.includes(`is running at ${server.url}`));
  expect(server.output.stderr).toMatch(/error opcua: Unexpected error: .*planted/);
  expect(await outputsOnRecord(server.url)).toEqual([1]);
  expect(await server.stop()).toBe(0);
});

test.each([
  ["a fault on the way of samples", "device", /Stopping after an unexpected error: Error: planted/],
  ["an OPC UA face that does not come back", "lasting", /OPC UA did not recover within 10 s/],
])("%s ends the server with the outputs safe", async (_, fault, logged) => {
  const server = await serverWith(fault);
  expect(await server.exited).toBe(1);
  expect(server.output.stderr).toMatch(logged);
  const again = await hostServer({ cards }, { folder: server.folder });
  expect(await outputsOnRecord(again.url)).toEqual([1, 6, null, 1]);
  await again.stop();
});

test("a stop that comes before the cards are open leaves them closed", async () => {
  const { configFile } = prepareFolder({ cards }, {});
  const options = { nodeArgs, env: { FAULT: "earlyStop" } };
  const { code, stdout, stderr } = await runCommand(["serve", "--config", configFile], options);
  expect([code, stdout]).toEqual([0, ""]);
  expect(stderr).toContain("Stopping.");
  expect(stderr).not.toContain("Card0");
});

test("one port for both OPC UA and the console is refused before any card is opened", async () => {
  const port = await freePort();
  const { configFile } = prepareFolder({ server: { port }, web: { port } }, {});
  const { code, stderr } = await runCommand(["serve", "--config", configFile]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^Port \d+ [^\n]*web\.port\.\n$/)]);
});

/** Runs a command on a terminal that gets this script's input. It first prints the process id. */
const TERMINAL = `
import os, pty, select, sys
pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[1], sys.argv[1:])
print(pid, flush=True)
try:
    while True:
        for source in select.select([0, terminal], [], [])[0]:
            os.write(terminal if source == 0 else 1, os.read(source, 65536))
except OSError:
    sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
`;

test("a terminal that is stopped with Ctrl-S holds up neither a write nor SIGTERM", async () => {
  const { configFile } = prepareFolder({ cards }, {});
  const command = [
    process.execPath,
    packageFile("dist/cli/main.js"),
    "serve",
    "--config",
    configFile,
  ];
  const terminal = spawn("python3", ["-c", TERMINAL, ...command]);
  const exited = once(terminal, "exit");
  atEndOfFile(() => terminal.kill("SIGKILL"));
  let screen = "";
  terminal.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  const [url] = await waitFor("the URL", () => /opc\.tcp:\S+(?=\s)/.exec(screen));
  const client = await connect(url);
  let word = 0;
  /** Writes until the terminal stops showing the audit lines, and then some more. */
  async function writeUnseen() {
    terminal.stdin.write("\x13");
    await waitFor("a stopped terminal", async () => {
      for (let count = 0; count < 30; count++) {
        expect(await client.write("Card0.DO.Word", ++word)).toBe("Good");
      }
      return !screen.includes(`-> ${word - 25}\r`);
    });
  }

  await writeUnseen();
  terminal.stdin.write("\x11");
  await waitFor("the lines that waited", () => screen.includes(`-> ${word}\r`));
  await writeUnseen();
  await client.close();
  process.kill(parseInt(screen), "SIGTERM");
  expect((await exited)[0]).toBe(0);
});

test("SIGHUP stops a server that has a terminal, with the outputs safe", async () => {
  const { configFile, folder } = prepareFolder({ cards }, {});
  const serve = [packageFile("dist/cli/main.js"), "serve", "--config", configFile];
  const terminal = spawn("python3", ["-c", TERMINAL, process.execPath, ...serve]);
  const exited = once(terminal, "exit");
  atEndOfFile(() => terminal.kill("SIGKILL"));
  let screen = "";
  terminal.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  await waitFor("the URL", () => screen.includes("opc.tcp:"));
  process.kill(parseInt(screen), "SIGHUP");
  expect((await exited)[0]).toBe(0);
  const again = await hostServer({ cards }, { folder });
  expect(await outputsOnRecord(again.url)).toEqual([1, 6, null, 1]);
  await again.stop();
});
