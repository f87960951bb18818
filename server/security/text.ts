import path from "node:path";

/** A command that can be pasted into a shell, for the server that runs with these settings. */
export function commandLine(words: string, configFile: string | undefined): string {
  if (configFile === undefined) return `pci9111 ${words}`;
  const file = path.resolve(configFile);
  const argument = /^[\w./@+-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
  return `pci9111 ${words} --config ${argument}`;
}
