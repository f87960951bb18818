// Settings changes that a reload refuses, because they would move an output.
import type { Problem } from "../../config/schema/acquisition-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import { twoDigits } from "../../config/schema/signals.js";
import { inversionMask } from "../../signals/lines.js";
import type { OutputPins } from "./outputs.js";
import { watchdogLevels, watchdogValueOf } from "./resting.js";
import type { OutputWatchdog } from "./watchdog.js";

const PORTS = [
  { name: "DO", section: "digitalOutputs", level: "digital", count: 16 },
  { name: "EDO", section: "extendedOutputs", level: "extended", count: 4 },
] as const;
const OUTPUTS = [{ name: "AO", section: "analogOutput", level: "volts" }, ...PORTS] as const;

export function* inversionProblems(
  before: CardSettings,
  next: CardSettings,
  outputs: OutputPins,
): Generator<Problem> {
  for (const { name, section, level, count } of PORTS) {
    const changed = inversionMask(before[section].lines) ^ inversionMask(next[section].lines);
    const { written, high, held } = outputs.usageOf(level);
    for (let line = 0; line < count; line++) {
      const bit = 1 << line;
      const use = [
        before[section].lines.some((each) => each.line === line) && "the running settings list it",
        (held & bit) !== 0 && "an interlock holds it",
        (written & bit) !== 0 && "a client has written it",
        (high & bit) !== 0 && "it is on",
      ].find(Boolean);
      if (!(changed & bit) || !use) continue;
      const subject = `${name}.${twoDigits(line)}`;
      const index = next[section].lines.findIndex((each) => each.line === line);
      if (index < 0) {
        const message = `${subject} is inverted, and removing its entry would swap on and off; keep it listed with invert: true, or restart the server`;
        yield { key: `${section}.lines`, message };
      } else {
        const message = `${subject} is in use (${use}), and changing invert would swap on and off; undo the change, or restart the server`;
        yield { key: `${section}.lines[${index}].invert`, message };
      }
    }
  }
}

export function* watchdogProblems(
  before: CardSettings,
  next: CardSettings,
  watchdog: OutputWatchdog,
  outputs: OutputPins,
): Generator<Problem> {
  const { timeoutMs } = next.watchdog;
  const runningMs = watchdog.state.value.timeoutMs;
  const isRetimed = timeoutMs !== before.watchdog.timeoutMs && timeoutMs !== runningMs;
  if (watchdog.hasRunOut) {
    const keys = [...keysOfNewTrip(before, next), ...(isRetimed ? ["watchdog.timeoutMs"] : [])];
    const message =
      "the watchdog has tripped, so its timeout and the output values that it sets cannot change now; send a heartbeat, and reload again";
    yield* keys.map((key) => ({ key, message }));
    return;
  }
  const isStricter = isRetimed && timeoutMs > 0 && (runningMs === 0 || timeoutMs < runningMs);
  if (!isStricter || watchdog.heartbeatGapMs < timeoutMs) return;
  const names = movedByTrip(next, outputs);
  if (!names) return;
  const message = `heartbeats are not arriving every ${timeoutMs} ms, so the watchdog would trip and change ${names}; first make the client send them that often, or restart the server`;
  yield { key: "watchdog.timeoutMs", message };
}

/**
 * No heartbeat is handled during a reload's pause. The pause may use half of the watchdog's
 * timeout; the other half is left for the client.
 */
export function* pauseProblems(
  before: CardSettings,
  next: CardSettings,
  pauseMs: number,
  { watchdog, outputs }: { watchdog: OutputWatchdog; outputs: OutputPins },
): Generator<Problem> {
  const runningMs = watchdog.state.value.timeoutMs;
  if (runningMs === 0 || watchdog.hasRunOut) return;
  const nextMs = next.watchdog.timeoutMs;
  const isRetimed = nextMs > 0 && nextMs !== before.watchdog.timeoutMs;
  const timeoutMs = isRetimed ? Math.min(runningMs, nextMs) : runningMs;
  const names = movedByTrip(before, outputs) || movedByTrip(next, outputs);
  if (pauseMs <= timeoutMs / 2 || !names) return;
  const message = `a reload with this many changes could delay heartbeats for ${pauseMs} ms, and after ${timeoutMs} ms the watchdog would trip and change ${names}; reload fewer changes at a time, raise the watchdog's timeout to ${2 * pauseMs} ms first, or restart the server`;
  yield { key: "watchdog.timeoutMs", message };
}

/** The names of the outputs that a watchdog trip would move, or "" if there are none. */
function movedByTrip(settings: CardSettings, outputs: OutputPins): string {
  const levels = watchdogLevels(settings);
  const moved = OUTPUTS.filter(({ level }) => outputs.wouldMove(level, levels[level], settings));
  return moved.map(({ name }) => name).join(", ");
}

/** The changed keys that would make a watchdog trip set different levels. */
function keysOfNewTrip(before: CardSettings, next: CardSettings): string[] {
  const [was, is] = [watchdogLevels(before), watchdogLevels(next)];
  return OUTPUTS.filter(({ level }) => was[level] !== is[level]).map(({ section }) => {
    const [old, output] = [before[section], next[section]];
    if (watchdogValueOf(old) === watchdogValueOf(output)) return `${section}.lines`;
    return `${section}.${old.watchdog === output.watchdog ? "safe" : "watchdog"}`;
  });
}
