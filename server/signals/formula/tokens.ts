// Cuts a formula into numbers, words and signs.

export const LONGEST_FORMULA = 1000;

/** A mistake in a formula. `offset` counts characters from its start. */
export class FormulaError extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly unknownName?: string,
  ) {
    super(message);
  }
}

export interface Token {
  readonly kind: "number" | "word" | "sign" | "end";
  readonly text: string;
  readonly offset: number;
}

const NUMBER = /^(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?/i;
/** A tag may hold hyphens and dots, so a word runs on through both. */
const WORD = /^\w[\w.-]*/;
const SIGN = /^(<=|>=|==|!=|<>|[-+*/^(),<>=])/;

/** Characters from other languages and word processors, and what to write instead. */
const REMEDIES: readonly (readonly [pattern: RegExp, remedy: string])[] = [
  [/^&+/, 'write "and"'],
  [/^\|+/, 'write "or"'],
  [/^!/, 'write "not"'],
  [/^;/, "separate arguments by commas"],
  [/^[×·]/, 'write "*"'],
  [/^[÷:]/, 'for a division, write "/"'],
  [/^[−–—‑]/, 'write the plain hyphen, "-"'],
  [/^[≤≥≠]/, "write <=, >= or !="],
  [/^[%°]/, "write numbers without their units"],
  [/^["'[\]{}]/, "write tags without quotes or brackets, and group with round brackets"],
];

/** `isKnown` tells whether a word is a tag or a path. Such a word is never cut. */
export function tokenize(text: string, isKnown: (word: string) => boolean): Token[] {
  if (text.length > LONGEST_FORMULA) {
    const message = `a formula has at most ${LONGEST_FORMULA} characters; move a part of it into a calculated signal of its own`;
    throw new FormulaError(LONGEST_FORMULA, message);
  }
  const tokens: Token[] = [];
  let offset = 0;
  for (let rest = text.trimStart(); rest !== ""; rest = text.slice(offset).trimStart()) {
    const token = firstToken(rest, text.length - rest.length, isKnown);
    tokens.push(token);
    offset = token.offset + token.text.length;
  }
  return [...tokens, { kind: "end", text: "", offset }];
}

function firstToken(rest: string, offset: number, isKnown: (word: string) => boolean): Token {
  const [word] = WORD.exec(rest) ?? [];
  if (word !== undefined && (isKnown(word) || !isOnlyNumbers(rest))) {
    return { kind: "word", text: word, offset };
  }
  const [number] = NUMBER.exec(rest) ?? [];
  if (number !== undefined) return { kind: "number", text: number, offset };
  const [sign] = SIGN.exec(rest) ?? [];
  if (sign !== undefined) return { kind: "sign", text: sign, offset };
  const [character = ""] = rest;
  const [, remedy = "expected a number, a tag, a function or an operator"] =
    REMEDIES.find(([pattern]) => pattern.test(rest)) ?? [];
  throw new FormulaError(offset, `got ${JSON.stringify(character)}; ${remedy}`);
}

/** `5-3` is a subtraction, but `5-A` may be a mistyped tag. */
function isOnlyNumbers(text: string): boolean {
  const [number] = NUMBER.exec(text) ?? [];
  if (number === undefined) return false;
  const after = text.slice(number.length).replace(/^-+/, "-");
  return after.startsWith("-") && /^-[\w.]/.test(after)
    ? isOnlyNumbers(after.slice(1))
    : !/^[\w.]/.test(after);
}
