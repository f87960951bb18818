import path from "node:path";
import { platform } from "../platform/platform.js";

/** A command that can be pasted into a shell, for the server that runs with these settings. */
export function commandLine(words: string, configFile: string | undefined): string {
  if (configFile === undefined) return `pci9111 ${words}`;
  return `pci9111 ${words} --config ${platform.shellWord(path.resolve(configFile))}`;
}
