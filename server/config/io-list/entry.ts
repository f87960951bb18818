// The settings of one signal, to which its row adds. The settings file may have some of them too.
import {
  isBlank,
  nodeAt,
  numberAt,
  setEntry,
  type InputList,
  type InputMap,
  type InputNode,
} from "../input-tree.js";
import { FileError, placeInFile, type Place } from "../problem.js";
import { PORTS, type SignalKind } from "../schema/signals.js";

function overlap(given: InputNode, added: InputNode, keys: string): FileError {
  const where = `${given.place.file} ${placeInFile(given.place)}`;
  const message = `this signal's ${keys} is also set in ${where}; keep one`;
  return new FileError({ ...added.place, key: added.title, message });
}

/** The value of `key`. If there is none, inserts `empty` and returns it. */
function ensure(map: InputMap, key: string, empty: InputNode): InputNode {
  const given = nodeAt(map, key);
  if (given && !isBlank(given)) return given;
  setEntry(map, key, empty);
  return empty;
}

const section = (place: Place, title?: string): InputMap => ({
  kind: "map",
  place,
  title,
  entries: [],
});

export class Entry {
  constructor(private readonly map: InputMap) {}

  get(keys: string): InputNode | undefined {
    return nodeAt(this.map, keys);
  }

  has(...paths: string[]): boolean {
    return paths.some((keys) => this.get(keys) !== undefined);
  }

  /** Throws a FileError if the setting is there already. */
  set(keys: string, value: InputNode | undefined): void {
    if (!value) return;
    const path = keys.split(".");
    let map = this.map;
    for (const key of path.slice(0, -1)) {
      const inner = ensure(map, key, section(value.place, key));
      if (inner.kind !== "map") throw overlap(inner, value, key);
      map = inner;
    }
    const given = ensure(map, path.at(-1) ?? "", value);
    if (given !== value) throw overlap(given, value, keys);
  }
}

/** An `Entry` changes only sections, so the copy shares lists and scalars. */
function copyOf(node: InputNode): InputNode {
  if (node.kind !== "map") return node;
  return { ...node, entries: node.entries.map(([key, value]) => [key, copyOf(value)]) };
}

function listOf(card: InputMap, kind: Exclude<SignalKind, "AO">): InputList | undefined {
  const port = kind === "AI" ? card : ensure(card, PORTS[kind], section(card.place));
  if (port.kind !== "map") return undefined;
  const empty: InputList = { kind: "list", place: card.place, items: [] };
  const list = ensure(port, kind === "AI" ? "inputs" : "lines", empty);
  return list.kind === "list" ? list : undefined;
}

/**
 * Lets `fill` add to a signal's settings in the card's tree. If it throws, the tree gets nothing of
 * the row. A section of the wrong form gets nothing either, and the schema reports it.
 */
export function fillEntry(
  card: InputMap,
  kind: SignalKind,
  channel: InputNode & { value: unknown },
  fill: (entry: Entry) => void,
): void {
  const filled = (given: InputNode | undefined, empty: InputMap): InputNode => {
    const map = given && !isBlank(given) ? copyOf(given) : empty;
    if (map.kind === "map") fill(new Entry(map));
    return map;
  };
  const empty = section(channel.place, "");
  if (kind === "AO") {
    setEntry(card, "analogOutput", filled(nodeAt(card, "analogOutput"), empty));
    return;
  }
  const key = kind === "AI" ? "input" : "line";
  const items = listOf(card, kind)?.items ?? [];
  const index = items.findIndex((item) => numberAt(item, key) === channel.value);
  setEntry(empty, key, channel);
  items[index < 0 ? items.length : index] = filled(items[index], empty);
}
