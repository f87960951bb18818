// Times as ISO 8601, in UTC or with the offset that a zone had at each of them.
import { TICKS_PER_SECOND, type Ticks } from "../common/time.js";

/** Stands for the computer's own zone where that has no name. */
export const UNNAMED_ZONE = "local";
const SECOND = BigInt(TICKS_PER_SECOND);

export function isTimeZone(name: string): boolean {
  try {
    offsetFormat(name);
    return true;
  } catch {
    return false;
  }
}

export function localTimeZone(): string {
  const name = new Intl.DateTimeFormat().resolvedOptions().timeZone as string | undefined;
  return name !== undefined && isTimeZone(name) ? name : UNNAMED_ZONE;
}

/** With all seven decimals. It works out the date only once a second. */
export function timeWriter(zone = "UTC"): (time: Ticks) => string {
  const minutesAhead = offsetsOf(zone);
  let second: bigint | undefined;
  let [prefix, suffix] = ["", ""];
  return (time) => {
    const fraction = time < 0n ? ((time % SECOND) + SECOND) % SECOND : time % SECOND;
    if (time - fraction !== second) {
      second = time - fraction;
      const ms = 1000 * Number(second / SECOND);
      const minutes = minutesAhead(ms);
      prefix = new Date(ms + 60_000 * minutes).toISOString().slice(0, -4);
      suffix = zone === "UTC" ? "Z" : offsetText(minutes);
    }
    return prefix + String(fraction).padStart(7, "0") + suffix;
  };
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
}

function offsetsOf(zone: string): (ms: number) => number {
  if (zone === "UTC") return () => 0;
  if (zone === UNNAMED_ZONE) return (ms) => -Math.round(new Date(ms).getTimezoneOffset());
  const format = offsetFormat(zone);
  return (ms) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(ms)) ?? [];
    return (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  };
}

function offsetText(minutes: number): string {
  const digits = (part: number) => String(Math.floor(part)).padStart(2, "0");
  const size = Math.abs(minutes);
  return `${minutes < 0 ? "-" : "+"}${digits(size / 60)}:${digits(size % 60)}`;
}
