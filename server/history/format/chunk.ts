// The bytes of a chunk, as docs/storage-format.md lays them out.
import { ByteReader, ByteWriter, Damage } from "./bytes.js";
import { packCodes, unpackCodes } from "./codes.js";
import { chunkOf, lengthOf, type Chunk, type CodeRun, type Run, type RunForm } from "./runs.js";
import { readValues, writeValues } from "./values.js";

const Kind = { codes: 0, values: 1, record: 2 } as const;
const KIND_MASK = 3;
/** A run of codes states only what differs from the run of codes before it. */
const Has = { origin: 4, period: 8, position: 16, conversion: 32, junction: 64 } as const;

const NO_RUN: CodeRun = {
  kind: "codes",
  pacing: { origin: 0n, period: 0 },
  first: 0,
  stride: 0,
  codes: new Int16Array(0),
  conversionId: 0,
  junction: NaN,
};

export function encodeChunk({ index, runs }: Pick<Chunk, "index" | "runs">): Buffer {
  const writer = new ByteWriter();
  writer.unsigned(index);
  writeCodes(writer, runs);
  writer.unsigned(runs.length);
  let previous = NO_RUN;
  for (const run of runs) {
    if (run.kind === "codes") {
      writeCodeRun(writer, run, previous);
      previous = run;
    } else if (run.kind === "values") {
      writer.byte(Kind.values);
      writer.unsigned(lengthOf(run));
      writeValues(writer, run);
    } else {
      writer.byte(Kind.record);
      writer.int64(run.time);
      writer.blob(run.payload);
    }
  }
  return writer.finish();
}

/** The codes of all runs are packed as one stream, so the predictor carries on across blocks. */
function writeCodes(writer: ByteWriter, runs: readonly Run[]): void {
  const blocks = runs.filter((run) => run.kind === "codes");
  const total = blocks.reduce((sum, run) => sum + run.codes.length, 0);
  writer.unsigned(total);
  if (total === 0) return;
  const codes = new Int16Array(total);
  let filled = 0;
  for (const run of blocks) {
    codes.set(run.codes, filled);
    filled += run.codes.length;
  }
  writer.blob(packCodes(codes));
}

function following(run: CodeRun): number {
  return run.first + run.codes.length * run.stride;
}

function writeCodeRun(writer: ByteWriter, run: CodeRun, previous: CodeRun): void {
  const flags =
    (run.pacing.origin === previous.pacing.origin ? 0 : Has.origin) |
    (run.pacing.period === previous.pacing.period ? 0 : Has.period) |
    (run.first === following(previous) && run.stride === previous.stride ? 0 : Has.position) |
    (run.conversionId === previous.conversionId ? 0 : Has.conversion) |
    (Object.is(run.junction, previous.junction) ? 0 : Has.junction);
  writer.byte(Kind.codes | flags);
  writer.unsigned(run.codes.length);
  if (flags & Has.origin) writer.int64(run.pacing.origin);
  if (flags & Has.period) writer.float64(run.pacing.period);
  if (flags & Has.position) {
    writer.signed(run.first);
    writer.unsigned(run.stride);
  }
  if (flags & Has.conversion) writer.unsigned(run.conversionId);
  if (flags & Has.junction) writer.float64(run.junction);
}

/** Throws Damage unless the bytes are as they were written. */
export function decodeChunk(stored: unknown, form: RunForm = "as recorded"): Chunk {
  const reader = new ByteReader(stored);
  const index = reader.unsigned();
  const total = reader.unsigned();
  const codes = total === 0 ? NO_RUN.codes : unpackCodes(reader.blob(), total);
  const runs: Run[] = [];
  let [previous, taken] = [NO_RUN, 0];
  for (let left = reader.unsigned(); left > 0; left--) {
    const flags = reader.byte();
    const kind = flags & KIND_MASK;
    if (kind === Kind.codes) {
      let count = reader.unsigned();
      const timing = readCodeRun(reader, flags, previous);
      // A run with no flags continues the run before it.
      for (; form === "joined" && left > 1 && reader.skips(Kind.codes); left--)
        count += reader.unsigned();
      previous = { ...timing, codes: codes.subarray(taken, taken + count) };
      taken += count;
      runs.push(previous);
    } else if (kind === Kind.values) runs.push(readValues(reader, reader.unsigned()));
    else if (kind === Kind.record) {
      runs.push({ kind: "record", time: reader.int64(), payload: reader.blob() });
    } else throw new Damage("a chunk holds an unknown kind of run");
  }
  return chunkOf(index, runs);
}

/** Reads all of a run except its codes. */
function readCodeRun(reader: ByteReader, flags: number, previous: CodeRun): CodeRun {
  const origin = flags & Has.origin ? reader.int64() : previous.pacing.origin;
  const period = flags & Has.period ? reader.float64() : previous.pacing.period;
  const first = flags & Has.position ? reader.signed() : following(previous);
  const stride = flags & Has.position ? reader.unsigned() : previous.stride;
  const conversionId = flags & Has.conversion ? reader.unsigned() : previous.conversionId;
  const junction = flags & Has.junction ? reader.float64() : previous.junction;
  return {
    kind: "codes",
    pacing: { origin, period },
    first,
    stride,
    codes: NO_RUN.codes,
    conversionId,
    junction,
  };
}
