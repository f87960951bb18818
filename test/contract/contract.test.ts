// What users' screens and scripts are written against. released.txt only ever grows: run this
// file with ADD_TO_CONTRACT=1 to add what is new.
import { beforeAll, expect, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import { packageFile } from "../../server/common/package.js";
import { settingsJsonSchema } from "../../server/tools/settings/json-schema.js";
import { ROUTES } from "../../server/web/routes.js";
import { connect } from "../support/client.js";
import { freePort } from "../support/scratch.js";
import { hostServer } from "../support/hosted-server.js";
import { simulatedCard } from "../support/server.js";
import { listCommands } from "./commands.js";
import { listNodes } from "./nodes.js";

const SNAPSHOT = packageFile("test/contract/released.txt");
const released = () => readFileSync(SNAPSHOT, "utf8").split("\n").filter(Boolean);
const commands = listCommands();
let offered: Set<string>;

/** Each key with each type, choice and default that it has. */
function listSettings(schema, path = ""): string[] {
  const choices = schema.enum ?? ("const" in schema ? [schema.const] : []);
  const isGroup = "properties" in schema;
  const facts = [
    ...[schema.type ?? []].flat(),
    ...choices.map((choice) => `may be ${choice}`),
    ...("default" in schema && !isGroup ? [`defaults to ${JSON.stringify(schema.default)}`] : []),
  ];
  const below = [
    ...Object.entries(schema.properties ?? {}).map(([key, each]) => [each, `${path}.${key}`]),
    ...[schema.items ?? []].flat().map((each) => [each, `${path}[]`]),
    ...[schema.additionalProperties || []].flat().map((each) => [each, `${path}.*`]),
    ...(schema.anyOf ?? schema.oneOf ?? []).map((each) => [each, path]),
  ];
  return [
    ...facts.map((fact) => `${path} ${fact}`),
    ...below.flatMap(([each, place]) => listSettings(each, place)),
  ];
}

async function nodesWithEveryFeature(): Promise<string[]> {
  const card = simulatedCard({
    inputs: [{ input: 0, alarms: { lowLow: -9, low: -8, high: 8, highHigh: 9 } }],
    digitalInputs: { lines: [{ line: 0, alarm: {} }] },
    watchdog: { timeoutMs: 60_000 },
  });
  const kafka = { brokers: [`127.0.0.1:${await freePort()}`] };
  const server = await hostServer({ cards: [card], kafka });
  const client = await connect(server.url);
  const nodes = await listNodes(client.session);
  await client.close();
  return nodes;
}

beforeAll(async () => {
  offered = new Set([
    ...commands.flatMap(({ name, usage, flags }) => [
      `command ${usage}`,
      ...flags.map((flag) => `flag ${name || "pci9111"} ${flag}`),
    ]),
    ...Object.keys(ROUTES).map((route) => `route ${route}`),
    ...listSettings(JSON.parse(settingsJsonSchema())).map((line) => `setting ${line}`),
    ...(await nodesWithEveryFeature()).map((line) => `node ${line}`),
  ]);
  if (process.env.ADD_TO_CONTRACT) {
    writeFileSync(SNAPSHOT, `${[...new Set([...released(), ...offered])].sort().join("\n")}\n`);
  }
});

test("nothing that was released has gone or changed", () => {
  expect(released().filter((line) => !offered.has(line))).toEqual([]);
});

test("all that is offered is in the snapshot (if not, see the head of this file)", () => {
  const known = new Set(released());
  expect([...offered].filter((line) => !known.has(line))).toEqual([]);
});

test("the page on commands names each command and each flag", () => {
  const page = readFileSync(packageFile("docs/commands.md"), "utf8");
  const words = commands.flatMap(({ name, flags }) => [
    name,
    ...flags.map((flag) => /--[\w-]+/.exec(flag)![0]),
  ]);
  expect(words.filter((word) => !page.includes(`\`${word}`))).toEqual([]);
});
