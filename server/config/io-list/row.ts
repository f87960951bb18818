// One row of a list, read by column. Each value keeps its place and heading for the messages.
import type { NumberReader } from "../../common/numbers.js";
import { temperatureUnit, unitOf } from "../../signals/units.js";
import type { Cell, SheetRow } from "../files/sheet.js";
import type { InputList, InputNode, InputScalar } from "../input-tree.js";
import { FileError, quoted, type Place } from "../problem.js";
import type { Column } from "../schema/io-list.js";
import type { ListColumn } from "./columns.js";
import { isPlaceholder } from "./spellings.js";

/** What all rows of a list share. */
export interface Layout {
  readonly place: Place;
  readonly columns: readonly ListColumn[];
  readonly readNumber: NumberReader;
}

/** The columns that have a unit of their own, and its spellings. */
const FIXED_UNITS: Partial<Record<Column, readonly [string, RegExp]>> = {
  voltsFrom: ["V", /^(V|volts?)$/i],
  voltsTo: ["V", /^(V|volts?)$/i],
  offsetVolts: ["V", /^(V|volts?)$/i],
  milliampsFrom: ["mA", /^mA$/i],
  milliampsTo: ["mA", /^mA$/i],
  shuntOhms: ["ohms", /^([ΩR]|ohms?)$/i],
  coldJunction: ["°C", /^(°|deg ?)?C$/i],
  delayMs: ["ms", /^(ms|msec)$/i],
  debounceMs: ["ms", /^(ms|msec)$/i],
};
/** The columns that are in the unit of their row's signal. */
export const VALUE_COLUMNS = [
  ...(["valueFrom", "valueTo", "range", "rangeLow", "rangeHigh"] as const),
  ...(["lowLow", "low", "high", "highHigh", "deadband"] as const),
];
const ROW_UNIT = /^(-*|eu|egu|(eng\.? ?|engineering )?units?|value|number)$/i;

export function isSameUnit(a: string, b: string): boolean {
  const symbol = (text: string) => (temperatureUnit(text) ?? unitOf(text)).symbol;
  return symbol(a) === symbol(b);
}

export class Row {
  readonly place: Place;
  /** The signal's unit, once it is known. */
  unit: string | undefined;
  private readonly taken = new Set<Column>();

  constructor(
    private readonly layout: Layout,
    readonly source: SheetRow,
  ) {
    this.place = { ...layout.place, line: source.line };
  }

  private columnOf(column: Column): ListColumn | undefined {
    return this.layout.columns.find((each) => each.column === column);
  }

  private cell(column: Column): Cell | undefined {
    const cell = this.source.cells[this.columnOf(column)?.index ?? -1];
    return cell && (cell.flaw || !isPlaceholder(cell.text)) ? cell : undefined;
  }

  hasColumn(column: Column): boolean {
    return this.columnOf(column) !== undefined;
  }

  heading(column: Column): string {
    return this.columnOf(column)?.text || column;
  }

  /** Looks at a cell without using it. Empty if there is none. */
  peek(column: Column): string {
    return this.cell(column)?.text ?? "";
  }

  /** The columns whose cells hold something that nothing has used. */
  unused(): Column[] {
    return this.layout.columns.flatMap(({ column }) =>
      column && this.cell(column) && !this.taken.has(column) ? column : [],
    );
  }

  refuse(column: Column, message: string): never {
    const got = this.peek(column) === "" ? "" : `got ${quoted(this.peek(column))}; `;
    throw new FileError({ ...this.place, key: this.heading(column), message: got + message });
  }

  text(column: Column): string | undefined {
    const cell = this.cell(column);
    this.taken.add(column);
    if (cell?.flaw) this.refuse(column, cell.flaw);
    if (/^#(N\/?[ADV]|[\p{Lu}¡¿/0]+[!?])$/u.test(cell?.text ?? "")) {
      this.refuse(column, "fix the spreadsheet formula that gives this error");
    }
    return cell?.text;
  }

  /** A value that comes from this column. */
  scalar(column: Column, value: string | number | boolean): InputScalar {
    const title = this.heading(column);
    return { kind: "scalar", place: this.place, title, value, text: String(value) };
  }

  list(column: Column, items: InputNode[]): InputList {
    return { kind: "list", place: this.place, title: this.heading(column), items };
  }

  textNode(column: Column): InputScalar | undefined {
    const text = this.text(column);
    return text === undefined ? undefined : this.scalar(column, text);
  }

  /** A number that is part of a cell, such as an end of `0-10V`. */
  numberIn(column: Column, text: string): number {
    const number = this.layout.readNumber(text.normalize("NFKC"));
    if (typeof number !== "number") this.refuse(column, number.ambiguity.replace(/^".*?"/, "it"));
    if (!Number.isFinite(number)) this.refuse(column, "expected a number");
    return number;
  }

  /** The cell's number, which may have its unit after it. */
  numberNode(column: Column): InputScalar | undefined {
    const text = this.text(column);
    if (text === undefined) return undefined;
    const [, digits = text, unit] = /^(.*?\d) ?((?!e[-+]?\d)[\p{L}°%℃℉].*)$/iu.exec(text) ?? [];
    const number = this.cell(column)?.number ?? this.numberIn(column, digits);
    this.checkUnit(column, unit);
    return this.scalar(column, number);
  }

  /** The unit that a column's heading, or the row of units, gives to its values. */
  statedUnit(column: Column): string | undefined {
    const unit = this.columnOf(column)?.unit;
    return unit === undefined || ROW_UNIT.test(unit) ? undefined : unit;
  }

  /** Nothing is converted, so each unit that is stated must be the one that the setting takes. */
  checkUnit(column: Column, inCell: string | undefined): void {
    const stated = [inCell, this.statedUnit(column)].filter((unit) => unit !== undefined);
    const [own, spelling] = FIXED_UNITS[column] ?? [];
    const isValue = VALUE_COLUMNS.some((each) => each === column);
    if (own === "ms" && stated.length === 0 && !/ms$/i.test(this.heading(column))) {
      this.refuse(column, "the unit of time is not given; add (ms) to the heading");
    }
    if (!own && !isValue) {
      if (inCell) this.refuse(column, "expected a number without a unit");
      return;
    }
    const wanted = own ?? this.unit ?? "V";
    const other = stated.find(
      (unit) => !(spelling?.test(unit.normalize("NFKC")) ?? isSameUnit(unit, wanted)),
    );
    if (other === undefined) return;
    const source = other === inCell ? "this cell" : "this column";
    const reason = own ? "" : ", the unit of this signal";
    this.refuse(column, `${source} is in ${quoted(other)}; give the value in ${wanted}${reason}`);
  }
}
