import path from "node:path";
import { shellWord } from "../common/file-access.js";

/** A command that can be pasted into a shell, for the server that runs with these settings. */
export function commandLine(words: string, configFile: string | undefined): string {
  if (configFile === undefined) return `pci9111 ${words}`;
  return `pci9111 ${words} --config ${shellWord(path.resolve(configFile))}`;
}
