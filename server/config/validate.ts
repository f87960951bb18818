import type { z } from "zod";
import { Normalizer, pathText, type Source } from "./normalizer.js";
import type { InputNode } from "./input-tree.js";
import type { ListReading } from "./io-list/reading.js";
import { SecondPass, type Issue } from "./second-pass.js";
import { likeliest, quoted, shortened, type Problem } from "./problem.js";
import { withBaseFolder } from "./schema/values.js";
import { choicesOf, expectation, shapeOf } from "./shape.js";

/** Replaces zod's default messages, to distinguish them from the messages in our schemas. */
const UNWORDED = "?";

function valueText(node: InputNode): string {
  if (node.kind === "map") return "a section";
  if (node.kind === "list")
    return shortened(`[${node.items.slice(0, 20).map(valueText).join(", ")}]`);
  if (node.value === null) return "nothing";
  return typeof node.value === "string" ? quoted(node.text) : shortened(node.text);
}

/** If exactly one member of a union has the value's type, reports that member's issues instead. */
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

function hint({ node, shape }: Source): string {
  if (node.kind !== "scalar" || typeof node.value !== "string") return "";
  if (/^-?\d+,\d+$/.test(node.text)) return "; write a decimal point, and no thousands separator";
  if (/^\w+:\S/.test(node.text) && shape.type === "object") return "; put a space after the colon";
  const likely = likeliest(
    node.text,
    choicesOf(shape).filter((choice) => typeof choice === "string"),
  );
  return likely === undefined ? "" : `; did you mean "${likely}"?`;
}

function problemOf(issue: Issue, sources: ReadonlyMap<string, Source>): Problem {
  const exact = sources.get(pathText(issue.path));
  const outer = issue.path.map((_, length) => sources.get(pathText(issue.path.slice(0, length))));
  const source = exact ?? outer.findLast(Boolean);
  if (!source) throw new Error(`No place is known for ${pathText(issue.path)}`);
  const { node } = source;
  let message = expected(issue, source);
  const isAbsent = !exact || (node.kind === "scalar" && node.value === undefined);
  const isAboutKeys =
    issue.code === "invalid_key" || (issue.code === "custom" && node.kind === "map");
  if (isAbsent) {
    if (issue.code !== "custom") message = `missing; ${message}`;
  } else if (message.startsWith("expected") && !isAboutKeys) {
    message = `got ${valueText(node)}; ${message}${hint(source)}`;
  }
  const repeats: unknown = issue.code === "custom" && issue.params?.repeats;
  if (typeof repeats === "number") {
    const first = sources.get(pathText([...issue.path.slice(0, -2), repeats]));
    message += ` on line ${String(first?.node.place.line)}`;
  }
  const offset: unknown = issue.code === "custom" && issue.params?.offset;
  const within = typeof offset === "number" && node.kind === "scalar" && node.placeOf?.(offset);
  return { ...(within || node.place), key: node.title ?? pathText(issue.path), message };
}

/** The settings, or every problem. Paths in them are relative to `folder`. */
export function validate<T>(
  schema: z.ZodType<T>,
  node: InputNode,
  folder: string,
): { settings: T; readings: ReadonlyMap<number, ListReading> } | { problems: Problem[] } {
  const normalizer = new Normalizer(folder, shapeOf(schema));
  const value = normalizer.normalizeFile(node);
  const { problems, sources, readings } = normalizer;
  const parse = (candidate: unknown) =>
    withBaseFolder(folder, () => schema.safeParse(candidate, { error: () => UNWORDED }));
  const issuesOf = ({ error }: z.ZodSafeParseResult<T>) => error?.issues.flatMap(flatten) ?? [];

  const result = parse(value);
  if (result.success && problems.length === 0) return { settings: result.data, readings };
  const issues = issuesOf(result);
  const secondPass = new SecondPass((candidate) => issuesOf(parse(candidate)), sources);
  const byKey = new Map<string, Problem>();
  for (const issue of [...issues, ...secondPass.hiddenBy(issues, value)]) {
    const key = pathText(issue.path);
    const source = sources.get(key)?.node;
    const isReported = source?.kind === "scalar" && source.ambiguity !== undefined;
    if (!isReported && !byKey.has(key)) byKey.set(key, problemOf(issue, sources));
  }
  return { problems: [...problems, ...byKey.values()] };
}
