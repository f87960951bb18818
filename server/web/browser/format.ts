import type { TagInfo, Value } from "../protocol.js";

export const NO_VALUE = "—";
export const WAITING = 0x80320000;
export const OUT_OF_SERVICE = 0x808d0000;

const QUALITIES = new Map([
  [0, "Good"],
  [0x40900000, "Out of date"],
  [0x40920000, "Settling"],
  [0x40930500, "Clipped low"],
  [0x40930600, "Clipped high"],
  [0x40940500, "Below scale"],
  [0x40940600, "Above scale"],
  [0x40950000, "Uncertain"],
  [WAITING, "Waiting for data"],
  [0x803c0000, "No result"],
  [0x803d0000, "Not supported"],
  [0x80890000, "Wrong scan rate"],
  [0x808b0000, "Card failure"],
  [0x808c0000, "Sensor failure"],
  [OUT_OF_SERVICE, "Out of service"],
  [0x809d0000, "Data lost"],
]);

/** A class of the style sheet. Only what is abnormal has a colour. */
export type Tone = "" | "quiet" | "warn" | "bad";

export function qualityText(quality: number): string {
  const severity = ["Good", "Uncertain"][quality >>> 30] ?? "Bad";
  return QUALITIES.get(quality) ?? `${severity} (0x${quality.toString(16)})`;
}

export function qualityTone(quality: number): Tone {
  if (quality >>> 30 === 0 || quality === WAITING || quality === OUT_OF_SERVICE) return "quiet";
  return quality >>> 31 === 1 ? "bad" : "warn";
}

export function severityTone(severity: number): Tone {
  return severity >= 800 ? "bad" : "warn";
}

export function twoDigits(index: number): string {
  return String(index).padStart(2, "0");
}

export function numbersBelow(count: number): number[] {
  return [...Array(count).keys()];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as `AI.00` to `AI.15`. */
export function namesOf(port: string, count: number): string[] {
  return numbersBelow(count).map((index) => `${port}.${twoDigits(index)}`);
}

/** At most `digits` significant digits. */
export function rounded(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/**
 * A measurement has a fixed number of decimals, taken from its range, so its digits do not jump.
 */
export function valueText(value: Value | null, { range, states }: TagInfo = {}): string {
  if (value === null) return NO_VALUE;
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return (states ?? ["Off", "On"])[Number(value)] ?? "";
  if (!range) return value.toLocaleString("en", { maximumFractionDigits: 4 }).replaceAll(",", " ");
  const decimals = 5 - Math.floor(Math.log10(Math.abs(range[1] - range[0]) || 1) + 0.5);
  return fixed(value, decimals);
}

/** For a measurement that has no range: five significant digits, and all that stand before the point. */
export function significantText(value: number): string {
  const decimals = value === 0 ? 0 : 4 - Math.floor(Math.log10(Math.abs(value)));
  return fixed(value, Math.min(decimals, 6));
}

function fixed(value: number, decimals: number): string {
  return value.toFixed(Math.min(Math.max(decimals, 0), 12)).replace(/^-(?=[0.]+$)/, "");
}

export function bytesText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${rounded(bytes / 1000 ** power, 3)} ${["B", "kB", "MB", "GB", "TB"][power] ?? ""}`;
}

export function durationText(ms: number): string {
  const units = { d: 86_400_000, h: 3_600_000, min: 60_000, s: 1000, ms: 1 };
  const [name, size] = Object.entries(units).find(([, size]) => ms >= size) ?? ["µs", 0.001];
  return `${rounded(ms / size, 3)} ${name}`;
}

/** How far the browser's time zone is ahead of UTC at that time. */
export function zoneOffsetMs(ms: number): number {
  return -new Date(ms).getTimezoneOffset() * 60_000;
}

/** Local time as `2026-03-01 14:05:09`, with up to six decimals. */
export function timeText(ms: number, decimals = 0): string {
  const microseconds = Math.round(ms * 1000);
  const whole = Math.floor(microseconds / 1e6) * 1000;
  const text = new Date(whole + zoneOffsetMs(ms)).toISOString().slice(0, 19).replace("T", " ");
  const fraction = String(microseconds - whole * 1000).padStart(6, "0");
  return decimals > 0 ? `${text}.${fraction.slice(0, decimals)}` : text;
}
