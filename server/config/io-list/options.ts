// The options under a card's `signals`. The list is read before the schema has checked them.
import path from "node:path";
import { looseName } from "../files/csv.js";
import { nodeAt, numberAt, textAt, type InputNode } from "../input-tree.js";
import { LIST_COLUMNS } from "../schema/io-list.js";
import type { Choices } from "./header.js";
import { headingKey } from "./headings.js";

/** A key of the list's `defaults`, as it was written. */
export type Defaults = (key: string) => InputNode | undefined;

export interface ListOptions {
  readonly file: string;
  readonly sheet?: string;
  readonly firstChannel?: number;
  readonly choices: Choices;
  /** Each heading that `columns` names. */
  readonly chosen: readonly (readonly [heading: string, node: InputNode])[];
  readonly defaults: Defaults;
}

/** Undefined if the schema is going to refuse a key that the reading depends on. */
export function optionsOf(signals: InputNode, folder: string): ListOptions | undefined {
  const [file, columns] = [textAt(signals, "file"), nodeAt(signals, "columns")];
  const firstChannel = numberAt(signals, "firstChannel");
  const chosen = columns?.kind === "map" ? columns.entries : [];
  const choices = chosen.flatMap(([heading, node]) => {
    const written = node.kind === "scalar" ? looseName(node.text) : "";
    const column = [...LIST_COLUMNS, "ignore" as const].find((each) => looseName(each) === written);
    return column ? [[headingKey(heading), column] as const] : [];
  });
  const isFirstValid = firstChannel === undefined || firstChannel === 0 || firstChannel === 1;
  if (!file || file.includes("\0") || choices.length < chosen.length || !isFirstValid)
    return undefined;
  return {
    file: path.resolve(folder, file),
    sheet: textAt(signals, "sheet"),
    firstChannel,
    choices: new Map(choices),
    chosen,
    defaults: (key) => {
      const node = nodeAt(signals, `defaults.${key}`);
      return node && { ...node, title: `signals.defaults.${key}` };
    },
  };
}
