// Stored captures: one by itself, or several in one table.
import { UserError } from "../common/errors.js";
import type { Archive } from "../history/files/archive.js";
import { chunkOf, type CodeRun } from "../history/format/runs.js";
import type { Capture } from "../history/history.js";
import { Queries } from "../history/reading/queries.js";
import { memoryTrack } from "../history/reading/track.js";
import { isSameTag } from "../history/tag-series.js";
import { addEntries } from "./entries.js";
import { inputLabel, type InputNames, type Naming } from "./input-label.js";
import type { InputList } from "./input-list.js";
import { counted, type Exported, type Output } from "./output.js";
import { ALL_TIME, viewOf, type Channel, type Selection } from "./selection.js";
import { SignalTable } from "./signal-table.js";
import { SECONDS, TIME, type Column, type OpenTable } from "./table.js";

const NUMBER: Column = { name: "Capture", type: "integer" };

type Waveform = Capture["waveforms"][number];

export interface CaptureChoice {
  readonly card: string;
  readonly names: InputNames;
  /** All by default. A tag means the input that had it at each capture. */
  readonly only?: InputList | undefined;
}

export function selectCapture(archive: Archive, choice: CaptureChoice, id: number): Selection {
  const capture = new Queries(archive).readCapture(choice.card, id);
  if (!capture) throw new UserError(`History holds no capture ${id} of ${choice.card}.`);
  const absent = choice.only?.tags.find((tag) => !hasTag(capture.waveforms, tag));
  if (absent) throw new UserError(`No input of that capture had the tag ${absent}.`);
  return selectionOf(archive, choice, capture);
}

/** Reads each capture twice: the columns must be known first, and only one fits in memory. */
export function writeCaptures(
  archive: Archive,
  choice: CaptureChoice,
  ids: readonly number[],
  open: OpenTable,
  output: Output,
): Exported {
  const queries = new Queries(archive);
  const read = (id: number) => queries.readCapture(choice.card, id);
  const signals = signalsOf(choice, ids, read, output);
  const headings = [...signals.values()].map(({ input, namings, units }) => {
    return { label: labelOf(choice, input, namings), units: [...units], showsUnit: true };
  });
  const table = new SignalTable(open, [TIME, SECONDS, NUMBER], headings);
  const keys = [...signals.keys()];
  let [count, lost] = [0, 0];
  for (const [done, id] of ids.entries()) {
    const capture = read(id);
    if (!capture) {
      lost++;
      continue;
    }
    const targets = chosen(choice, capture).map((waveform) => ({
      place: keys.indexOf(keyOf(choice, waveform)),
      units: [{ from: ALL_TIME.from, unit: waveform.scaling.conversion.unit }],
    }));
    keys.forEach((_, place) => table.set(place, null, null));
    const reach = () => output.progress(done / ids.length);
    count += addEntries(selectionOf(archive, choice, capture), table, targets, reach, id).count;
    reach();
  }
  if (lost > 0)
    output.warn(
      `The file is missing ${counted(lost, "capture")} that could no longer be read from history.`,
    );
  table.finish();
  return { count, gaps: 0 };
}

interface CapturedSignal {
  readonly input: number;
  readonly namings: Naming[];
  readonly units: Set<string>;
}

/** In the order of the scan. */
function signalsOf(
  choice: CaptureChoice,
  ids: readonly number[],
  read: (id: number) => Capture | undefined,
  output: Output,
): Map<string | number, CapturedSignal> {
  const signals = new Map<string | number, CapturedSignal>();
  for (const id of ids) {
    const capture = read(id);
    for (const waveform of capture ? chosen(choice, capture) : []) {
      const { block, scaling, tag } = waveform;
      const key = keyOf(choice, waveform);
      const signal = signals.get(key) ?? { input: block.input, namings: [], units: new Set() };
      if (!signal.namings.some((naming) => naming.tag === tag)) signal.namings.push({ tag });
      signal.units.add(scaling.conversion.unit);
      signals.set(key, signal);
    }
    output.progress(0);
  }
  const namings = [...signals.values()].flatMap((signal) => signal.namings);
  const absent = choice.only?.tags.find((tag) => !hasTag(namings, tag));
  if (absent) throw new UserError(`No input of those captures had the tag ${absent}.`);
  return new Map([...signals].sort(([, a], [, b]) => a.input - b.input));
}

function hasTag(namings: readonly Naming[], tag: string): boolean {
  return namings.some((naming) => isSameTag(naming.tag, tag));
}

function chosen({ only }: CaptureChoice, { waveforms }: Capture): Waveform[] {
  return waveforms.filter(({ block, tag }) => {
    return !only || only.inputs.includes(block.input) || only.tags.some((t) => isSameTag(t, tag));
  });
}

/** The column of an input that was asked for by its tag follows that tag. */
function keyOf({ only }: CaptureChoice, { block, tag = "" }: Waveform): string | number {
  return !only || only.inputs.includes(block.input) ? block.input : tag.toLowerCase();
}

/** An input that was asked for by its tag has the tag as its heading, not its present name. */
function labelOf({ names, only }: CaptureChoice, input: number, namings: Naming[]): string {
  return inputLabel(!only || only.inputs.includes(input) ? names : [], input, namings);
}

/** Lets the captured waveforms be read like series. */
function selectionOf({ conversions }: Archive, choice: CaptureChoice, capture: Capture): Selection {
  const channels = chosen(choice, capture).map(({ block, scaling, tag }): Channel => {
    const conversionId = conversions.idOf(scaling.conversion);
    const run: CodeRun = { ...block, kind: "codes", conversionId, junction: scaling.junction };
    return {
      label: labelOf(choice, block.input, [{ tag }]),
      view: viewOf([memoryTrack(chunkOf(0, [run]), conversions)]),
      sampled: { card: choice.card, input: block.input },
    };
  });
  return { channels, conversions, zero: capture.triggerTime, ...ALL_TIME };
}
