import { transformFileSync } from "@swc/core";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

/**
 * Adds some of the tests' own modules to a copy of the package, where they run without Jest: with
 * their types stripped, and on the built server. `programs` are paths without an extension.
 */
export function stagePrograms(programs, target) {
  for (const program of programs) {
    const jsc = { parser: { syntax: "typescript" }, target: "es2023" };
    const { code } = transformFileSync(`${program}.ts`, { swcrc: false, jsc });
    const file = path.join(target, `${program}.js`);
    mkdirSync(path.dirname(file), { recursive: true });
    const asShipped = code
      .replaceAll("../server/", "../dist/")
      .replaceAll('"node-opcua"', '"../../dist/libraries/node-opcua.js"');
    writeFileSync(file, asShipped);
  }
}
