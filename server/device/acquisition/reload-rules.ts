// Merges reloaded settings with the scan and capture values that clients have written.
import {
  acquisitionProblems,
  captureProblems,
  inputsBehind,
  type Problem,
} from "../../config/schema/acquisition-rules.js";
import type { CaptureSettings } from "../../config/schema/acquisition.js";
import { scaledLevelProblems } from "../../config/schema/capture-rules.js";
import type { CardSettings } from "../../config/schema/card.js";
import { mergedCapture } from "../capture/level.js";
import type { Setup } from "../card.js";
import { changesBetween } from "../changes.js";
import { setupOf } from "./plan.js";

export interface Conversion {
  readonly setup: Setup;
  readonly capture: CaptureSettings;
}

/** A value that a client has written survives, unless its own key changed. */
export function merge(present: Conversion, before: CardSettings, next: CardSettings): Conversion {
  return {
    setup: mergedSetup(present.setup, before, next),
    capture: mergedCapture(present.capture, before, next),
  };
}

/** The new settings are valid alone, so each problem comes from a value that a client wrote. */
export function mergeProblems(merged: Conversion, next: CardSettings): Problem[] {
  const survivors = survivorsIn(merged, next);
  return problemsOf(merged, next).map(({ key, message }) => {
    const causes = survivors.filter(({ without }) =>
      problemsOf(without, next).every((other) => other.key !== key || other.message !== message),
    );
    const written = (causes.length > 0 ? causes : survivors).map(({ text }) => text).join(" and ");
    const remedy = "write a value that fits, or change that key in the file too";
    return {
      key,
      message: `${message}. A reload keeps ${written}, which a client wrote; ${remedy}`,
    };
  });
}

function problemsOf({ setup, capture }: Conversion, card: CardSettings): Problem[] {
  const inputs = inputsBehind(card.multiplexers);
  const within = (section: string, problems: Iterable<Problem>) =>
    Array.from(problems, ({ key, message }) => ({ key: `${section}.${key}`, message }));
  return [
    ...within("acquisition", acquisitionProblems(setup, inputs)),
    ...within("capture", captureProblems(capture, setup, inputs)),
    ...within("capture", scaledLevelProblems(capture, setup.gain, card)),
  ];
}

/** Each value that differs from the file's, and what the result would be without it. */
function survivorsIn(merged: Conversion, card: CardSettings) {
  const filed: Conversion = { setup: setupOf(card), capture: card.capture };
  return (["setup", "capture"] as const).flatMap((part) =>
    Object.entries(merged[part]).flatMap(([key, written]) => {
      const value: unknown = Reflect.get(filed[part], key);
      if (written === value) return [];
      const section = part === "capture" ? "capture." : key === "gain" ? "" : "acquisition.";
      const without: Conversion = { ...merged, [part]: { ...merged[part], [key]: value } };
      return { text: `${section}${key} at ${String(written)}`, without };
    }),
  );
}

/** What a client has written stays, unless its own key changes. */
export function mergedSetup(present: Setup, before: CardSettings, next: CardSettings): Setup {
  return { ...present, ...changesBetween(setupOf(before), setupOf(next)) };
}
