import path from "node:path";
import { readTextFile } from "./files/text.js";
import { parseYaml } from "./files/yaml.js";
import { MAX_SETTINGS_BYTES } from "./load.js";
import { Normalizer } from "./normalizer.js";
import { settingsError } from "./problem.js";
import { settingsSchema } from "./schema/settings.js";
import { shapeOf } from "./shape.js";

/** A settings file and each file that it names, such as signal lists and keys, by absolute path. */
export function filesOfSettings(file: string): string[] {
  const tree = parseYaml(readTextFile(file, MAX_SETTINGS_BYTES), file);
  if (Array.isArray(tree)) throw settingsError(file, tree);
  const folder = path.resolve(path.dirname(file));
  const normalizer = new Normalizer(folder, shapeOf(settingsSchema));
  normalizer.normalizeFile(tree);
  const files = new Set<string>();
  for (const [key, { node, shape }] of normalizer.sources) {
    // The values from a signal list have that list as their place.
    files.add(path.resolve(node.place.file));
    // ADLINK's library belongs to the PC's driver, and not to the settings.
    const isPath = shape.kind === "path" && key !== "dataDir" && !key.endsWith(".library");
    if (isPath && node.kind === "scalar" && (node.value ?? null) !== null) {
      files.add(path.resolve(folder, node.text));
    }
  }
  return [...files];
}
