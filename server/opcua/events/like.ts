// The patterns of the Like operator (Part 4, 7.7.3): `%`, `_`, `[a-c]`, `[^a-c]` and `\`.

const TOKEN = /\\.|\[[^\]]+\]|./gsu;
const ANY_TEXT = "%";

/** Backtracks only to the last `%`, so the time is at most text × pattern. */
export function isLike(text: string, pattern: string): boolean {
  const tokens = pattern.match(TOKEN) ?? [];
  const characters = Array.from(text);
  let character = 0;
  let token = 0;
  /** Where the text and the pattern go on after the last `%`. */
  let retry: { character: number; readonly token: number } | undefined;
  while (character < characters.length) {
    if (tokens[token] === ANY_TEXT) {
      token++;
      retry = { character, token };
    } else if (matchesOne(tokens[token], characters[character] ?? "")) {
      token++;
      character++;
    } else if (retry) {
      // Let the `%` take one more character.
      retry.character++;
      ({ character, token } = retry);
    } else {
      return false;
    }
  }
  return tokens.slice(token).every((rest) => rest === ANY_TEXT);
}

function matchesOne(token: string | undefined, character: string): boolean {
  if (token === "_") return true;
  if (token?.startsWith("\\")) return token.slice(1) === character;
  if (!token?.startsWith("[") || token.length === 1) return token === character;
  const isNegated = token.startsWith("[^");
  const members = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  const isMember = members.some(
    ([, low = "", high = low]) => low <= character && character <= high,
  );
  return isMember !== isNegated;
}
