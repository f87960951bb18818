import { spreadsheetCsv } from "../../export/spreadsheet.js";
import type { Tag } from "../../opcua/tag-list.js";
import type { TagWriter } from "./format.js";

const COLUMNS = {
  nodeId: "NodeId",
  name: "Name",
  type: "Type",
  unit: "Unit",
  low: "Low",
  high: "High",
  access: "Access",
  role: "WriteRole",
  history: "History",
  description: "Description",
} satisfies Partial<Record<keyof Tag, string>>;

export const write: TagWriter = (tags) =>
  spreadsheetCsv([...tags], {
    header: true,
    columns: COLUMNS,
    // Every NodeId has a semicolon, which is the separator in many locales.
    quoted_string: true,
    cast: { boolean: (value) => (value ? "yes" : "no") },
  });
