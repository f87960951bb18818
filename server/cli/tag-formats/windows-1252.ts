// The code page in which Western editions of Windows keep text that is not Unicode.
const BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);
// Unless it is streaming, Node 20 decodes this as Latin-1.
const CHARACTERS = new TextDecoder("windows-1252").decode(BYTES, { stream: true });

/** Greek letters in units. The code page has the micro sign, which looks the same as mu. */
const SPELLINGS: Readonly<Record<string, string>> = { "\u03bc": "\u00b5", "\u03a9": "Ohm" };

/** The nearest text in the code page: `N₂` becomes `N2`, and a character with no match `?`. */
export function nearestText(text: string): string {
  const nearest = (character: string) =>
    CHARACTERS.includes(character) ? character : (SPELLINGS[character] ?? "?");
  return text.replace(/\P{ASCII}/gu, (character) =>
    CHARACTERS.includes(character)
      ? character
      : character.normalize("NFKD").replace(/\p{M}/gu, "").replace(/./gu, nearest),
  );
}

export function encode(text: string): Buffer {
  return Buffer.from(Array.from(nearestText(text), (character) => CHARACTERS.indexOf(character)));
}
