import { expect, jest, test } from "@jest/globals";
import { strFromU8, unzipSync } from "fflate";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { writeSupportArchive } from "../../server/cli/support/archive.js";
import { thisMachine } from "../../server/device/backends/machine.js";
import { fakeMachine } from "../device/linux/fake-machine.js";
import { scratchFolder } from "../support/scratch.js";
import { runCommand, simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { PASSWORD, startConsole } from "../web/rig.js";

const CARDS = "cards: [{ model: HR, backend: simulator }]\n";
const SECRET = "hunter2-Geheim";

function unzipped(file: string): Record<string, string> {
  const entries = Object.entries(unzipSync(readFileSync(file)));
  return Object.fromEntries(entries.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

async function archiveOf(settings: string, log = "") {
  const folder = scratchFolder();
  const [config, out] = ["plant.yaml", "support.zip"].map((name) => path.join(folder, name));
  writeFileSync(config, settings);
  mkdirSync(path.join(folder, "data/logs"), { recursive: true });
  writeFileSync(path.join(folder, "data/logs/pci9111.log"), log);
  await writeSupportArchive(config, out);
  return unzipped(out);
}

test("beside a running server, it has the versions, settings, reports and log, and no key, hash or password", async () => {
  const web = await startConsole({
    cards: [simulatedCard({ inputs: [{ input: 1, tag: "TT-7" }] })],
  });
  await web.request("/api/login", { body: { name: PASSWORD, password: "operator" } });
  const log = path.join(web.dataDir, "logs/pci9111.log");
  await waitFor("the log", () => readFileSync(log, "utf8").includes(PASSWORD));
  const out = path.join(scratchFolder(), "report.zip");
  const { code, stdout } = await runCommand(["support", "--config", web.configFile, "--out", out]);
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.not.stringContaining("error") });

  const files = unzipped(out);
  expect(files["versions.txt"]).toContain(`Node ${process.versions.node}`);
  for (const name of ["settings.yaml", "settings-in-force.json", "check.txt"])
    expect(files[name]).toContain("TT-7");
  expect(files["probe.txt"]).toMatch(/Card0 is .*simulat/);
  expect(files["logs/pci9111.log"]).toContain("Refused the login of (hidden) from web");
  // Every long word of every key and account.
  const secrets = readdirSync(web.dataDir, { recursive: true })
    .filter((name) => /\.(pem|key)$|^accounts.+json$/.test(name))
    .flatMap((name) => readFileSync(path.join(web.dataDir, name), "utf8").match(/[\w+/]{20,}/g));
  expect(secrets.length).toBeGreaterThan(20);
  const all = Object.values(files).join("\n");
  expect([PASSWORD, ...secrets].filter((secret) => all.includes(secret))).toEqual([]);
});

const sasl = (entry: string) =>
  `kafka:\n  brokers: [a:1]\n  sasl:\n    mechanism: SCRAM-SHA-256\n    username: me\n    ${entry}\n`;

test.each([
  ["a variable's name", sasl(`passwordVariable: ${SECRET}`)],
  ["a file's name", sasl(`passwordFile: "${SECRET}"`)],
  ["an unknown key", sasl(`password: ${SECRET}`)],
  ["a block of text", sasl(`Password: |\n      ${SECRET}`)],
  ["a key without its space", sasl(`password:${SECRET}`)],
  ["a line that is no YAML", sasl(`password: "${SECRET}`)],
  ["an anchor", `server: { name: &it ${SECRET} }\n${sasl("passwordVariable: *it")}`],
  ["an API key", sasl(`apiKey: ${SECRET}`)],
  ["a line of JAAS", sasl(`jaas: ScramLoginModule required username="me" password="${SECRET}";`)],
  ["a broker's address", `kafka: { brokers: ["me:${SECRET}@broker:9092"] }\n`],
  ["a client's URL", `server: { reverseConnect: ["opc.tcp://me:${SECRET}@scada:4840"] }\n`],
  ["a comment", `# The broker's password is ${SECRET}\n`],
  [
    "a private key",
    `web: { certificate: { file: a, key: "-----BEGIN PRIVATE KEY----- ${SECRET}" } }\n`,
  ],
])("a secret written as %s is nowhere in it, and the log still is", async (_, text) => {
  const files = await archiveOf(CARDS + text, "Started\n");
  expect(Object.keys(files).filter((name) => files[name].includes("Geheim"))).toEqual([]);
  expect(files["logs/pci9111.log"]).toBe("Started\n");
});

test("the settings keep their values and the lines that check names", async () => {
  const text = `# Plant\nserver: { name: "Line #2" } # ours\n\n${CARDS}history:\n  maxSize: lots\n`;
  const files = await archiveOf(text);
  expect(parse(files["settings.yaml"])).toEqual(parse(text));
  expect(files["settings.yaml"].split("\n")[5]).toBe("  maxSize: lots");
  expect(files["check.txt"]).toMatch(/line 6 .*maxSize/);
});

test("a tag such as Bypass is no secret, and neither is its value", async () => {
  const text = `${CARDS}interlocks: [{ tag: Stop, when: Door, set: { Bypass: false } }]\n`;
  const log = "2025-06-01T12:00:00.000Z ann@plant wrote Bypass: false at opc.tcp://pc:4840\n";
  const files = await archiveOf(text, log);
  expect([files["settings.yaml"], files["logs/pci9111.log"]]).toEqual([text, log]);
});

test("a card that is ready is not opened", async () => {
  jest.replaceProperty(thisMachine, "root", fakeMachine([{}]).root);
  const { "probe.txt": probe } = await archiveOf("cards: [{ model: HR, backend: pci }]\n");
  expect(probe).toMatch(/The card was not opened[^]*backend pci: ready/);
});

test("it replaces no file but an archive", async () => {
  const config = path.join(scratchFolder(), "plant.yaml");
  writeFileSync(config, CARDS);
  await expect(writeSupportArchive(config, config)).rejects.toThrow(
    /expected a new file or a .zip/,
  );
  expect(readFileSync(config, "utf8")).toBe(CARDS);
});
