// The layout of every table of signals: a value and a quality for each, and their units at the end.
import type { Cell, Column, OpenTable, TableWriter } from "./table.js";

export interface SignalHeading {
  readonly label: string;
  /** Every unit that the signal's rows have, in time order. An empty string means no unit. */
  readonly units: readonly string[];
  /** Whether its heading in CSV states the unit. */
  readonly showsUnit: boolean;
}

export class SignalTable {
  private readonly writer: TableWriter;
  private readonly cells: Cell[];
  /** The unit's column of each signal whose unit changes. */
  private readonly unitPlaces: (number | undefined)[];

  constructor(
    open: OpenTable,
    private readonly leading: readonly Column[],
    signals: readonly SignalHeading[],
  ) {
    const columns = [...leading, ...signals.flatMap(columnsOf)];
    this.cells = columns.map(() => null);
    // These come last, so that a change of unit moves no other column.
    this.unitPlaces = signals.map(({ label, units }) => {
      if (!units.some(Boolean)) return undefined;
      const isImplied = units.length === 1;
      columns.push({ name: `${label} unit`, type: "word", isImplied });
      this.cells.push(units[0] ?? null);
      return isImplied ? undefined : columns.length - 1;
    });
    this.writer = open(columns);
  }

  hasSeveralUnits(signal: number): boolean {
    return this.unitPlaces[signal] !== undefined;
  }

  /** Applies to all rows until it is set again. `unit` is used only if the signal has several. */
  set(signal: number, value: number | null, quality: string | null, unit?: string): void {
    const place = this.leading.length + 2 * signal;
    this.cells[place] = value;
    this.cells[place + 1] = quality;
    const unitPlace = this.unitPlaces[signal];
    if (unitPlace !== undefined) this.cells[unitPlace] = unit ?? null;
  }

  addRow(...leading: Cell[]): void {
    leading.forEach((cell, place) => (this.cells[place] = cell));
    this.writer.add(this.cells);
  }

  finish(): void {
    this.writer.finish();
  }
}

function columnsOf({ label, units, showsUnit }: SignalHeading): Column[] {
  const listed = units.map(unitText).join(", then ");
  const heading = showsUnit && units.some(Boolean) ? `${label} (${listed})` : label;
  return [
    { name: label, type: "number", heading },
    { name: `${label} quality`, type: "word" },
  ];
}

export function unitText(unit: string): string {
  return unit === "" ? "no unit" : unit;
}
