// A Date has whole milliseconds. node-opcua keeps the rest of a DateTime in a property that it
// hangs on the Date when it decodes, and looks for when it encodes.

type PreciseDate = Date & { picoseconds?: number };

export function picosecondsOf(date: PreciseDate): number {
  return date.picoseconds ?? 0;
}

export function withPicoseconds(date: Date, picoseconds: number): Date {
  return Object.assign(date, { picoseconds });
}
