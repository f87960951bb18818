// One card's analog inputs as formulas see them: all from the same live interval.
import { isDeepStrictEqual } from "node:util";
import { isBad, Quality, worse } from "../common/quality.js";
import { TICKS_PER_SECOND } from "../common/time.js";
import type { Card } from "../device/card.js";
import type { InputOperand, Measure } from "../signals/formula/expression.js";
import { WINDOW_SAMPLES } from "../signals/formula/functions.js";
import type { LiveSummary } from "../signals/live.js";
import { Waveform } from "../signals/waveform/waveform.js";
import type { AnalogInputs } from "../tags/card/analog-inputs.js";
import type { LiveScan } from "../tags/card/live-scans.js";
import type { Registry } from "../tags/registry.js";
import { measure } from "./measures.js";
import { SampleWindow } from "./sample-window.js";
import { bad, resultOf, type Value } from "./value.js";

const FIGURES = { Value: "value", Min: "min", Max: "max", Rms: "rms" } as const;

interface Watched {
  readonly window: SampleWindow;
  readonly scaling: unknown;
  readonly longestMs: number;
  /** By window length. Formulas with the same window share one waveform and its spectrum. */
  readonly waveforms: Map<number, Waveform>;
  /** Waveforms of earlier scans, whose memory is reused. */
  readonly spent: Waveform[];
}

export function figureIn(summary: LiveSummary, { part }: InputOperand): Value {
  return resultOf(summary[FIGURES[part]], summary.quality);
}

/** How much later one input is converted than another, in scans. */
export function lagBetween(first: LiveSummary, second: LiveSummary, rateHz: number): number {
  return ((second.lastSteadyTime - first.lastSteadyTime) * rateHz) / TICKS_PER_SECOND;
}

export class CardFeed {
  private watched = new Map<number, Watched>();

  constructor(
    readonly card: Card,
    readonly inputs: AnalogInputs,
    private readonly registry: Registry,
  ) {}

  /** Undefined while no samples come. */
  get scan(): LiveScan | undefined {
    return this.inputs.scans.latest;
  }

  /** Keeps the samples that these measures need. Those in another scale are dropped. */
  watch(measures: readonly Measure[]): void {
    const before = this.watched;
    this.watched = new Map();
    for (const { inputs, windowMs } of measures) {
      for (const { input, scaling } of inputs) {
        const old = before.get(input);
        const window =
          old && isDeepStrictEqual(old.scaling, scaling) ? old.window : new SampleWindow();
        const longestMs = Math.max(windowMs, this.watched.get(input)?.longestMs ?? 0);
        this.watched.set(input, { window, scaling, longestMs, waveforms: new Map(), spent: [] });
      }
    }
  }

  take(scan: LiveScan | undefined): void {
    for (const [input, { window, longestMs, waveforms, spent }] of this.watched) {
      const summaries = scan?.summaries.get(input);
      const wanted = Math.min(this.samplesIn(longestMs), WINDOW_SAMPLES.most);
      spent.push(...waveforms.values());
      waveforms.clear();
      if (!summaries) window.clear();
      for (const summary of summaries ?? []) window.add(summary, wanted);
    }
  }

  summaryOf({ input }: InputOperand): LiveSummary | undefined {
    return this.scan?.summaries.get(input)?.at(-1);
  }

  valueOf(operand: InputOperand): Value {
    const summary = this.summaryOf(operand);
    if (summary) return figureIn(summary, operand);
    const quality = this.registry.points.get(operand.path)?.reading.quality ?? Quality.good;
    return bad(isBad(quality) ? quality : Quality.waitingForData);
  }

  /** The quality of the window that ends with the latest scan. */
  qualityOf({ inputs, windowMs }: Measure): Quality {
    const count = this.samplesIn(windowMs);
    const fits = count >= WINDOW_SAMPLES.least && count <= WINDOW_SAMPLES.most;
    const qualities = inputs.map((operand) => {
      const { quality } = this.valueOf(operand);
      if (isBad(quality)) return quality;
      if (!fits) return Quality.configurationError;
      return this.watched.get(operand.input)?.window.qualityOf(count) ?? Quality.waitingForData;
    });
    return qualities.reduce(worse);
  }

  /** `quality` is what `qualityOf` gives. */
  measure(of: Measure, quality: Quality): Value {
    const [first, second = first] = of.inputs;
    const [u, i] = [this.summaryOf(first), this.summaryOf(second)];
    if (isBad(quality) || !u || !i) return bad(quality);
    const { rateHz, isEvenlySpaced } = this.inputs.pace;
    const count = this.samplesIn(of.windowMs);
    const waveforms = [this.waveformOf(first, count), this.waveformOf(second, count)] as const;
    return measure(of, { waveforms, lag: lagBetween(u, i, rateHz), quality, isEvenlySpaced });
  }

  /** One code in the input's unit, on average over the converter's range. */
  resolutionOf({ path }: InputOperand): number {
    const [low, high] = this.registry.points.get(path)?.semantics.instrumentRange ?? [0, 0];
    return Math.abs(high - low) / 2 ** this.card.bits;
  }

  private samplesIn(milliseconds: number): number {
    return Math.round((this.inputs.pace.rateHz * milliseconds) / 1000);
  }

  private waveformOf(operand: InputOperand, count: number): Waveform {
    const watched = this.watched.get(operand.input);
    if (!watched) throw new Error(`The samples of ${operand.path} are not kept`);
    const waveform =
      watched.waveforms.get(count) ??
      new Waveform(
        watched.window.latest(count),
        this.inputs.pace.rateHz,
        this.resolutionOf(operand),
        watched.spent.shift(),
      );
    watched.waveforms.set(count, waveform);
    return waveform;
  }
}
