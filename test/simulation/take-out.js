// Given to `node --import`, this edits the server's modules as they load. No file is changed.
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";
import { FIXES } from "./fixes.js";

if (isMainThread) register(import.meta.url);

export async function load(url, context, nextLoad) {
  const module = await nextLoad(url, context);
  const [file, text, replacement] = FIXES[process.env.WITHOUT_FIX].edit;
  if (!url.endsWith(`/dist/${file}`)) return module;
  const parts = String(module.source).split(text);
  if (parts.length !== 2) throw new Error(`${file} must hold "${text}" once. Update fixes.js.`);
  return { ...module, source: parts.join(replacement) };
}
