import { expect, test } from "@jest/globals";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../server/common/package.js";

type Graph = ReadonlyMap<string, readonly string[]>;

/** Static and dynamic imports, re-exports, and imports of types alone. */
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*"(\.\.?\/[^"]+)"/g;

function importsIn(root: string): Graph {
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) =>
    /\.[jt]s$/.test(file),
  );
  const importsOf = (file: string) =>
    [...readFileSync(path.join(root, file), "utf8").matchAll(RELATIVE_IMPORT)].map(([, target]) => {
      const named = path.join(path.dirname(file), target);
      return existsSync(path.join(root, named)) ? named : named.replace(/\.js$/, ".ts");
    });
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function circlesIn(graph: Graph): string[] {
  const circles: string[] = [];
  const visited = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const target of graph.get(file) ?? []) visit(target, [...trail, file]);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test("no file of the server imports itself by way of others, not even for a type", () => {
  const graph = importsIn(packageFile("server"));
  expect(circlesIn(graph)).toEqual([]);

  // The search would find one: scale.ts takes a type from curve.ts.
  const tied = new Map([...graph, ["signals/curve.ts", ["signals/scale.ts"]]]);
  expect(circlesIn(tied)).toContainEqual(expect.stringContaining("signals/curve.ts"));
});
