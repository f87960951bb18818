// From the text of a formula to its syntax tree. Nothing here knows what a name means.
import { FormulaError, tokenize, type Token } from "./tokens.js";

export const DEEPEST_NESTING = 32;

/** An operator is a call of the function that has its sign for a name. */
export type Syntax = { readonly offset: number } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Syntax[] }
);

/** With the spellings of Structured Text. */
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!=", "=", "<>"];
const SPELLINGS: Readonly<Record<string, string>> = { "=": "==", "<>": "!=" };

/** Throws a FormulaError. */
export function parseFormula(text: string, isKnown: (word: string) => boolean): Syntax {
  return new Parser(tokenize(text, isKnown)).whole();
}

/** All names in the tree, except those of functions. */
export function namesIn(syntax: Syntax): Extract<Syntax, { kind: "name" }>[] {
  if (syntax.kind === "name") return [syntax];
  return syntax.kind === "call" ? syntax.args.flatMap(namesIn) : [];
}

/** One method for each level of operator precedence, from the lowest to the highest. */
class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Syntax {
    const syntax = this.or();
    const { kind, text } = this.next;
    if (kind === "end") return syntax;
    if (text === ")") throw this.unexpected("there is no matching opening bracket");
    if (text === ",") throw this.unexpected("write a decimal point, and no thousands separator");
    throw this.unexpected("expected an operator before it, such as + or and");
  }

  private or(): Syntax {
    return this.chain(["or"], () => this.chain(["and"], () => this.not()));
  }

  private not(): Syntax {
    const operator = this.take(["not"]);
    if (!operator) return this.comparison();
    return call(operator, [this.nested(() => this.not())]);
  }

  private comparison(): Syntax {
    const left = this.sum();
    const operator = this.take(COMPARISONS);
    if (!operator) return left;
    const right = this.sum();
    if (COMPARISONS.includes(this.next.text)) {
      throw this.unexpected('join two comparisons with "and", as in x > 1 and x < 5');
    }
    return call(operator, [left, right]);
  }

  private sum(): Syntax {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));
  }

  /** As in mathematics, -2^2 is -4. */
  private signed(): Syntax {
    const sign = this.take(["-", "+"]);
    if (!sign) return this.power();
    const zero = { kind: "number", value: 0, offset: sign.offset } as const;
    return call(sign, [zero, this.nested(() => this.signed())]);
  }

  private power(): Syntax {
    const base = this.primary();
    const operator = this.take(["^"]);
    return operator ? call(operator, [base, this.nested(() => this.signed())]) : base;
  }

  private primary(): Syntax {
    if (this.take(["("])) {
      const inner = this.nested(() => this.or());
      this.close('")"');
      return inner;
    }
    const { kind, text, offset } = this.next;
    const word = text.toLowerCase();
    if (kind === "sign" || kind === "end" || ["and", "or", "not"].includes(word)) {
      const isPower = text === "*" && this.tokens[this.position - 1]?.text === "*";
      throw this.unexpected(
        isPower ? 'for a power, write "^"' : "expected a number, a tag or a function",
      );
    }
    if (kind === "number" && !Number.isFinite(Number(text))) {
      throw this.unexpected("expected a number below 1e308");
    }
    this.position++;
    if (kind === "number") return { kind, value: Number(text), offset };
    if (word === "true" || word === "false")
      return { kind: "boolean", value: word === "true", offset };
    if (!this.take(["("])) return { kind: "name", name: text, offset };
    return { kind: "call", name: text, args: this.nested(() => this.argumentList()), offset };
  }

  private argumentList(): Syntax[] {
    if (this.take([")"])) return [];
    const args = [this.or()];
    while (this.take([","])) args.push(this.or());
    this.close('"," or ")"');
    return args;
  }

  private close(expected: string): void {
    if (this.take([")"])) return;
    // Between { and }, YAML ends a text at its first comma.
    const hint = this.next.kind === "end" ? "; a formula with commas needs quotes around it" : "";
    throw this.unexpected(`expected ${expected}${hint}`);
  }

  private chain(operators: readonly string[], operand: () => Syntax): Syntax {
    let left = operand();
    for (let operator; (operator = this.take(operators));) left = call(operator, [left, operand()]);
    return left;
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > DEEPEST_NESTING) {
      const message = `a formula nests at most ${DEEPEST_NESTING} levels deep; move a part of it into a calculated signal of its own`;
      throw new FormulaError(this.next.offset, message);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  private get next(): Token {
    return this.tokens[this.position] ?? { kind: "end", text: "", offset: 0 };
  }

  private take(texts: readonly string[]): Token | undefined {
    const token = this.next;
    if (!texts.includes(token.text.toLowerCase())) return undefined;
    this.position++;
    return token;
  }

  private unexpected(remedy: string): FormulaError {
    const { kind, text, offset } = this.next;
    const found = kind === "end" ? "the formula ends here" : `got "${text}"`;
    return new FormulaError(offset, `${found}; ${remedy}`);
  }
}

function call({ text, offset }: Token, args: readonly Syntax[]): Syntax {
  return { kind: "call", name: SPELLINGS[text] ?? text.toLowerCase(), args, offset };
}
