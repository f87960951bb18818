// A table as Parquet. Import this file only when it is needed, since it loads the library.
import { ByteWriter, ParquetWriter, type ColumnSource, type SchemaElement } from "hyparquet-writer";
import { UserError } from "../common/errors.js";
import type { Ticks } from "../common/time.js";
import type { Sink } from "./output.js";
import { ParquetFooter } from "./parquet-footer.js";
import type { Cell, Column, TableWriter } from "./table.js";
import { UNNAMED_ZONE } from "./time-zone.js";

/** A row group is in memory until it is written. */
const CELLS_PER_GROUP = 400_000;
const NANOSECONDS_PER_TICK = 100n;
const LATEST: Ticks = (2n ** 63n - 1n) / NANOSECONDS_PER_TICK;

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8" } as const;
const ELEMENTS: Record<Column["type"], Omit<SchemaElement, "name">> = {
  time: {
    type: "INT64",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "NANOS" },
  },
  seconds: { type: "DOUBLE" },
  number: { type: "DOUBLE" },
  integer: { type: "INT32" },
  word: TEXT,
  text: TEXT,
};
const ENCODINGS: Partial<Record<Column["type"], ColumnSource["encoding"]>> = {
  time: "DELTA_BINARY_PACKED",
  word: "RLE_DICTIONARY",
};

export function parquetWriter(
  given: readonly Column[],
  sink: Sink,
  timeZone?: string,
  cellsPerGroup = CELLS_PER_GROUP,
): TableWriter {
  const columns = withDistinctNames(given).map((column) => ({ ...column, data: [] as Cell[] }));
  const bytes = new ByteWriter();
  const file = new ParquetWriter({
    writer: bytes,
    schema: schemaOf(columns),
    kvMetadata: zoneForPandas(columns, timeZone),
  });
  const footer = new ParquetFooter(file);
  const groupRows = Math.ceil(cellsPerGroup / columns.length);
  let rows = 0;

  function passOn(): void {
    sink.append(bytes.getBytes());
    // Its `offset` goes on counting the file's bytes.
    bytes.index = 0;
  }
  function writeGroup(): void {
    const columnData = columns.map(({ name, type, data }) => {
      return { name, data, encoding: ENCODINGS[type], offsetIndex: false };
    });
    // It returns a promise only for a writer that has a `flush`.
    void file.write({ columnData, rowGroupSize: groupRows });
    footer.collect();
    passOn();
    for (const column of columns) column.data = [];
    rows = 0;
  }
  return {
    add(cells) {
      columns.forEach(({ type, data }, place) => {
        const cell = cells[place] ?? null;
        data.push(type === "time" && cell !== null ? nanosecondsOf(cell as Ticks) : cell);
      });
      if (++rows === groupRows) writeGroup();
    },
    finish() {
      if (rows > 0) writeGroup();
      passOn();
      footer.writeTo(sink);
    },
  };
}

function nanosecondsOf(time: Ticks): bigint {
  if (-LATEST <= time && time <= LATEST) return time * NANOSECONDS_PER_TICK;
  throw new UserError("Parquet holds the years 1678 to 2261. Choose a range within them, or CSV.");
}

/** Two inputs may have one name, and readers refuse two columns that do. */
function withDistinctNames(columns: readonly Column[]): Column[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    let { name } = column;
    for (let count = 2; taken.has(name); count++) name = `${column.name} (${count})`;
    taken.add(name);
    return { ...column, name };
  });
}

function schemaOf(columns: readonly Column[]): SchemaElement[] {
  const elements = columns.map(({ name, type }): SchemaElement => {
    return { name, repetition_type: "OPTIONAL", ...ELEMENTS[type] };
  });
  return [{ name: "schema", num_children: columns.length }, ...elements];
}

/** Parquet's times are instants with no zone. pandas takes the zone to show from this note. */
function zoneForPandas(columns: readonly Column[], timezone = "UTC") {
  if (timezone === "UTC" || timezone === UNNAMED_ZONE) return undefined;
  const times = columns.filter(({ type }) => type === "time");
  const note = {
    index_columns: [],
    columns: times.map(({ name }) => ({
      name,
      field_name: name,
      pandas_type: "datetimetz",
      numpy_type: "datetime64[ns]",
      metadata: { timezone },
    })),
  };
  return [{ key: "pandas", value: JSON.stringify(note) }];
}
