import type { z } from "zod";
import { Conformer, pathText, type Path, type Source } from "./conform.js";
import type { Given } from "./given.js";
import { likeliest, quoted, shortened, type Problem } from "./problem.js";
import { withBaseFolder } from "./schema/values.js";
import { choicesOf, expectation, shapeOf } from "./shape.js";

type Issue = z.core.$ZodIssue;

/** Stands for zod's own wording, so that a message that a schema gave can be told from it. */
const UNWORDED = "?";
const MOST_PASSES = 4;

function shown(given: Given): string {
  if (given.kind === "map") return "a section";
  if (given.kind === "list")
    return shortened(`[${given.items.slice(0, 20).map(shown).join(", ")}]`);
  if (given.value === null) return "nothing";
  return typeof given.value === "string" ? quoted(given.text) : shortened(given.text);
}

/** A union's complaint is about the one member whose type fits, if there is one. */
function flatten(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const inner = issue.errors.filter((issues) => issues.every(({ path }) => path.length > 0));
  if (inner.length !== 1) return [issue];
  return inner.flat().flatMap((each) => flatten({ ...each, path: [...issue.path, ...each.path] }));
}

function expected(issue: Issue, { shape }: Source): string {
  if (issue.message !== UNWORDED) return issue.message;
  if (issue.code === "invalid_key") return issue.issues[0]?.message ?? "unknown key";
  if (issue.code === "too_big" || issue.code === "too_small") {
    const bound =
      issue.code === "too_big" ? `at most ${issue.maximum}` : `at least ${issue.minimum}`;
    if (issue.origin === "string") return `expected a length of ${bound}`;
    if (issue.origin === "array") return `expected a list of ${bound}`;
  }
  return `expected ${expectation(shape)}`;
}

function hint({ given, shape }: Source): string {
  if (given.kind !== "scalar" || typeof given.value !== "string") return "";
  if (/^-?\d+,\d+$/.test(given.text)) return "; write a decimal point, and no thousands separator";
  if (/^\w+:\S/.test(given.text) && shape.type === "object") return "; put a space after the colon";
  const likely = likeliest(
    given.text,
    choicesOf(shape).filter((choice) => typeof choice === "string"),
  );
  return likely === undefined ? "" : `; did you mean "${likely}"?`;
}

function problemOf(issue: Issue, sources: ReadonlyMap<string, Source>): Problem {
  const exact = sources.get(pathText(issue.path));
  const outer = issue.path.map((_, length) => sources.get(pathText(issue.path.slice(0, length))));
  const source = exact ?? outer.findLast(Boolean);
  if (!source) throw new Error(`No place is known for ${pathText(issue.path)}`);
  const { given } = source;
  let message = expected(issue, source);
  const isAbsent = !exact || (given.kind === "scalar" && given.value === undefined);
  const isAboutKeys =
    issue.code === "invalid_key" || (issue.code === "custom" && given.kind === "map");
  if (isAbsent) {
    if (issue.code !== "custom") message = `missing; ${message}`;
  } else if (message.startsWith("expected") && !isAboutKeys) {
    message = `got ${shown(given)}; ${message}${hint(source)}`;
  }
  const repeats: unknown = issue.code === "custom" && issue.params?.repeats;
  if (typeof repeats === "number") {
    const first = sources.get(pathText([...issue.path.slice(0, -2), repeats]));
    message += ` on line ${String(first?.given.place.line)}`;
  }
  return { ...given.place, key: given.title ?? pathText(issue.path), message };
}

/** Takes a faulty setting out, or puts a valid choice in, so that the checks around it can run. */
function setAside(root: unknown, at: Path, sources: ReadonlyMap<string, Source>): Path {
  const keyPath = at.slice(0, at.findLastIndex((part) => typeof part === "string") + 1);
  let parent = root;
  for (const part of keyPath.slice(0, -1))
    parent = parent instanceof Object ? Reflect.get(parent, part) : undefined;
  const key = keyPath.at(-1);
  if (key === undefined || !(parent instanceof Object)) return at;
  const shape = sources.get(pathText(keyPath))?.shape ?? {};
  const [choice] = "default" in shape ? [] : choicesOf(shape);
  if (choice === undefined) Reflect.deleteProperty(parent, key);
  else Reflect.set(parent, key, choice);
  return keyPath;
}

/**
 * The settings, or every problem. zod skips a check across fields while any of them is faulty, so
 * faulty ones are set aside and the rest is parsed again. What that alone may cause goes unsaid.
 */
export function validate<T>(
  schema: z.ZodType<T>,
  given: Given,
  folder: string,
): { settings: T } | { problems: Problem[] } {
  const conformer = new Conformer(folder);
  const value = conformer.conform(given, shapeOf(schema));
  const { problems, sources } = conformer;
  const found = new Map<string, Problem>();
  // The sections from which something was set aside.
  const touched = new Set<string>();
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const result = withBaseFolder(folder, () => schema.safeParse(value, { error: () => UNWORDED }));
    if (result.success && problems.length + found.size === 0) return { settings: result.data };
    if (result.success) break;
    const issues = result.error.issues.flatMap(flatten);
    for (const issue of issues) {
      const [key, section] = [pathText(issue.path), pathText(issue.path.slice(0, -1))];
      const source = sources.get(key)?.given;
      const isReported = source?.kind === "scalar" && source.ambiguity !== undefined;
      if (isReported || touched.has(key) || touched.has(section)) continue;
      if (pass === 0 || issue.code === "custom") found.set(key, problemOf(issue, sources));
    }
    for (const { path } of issues)
      touched.add(pathText(setAside(value, path, sources).slice(0, -1)));
  }
  return { problems: [...problems, ...found.values()] };
}
