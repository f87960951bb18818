// The plant's own names for signals, and the rules that let each one be a NodeId and an operand.
import { z } from "zod";
import { FUNCTION_NAMES } from "../../signals/formula/functions.js";
import { complain, label, sentence } from "./values.js";

const LONGEST_TAG = 64;
const TAG_SHAPE = /^[A-Za-z0-9][\w-]*(\.[\w-]+)*$/;
const NUMBER = /^(\d+(\.\d+)?e-?\d+|0x[\da-f]+)$/i;

/** Formulas accept these in any letter case. */
const OPERATOR_WORDS = ["and", "or", "not", "if", "true", "false"];

/** Why a text cannot be a tag, whatever other tags there are. */
export function tagProblem(text: string): string | undefined {
  if (text.length > LONGEST_TAG) return `expected a tag of at most ${LONGEST_TAG} characters`;
  if (!TAG_SHAPE.test(text)) {
    return "expected a tag such as TT-101: the letters A to Z, digits, -, _ and single dots, starting with a letter or digit";
  }
  if (!/[a-z]/i.test(text)) return "expected a tag with at least one letter";
  if (NUMBER.test(text)) return "expected a tag that does not read as a number";
  // Only a function's exact spelling is reserved, so `Power` can be a tag.
  if (OPERATOR_WORDS.includes(text.toLowerCase()) || FUNCTION_NAMES.includes(text)) {
    return "expected another tag; this word is reserved for formulas";
  }
  return undefined;
}

const tag = label
  .superRefine((text, context) => {
    const problem = tagProblem(text);
    if (problem) complain(context, [], problem);
  })
  .meta({ kind: "text" });

/** The keys that name an input, a line or the analog output, to spread into its section. */
export const namingKeys = {
  tag: tag.optional().describe("The plant's tag, such as `TT-101`. It becomes a NodeId."),
  name: label.optional().describe("The DisplayName. By default the tag."),
  description: sentence.optional().describe("Free text for the node's Description."),
};
export type Naming = z.output<z.ZodObject<typeof namingKeys>>;

export function withNameFromTag<Signal extends Naming>(signal: Signal): Signal {
  return signal.name === undefined && signal.tag !== undefined
    ? { ...signal, name: signal.tag }
    : signal;
}

export interface TagUse {
  readonly tag: string;
  /** The path of the tag's signal, or words such as "an interlock". */
  readonly path: string;
  /** The place of its `tag` key in the value being checked. */
  readonly at: PropertyKey[];
}

/** Some HMIs and historians ignore letter case, so no rule here depends on it. */
export function refuseTagClashes(
  uses: readonly TagUse[],
  cardNames: readonly string[],
  context: z.RefinementCtx,
): void {
  const taken = new Map(cardNames.map((name) => [name.toLowerCase(), `the card ${name}`]));
  taken.set("server", "the Server object");
  const unique = uses.filter(({ tag, path, at }) => {
    const holder = taken.get(tag.toLowerCase());
    if (holder)
      complain(context, at, `expected a tag that is not in use; it clashes with ${holder}`);
    else taken.set(tag.toLowerCase(), `the tag ${tag} of ${path}`);
    return !holder;
  });
  for (const { tag, at } of unique) {
    const starts = [...tag.matchAll(/\./g)].map(({ index }) => tag.slice(0, index).toLowerCase());
    const [holder] = starts.flatMap((start) => taken.get(start) ?? []);
    if (holder)
      complain(
        context,
        at,
        `expected another prefix; the part before a dot clashes with ${holder}`,
      );
  }
}
