// The one line that says how an action ended.
import { Refused } from "./api.js";
import { button, el } from "./dom.js";

const VISIBLE_MS = 3000;
const NO_ANSWER = "The server did not answer. Check whether your action took effect.";

export const notice = el("div", { className: "notice", role: "status" });
let timer: number | undefined;

export function tell(text: string): void {
  clearTimeout(timer);
  notice.replaceChildren(el("p", {}, text));
  timer = setTimeout(clear, VISIBLE_MS);
}

/** Stays until it is dismissed or the next action begins. */
export function complain(text: string): void {
  clearTimeout(timer);
  notice.replaceChildren(el("p", "bad", text, button("Dismiss", clear)));
}

function clear(): void {
  notice.replaceChildren();
}

/** Resolves with whether the action succeeded. */
export async function attempt(action: () => Promise<unknown>): Promise<boolean> {
  clear();
  try {
    await action();
    return true;
  } catch (error) {
    complain(error instanceof Refused ? error.message : NO_ANSWER);
    return false;
  }
}
