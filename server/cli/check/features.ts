// What `check` says of the parts of a card that most settings leave alone.
import { converterIn } from "../../config/schema/capture-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import { backendOf } from "../../device/backends/backends.js";
import { CAPABILITIES, CAPABILITY_TEXTS } from "../../device/backends/capabilities.js";
import { watchdogLine } from "./outputs.js";
import { replayLines } from "./replays.js";

function captureLine(card: CardSettings): string {
  const { capture } = card;
  const { mode, input, edge, scaledLevel, scansAfter, rearm } = capture;
  const { unit } = converterIn(card, input, card.gain).conversion;
  const level = scaledLevel === undefined ? `${capture.level} V` : `${scaledLevel} ${unit}`;
  const before = mode === "postTrigger" ? "" : `${capture.scansBefore} scans before and `;
  const trigger = mode === "level" ? `input ${input} is ${edge} through ${level}` : "CN3 pin 12";
  return `Capture: ${before}${scansAfter} scans after ${trigger}, ${rearm ? "each time" : "once"}.`;
}

export function* featureLines(card: CardSettings): Generator<string> {
  const { watchdog, backend } = card;
  if (watchdog.timeoutMs > 0) yield watchdogLine(card);
  if (card.capture.armed) yield captureLine(card);
  if (backend === "simulator") yield* replayLines(card);
  if (card.library !== undefined) yield `Library: ${card.library}`;
  const { capabilities } = backendOf(card);
  const lacking = CAPABILITIES.filter((name) => !capabilities[name]);
  if (lacking.length > 0) yield `Back end ${backend} does not support:`;
  for (const name of lacking) yield `  ${CAPABILITY_TEXTS[name]}`;
}
