import type { Platform } from "../interface.js";

export const windows: Platform = { name: "windows", shellWord };

/** Double quotes suit both cmd and PowerShell. A backslash before a quote would escape it. */
function shellWord(text: string): string {
  if (/^[\w.:\\/+-]+$/.test(text)) return text;
  return `"${text.replace(/(\\*)("|$)/g, "$1$1$2").replaceAll('"', '""')}"`;
}
