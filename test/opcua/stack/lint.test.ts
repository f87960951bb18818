// The project's ESLint settings, run on a small tree with a stand-in for node-opcua.
import { beforeAll, expect, test } from "@jest/globals";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../support/scratch.js";

const LIBRARY = `export declare class Server {
  static limit: number;
  name: string;
  _channels: number;
  $session: number;
  onClose?: () => void;
  protected prepare(): void;
  write(): void;
}
export declare class Discovery extends Server { register(): void }`;

const PRELUDE = `import { Server, Discovery } from "node-opcua"; declare const server: Server, view: Pick<Server, "write">, ours: { run(): void; subscribe(): void };`;
const OWNER_RULE = "no-restricted-syntax";

const REACHES = [
  ["server._channels;", "privateMember"],
  ["server.$session;", "privateMember"],
  ['server["_channels"];', "privateMember"],
  ['server["prepare"]();', "privateMember"],
  ["const { _channels } = server;", "privateMember"],
  ["interface Inside { _tick(): void }", "privateMember"],
  ["server as unknown as string;", "cast"],
  ["server as Server & { extra: number };", "cast"],
  ["server as never;", "cast"],
  ["Object.assign(server, {});", "reflection"],
  ['Object.defineProperty(view, "write", {});', "reflection"],
  ['Reflect.set(server, "name", "");', "reflection"],
  ["server.write = () => {};", "replacement"],
  ["view.write = () => {};", "replacement"],
  ["server.onClose ??= () => {};", "replacement"],
  ["Server.prototype.write = () => {};", "replacement"],
  ["Server.limit = 1;", "replacement"],
  ["class Mine extends Server {}", "subclass"],
  ['import "./stack/patch.js";', "patch"],
];
const LEAKS = ["ours.subscribe();", "setInterval(ours.run);", "globalThis.setInterval(ours.run);"];
const HARMLESS = [
  'server.name = "";',
  "server as Discovery;",
  "ours.run = () => {};",
  "Object.assign(ours, { server });",
  "class Failure extends Error {}",
];
const LINES = [...REACHES.map(([code]) => code), ...LEAKS, ...HARMLESS];
const FOLDERS = ["opcua", "opcua/stack", "web", "web/browser", "kafka", "tags"];

/** For each folder, what was found: the line of code, and the kind of fault. */
const found = new Map<string, string[][]>();

beforeAll(async () => {
  const cwd = scratchFolder();
  const place = (file: string, text: string) => {
    mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    writeFileSync(path.join(cwd, file), text);
  };
  place("node_modules/node-opcua/index.d.ts", LIBRARY);
  place("tsconfig.json", JSON.stringify({ compilerOptions: { strict: true, lib: ["es2015"] } }));
  for (const folder of FOLDERS) place(`server/${folder}/code.ts`, [PRELUDE, ...LINES].join("\n"));

  const { ESLint } = await importOutside("eslint");
  const { default: config } = await importOutside("../../eslint.config.js");
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [...config, { languageOptions: { parserOptions: { tsconfigRootDir: cwd } } }],
    ruleFilter: ({ ruleId }) => ruleId === "pci9111/wall" || ruleId === OWNER_RULE,
  });
  for (const { filePath, messages } of await eslint.lintFiles(["server"])) {
    const faults = messages.map(({ line, ruleId, messageId, message }) => [
      LINES[line - 2],
      ruleId === OWNER_RULE ? "leak" : (messageId ?? message),
    ]);
    found.set(path.relative(path.join(cwd, "server"), path.dirname(filePath)), faults);
  }
});

const leaks = LEAKS.map((code) => [code, "leak"]);

test.each([
  ["opcua", "every reach into node-opcua, and what no Owner holds", [...REACHES, ...leaks]],
  ["opcua/stack", "only what no Owner holds", leaks],
  ["web", "what no Owner holds", leaks],
  ["kafka", "what no Owner holds", leaks],
  ["web/browser", "none of these", []],
  ["tags", "none of these", []],
])("in server/%s, ESLint refuses %s", (folder, _what, expected) => {
  expect(found.get(folder)).toEqual(expected);
});
