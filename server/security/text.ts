import path from "node:path";

const LONGEST_QUOTE = 200;

/** A client's text, made safe to show: on one line, in quotes, and with nothing invisible in it. */
export function quote(text: string): string {
  const shortened = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return JSON.stringify(shortened).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`,
  );
}

/** A command that can be pasted into a shell, for the server that runs with these settings. */
export function commandLine(words: string, configFile: string | undefined): string {
  if (configFile === undefined) return `pci9111 ${words}`;
  const file = path.resolve(configFile);
  const argument = /^[\w./@+-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
  return `pci9111 ${words} --config ${argument}`;
}
