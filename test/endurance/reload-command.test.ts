import { expect, test } from "@jest/globals";
import { appendFileSync, copyFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { connect } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard, startServer, writeSettings } from "../support/server.js";
import { waitFor } from "../support/wait.js";

const reload = (file: string) => runCommand(["reload", "--config", file]);
const withTagOn = (input: number, others: object = {}) => ({
  cards: [
    simulatedCard({
      inputs: [{ input, tag: "TT-101" }],
      simulator: { signals: { 1: { kind: "dc", volts: 1 }, 2: { kind: "dc", volts: 2 } } },
    }),
  ],
  ...others,
});

test("a reload prints what changed, and a session reads a moved tag from its new input", async () => {
  const server = await hostServer(withTagOn(1));
  const client = await connect(server.url);
  await client.until("TT-101", ({ value }) => Math.round(value.value) === 1);

  writeSettings(withTagOn(2), server.folder);
  expect(await reload(server.configFile)).toEqual({
    code: 0,
    stdout: `Applied 1 change from ${server.configFile}\n  TT-101 moved from Card0.AI.01 to Card0.AI.02\n`,
    stderr: "",
  });
  await client.until("TT-101", ({ value }) => Math.round(value.value) === 2);
  expect(await reload(server.configFile)).toMatchObject({
    code: 0,
    stdout: `No setting has changed in ${server.configFile}.\n`,
  });
  await client.close();
  await server.stop();
});

test("a reload warns of a column that it ignores, though that changes no setting", async () => {
  const folder = scratchFolder();
  const list = path.join(folder, "io.csv");
  writeFileSync(list, "Tag,Type,Channel\nTT-101,AI,0\n");
  const server = await hostServer({ cards: [simulatedCard({ signals: "io.csv" })] }, { folder });
  writeFileSync(list, "Tag,Type,Channel,Trip limit\nTT-101,AI,0,5\n");
  const { code, stdout } = await reload(server.configFile);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^No setting has changed.*\n1 warning\n.*Trip limit/);
  await server.stop();
});

test("keys that need a restart are each named, and nothing else is applied either", async () => {
  const server = await hostServer(withTagOn(1));
  const before = server.core.settings;
  writeSettings(withTagOn(2, { server: { port: 4841 }, dataDir: "other" }), server.folder);
  const { code, stderr } = await reload(server.configFile);
  expect(code).toBe(2);
  expect(stderr.split("\n")).toEqual([
    `2 problems in ${server.configFile}`,
    "  server.port: 0 -> 4841 needs a restart",
    `  dataDir: ${server.dataDir} -> ${server.folder}/other needs a restart`,
    "Nothing was changed.",
    "",
  ]);
  expect(server.core.settings).toBe(before);
  await server.stop();
});

test("a copy of the file, an invalid file and a missing one exit with 2, and no server with 1", async () => {
  const server = await hostServer(withTagOn(1));
  const { configFile, folder } = server;
  const before = server.core.settings;
  const refusal = (text: RegExp | string) => ({ code: 2, stderr: expect.stringMatching(text) });

  copyFileSync(configFile, path.join(folder, "copy.yaml"));
  expect(await reload(path.join(folder, "copy.yaml"))).toMatchObject(
    refusal(`started with another settings file.*--config ${configFile}`),
  );
  appendFileSync(configFile, "histroy: {}\nlog: { level: loud }\n");
  expect(await reload(configFile)).toMatchObject(
    refusal(/^2 problems[^]*line \d+ .*histroy[^]*line \d+ .*log\.level.*\nNothing was changed/),
  );
  rmSync(configFile);
  expect(await reload(configFile)).toMatchObject(refusal(/settings\.yaml[^]*Nothing was changed/));
  expect(server.core.settings).toBe(before);

  await server.stop();
  expect(await reload(configFile)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^No server .*is running from /),
  });
});

test("without a terminal SIGHUP reloads, and the socket that a kill leaves misleads nobody", async () => {
  const killed = await startServer(withTagOn(1));
  const { folder, configFile, output } = killed;
  writeSettings(withTagOn(2), folder);
  killed.child.kill("SIGHUP");
  await waitFor("the reload", () => output.stderr.includes("(SIGHUP) called Server.Reload()"));
  expect(output.stderr).toContain("TT-101 moved from Card0.AI.01 to Card0.AI.02");
  appendFileSync(configFile, "histroy: {}\n");
  killed.child.kill("SIGHUP");
  await waitFor("the refusal", () => /histroy: unknown key/.test(output.stderr));
  expect(await killed.stop("SIGKILL")).toBe("SIGKILL");
  expect(await reload(configFile)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^No server/),
  });

  const next = await hostServer(withTagOn(2), { folder });
  expect((await reload(configFile)).code).toBe(0);
  await next.stop();
});
