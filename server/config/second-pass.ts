// A second pass of validation. zod skips a check across fields while any of those fields is
// invalid, but every mistake in the settings must be reported at once.
import type { z } from "zod";
import { pathText, type Path, type Source } from "./normalizer.js";
import { choicesOf, formsOf, type Shape } from "./shape.js";

export type Issue = z.core.$ZodIssue;
type Sources = ReadonlyMap<string, Source>;

const MOST_PASSES = 6;

/** Very different valid values to try for a faulty setting. With none, the setting is left out. */
function standIns(shape: Shape): unknown[] {
  const ends = formsOf(shape).flatMap(({ type, minimum, maximum }): unknown[] =>
    type === "boolean" ? [false, true] : [minimum, maximum],
  );
  return shape.kind ? [] : [...ends.filter((end) => end !== undefined), ...choicesOf(shape)];
}

/** The nearest setting at or above a path that has a key, rather than a place in a list. */
function keyed(at: Path): Path {
  return at.slice(0, at.findLastIndex((part) => typeof part === "string") + 1);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function replace(root: unknown, at: Path, standIn: unknown): void {
  let parent = root;
  for (const part of at.slice(0, -1)) {
    parent = isObject(parent) ? Reflect.get(parent, part) : undefined;
  }
  const key = at.at(-1);
  if (key === undefined || !isObject(parent)) return;
  if (standIn === undefined) Reflect.deleteProperty(parent, key);
  else Reflect.set(parent, key, standIn);
}

/** Finds the issues that faulty settings hide, by parsing again with stand-ins for those. */
export class SecondPass {
  constructor(
    private readonly parse: (value: unknown) => Issue[],
    private readonly sources: Sources,
  ) {}

  /** An issue counts only if three different sets of stand-ins give it, so no stand-in caused it. */
  hiddenBy(known: readonly Issue[], value: unknown): Issue[] {
    const identity = ({ path, message }: Issue) => `${pathText(path)} ${message}`;
    let hidden = this.trial(known, structuredClone(value), 0).filter(
      (issue) => !this.missesLeftOutTag(issue),
    );
    for (const choice of [1, 2]) {
      if (hidden.length === 0) break;
      const again = new Set(this.trial(known, structuredClone(value), choice).map(identity));
      hidden = hidden.filter((issue) => again.has(identity(issue)));
    }
    return hidden;
  }

  /** A formula may name a tag whose faulty section every trial leaves out. */
  private missesLeftOutTag(issue: Issue): boolean {
    const name: unknown = issue.code === "custom" && issue.params?.unknownName;
    if (typeof name !== "string") return false;
    const isIt = (tag: string) => `${name}.`.toLowerCase().startsWith(`${tag.toLowerCase()}.`);
    return [...this.sources].some(
      ([key, { node }]) => key.endsWith(".tag") && node.kind === "scalar" && isIt(node.text.trim()),
    );
  }

  private trial(known: readonly Issue[], value: unknown, choice: number): Issue[] {
    const found: Issue[] = [];
    const replaced = new Set<string>();
    // The replaced settings and their parent sections. Issues there come from the stand-ins.
    const touched = new Set<string>();
    let issues = known;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const faulty = issues.flatMap(({ path, code }) => {
        const at = keyed(path);
        if (!replaced.has(pathText(at))) return [at];
        // A required setting cannot be left out, so its whole section is left out.
        return code === "custom" ? [] : [keyed(at.slice(0, -1))];
      });
      if (faulty.length === 0) break;
      for (const at of faulty) {
        const values = standIns(this.sources.get(pathText(at))?.shape ?? {});
        replace(value, at, values[choice % values.length]);
        replaced.add(pathText(at));
        at.forEach((_, index) => touched.add(pathText(at.slice(0, index + 1))));
      }
      issues = this.parse(value);
      found.push(
        ...issues.filter(({ code, path }) => code === "custom" && !touched.has(pathText(path))),
      );
    }
    return found;
  }
}
