// Reads our own sources and node-opcua's. The latter come from node_modules and not from the
// bundle, so that no hash depends on the bundler.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "../../../server/common/package.js";

const { parseSync, Visitor } = await importOutside("rolldown/utils");

function filesBelow(folder: string, extension: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(extension))
    .map((file) => path.join(folder, file))
    .sort();
}

function visit(file: string, handlers: object): void {
  new Visitor(handlers).visit(parseSync(file, readFileSync(file, "utf8")).program);
}

/** The subclasses in server/opcua, and each member that a `patch` or `internalsOf` there names. */
export function scanOwnSources() {
  const subclasses: { name: string; base: string; overrides: string[] }[] = [];
  const named = new Set<string>();
  const onClass = ({ id, superClass, body }) => {
    const overrides = body.body.filter((each) => each.override).map((each) => each.key.name);
    if (superClass) subclasses.push({ name: id?.name, base: superClass.name, overrides });
  };
  for (const file of filesBelow(packageFile("server/opcua"), ".ts")) {
    visit(file, {
      ClassDeclaration: onClass,
      ClassExpression: onClass,
      CallExpression({ callee, arguments: args }) {
        if (callee.name !== "patch" && callee.name !== "internalsOf") return;
        for (const { value } of args) if (typeof value === "string") named.add(value);
      },
    });
  }
  return { subclasses, named };
}

/** Leaves out positions and the spelling of literals. The syntax tree has no comments. */
function hashOf(syntax: object): string {
  const text = JSON.stringify(syntax, (key, value) => {
    if (key === "start" || key === "end" || key === "raw") return undefined;
    return typeof value === "bigint" ? String(value) : value;
  });
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

export class UpstreamSources {
  private readonly filesOfClass = new Map<string, string[]>();
  private readonly parsed = new Map<string, { key?: { name?: string } }[]>();

  constructor() {
    const modules = packageFile("node_modules");
    const folders = readdirSync(modules)
      .filter((name) => name.startsWith("node-opcua"))
      .map((name) => path.join(modules, name, "dist"))
      .filter((folder) => existsSync(folder));
    for (const file of folders.sort().flatMap((folder) => filesBelow(folder, ".js"))) {
      for (const [, type] of readFileSync(file, "utf8").matchAll(/^(?:export )?class (\w+)/gm)) {
        this.filesOfClass.set(type, [...(this.filesOfClass.get(type) ?? []), file]);
      }
    }
  }

  /** The hash of a member, getter and setter together. Undefined unless that class declares it. */
  hashOf(type: string, member: string): string | undefined {
    const declarations = this.membersOf(type).filter(({ key }) => key?.name === member);
    return declarations.length > 0 ? hashOf(declarations) : undefined;
  }

  private membersOf(type: string) {
    const members = this.parsed.get(type) ?? [];
    if (this.parsed.has(type)) return members;
    for (const file of this.filesOfClass.get(type) ?? []) {
      visit(file, {
        ClassDeclaration: ({ id, body }) => id.name === type && members.push(...body.body),
      });
    }
    this.parsed.set(type, members);
    return members;
  }
}
