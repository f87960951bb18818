// Numbers, spans and tables as text that is the same in every locale.
import type { Span } from "../../signals/scale.js";

export function figure(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

export function spanText([from, to]: Span): string {
  return `${figure(from)} to ${figure(to)}`;
}

const TIME_UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

export function durationText(milliseconds: number): string {
  const [unit, size] = TIME_UNITS.find(([, length]) => milliseconds >= 2 * length) ?? [
    "second",
    1000,
  ];
  const amount = milliseconds / size;
  const text = amount >= 10 ? String(Math.round(amount)) : figure(amount, 2);
  return `${text} ${unit}${text === "1" ? "" : "s"}`;
}

export function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(bytes) / 3));
  return `${figure(bytes / 1000 ** power, 4)} ${["B", "kB", "MB", "GB", "TB"][power] ?? ""}`;
}

/** Lines up columns, and leaves out those that hold nothing under their heading. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const columns = headings.map((_, at) => at).filter((at) => rows.some((row) => row[at]));
  const lines = [headings, ...rows];
  const widths = headings.map((_, at) => Math.max(...lines.map((row) => row[at]?.length ?? 0)));
  const line = (row: readonly string[]) =>
    columns.map((at) => (row[at] ?? "").padEnd(widths[at] ?? 0));
  return rows.length === 0 ? [] : lines.map((row) => line(row).join("  ").trimEnd());
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}
