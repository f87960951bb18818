// The row of a digital line, as its settings.
import { FALSE, TRUE } from "../input-tree.js";
import { switchOf } from "./analog.js";
import type { Entry } from "./entry.js";
import type { Row } from "./row.js";
import { signalFormOf } from "./spellings.js";

/** A line's Signal cell is not used, but an analog signal there means that the type is wrong. */
function checkSignal(row: Row): void {
  const signal = signalFormOf(row.text("signal") ?? "");
  if (signal === undefined || signal.form === "contact") return;
  // 0-5 V and 0-24 V are logic levels, and 0-10 V is not.
  if (signal.form === "V" && !/^\+?10$/.test(signal.ends?.[1] ?? "")) return;
  row.refuse(
    "signal",
    "this is an analog signal, but the row's type is digital; correct the signal or the type",
  );
}

function setStates(row: Row, entry: Entry): void {
  const [off, on] = [row.textNode("offText"), row.textNode("onText")];
  if (!off && !on) return;
  if (!off || !on) row.refuse(off ? "onText" : "offText", "missing; name both states, or neither");
  entry.set("states", row.list("offText", [off, on]));
}

/** The state that raises the alarm, by its own name or as 0 or 1. */
function alarmStateOf(row: Row, text: string): boolean {
  const isState = (column: "offText" | "onText") =>
    row.peek(column).toLowerCase() === text.toLowerCase();
  if (isState("onText") !== isState("offText")) return isState("onText");
  // "No" and "x" would say whether there is an alarm, and not when.
  if (!/^(y|yes|n|no|x)$/i.test(text) && (TRUE.test(text) || FALSE.test(text)))
    return TRUE.test(text);
  row.refuse("alarmWhen", "expected the state that raises the alarm: 0, 1 or the state's name");
}

export function fillOutputLine(row: Row, entry: Entry): void {
  checkSignal(row);
  setStates(row, entry);
  entry.set("invert", switchOf(row, "invert"));
}

export function fillInputLine(row: Row, entry: Entry): void {
  fillOutputLine(row, entry);
  entry.set("debounceMs", row.numberNode("debounceMs"));
  const when = row.text("alarmWhen");
  if (when !== undefined)
    entry.set("alarm.normal", row.scalar("alarmWhen", !alarmStateOf(row, when)));
  if (!entry.has("alarm")) return;
  entry.set("alarm.delayMs", row.numberNode("delayMs"));
  entry.set("alarm.severity", row.numberNode("severity"));
  entry.set("alarm.message", row.textNode("message"));
}
