// 16-bit PCM of the converter's own codes, which every audio and analysis program reads.
import { UserError } from "../common/errors.js";
import { isoFromTicks, TICKS_PER_SECOND, type Ticks } from "../common/time.js";
import { timeIn, type CodeRun } from "../history/format/runs.js";
import type { Tenure } from "../history/format/tenure.js";
import type { Exported, Output } from "./output.js";
import {
  byScanOrder,
  progressThrough,
  runsOf,
  tracksBetween,
  type Channel,
  type Selection,
} from "./selection.js";

const FRAMES_PER_WRITE = 32_768;
const HEADER_BYTES = 44;
/** A RIFF file states its size in 32 bits; the rest is left for the notes at its end. */
const LARGEST_DATA = 4e9;
/** The sample clock is steered by up to 500 ppm either way. */
const RATE_TOLERANCE = 0.0011;
/** Warn if rounding the rate to whole hertz changes it by more than that steering does. */
const MOST_ROUNDING = 0.0006;

/** What must hold for the whole file, and where it starts. */
interface Format {
  readonly start: Ticks;
  /** Ticks between frames. */
  readonly period: number;
  readonly gain: number;
}

/** `isMoved` marks the first run after a tag has gone to another input without a gap. */
type SourcedRun = CodeRun & { readonly isMoved: boolean };

function* codeRunsOf({ view, moves }: Channel, from: Ticks, to: Ticks): Generator<SourcedRun> {
  let last: Tenure | undefined;
  for (const track of tracksBetween(view, from, to)) {
    const { tenure } = track;
    for (const run of runsOf(track, from, to)) {
      const isMoved = !!moves && tenure?.chain === last?.chain && tenure?.number !== last?.number;
      if (run.kind === "codes") yield { ...run, isMoved };
      last = run.kind === "codes" ? tenure : undefined;
    }
  }
}

/** One channel's frames, with silence in place of what is missing. */
class Frames {
  /** The frames at which gaps start. */
  readonly gaps: number[] = [];
  private readonly runs: Iterator<SourcedRun, void>;
  private codes: Int16Array = new Int16Array(0);
  private shift = 0;
  private silence = 0;
  private given = 0;
  private due: Ticks | undefined;

  constructor(
    channel: Channel,
    private readonly selection: Selection,
    private readonly format: Format,
    private readonly output: Output,
  ) {
    // The last scan is completed, though its later inputs may lie past the end of the range.
    const isFirst = channel === selection.channels[0];
    const to = selection.to + (isFirst ? 0n : BigInt(Math.ceil(format.period)));
    this.runs = codeRunsOf(channel, format.start, to);
  }

  /** Fills every `stride`-th place of `target` from `offset`, and returns how many it could. */
  fill(target: Int16Array, offset: number, stride: number): number {
    let count = 0;
    for (let position = 0, at = offset; at < target.length; at += stride, count++, this.given++) {
      if (this.silence === 0 && position === this.codes.length) {
        position = 0;
        if (!this.load()) break;
      }
      if (this.silence > 0) {
        this.silence--;
        target[at] = 0;
      } else target[at] = (this.codes[position++] ?? 0) << this.shift;
      if (at + stride >= target.length) this.codes = this.codes.subarray(position);
    }
    return count;
  }

  /** Whether the channel has more than `count` frames, plus one for an incomplete scan. */
  outlasts(count: number): boolean {
    let frames = this.given + this.codes.length;
    while (frames <= count + 1) {
      const { done, value: run } = this.runs.next();
      if (done) return false;
      frames += run.codes.length;
    }
    return true;
  }

  private load(): boolean {
    const { done, value: run } = this.runs.next();
    this.codes = done ? new Int16Array(0) : run.codes;
    if (done) return false;
    const { start, period, gain } = this.format;
    const time = timeIn(run, 0);
    const { conversion } = this.selection.conversions.converter(run.conversionId, NaN);
    if (Math.abs((run.pacing.period * run.stride) / period - 1) > RATE_TOLERANCE)
      this.refuse("The scan rate changes", time);
    if (conversion.gain !== gain) this.refuse("The gain changes", time);
    this.silence =
      this.due === undefined
        ? Math.floor(Number(time - start) / period)
        : Math.round(Number(time - this.due) / period);
    // Another input of the same card is sampled earlier or later in the same scan.
    if (run.isMoved && Math.abs(Number(time - (this.due ?? time))) < period) this.silence = 0;
    if (this.silence < -1)
      this.refuse(run.isMoved ? "A tag moves to another card" : "The clock was set back", time);
    this.silence = Math.max(0, this.silence);
    if (2 * this.selection.channels.length * (this.given + this.silence) > LARGEST_DATA)
      this.refuse("The file size exceeds 4 GB", time);
    if (this.silence > 0) this.gaps.push(this.given);
    this.shift = 16 - conversion.bits;
    this.due = timeIn(run, run.codes.length);
    return true;
  }

  private refuse(what: string, time: Ticks): never {
    throw new UserError(
      `${what} at ${this.output.timeText(time)}, which the WAV format does not allow. Export the times before and after it separately, or export to CSV.`,
    );
  }
}

export function writeWav(asked: Selection, output: Output): Exported {
  // The file begins with its first channel's first sample, so that must be the first of a scan.
  const selection = { ...asked, channels: asked.channels.toSorted(byScanOrder) };
  const format = formatOf(selection);
  const reach = progressThrough(selection, output);
  warnOfRounding(format, output);
  const channels = selection.channels.map(
    (channel) => new Frames(channel, selection, format, output),
  );
  const width = channels.length;
  const samples = new Int16Array(width * FRAMES_PER_WRITE);
  let count = 0;
  output.append(Buffer.alloc(HEADER_BYTES));
  for (let filled = FRAMES_PER_WRITE; filled === FRAMES_PER_WRITE; count += filled) {
    channels.forEach((frames, index) => {
      filled = frames.fill(samples.subarray(0, width * filled), index, width);
    });
    output.append(new Uint8Array(samples.buffer, 0, 2 * width * filled));
    reach(format.start + BigInt(Math.round(count * format.period)));
  }
  const gaps = [...new Set(channels.flatMap((frames) => frames.gaps))].filter(
    (frame) => frame < count,
  );
  if (channels.some((frames) => frames.outlasts(count))) {
    const end = output.timeText(format.start + BigInt(Math.round(count * format.period)));
    output.warn(
      `The file ends at ${end}, because the samples of one input end there. Other inputs have later samples.`,
    );
  }
  const notes = notesOf(
    selection,
    format,
    gaps.sort((a, b) => a - b),
  );
  output.append(notes);
  output.overwriteStart(headerOf(format, width, 2 * width * count, notes.length));
  return { count, gaps: gaps.length };
}

function warnOfRounding({ period }: Format, output: Output): void {
  const rate = TICKS_PER_SECOND / period;
  const error = Math.abs(Math.round(rate) / rate - 1);
  if (error <= MOST_ROUNDING) return;
  const [exact, percent] = [Number(rate.toPrecision(6)), Number((100 * error).toPrecision(2))];
  output.warn(
    `The sample rate of a WAV file must be a whole number, so this file says ${Math.round(rate)} Hz for ${exact} Hz. Programs will show its frequencies ${percent} % off. The file's comment has the exact rate, and CSV and Parquet have exact times.`,
  );
}

function formatOf({ channels, from, to, conversions }: Selection): Format {
  const [run] = channels.map((channel) => {
    const [first] = codeRunsOf(channel, from, to);
    if (!first)
      throw new UserError(
        `${channel.label} has no samples in that range; a WAV file can hold only samples.`,
      );
    return first;
  });
  const period = run ? run.pacing.period * run.stride : Infinity;
  if (!run || period > TICKS_PER_SECOND * (1 + RATE_TOLERANCE)) {
    throw new UserError("A WAV file needs a scan rate of at least 1 Hz; export to CSV.");
  }
  return {
    start: timeIn(run, 0),
    period,
    gain: conversions.converter(run.conversionId, NaN).conversion.gain,
  };
}

function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

function chunk(name: string, ...parts: (Buffer | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([
    Buffer.from(name),
    words(body.length),
    body,
    Buffer.alloc(body.length % 2),
  ]);
}

function headerOf(
  { period }: Format,
  width: number,
  dataBytes: number,
  notesBytes: number,
): Buffer {
  const PCM = 1;
  const rate = Math.round(TICKS_PER_SECOND / period);
  const layout = words(PCM | (width << 16), rate, 2 * width * rate, (2 * width) | (16 << 16));
  const size = HEADER_BYTES - 8 + dataBytes + notesBytes;
  return Buffer.concat([
    Buffer.from("RIFF"),
    words(size),
    Buffer.from("WAVE"),
    chunk("fmt ", layout),
    Buffer.from("data"),
    words(dataBytes),
  ]);
}

/** A comment that gives the samples their meaning, and a labelled cue point at each gap. */
function notesOf({ channels }: Selection, { start, period, gain }: Format, gaps: number[]): Buffer {
  const comment = [
    `Start ${isoFromTicks(start)}`,
    `rate ${Number((TICKS_PER_SECOND / period).toPrecision(10))} Hz`,
    `32768 is ${10 / gain} V at the pin`,
    `channels ${channels.map(({ label }) => label).join(", ")}`,
  ].join("; ");
  const info = chunk("LIST", "INFO", chunk("ICMT", `${comment}\0`));
  if (gaps.length === 0) return info;
  const points = gaps.map((frame, index) =>
    Buffer.concat([words(index + 1, frame), Buffer.from("data"), words(0, 0, frame)]),
  );
  const labels = gaps.map((_, index) => chunk("labl", words(index + 1), "gap\0"));
  return Buffer.concat([
    info,
    chunk("cue ", words(gaps.length), Buffer.concat(points)),
    chunk("LIST", "adtl", Buffer.concat(labels)),
  ]);
}
