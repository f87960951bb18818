// What a trend says in words.
import type { Basis, Trend, TrendPart, TrendRow } from "../../protocol.js";
import { counted, durationText, qualityText, rounded } from "../format.js";
import { momentText } from "./time-axis.js";

/**
 * Bad qualities that mean a faulty measurement or calculation. Any other means there is no data.
 */
const FAULTS = [0x808c0000, 0x803c0000];

const NOTES: Partial<Record<Basis, string>> = {
  liveExtremes: "samples have expired, and history has the extremes of each live interval",
  minuteExtremes: "samples have expired, and history has only the extremes of each minute",
  minuteValues: "history has only the mean of each minute",
};

/** The names of a line's two states. */
export type States = readonly [string, string] | undefined;

export function isGood(quality: number): boolean {
  return quality >>> 30 === 0;
}

export function isBad(quality: number): boolean {
  return quality >>> 31 === 1;
}

function isGap(quality: number): boolean {
  return isBad(quality) && !FAULTS.includes(quality);
}

export function troubleText(quality: number): string {
  return isGap(quality) ? "Gap" : qualityText(quality);
}

/** Such as `2 gaps, Sensor failure`. */
export function troublesText(trend: Trend): string {
  const qualities = trend.flatMap(({ rows }) => rows.map(({ quality }) => quality));
  const gaps = qualities.filter((quality, at) => isGap(quality) && !isGap(qualities[at - 1] ?? 0));
  const faults = FAULTS.filter((fault) => qualities.includes(fault)).map(qualityText);
  return [...(gaps.length > 0 ? [counted(gaps.length, "gap")] : []), ...faults].join(", ");
}

/** Why values are Uncertain, such as `Clipped high`. */
export function doubtsText(trend: Trend): string {
  const qualities = trend.flatMap(({ rows }) => rows.map(({ quality }) => quality));
  const doubts = qualities.filter((quality) => !isGood(quality) && !isBad(quality));
  return [...new Set(doubts.map(qualityText))].join(", ");
}

/** The range of its values in each unit, and how fine they are. */
export function detailText(trend: Trend, length: number, states: States): string {
  const parts = trend
    .map((part) => ({ ...part, rows: part.rows.filter((row) => isShown(row, length)) }))
    .filter(({ rows }) => rows.length > 0);
  if (parts.length === 0) return emptyText(trend);
  const ranges = [...new Set(parts.map(({ unit }) => unit))].map((unit) => {
    const rows = parts.filter((part) => part.unit === unit).flatMap((part) => part.rows);
    const [low, high] = valueRange(rows);
    return rangeText(low, high, unit, states);
  });
  return [ranges.join(", then "), finenessText(parts)].filter(Boolean).join(" · ");
}

/** Says where history is coarser than it was recorded. */
export function coarsenessText(trend: Trend, origin: number): string {
  const parts = trend.filter(({ rows }) => rows.some(({ low }) => low !== null));
  const bases = [...new Set(parts.map(({ basis }) => basis))];
  const sentences = bases.flatMap((basis) => {
    const [note, last] = [NOTES[basis], parts.findLast((part) => part.basis === basis)];
    const row = last?.rows.findLast(({ low }) => low !== null);
    if (!note || !row) return [];
    const end = momentText(origin + row.offset + row.width);
    return `${last === parts.at(-1) && bases.length === 1 ? "Here" : `Until ${end}`}, ${note}.`;
  });
  return sentences.join(" ");
}

/** Describes the row at an offset, or else the nearest row. */
export function pointedText(trend: Trend, origin: number, at: number, states: States): string {
  const distance = ({ offset, width }: TrendRow) => Math.max(offset - at, at - offset - width, 0);
  const [nearest] = trend
    .flatMap(({ rows, unit }) => rows.map((row) => ({ row, unit })))
    .sort((a, b) => distance(a.row) - distance(b.row));
  if (!nearest) return "";
  const { offset, width, low, high, quality } = nearest.row;
  const start = momentText(origin + offset, width >= 1000 ? 0 : 6);
  const time = width > 0 ? `${durationText(width)} from ${start}` : start;
  if (low === null || high === null) return `${time}: ${troubleText(quality)}`;
  const doubt = isGood(quality) ? "" : ` (${troubleText(quality).toLowerCase()})`;
  return `${time}: ${rangeText(low, high, nearest.unit, states)}${doubt}`;
}

/** Infinite if there is no value. */
export function valueRange(rows: readonly TrendRow[]): [low: number, high: number] {
  return [
    Math.min(...rows.map(({ low }) => low ?? Infinity)),
    Math.max(...rows.map(({ high }) => high ?? -Infinity)),
  ];
}

function isShown({ offset, low }: TrendRow, length: number): boolean {
  return low !== null && offset >= 0 && offset < length;
}

function emptyText(trend: Trend): string {
  const rows = trend.flatMap((part) => part.rows);
  if (rows.some(({ quality }) => isBad(quality) && !isGap(quality))) return "";
  return rows.filter(({ low }) => low !== null).length > 1 ? "Between two samples" : "No data";
}

function rangeText(low: number, high: number, unit: string, states: States): string {
  const text = (value: number) => states?.[value] ?? rounded(value);
  return `${low === high ? text(low) : `${text(low)} to ${text(high)}`} ${unit}`.trim();
}

function finenessText(parts: readonly TrendPart[]): string {
  const intervalMs = Math.max(...parts.map((part) => part.intervalMs));
  if (intervalMs > 0) return `extremes of each ${durationText(intervalMs)}`;
  if (parts.some(({ basis }) => NOTES[basis])) return "";
  const count = parts.reduce((sum, { rows }) => sum + rows.length, 0);
  const basis = parts[0]?.basis;
  if (basis === "states") return "every change";
  return counted(count, basis === "samples" ? "sample" : "value");
}
