import type { InputNode, InputList, InputMap, InputScalar } from "../input-tree.js";
import { kindOf } from "../io-list/spellings.js";
import { FileError, likeliest, quoted, type Place, type Problem } from "../problem.js";
import { cellsOf, DELIMITERS, isComment, looseName, parseTable, type Row } from "./csv.js";
import type { NumberReader } from "../../common/numbers.js";
import { readTextFile } from "./text.js";

export const MAX_SIGNAL_LIST_BYTES = 1e6;
const MAX_TITLE_LINES = 50;
const MAX_ROWS = 256;

/** Each column, the setting that it fills, and other headings that mean the same. */
export const COLUMNS: Readonly<Record<string, readonly [path: string, ...aliases: string[]]>> = {
  input: ["input", "channel", "ch", "ai"],
  name: ["name", "signal", "tag"],
  unit: ["unit", "units"],
  voltsFrom: ["scale.volts.0", "voltsLow", "voltsMin"],
  voltsTo: ["scale.volts.1", "voltsHigh", "voltsMax"],
  valueFrom: ["scale.to.0", "valueLow", "valueMin"],
  valueTo: ["scale.to.1", "valueHigh", "valueMax"],
  shuntOhms: ["scale.shuntOhms", "shunt"],
  milliampsFrom: ["scale.milliamps.0"],
  milliampsTo: ["scale.milliamps.1"],
  squareRoot: ["scale.squareRoot"],
  polynomial: ["scale.polynomial"],
  table: ["scale.table"],
  thermocouple: ["thermocouple.type"],
  coldJunction: ["thermocouple.coldJunction"],
  coldJunctionInput: ["thermocouple.coldJunction.input"],
  amplifierGain: ["thermocouple.amplifierGain"],
  offsetVolts: ["trim.offsetVolts"],
  trimGain: ["trim.gain"],
  rangeLow: ["range.0"],
  rangeHigh: ["range.1"],
  lowLow: ["alarms.lowLow", "alarmLowLow"],
  low: ["alarms.low", "alarmLow"],
  high: ["alarms.high", "alarmHigh"],
  highHigh: ["alarms.highHigh", "alarmHighHigh"],
  deadband: ["alarms.deadband"],
  delayMs: ["alarms.delayMs"],
  severity: ["alarms.severity"],
  everySample: ["alarms.everySample"],
};
const REMARKS = /^(#|(comments?|notes?|remarks?|description)$)/i;

const COLUMN_BY_HEADING = new Map(
  Object.entries(COLUMNS).flatMap(([name, headings]) =>
    [name, ...headings].map((heading) => [looseName(heading), name] as const),
  ),
);

/** The header is the line with an input column and the most other known ones. */
function findHeader(lines: readonly string[], file: string): { index: number; delimiter: string } {
  let best = { index: -1, delimiter: ",", known: 0 };
  lines.slice(0, MAX_TITLE_LINES).forEach((line, index) => {
    for (const delimiter of DELIMITERS.toReversed()) {
      const names = cellsOf(line, delimiter).map((cell) => COLUMN_BY_HEADING.get(looseName(cell)));
      const known = names.filter(Boolean).length;
      if (names.includes("input") && known > best.known) best = { index, delimiter, known };
    }
  });
  if (best.index >= 0) return best;
  throw new FileError({ file, message: 'found no header row; it needs a column headed "input"' });
}

/** The column under each heading: null for remarks, undefined where there is no heading. */
function readHeader(header: Row, file: string, problems: Problem[]): (string | null | undefined)[] {
  const seen = new Map<string, string>();
  return header.cells.map((heading) => {
    if (heading === "") return undefined;
    if (REMARKS.test(heading)) return null;
    const name = COLUMN_BY_HEADING.get(looseName(heading));
    if (name !== undefined && !seen.has(name)) {
      seen.set(name, heading);
      return name;
    }
    const likely = likeliest(heading, Object.keys(COLUMNS));
    const remedy = likely
      ? `did you mean "${likely}"?`
      : "start its heading with # to have it ignored";
    const message = name
      ? `the column ${name} appears twice, as ${quoted(seen.get(name) ?? "")} and ${quoted(heading)}; keep one, or name the file under signals:, which reads an I/O list`
      : `unknown column ${quoted(heading)}; ${remedy}`;
    problems.push({ file, line: header.line, message });
    return null;
  });
}

/** Here every row is an analog input, whatever a column of types says. */
function refuseTypeColumn(header: Row, rows: readonly Row[], file: string): void {
  const heading = header.cells.find((text, at) => {
    if (COLUMN_BY_HEADING.has(looseName(text))) return false;
    const kinds = rows.flatMap((row) =>
      isComment(row) || !row.cells[at] ? [] : [kindOf(row.cells[at])],
    );
    if (!REMARKS.test(text)) return kinds.some(Boolean);
    // An ignored column does no harm while its rows are all analog inputs.
    return text.startsWith("#") && kinds.every(Boolean) && kinds.some((kind) => kind !== "AI");
  });
  if (heading === undefined) return;
  const message = `the column ${quoted(heading)} gives each row's type, but inputs: is only for analog inputs; name this file under signals: instead`;
  throw new FileError({ file, line: header.line, message });
}

/** A cell such as `0.5 12 -0.1` or `0=0 2=35`, as the list that the setting takes. */
export function cellList(
  text: string,
  setting: "polynomial" | "table",
  scalar: (text: string) => InputNode,
  list: (items: InputNode[]) => InputList,
): InputList {
  const words = text.replace(/\s+/g, " ").replace(/ ?= ?/g, "=").split(" ");
  const pair = (word: string) => list(word.split("=").map(scalar));
  return list(words.map(setting === "table" ? pair : scalar));
}

function cellValue(text: string, name: string, place: Place, readNumber: NumberReader): InputNode {
  const written = { place, title: name };
  const scalar = (part: string): InputScalar => {
    const number = readNumber(/input$/i.test(name) ? part.replace(/^ai[ .]?/i, "") : part);
    if (typeof number !== "number")
      return { ...written, kind: "scalar", value: part, text: part, ...number };
    return { ...written, kind: "scalar", value: Number.isNaN(number) ? part : number, text: part };
  };
  const list = (items: InputNode[]): InputList => ({ ...written, kind: "list", items });
  return name === "polynomial" || name === "table"
    ? cellList(text, name, scalar, list)
    : scalar(text);
}

/** Puts a value at a path, making the maps and pairs on the way. */
function put(map: InputMap, [key = "", ...rest]: readonly string[], value: InputNode): void {
  const { place } = map;
  let inner = map.entries.find(([other]) => other === key)?.[1];
  if (rest.length === 0) {
    map.entries.push([key, value]);
  } else if (rest[0] === "0" || rest[0] === "1") {
    if (inner?.kind !== "list") {
      const items = [0, 1].map((end): InputNode => {
        const title = Object.keys(COLUMNS).find((name) =>
          `.${String(COLUMNS[name]?.[0])}`.endsWith(`.${key}.${end}`),
        );
        return { kind: "scalar", place, title, value: null, text: "" };
      });
      inner = { kind: "list", place, title: items.map(({ title }) => title).join(" and "), items };
      map.entries.push([key, inner]);
    }
    inner.items[Number(rest[0])] = value;
  } else {
    if (inner?.kind !== "map") {
      inner = { kind: "map", place, title: key, entries: [] };
      map.entries.push([key, inner]);
    }
    put(inner, rest, value);
  }
}

/** A spreadsheet's rows as the list that `inputs` would hold. Adds to `problems`, or throws a FileError. */
export function parseSignalList(text: string, file: string, problems: Problem[]): InputList {
  const lines = text.split("\n");
  const { index, delimiter } = findHeader(lines, file);
  const table = parseTable(lines.slice(index).join("\n"), file, delimiter, index + 1);
  const [header = { line: index + 1, cells: [] }, ...rows] = table.rows;
  if (rows.length === 0) {
    throw new FileError({ file, line: header.line, message: "there is no row below the header" });
  }
  if (rows.length > MAX_ROWS) {
    throw new FileError({
      file,
      message: `there are ${rows.length} rows; a card has at most ${MAX_ROWS} inputs`,
    });
  }
  refuseTypeColumn(header, rows, file);
  const columns = readHeader(header, file, problems);
  const items = rows.flatMap((row) => {
    const { line, cells } = row;
    // In another first column, "#1 pump" is a name.
    if (isComment(row) && (columns[0] === "input" || cells.length === 1)) return [];
    const place = { file, line };
    const stray = cells.find((cell, at) => cell !== "" && columns[at] === undefined);
    if (stray !== undefined) {
      const remedy = `put quotes around a cell that has a ${quoted(delimiter)} in it`;
      problems.push({
        ...place,
        message: `${quoted(stray)} is in a column without a heading; ${remedy}`,
      });
      return [];
    }
    const input: InputMap = { kind: "map", place, title: "", entries: [] };
    cells.forEach((cell, at) => {
      const name = columns[at];
      // "No" in a column of switches counts as an empty cell.
      const isOff =
        (name === "squareRoot" || name === "everySample") && /^(no|n|false|off|0)$/i.test(cell);
      if (!name || cell === "" || isOff) return;
      put(
        input,
        COLUMNS[name]?.[0].split(".") ?? [],
        cellValue(cell, name, place, table.readNumber),
      );
    });
    return input.entries.length > 0 ? [input] : [];
  });
  return { kind: "list", place: { file }, title: "", items };
}

export function readSignalList(file: string, problems: Problem[]): InputList {
  return parseSignalList(readTextFile(file, MAX_SIGNAL_LIST_BYTES), file, problems);
}
