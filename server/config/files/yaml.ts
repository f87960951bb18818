import {
  Composer,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  visit,
} from "yaml";
import type { Alias, CST, Document, Node, Scalar, YAMLError, YAMLMap } from "yaml";
import { looseName } from "./csv.js";
import type { InputNode, InputMap } from "../input-tree.js";
import { FileError, shortened, type Place, type Problem } from "../problem.js";

export const MAX_DEPTH = 32;
/** With every alias written out. */
export const MAX_VALUES = 50_000;
const MAX_LEXEMES = 8 * MAX_VALUES;

const FORMULA_KEYS = ["formula", "when"];
const TOO_DEEP = `the settings nest deeper than the limit of ${MAX_DEPTH} levels`;
const TOO_MANY = `the settings, with their aliases expanded, exceed the limit of ${MAX_VALUES} values`;

const REMEDIES: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: "a tab indents this line; YAML needs spaces",
  BAD_INDENT:
    "this line, or a key above it, is indented wrongly; line up the keys of each section, and put only top-level keys at the left margin",
  BAD_SCALAR_START: 'text that starts with a sign such as % or @ needs quotes, as in "%"',
  BAD_DQ_ESCAPE: "a backslash inside double quotes is an escape; use single quotes, or / in a path",
  BLOCK_AS_IMPLICIT_KEY:
    "YAML reads two keys as one here; line up the keys of a section, and quote text that has a colon",
  TAG_RESOLVE_FAILED: 'text that starts with ! needs quotes; in a formula, write "not"',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value", with a space after the colon',
};

/** The library builds its tree by recursion, so depth is checked first, token by token. */
function tokenize(text: string, file: string, lines: LineCounter): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  const tokens: CST.Token[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    const message = parser.stack.length > MAX_DEPTH ? TOO_DEEP : ++count > MAX_LEXEMES && TOO_MANY;
    if (message) throw new FileError({ file, line: lines.lineStarts.length, message });
  }
  return [...tokens, ...parser.end()];
}

function aliasTargets(document: Document): Map<Alias, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** Folding and indentation change only white space, so this counts the other characters. */
function offsetInFile(node: Scalar, offset: number, file: string): number {
  const [start = 0, end = 0] = node.range ?? [];
  const written = file.slice(start, end);
  const [opening = ""] = /^(["']|[|>][^\n]*\n)/.exec(written) ?? [];
  const text = (node.source ?? "").trim();
  const passed = text.slice(0, offset).replace(/\s/g, "").length;
  const marks = [...written.slice(opening.length).matchAll(/\S/g)].map(({ index }) => index);
  const within = offset < text.length ? marks[passed] : undefined;
  return start + opening.length + (within ?? (marks[passed - 1] ?? -1) + 1);
}

/**
 * Finds an escape that is probably part of a Windows path. It allows the escapes that programs
 * write: a backslash, a quote, a slash, a line end, accents and, in JSON, & or '.
 */
function strayEscapeIn({ type, range }: Scalar, file: string): string | undefined {
  if (type !== "QUOTE_DOUBLE" || !range) return undefined;
  const escapes = file.slice(range[0], range[1]).match(/\\(x.{2}|u.{4}|U.{8}|[\r\n]\s*(\\ )?|.)/gs);
  // \x64 is more likely a folder than a letter.
  const isMeant = (escape: string) =>
    parseInt(escape.slice(2), 16) >= (escape.startsWith("\\x") ? 0xa0 : 0x20);
  return escapes?.find((escape) => !/^\\[\\"/\r\n]/.test(escape) && !isMeant(escape));
}

function toInputTree(
  document: Document,
  fileText: string,
  placeOf: (offset: number) => Place,
  placeWithin: (node: Scalar, offset: number) => Place,
): InputNode {
  const targets = aliasTargets(document);
  let count = 0;

  function convert(node: unknown, place: Place, depth: number): InputNode {
    if (depth > MAX_DEPTH) throw new FileError({ ...place, message: TOO_DEEP });
    if (++count > MAX_VALUES) throw new FileError({ ...place, message: TOO_MANY });
    if (isAlias(node)) {
      const target = targets.get(node);
      if (target) return convert(target, place, depth + 1);
      throw new FileError({
        ...place,
        message: `this alias needs an anchor &${shortened(node.source)} earlier in the file`,
      });
    }
    if (isMap(node)) return { kind: "map", place, entries: entriesOf(node, place, depth) };
    if (isSeq(node)) {
      const items = node.items.map((item) => convert(item, placeAt(item, place), depth + 1));
      return { kind: "list", place, items };
    }
    if (!isScalar(node)) return { kind: "scalar", place, value: null, text: "" };
    const { value, source: text = "" } = node;
    const strayEscape = strayEscapeIn(node, fileText);
    const placeOf = (offset: number) => placeWithin(node, offset);
    return { kind: "scalar", place, value, text, strayEscape, placeOf };
  }

  function placeAt(node: unknown, outer: Place): Place {
    return isNode(node) && node.range ? placeOf(node.range[0]) : outer;
  }

  function entriesOf(map: YAMLMap, place: Place, depth: number): InputMap["entries"] {
    const own: InputMap["entries"] = [];
    const merged: InputNode[] = [];
    for (const pair of map.items) {
      const key = isScalar(pair.key) ? (pair.key.source ?? "") : "(not a name)";
      // YAML drops a lone "!", which would turn a condition into its opposite.
      if (isNode(pair.value) && pair.value.tag === "!" && FORMULA_KEYS.includes(looseName(key))) {
        throw new FileError({ ...placeAt(pair.key, place), key, message: 'got "!"; write "not"' });
      }
      const value = convert(pair.value, placeAt(pair.key, place), depth + 1);
      const sources = value.kind === "list" ? value.items : [value];
      if (key === "<<" && sources.every(({ kind }) => kind === "map")) merged.push(...sources);
      else own.push([key, value]);
    }
    const taken = new Set(own.map(([key]) => looseName(key)));
    for (const entry of merged.flatMap((source) => (source.kind === "map" ? source.entries : []))) {
      if (!taken.has(looseName(entry[0]))) own.push(entry);
      taken.add(looseName(entry[0]));
    }
    return own;
  }

  return convert(document.contents, placeAt(document.contents, placeOf(0)), 0);
}

/** What the text says, or its syntax errors. Throws a FileError past a limit. */
export function parseYaml(text: string, file: string): InputNode | Problem[] {
  const lines = new LineCounter();
  const tokens = tokenize(text, file, lines);
  const placeOf = (offset: number): Place => ({ file, line: lines.linePos(offset).line });
  // Repeated keys are found later, where letter case is known not to count.
  const [document, ...others] = new Composer({ uniqueKeys: false }).compose(
    tokens,
    true,
    text.length,
  );
  if (!document) return [{ file, message: "the file is empty" }];
  const byLine = new Map<number | undefined, Problem>();
  // After a tab, the parser also blames lines that are correct.
  const tabs = document.errors.filter(({ code }) => code === "TAB_AS_INDENT");
  for (const error of tabs.length > 0 ? tabs : [...document.errors, ...document.warnings]) {
    const place = placeOf(error.pos[0]);
    const message = REMEDIES[error.code] ?? `not valid YAML: ${error.message.slice(0, 200)}`;
    if (!byLine.has(place.line)) byLine.set(place.line, { ...place, message });
  }
  const problems = [...byLine.values()];
  const fence = text.split("\n").findIndex((line) => /^\s*(```|~~~)/.test(line)) + 1;
  if (fence > 0 && problems.length > 0) {
    const message = "this is a Markdown code fence; remove it, and the one that closes it";
    return [{ file, line: fence, message }];
  }
  const second = others.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second)
    problems.push({
      ...placeOf(second.range[0]),
      message: "a second document starts here; remove the ---",
    });
  function placeWithin(node: Scalar, offset: number): Place {
    const { line, col: column } = lines.linePos(offsetInFile(node, offset, text));
    return { file, line, column };
  }
  return problems.length > 0 ? problems : toInputTree(document, text, placeOf, placeWithin);
}
