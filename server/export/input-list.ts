// What --input names: inputs of one card by number or name, and tags.
import { UserError } from "../common/errors.js";
import { isSameTag } from "../history/tag-series.js";
import type { InputNames } from "./input-label.js";

export interface InputList {
  /** In the order of the scan. */
  readonly inputs: number[];
  readonly tags: string[];
}

/** `available` and `names` are called only where needed, since a tag needs no --card. */
export interface InputChoices {
  /** The inputs of which there is something to export. */
  available(): readonly number[];
  names(): InputNames;
  /** Whether a signal has this tag in the settings, or had it in what is stored. */
  tagState(text: string): "present" | "former" | undefined;
  /** Whether an input of any card has this name, and not merely as its tag. */
  isName(text: string): boolean;
}

export function parseInputList(given: readonly string[], choices: InputChoices): InputList {
  const sorted = () => choices.available().toSorted((a, b) => a - b);
  const inputs = new Set(given.includes("all") ? sorted() : []);
  const tags: string[] = [];
  const lists = given.filter((text) => text !== "all");
  for (const part of lists.flatMap((text) => (choices.isName(text) ? [text] : text.split(",")))) {
    const text = part.trim();
    if (!meansTag(text, choices))
      for (const input of inputsOf(part, sorted(), choices.names())) inputs.add(input);
    else if (!tags.some((tag) => isSameTag(tag, text))) tags.push(text);
  }
  return { inputs: [...inputs].sort((a, b) => a - b), tags };
}

function meansTag(text: string, choices: InputChoices): boolean {
  const state = choices.tagState(text);
  if (!state || !choices.isName(text)) return state !== undefined;
  if (state === "former") return false;
  throw new UserError(
    `--input: ${JSON.stringify(text)} is the tag of one signal and the name of another. Give the input's number, or --tag ${text}.Sample.`,
    2,
  );
}

function inputsOf(part: string, sorted: number[], names: InputNames): number[] {
  const [, first = inputNamed(part.trim(), names), last = first] =
    /^ *(\d+)(?:-(\d+))? *$/.exec(part) ?? [];
  const inside = sorted.filter((input) => input >= Number(first) && input <= Number(last));
  if (inside.length > 0 && inside.length === Number(last) - Number(first) + 1) return inside;
  throw new UserError(
    `--input: got ${JSON.stringify(part)}; expected all, a signal's name or tag, or inputs among ${sorted.join(",")}`,
    2,
  );
}

function inputNamed(text: string, names: InputNames): number | undefined {
  const named = names.filter(({ name }) => name === text);
  if (named.length <= 1) return named[0]?.input;
  const list = named.map(({ input, tag }) => `input ${input}${tag ? ` (${tag})` : ""}`);
  throw new UserError(
    `--input: ${JSON.stringify(text)} is the name of ${list.join(" and of ")}. Give the number or the tag of the one that you mean.`,
    2,
  );
}
