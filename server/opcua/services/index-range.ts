// The part of a value that an IndexRange selects (Part 4, 7.27).
import {
  DataType,
  DataValue,
  StatusCodes,
  Variant,
  VariantArrayType,
  type NumericRange,
} from "node-opcua";

/** The first index and the last. */
type Bounds = readonly [number, number];

interface Sequence {
  readonly length: number;
  slice(start: number, end: number): Sequence;
}

/** A Bad value keeps its own status, which tells the client more than a range error would. */
export function partOf(whole: DataValue, range: NumericRange): DataValue {
  if (!range.isValid()) return new DataValue({ statusCode: StatusCodes.BadIndexRangeInvalid });
  if (!range.isDefined()) return whole;
  const { statusCode, sourceTimestamp, sourcePicoseconds, serverTimestamp, serverPicoseconds } =
    whole;
  const times = { sourceTimestamp, sourcePicoseconds, serverTimestamp, serverPicoseconds };
  if (statusCode.isBad()) return new DataValue({ statusCode, ...times });
  const value = select(whole.value, boundsOf(range));
  if (!value) return new DataValue({ statusCode: StatusCodes.BadIndexRangeNoData, ...times });
  return new DataValue({ statusCode, value, ...times });
}

/** One pair for each dimension. */
function boundsOf(range: NumericRange): Bounds[] {
  const given = range.value as number | Bounds | Bounds[];
  if (typeof given === "number") return [[given, given]];
  return typeof given[0] === "number" ? [given as Bounds] : (given as Bounds[]);
}

/** Text and bytes count as one more dimension. No variable of this server is a matrix. */
function select(whole: Variant, [outer, inner]: Bounds[]): Variant | undefined {
  const { dataType, arrayType } = whole;
  const isText = dataType === DataType.String || dataType === DataType.ByteString;
  const dimensions = Number(arrayType === VariantArrayType.Array) + Number(isText);
  if (!outer || dimensions < (inner ? 2 : 1)) return undefined;
  const part = slice(whole.value as Sequence | null, outer);
  if (!part) return undefined;
  if (!inner) return new Variant({ dataType, arrayType, value: part });
  const texts = (part as (Sequence | null)[]).map((text) => slice(text, inner));
  if (texts.every((text) => text === null)) return undefined;
  return new Variant({ dataType, arrayType, value: texts });
}

function slice(sequence: Sequence | null, [first, last]: Bounds): Sequence | null {
  if (typeof sequence === "string") {
    // By characters, so that no half of a surrogate pair is sent.
    const characters = Array.from<string>(sequence).slice(first, last + 1);
    return characters.length > 0 ? characters.join("") : null;
  }
  return sequence && first < sequence.length ? sequence.slice(first, last + 1) : null;
}
