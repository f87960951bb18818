// A settings file as others may see it. Valid settings hold no secret, but a faulty file may, and so
// may a comment. Whatever is hidden here is also taken out of the errors and logs that quote it.
import path from "node:path";
import { isAlias, isScalar, Lexer, parseDocument, visit, type Document, type Scalar } from "yaml";
import { packageFile } from "../../common/package.js";
import { readTextFile } from "../../config/files/text.js";
import { MAX_SETTINGS_BYTES } from "../../config/load.js";

const HIDDEN = "(hidden)";
const SECRET_KEY = /pass|pwd|secret|token|credential|hash|api.?key/i;
/** As in a line copied from a Kafka client's settings. */
const SECRET_IN_TEXT =
  /(?:password|passwd|pwd|secret|token|api.?key)\w*["']?\s*[:=]\s*["']?([^\s"';]+)/i;
/** `user:password@host`. Logs may quote it long after the settings were corrected. */
const LOGIN_IN_ADDRESS = /(?<=[\w.-]:)(?!\/\/)[^\s"]{1,200}(?=@[\w[])/g;
/** A key in PEM or base64, where the name of its file belongs. */
const KEY_MATERIAL = /-----BEGIN |^[A-Za-z0-9+/=\s]{120,}$/;
/** A shorter text is found in too many harmless places. */
const SHORTEST_SECRET = 4;
const SHORTEST_PIECE = 12;
/** An error quotes only the start of a long value. */
const QUOTED_START = 24;

const PEM = /-----BEGIN [A-Z ]*PRIVATE KEY-----[\w+/=\s\\]*(-----END [A-Z ]*-----)?/g;
/** People type their password where the name belongs. */
const REFUSED_NAME = /(?<=Refused the login of )".*"(?= from )/g;

export class SettingsText {
  /** Found even if the settings are invalid, since the logs are needed then too. */
  readonly dataDir: string;
  private readonly text: string;
  private readonly document: Document;
  private readonly secrets: Scalar[];

  constructor(file: string | undefined) {
    this.text = readTextFile(file ?? packageFile("config/simulator.yaml"), MAX_SETTINGS_BYTES);
    this.document = parseDocument(this.text);
    this.secrets = secretsOf(this.document);
    const dataDir: unknown = this.document.get("dataDir");
    const folder = path.dirname(file ?? ".");
    this.dataDir = path.resolve(folder, typeof dataDir === "string" ? dataDir : "data");
  }

  /** Also removes comments. Line numbers stay the same, since the messages of `check` use them. */
  withoutSecrets(): string {
    if (this.document.errors.length > 0) {
      throw new Error("# Left out: the file is not valid YAML, so its secrets cannot be found.");
    }
    let { text } = this;
    for (const { range } of this.secrets.toReversed()) {
      const [start, end] = range ?? [0, 0];
      const lineEnds = text.slice(start, end).replace(/[^\n]/g, "");
      text = text.slice(0, start) + HIDDEN + lineEnds + text.slice(end);
    }
    return withoutComments(text);
  }

  scrub(content: string): string {
    const forms = this.secrets.flatMap(({ source = "" }) => formsOf(source));
    return forms
      .reduce((scrubbed, form) => scrubbed.replaceAll(form, HIDDEN), content)
      .replace(PEM, HIDDEN)
      .replace(LOGIN_IN_ADDRESS, HIDDEN)
      .replace(REFUSED_NAME, HIDDEN);
  }
}

/** The forms in which a message may quote a secret: whole, escaped, truncated or split up. */
function formsOf(secret: string): string[] {
  const whole = [secret.trim(), JSON.stringify(secret.trim()).slice(1, -1)];
  const pieces = secret.split(/[\s/]+/).filter(({ length }) => length >= SHORTEST_PIECE);
  const [, inText = ""] = SECRET_IN_TEXT.exec(secret) ?? [];
  const starts = whole.map((text) => text.slice(0, QUOTED_START));
  return [...whole, ...pieces, ...starts, inText].filter(({ length }) => length >= SHORTEST_SECRET);
}

/** In the order of the text. */
function secretsOf(document: Document): Scalar[] {
  const secrets = new Set<Scalar>();
  visit(document, {
    Node(place, given, ancestors) {
      const node = isAlias(given) ? given.resolve(document) : given;
      if (!isScalar(node)) return;
      const keys = ancestors.flatMap((pair) =>
        "key" in pair && pair.key !== node && isScalar(pair.key) ? String(pair.key.value) : [],
      );
      // The keys of an interlock's `set` are tags, such as Bypass.
      const isBelowSecretKey = keys.some(
        (key, at) => SECRET_KEY.test(key) && keys[at - 1] !== "set",
      );
      // `password:hunter2` lacks its space, and so is one scalar.
      const [, keyRunTogether = ""] = /^(\w+)[:=]\S/.exec(node.source ?? "") ?? [];
      const isMaterial = place !== "key" && KEY_MATERIAL.test(node.source ?? "");
      const isInText = SECRET_KEY.test(keyRunTogether) || holdsSecret(node.source ?? "");
      const isSecret = isBelowSecretKey || isMaterial || isInText;
      if (isSecret && node.source) secrets.add(node);
    },
  });
  return [...secrets].sort((a, b) => (a.range?.[0] ?? 0) - (b.range?.[0] ?? 0));
}

function holdsSecret(text: string): boolean {
  return SECRET_IN_TEXT.test(text) || text.search(LOGIN_IN_ADDRESS) >= 0;
}

function withoutComments(text: string): string {
  // The lexer adds a control character of its own before each document and each scalar.
  const isMarker = (lexeme: string) => ["\x02", "\x18", "\x1f"].includes(lexeme);
  const lexemes = [...new Lexer().lex(text)];
  return lexemes
    .filter((lexeme, at) => !isMarker(lexeme) && (lexeme[0] !== "#" || lexemes[at - 1] === "\x1f"))
    .join("");
}
