// The `nodes` setting of Telegraf's inputs `opcua` and `opcua_listener`.
import type { Tag } from "../../opcua/tag-list.js";
import type { TagWriter } from "./format.js";

/** No unit is given: Telegraf refuses `default_tags` in an inline node. Tags need no escaping. */
function nodeOf({ path }: Tag): string {
  return `  { name = "${path}", namespace = "2", identifier_type = "s", identifier = "${path}" },\n`;
}

export const write: TagWriter = (tags) => `nodes = [\n${tags.map(nodeOf).join("")}]\n`;
