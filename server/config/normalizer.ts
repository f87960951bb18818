import path from "node:path";
import { looseName } from "./files/csv.js";
import { readSignalList } from "./files/signal-list.js";
import {
  FALSE,
  TRUE,
  nodeAt,
  numberAt,
  setEntry,
  textAt,
  type InputNode,
  type InputMap,
  type InputScalar,
} from "./input-tree.js";
import { addIoList } from "./io-list/io-list.js";
import type { ListReading } from "./io-list/reading.js";
import { FileError, quoted, shortened, type Problem } from "./problem.js";
import { tagProblem } from "./schema/tags.js";
import { choicesOf, formsOf, itemOf, type Shape } from "./shape.js";
import { unknownKey } from "./unknown-key.js";

export type Path = readonly PropertyKey[];

/** A setting that the user wrote, and what the schema wants there. */
export interface Source {
  readonly node: InputNode;
  readonly shape: Shape;
}

export function pathText(at: Path): string {
  const parts = at.map((part) =>
    typeof part === "number" ? `[${part}]` : `.${shortened(String(part))}`,
  );
  return parts.join("").replace(/^\./, "");
}

const NUMBER = /^([-+]?\d+(\.\d+)?|0x[\da-f]+|0b[01]+)$/i;
/** YAML reads 0101 as a hundred and one, which would switch the wrong relays. */
const LOOKS_BINARY = /^(?=[01]{4,64}$)0+1[01]+$/;

/**
 * Turns what a user wrote into what the schema parses. It normalises letter case and the spelling
 * of simple values, reads signal lists, drops and reports unknown keys, and records where each
 * value was written.
 */
export class Normalizer {
  readonly problems: Problem[] = [];
  readonly sources = new Map<string, Source>();

  /** How each card's I/O list was read, by the card's index. */
  readonly readings = new Map<number, ListReading>();
  /** Of the card that is being read. */
  private taggedInputs: ReadonlyMap<string, number> = new Map();
  /** False if rows of its list were refused, so that a tag may be missing for that reason. */
  private isCardWhole = true;

  constructor(
    private readonly folder: string,
    private readonly root: Shape,
  ) {}

  normalizeFile(tree: InputNode): unknown {
    return this.normalize(tree, this.root, []);
  }

  private normalize(node: InputNode, shape: Shape, at: Path): unknown {
    const isPath = shape.kind === "path" || shape.orCsvFile;
    if (isPath && node.kind === "scalar" && this.refusesEscape(node, at) && shape.orCsvFile) {
      return this.normalize({ kind: "list", place: node.place, items: [] }, shape, at);
    }
    if (shape.orCsvFile && node.kind === "scalar" && typeof node.value === "string") {
      return this.normalize(this.signalList(node, at), shape, at);
    }
    if (shape.orFileName && node.kind === "scalar") {
      return this.normalize(asSection(node), shape, at);
    }
    if (shape.properties?.signals?.orFileName && node.kind === "map") this.completeCard(node, at);
    this.sources.set(pathText(at), { node, shape });
    if (node.kind === "scalar") return this.scalar(node, shape, at);
    if (node.kind === "map") return this.map(node, shape, at);
    const form = formsOf(shape).find(({ type }) => type === "array");
    return form
      ? node.items.map((item, index) => this.normalize(item, itemOf(form, index), [...at, index]))
      : [];
  }

  private report(node: InputNode, at: Path, message: string): void {
    this.problems.push({ ...node.place, key: node.title ?? pathText(at), message });
  }

  /** YAML reads "C:\new\table" with a line break and a tab in it, and finds nothing wrong. */
  private refusesEscape(node: InputScalar, at: Path): boolean {
    if (node.strayEscape === undefined) return false;
    const problem = `inside double quotes, ${node.strayEscape} is an escape and not part of a path`;
    this.report(node, at, `${problem}; use single quotes, or / in the path`);
    return true;
  }

  /** Reads the file that `node` names. A fault of the whole file is reported at that setting. */
  private fromFile<T>(node: InputNode, at: Path, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (error.problem.line === undefined) this.report(node, at, error.message);
      else this.problems.push(error.problem);
      return undefined;
    }
  }

  private signalList(node: InputScalar, at: Path): InputNode {
    const read = () => readSignalList(path.resolve(this.folder, node.text), this.problems);
    return this.fromFile(node, at, read) ?? { kind: "list", place: node.place, items: [] };
  }

  /** Adds the rows of a card's I/O list to its other settings, and notes its inputs' tags. */
  private completeCard(card: InputMap, at: Path): void {
    const [signals, inputs] = [nodeAt(card, "signals"), nodeAt(card, "inputs")];
    const before = this.problems.length;
    if (signals) {
      if (inputs?.kind === "scalar" && typeof inputs.value === "string") {
        setEntry(card, "inputs", this.signalList(inputs, [...at, "inputs"]));
      }
      const read = () => addIoList(card, asSection(signals), this.folder, this.problems);
      const reading = this.fromFile(signals, [...at, "signals"], read);
      if (reading) this.readings.set(Number(at.at(-1)), reading);
    }
    this.taggedInputs = taggedInputsOf(card);
    this.isCardWhole = this.problems.length === before;
  }

  /** Returns 0 for an unknown tag, so that the schema does not report the tag a second time. */
  private inputWithTag(node: InputScalar, at: Path): number {
    const input = this.taggedInputs.get(node.text.trim().toLowerCase());
    const isKnown = this.problems.some(({ message }) => message === noSuchTag(node));
    if (input === undefined && this.isCardWhole && !isKnown) this.report(node, at, noSuchTag(node));
    return input ?? 0;
  }

  private scalar(node: InputScalar, shape: Shape, at: Path): unknown {
    const forms = formsOf(shape);
    const takes = (...types: string[]) => forms.some(({ type }) => types.includes(String(type)));
    const text = node.text.trim();
    const choice = choicesOf(shape).find(
      (candidate) => typeof candidate === "string" && looseName(candidate) === looseName(text),
    );
    if (choice !== undefined) return choice;
    if (node.value === null) {
      // A section whose keys are all commented out is an empty one.
      if (forms.every(({ type }) => type === "object")) {
        return this.map({ ...node, kind: "map", entries: [] }, shape, at);
      }
      return forms.every((form) => form.type === "array" && !form.prefixItems) ? [] : null;
    }
    if (shape.kind === "text") return text;
    if (shape.isTextIfQuoted && typeof node.value === "string") return text;
    if (shape.orTag && typeof node.value === "string" && !tagProblem(text)) {
      return this.inputWithTag(node, at);
    }
    const isNumber = takes("number") && NUMBER.test(text);
    if (takes("boolean") && !isNumber && (TRUE.test(text) || FALSE.test(text)))
      return TRUE.test(text);
    if (!takes("number", "integer")) return takes("string") ? node.text : node.value;
    if (node.ambiguity) this.report(node, at, node.ambiguity);
    else if (LOOKS_BINARY.test(text)) {
      const message = `got ${text}; write 0b${text} for bits, or ${Number(text)} for the number`;
      this.report(node, at, message);
    }
    return typeof node.value === "string" && !node.ambiguity && NUMBER.test(text)
      ? Number(text)
      : node.value;
  }

  private map(node: InputMap, shape: Shape, at: Path): unknown {
    const form = formFor(node, shape);
    if (!form) return {};
    const { properties = {}, additionalProperties } = form;
    const names = new Map(Object.keys(properties).map((name) => [looseName(name), name]));
    const anyKey = typeof additionalProperties === "object" ? additionalProperties : undefined;
    const values = new Map<string, unknown>();
    for (const [written, value] of node.entries) {
      const key = names.get(looseName(written)) ?? written.replace(/^0+(?=\d+$)/, "");
      const inner = names.has(looseName(written)) ? properties[key] : anyKey;
      const first = values.has(key) ? this.sources.get(pathText([...at, key])) : undefined;
      if (!inner || key === "__proto__") {
        this.report(
          value,
          [...at, written],
          unknownKey(written, [...names.values()], at, this.root),
        );
      } else if (first) {
        this.report(
          value,
          [...at, key],
          `already given on line ${String(first.node.place.line)}; keep one`,
        );
      } else {
        values.set(key, this.normalize(value, inner, [...at, key]));
      }
    }
    for (const [key, inner] of Object.entries(properties).filter(([name]) => !values.has(name))) {
      const title = node.title === undefined ? undefined : key;
      const absent: InputNode = {
        kind: "scalar",
        place: node.place,
        title,
        value: undefined,
        text: "",
      };
      this.sources.set(pathText([...at, key]), { node: absent, shape: inner });
    }
    return Object.fromEntries(values);
  }
}

/** The union member that a key such as `kind` selects, or else all members merged into one. */
function formFor(node: InputMap, shape: Shape): Shape | undefined {
  const forms = formsOf(shape).filter(({ type }) => type === "object");
  if (forms.length < 2) return forms[0];
  const hasTag = ([name, inner]: [string, Shape]) =>
    node.entries.some(
      ([key, value]) =>
        looseName(key) === looseName(name) &&
        value.kind === "scalar" &&
        choicesOf(inner).some((choice) => looseName(String(choice)) === looseName(value.text)),
    );
  const tagged = forms.find(({ properties = {} }) =>
    Object.entries(properties).slice(0, 1).some(hasTag),
  );
  if (tagged) return tagged;
  const properties: Record<string, Shape> = {};
  for (const [name, inner] of forms.flatMap((form) => Object.entries(form.properties ?? {}))) {
    properties[name] = { anyOf: [...(properties[name]?.anyOf ?? []), inner] };
  }
  return { properties };
}

/** `signals: list.csv` is short for `signals: { file: list.csv }`. */
function asSection(node: InputNode): InputNode {
  if (node.kind !== "scalar") return node;
  return { kind: "map", place: node.place, entries: [["file", node]] };
}

function taggedInputsOf(card: InputMap): Map<string, number> {
  const inputs = nodeAt(card, "inputs");
  const tagged = (inputs?.kind === "list" ? inputs.items : []).flatMap((input) => {
    const [tag, number] = [textAt(input, "tag"), numberAt(input, "input")];
    return tag === undefined || number === undefined ? [] : [[tag.toLowerCase(), number] as const];
  });
  return new Map(tagged);
}

function noSuchTag({ text }: InputScalar): string {
  return `got ${quoted(text)}; expected an input's number, or the tag of an analog input of this card`;
}
