// A Parquet file ends with a description of every row group. The library would keep them all as
// objects, which take many times the room of their bytes, so each is encoded as soon as it is written.
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { Sink } from "./output.js";

const MAGIC = Buffer.from("PAR1");
const LENGTH_BYTES = 4;
/** In Thrift's compact protocol, a list's first byte has its count and its type. */
const [STRUCT, COUNT_FOLLOWS] = [12, 15];

type RowGroup = ParquetWriter["row_groups"][number];

export class ParquetFooter {
  private readonly groups: Uint8Array[] = [];

  constructor(private readonly file: ParquetWriter) {}

  /** Takes over the row groups that the file has written since the last call. */
  collect(): void {
    for (const group of this.file.row_groups.splice(0)) this.groups.push(this.around(group).group);
    this.file.pendingIndexes.length = 0;
  }

  writeTo(sink: Sink): void {
    const { before, after } = this.around({ columns: [], total_byte_size: 0n, num_rows: 0n });
    const list = new ByteWriter();
    const count = this.groups.length;
    list.appendUint8((Math.min(count, COUNT_FOLLOWS) << 4) | STRUCT);
    if (count >= COUNT_FOLLOWS) list.appendVarInt(count);
    const parts = [before, list.getBytes(), ...this.groups, after];
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(parts.reduce((sum, part) => sum + part.length, 0));
    for (const part of [...parts, length, MAGIC]) sink.append(part);
  }

  /**
   * Splits the footer around its row group, by encoding it with one group and with none. The first
   * byte that differs is the head of the list of groups.
   */
  private around(group: RowGroup): Record<"before" | "group" | "after", Uint8Array> {
    const [none, one] = [this.encode([]), this.encode([group])];
    const head = none.findIndex((byte, at) => byte !== one[at]);
    return {
      before: none.subarray(0, head),
      group: one.slice(head + 1, head + 1 + one.length - none.length),
      after: none.subarray(head + 1),
    };
  }

  private encode(groups: RowGroup[]): Uint8Array {
    const { schema, kvMetadata, num_rows } = this.file;
    const writer = new ByteWriter();
    const empty = new ParquetWriter({ writer, schema, kvMetadata });
    void Object.assign(empty, { row_groups: groups, num_rows }).finish();
    return writer.getBytes().subarray(MAGIC.length, -(LENGTH_BYTES + MAGIC.length));
  }
}
