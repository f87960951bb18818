import { el } from "../dom.js";

/** Lets a long path wrap after its dots, and not within a word. */
export function wrappable(path: string): (Node | string)[] {
  return path.split(/(?<=[./])/).flatMap((part, index) => (index > 0 ? [el("wbr"), part] : part));
}

/** What an alarm or an event concerns: its tag, or else its path. */
export function sourceCell({
  source,
  tag,
}: {
  source: string;
  tag?: string | undefined;
}): HTMLElement {
  return el("td", { className: "quiet source", title: source }, ...wrappable(tag ?? source));
}
