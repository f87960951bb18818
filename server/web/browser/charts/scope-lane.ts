// One input on the scope: its waveform, its spectrum and a line of measurements.
import type { Waveform } from "../../protocol.js";
import { el, setText } from "../dom.js";
import { qualityText, qualityTone, rounded } from "../format.js";
import { frequencyLabels, frequencyTicks } from "./frequency-axis.js";
import type { Lane } from "./lanes.js";
import { colour, Plot, type Span } from "./plot.js";
import { spectrumOf } from "./spectrum.js";
import type uPlot from "../uplot.js";

const SPECTRUM_DEPTH_DB = 120;
const SPECTRUM_DECADES = 3;
/** The spectrum reaches low enough to show hum, whatever the rate. */
const LOWEST_HZ = 10;
const FLOOR_DB = -200;

export interface Trace extends Omit<Waveform, "seconds" | "values"> {
  readonly seconds: Float32Array;
  readonly values: Float32Array;
}

/** What is drawn and said beside a trace. */
export interface Annotations {
  /** The trigger level, in the trace's unit. */
  readonly level?: number | undefined;
  /** The time 0 is a trigger. */
  readonly hasTrigger?: boolean;
  readonly note?: string | undefined;
}

export function traceOf(waveform: Waveform): Trace {
  function floats(base64: string): Float32Array {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    return new Float32Array(bytes.buffer);
  }
  return { ...waveform, seconds: floats(waveform.seconds), values: floats(waveform.values) };
}

function secondsText(seconds: number, largest = Math.abs(seconds)): string {
  return largest < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`;
}

function pointAt({ data }: uPlot, index: number): [x: number, y: number] {
  return [data[0][index] ?? NaN, data[1]?.[index] ?? NaN];
}

/** Dashed lines at the trigger's time and level. */
function paintTrigger(chart: uPlot, { level, hasTrigger }: Annotations): void {
  const { ctx: context, bbox } = chart;
  const { left, top, width, height } = bbox;
  const x = hasTrigger ? chart.valToPos(0, "x", true) : NaN;
  const y = level === undefined ? NaN : chart.valToPos(level, "y", true);
  context.save();
  context.beginPath();
  if (x >= left && x <= left + width) {
    context.moveTo(x, top);
    context.lineTo(x, top + height);
  }
  if (y >= top && y <= top + height) {
    context.moveTo(left, y);
    context.lineTo(left + width, y);
  }
  context.setLineDash([4 * devicePixelRatio, 4 * devicePixelRatio]);
  Object.assign(context, { strokeStyle: colour("band"), lineWidth: devicePixelRatio });
  context.stroke();
  context.restore();
}

export class ScopeLane implements Lane {
  private readonly quality = el("span");
  private readonly levels = el("span", "value");
  private readonly peak = el("span", "value");
  private readonly note = el("span");
  readonly summary = el("p", "summary", this.note, this.quality, this.levels, this.peak);
  readonly element: HTMLElement;
  private readonly waveform: Plot;
  private readonly spectrum: Plot;
  private trace: Trace | undefined;
  private annotations: Annotations = {};

  constructor(title: string, onZoom: (span: Span) => void) {
    this.waveform = new Plot({
      label: `Waveform of ${title}`,
      xAxis: {
        space: 80,
        values: (_, splits) => splits.map((x) => secondsText(x, Math.max(...splits.map(Math.abs)))),
      },
      describe: (index, chart) => {
        const [seconds, value] = pointAt(chart, index);
        return `${secondsText(seconds)}: ${rounded(value)} ${this.trace?.unit ?? ""}`;
      },
      overlay: (chart) => paintTrigger(chart, this.annotations),
      onZoom,
    });
    this.spectrum = new Plot({
      label: `Spectrum of ${title}`,
      isLogarithmic: true,
      xAxis: {
        splits: (_, __, from, to) => frequencyTicks(from, to),
        filter: (_, splits) => splits,
        values: (_, splits) => frequencyLabels(splits),
      },
      yAxis: { values: (_, splits) => splits.map((decibels) => `${decibels} dB`) },
      yRange(_, __, most: number | null) {
        const top = Math.ceil((most ?? 0) / 20) * 20;
        return [top - SPECTRUM_DEPTH_DB, top];
      },
      describe: (index, chart) => {
        const [hertz, decibels] = pointAt(chart, index);
        return `${rounded(hertz, 5)} Hz: ${rounded(10 ** (decibels / 20), 3)} ${this.trace?.unit ?? ""}`;
      },
    });
    this.element = el("div", "scope", this.waveform.element, this.spectrum.element);
  }

  /** `zero` is the time in the trace that the axis calls 0. */
  draw(trace: Trace | undefined, zero: number, span: Span, annotations: Annotations): void {
    const isNew = trace !== this.trace;
    [this.trace, this.annotations] = [trace, annotations];
    const { seconds = [], values = [], unit = "", quality = 0 } = trace ?? {};
    const times = Array.from(seconds, (time) => time - zero);
    const numbers = Array.from(values, (value) => (Number.isNaN(value) ? null : value));
    this.waveform.draw([times, numbers], span);

    const isVisible = (at: number) =>
      (times[at] ?? NaN) >= span[0] && (times[at] ?? NaN) <= span[1];
    const visible = numbers.filter((value, at): value is number => value !== null && isVisible(at));
    setText(this.note, annotations.note ?? "");
    setText(this.levels, trace ? levelsText(visible, unit) : "");
    setText(this.quality, quality === 0 ? "" : qualityText(quality));
    this.quality.className = `count ${qualityTone(quality)}`;
    if (isNew) this.drawSpectrum();
  }

  destroy(): void {
    this.waveform.destroy();
    this.spectrum.destroy();
  }

  private drawSpectrum(): void {
    const { trace } = this;
    const spectrum = trace && spectrumOf(trace.seconds, trace.values);
    const { amplitudes = new Float64Array(), stepHz = 1, peak } = spectrum ?? {};
    const hertz = amplitudes.map((_, bin) => bin * stepHz);
    const decibels = amplitudes.map((amplitude) => Math.max(20 * Math.log10(amplitude), FLOOR_DB));
    // A logarithmic axis has no place for 0 Hz.
    const highest = hertz.at(-1) ?? 1000;
    const lowest = Math.max(stepHz, Math.min(highest / 10 ** SPECTRUM_DECADES, LOWEST_HZ));
    this.spectrum.draw([hertz.subarray(1), decibels.subarray(1)], [lowest, highest]);
    const hasPeak = trace && peak && 20 * Math.log10(peak.amplitude) > FLOOR_DB;
    const text = hasPeak
      ? `Peak ${peak.amplitude.toPrecision(3)} ${trace.unit} at ${rounded(peak.hertz, 4)} Hz`
      : "";
    setText(this.peak, text);
  }
}

function levelsText(values: number[], unit: string): string {
  if (values.length === 0) return "No samples";
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const rms = Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  const text = (value: number) => `${value.toPrecision(5)} ${unit}`;
  return `Min ${text(least)} · Max ${text(most)} · RMS ${text(rms)}`;
}
