// Finds variables by their words, in any order, or by a NodeId.
import type { Description, TagInfo } from "../../../protocol.js";

export interface TagEntry {
  readonly path: string;
  readonly info: TagInfo;
  /** The user's words for the variable, or else for the signal or group that it belongs to. */
  readonly name: string | undefined;
  readonly description: string | undefined;
  /** All that it is found by, in lower case. */
  readonly words: string;
}

/** As clients write it: `ns=2;s=`, `nsu=urn:...;s=` or `NS2|String|`. */
const NODE_ID_PREFIX = /(?:nsu?=[^;\s]*;)?\bs=|\bns\d+\|string\|/g;

/** The plant's tags first, then their variables, then those of `card`, and then the rest. */
export function tagEntries(described: Description, card: string): TagEntry[] {
  function rank({ path, info }: TagEntry): number {
    if (info.isOfTag) return path === info.tag ? 0 : 1;
    return info.card === card ? 2 : 3;
  }
  return Object.entries(described.tags)
    .map(([path, info]) => entryOf(path, info, described))
    .sort((a, b) => rank(a) - rank(b));
}

function entryOf(path: string, info: TagInfo, { tags, labels }: Description): TagEntry {
  const { tag, signal = path.replace(/\.\w+$/, "") } = info;
  const ofSignal = tags[signal] ?? tags[`${signal}.Value`];
  const label = info.label ?? labels[path] ?? labels[signal] ?? ofSignal?.label;
  const description = info.description ?? (info.signal && ofSignal?.description);
  const words = [path, info.signal, tag, label, description].join(" ").toLowerCase();
  return { path, info, name: label === tag ? undefined : label, description, words };
}

/** A variable whose whole path was given comes first. */
export function findTags(entries: readonly TagEntry[], typed: string): TagEntry[] {
  const text = typed.toLowerCase().replace(NODE_ID_PREFIX, " ").replaceAll('"', " ");
  const wanted = text.split(/\s+/).filter(Boolean);
  const found = entries.filter(({ words }) => wanted.every((word) => words.includes(word)));
  const isExact = ({ path }: TagEntry) => Number(path.toLowerCase() === text.trim());
  return found.sort((a, b) => isExact(b) - isExact(a));
}
