// What `check` says of the settings under `history`.
import type { Formula } from "../../config/formulas/formula.js";
import { tickMsOf } from "../../config/formulas/sources.js";
import { scannedInputs } from "../../config/schema/acquisition-rules.js";
import type { Settings } from "../../config/schema/settings.js";
import { achievedScanRate } from "../../config/rates.js";
import { estimateLifetimes, leastRecords, leastSize, type Load } from "../../history/lifetimes.js";
import { LIMIT_NAMES, limitText } from "../../history/limit-text.js";
import { durationText, indented, sizeText } from "./words.js";

const MINUTE_MS = 60_000;

function loadsOf(cards: Settings["cards"], formulas: readonly Formula[]): Load[] {
  // A Boolean, or a number that depends only on lines and outputs, is stored on change.
  const numbers = formulas.filter(({ type }) => type === "number").map(({ sources }) => sources);
  const ofCards = cards.map((card) => ({
    inputs: scannedInputs(card.acquisition).length,
    scanRateHz: achievedScanRate(card),
    liveIntervalMs: card.acquisition.liveIntervalMs,
    calculated: numbers.filter(({ lead }) => lead?.card === card.name).length,
  }));
  const timed = numbers.filter(({ lead, needsTimer }) => !lead && needsTimer).length;
  const states = formulas.length - timed - numbers.filter(({ lead }) => lead).length;
  const tickMs = tickMsOf(formulas.map(({ sources }) => sources));
  const ofTimer = { inputs: 0, scanRateHz: 1000 / tickMs, liveIntervalMs: tickMs };
  return [...ofCards, { ...ofTimer, calculated: timed, states }];
}

function recordsText(tier: "events" | "audit", history: Settings["history"]): string {
  const count = leastRecords(tier, history);
  const lastsMs = Math.min(count * MINUTE_MS, history.keepValues);
  return `at least the last ${count}, or ${durationText(lastsMs)} at one a minute`;
}

export function historyLines({ history, cards }: Settings, formulas: readonly Formula[]): string[] {
  const loads = loadsOf(cards, formulas);
  const [least, usual] = [
    estimateLifetimes(history, loads, "noise"),
    estimateLifetimes(history, loads, "smooth"),
  ];
  const lasts = (key: keyof typeof least) => {
    const [short, long] = [durationText(least[key]), durationText(usual[key])];
    return short === long
      ? short
      : `${short} with noisy signals, or about ${long} with smooth ones`;
  };
  return [
    `History: up to ${sizeText(history.maxSize)}`,
    ...indented([
      `Every sample:  ${lasts("samplesMs")}`,
      `Live values:   ${lasts("liveValuesMs")}`,
      `One a minute:  ${lasts("thinnedValuesMs")}`,
      `Alarms:        ${recordsText("events", history)}; fewer with long names or comments`,
      `Audit records: ${recordsText("audit", history)}`,
    ]),
  ];
}

export function* historyWarnings(
  { history, cards }: Settings,
  formulas: readonly Formula[],
): Generator<string> {
  const least = leastSize(loadsOf(cards, formulas));
  if (history.maxSize < least) {
    yield `history.maxSize of ${sizeText(history.maxSize)} is too small for these inputs: history may cover less time than stated above, and may exceed that size after a stall. Use at least ${sizeText(least)}.`;
  }
  for (const name of LIMIT_NAMES) {
    const confirmed = history.confirm?.[name] ?? history[name];
    if (confirmed === history[name]) continue;
    yield `history.confirm has \`${limitText(name, confirmed)}\`, but the setting is \`${limitText(name, history[name])}\`, so it confirms nothing. Remove it.`;
  }
}
