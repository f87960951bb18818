// What `check` says of the parts of a card that most settings leave alone.
import type { CardSettings } from "../../config/schema/card.js";
import { readRecording } from "../../config/schema/simulator.js";
import { backendOf } from "../../device/backends/backends.js";
import { CAPABILITIES, CAPABILITY_TEXTS } from "../../device/backends/capabilities.js";
import { watchdogLine } from "./outputs.js";
import { figure, spanText } from "./words.js";

function captureLine({ capture }: CardSettings): string {
  const { mode, input, edge, level, scansAfter, rearm } = capture;
  const before = mode === "postTrigger" ? "" : `${capture.scansBefore} scans before and `;
  const trigger = mode === "level" ? `input ${input} is ${edge} through ${level} V` : "CN3 pin 12";
  return `Capture: ${before}${scansAfter} scans after ${trigger}, ${rearm ? "each time" : "once"}.`;
}

/** Enough of each replayed file to see that it was read as meant. */
function* replayLines({ simulator }: CardSettings): Generator<string> {
  for (const [input, signal] of Object.entries(simulator.signals)) {
    if (signal.kind !== "replay") continue;
    const volts = readRecording(signal.file, signal.column);
    const least = volts.reduce((a, b) => Math.min(a, b));
    const greatest = volts.reduce((a, b) => Math.max(a, b));
    const mean = volts.reduce((a, b) => a + b) / volts.length;
    const values = `${spanText([least, greatest])} V, mean ${figure(mean)} V`;
    yield `Input ${input} replays ${volts.length} rows at ${signal.rateHz} Hz: ${values}.`;
  }
}

export function* featureLines(card: CardSettings): Generator<string> {
  const { watchdog, backend } = card;
  if (watchdog.timeoutMs > 0) yield watchdogLine(card);
  if (card.capture.armed) yield captureLine(card);
  if (backend === "simulator") yield* replayLines(card);
  const { capabilities } = backendOf(card);
  const lacking = CAPABILITIES.filter((name) => !capabilities[name]);
  if (lacking.length > 0) yield `Back end ${backend} has no:`;
  for (const name of lacking) yield `  ${CAPABILITY_TEXTS[name]}`;
}
