import { expect, test } from "@jest/globals";
import { frequencyLabels, frequencyTicks } from "../../server/web/browser/charts/frequency-axis.js";
import { spectrumOf } from "../../server/web/browser/charts/spectrum.js";

function sampled(count: number, rate: number, signal: (seconds: number) => number) {
  const times = Array.from({ length: count }, (_, at) => at / rate);
  return [Float32Array.from(times), Float32Array.from(times, signal)] as const;
}
const sine = (amplitude: number, hertz: number) => (seconds: number) =>
  amplitude * Math.sin(2 * Math.PI * hertz * seconds + 1);

test.each([
  [1000, 1000, 50],
  [8192, 6250, 147.3],
  [777, 100, 33.33],
  [50_000, 100_000, 41_234.5],
])("%d samples at %d Hz give a sine of %d Hz, whatever its offset", (count, rate, hertz) => {
  const { peak } = spectrumOf(...sampled(count, rate, (time) => 7 + sine(2, hertz)(time)))!;
  expect(Math.abs(peak.hertz - hertz)).toBeLessThan(rate / count / 50);
  expect(peak.amplitude).toBeCloseTo(2, 2);
});

test("a tone 80 dB below another keeps its amplitude, and nothing else appears", () => {
  const signal = (time: number) => sine(5, 50)(time) + sine(0.0005, 1000)(time);
  const { amplitudes, stepHz } = spectrumOf(...sampled(8000, 6250, signal))!;
  const highest = (from: number, to: number) =>
    Math.max(...amplitudes.subarray(from / stepHz, to / stepHz));
  expect(highest(990, 1010) / 0.0005).toBeCloseTo(1, 1);
  expect(highest(1100, 3125)).toBeLessThan(1e-6);
});

test("samples that are few, uneven or missing give no spectrum", () => {
  const [seconds, values] = sampled(100, 1000, sine(1, 50));
  expect(spectrumOf(seconds.subarray(0, 8), values.subarray(0, 8))).toBeUndefined();
  expect(spectrumOf(seconds.with(99, 0.2), values)).toBeUndefined();
  expect(spectrumOf(seconds, values.with(5, NaN))).toBeUndefined();
});

test.each([
  [9.99969, 9999.69, "10 Hz, 100 Hz, 1 kHz"],
  [10, 49_999, "10 Hz, 100 Hz, 1 kHz, 10 kHz"],
  [0.0097, 4.99, "0.01 Hz, 0.1 Hz, 1 Hz"],
  [156.25, 4843.75, "200 Hz, 500 Hz, 1 kHz, 2 kHz"],
])("an axis from %d to %d Hz is labelled %s", (from, to, labels) => {
  expect(frequencyLabels(frequencyTicks(from, to)).filter(Boolean).join(", ")).toBe(labels);
});
