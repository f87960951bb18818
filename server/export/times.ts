import { UserError } from "../common/errors.js";
import { ticksFromMs, msFromTicks, type Ticks } from "../common/time.js";
import { duration } from "../config/schema/values.js";

const EXAMPLES = 'now, -10m, -1h30m, today, 14:05, "2025-06-01 14:05:30.5" or 2025-06-01T12:05:30Z';
const DATE = /^(\d{4})-(\d\d?)-(\d\d?)(?:[t ]+|$)/;
const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? *(z|utc|([+-])([01]\d)(?::?([0-5]\d))?)?$/;

/** A time as people type it. Without a zone it is local time; without a date it is today. */
export function parseTime(text: string, option: string, now: Ticks): Ticks {
  const given = text.trim().toLowerCase();
  const time = given === "now" ? now : (timeAgo(given, now) ?? calendarTime(given, now));
  if (time !== undefined) return time;
  throw new UserError(
    `${option}: got ${JSON.stringify(text)}; expected a time that exists, such as ${EXAMPLES}`,
    2,
  );
}

function timeAgo(given: string, now: Ticks): Ticks | undefined {
  const amount = (/^(?:now *)?- *(.+)$/.exec(given) ?? /^(.+) ago$/.exec(given))?.[1];
  if (amount === undefined) return undefined;
  let time = now;
  for (const part of amount.split(/(?<=[a-z]) *(?=\d)/)) {
    const milliseconds = duration.safeParse(part.replace(/m$/, "min")).data;
    if (milliseconds === undefined) return undefined;
    time -= ticksFromMs(milliseconds);
  }
  return time;
}

function calendarTime(given: string, now: Ticks): Ticks | undefined {
  const [named = "", dayName] = /^(today|yesterday) */.exec(given) ?? [];
  const date = DATE.exec(given);
  const rest = given.slice((date?.[0] ?? named).length);
  const clock = CLOCK.exec(rest === "" && given !== "" ? "0:00" : rest);
  if (!clock) return undefined;

  const today = new Date(msFromTicks(now));
  if (dayName === "yesterday") today.setDate(today.getDate() - 1);
  const [year = 0, month = 0, day = 0] = date
    ? date.slice(1).map(Number)
    : [today.getFullYear(), today.getMonth() + 1, today.getDate()];
  const [, hour, minute, second = 0, fraction = "", zone, sign, zoneHours = 0, zoneMinutes = 0] =
    clock;
  const fields = [year, month - 1, day, Number(hour), Number(minute), Number(second)] as const;

  // Date rolls 30 February, or an hour that summer time skips, on to a time that was not meant.
  const moment = zone ? new Date(Date.UTC(...fields)) : new Date(...fields);
  const local = zone ? moment : new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  const actual = local.toISOString().split(/\D/, 6).map(Number);
  if (actual.some((value, index) => value !== (index === 1 ? month : fields[index])))
    return undefined;

  const minutesAhead = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return (
    ticksFromMs(moment.getTime() - minutesAhead * 60_000) +
    BigInt(fraction.padEnd(7, "0").slice(0, 7))
  );
}
