import { el, keepingFocus } from "./dom.js";

/** Holds content that is rebuilt from time to time. Text that was being typed carries over. */
export class Replaceable {
  readonly element = el("div", "part");
  /** By the id of the field. */
  private readonly unsent = new Map<string, string>();

  constructor() {
    const { element, unsent } = this;
    element.addEventListener("input", ({ target }) => {
      if (isTextField(target) && target.id) unsent.set(target.id, target.value);
    });
    element.addEventListener("submit", ({ target }) => {
      for (const { id } of (target as HTMLFormElement).elements) unsent.delete(id);
    });
  }

  show(content: HTMLElement): void {
    // Skip fields that the page has overwritten since the user typed in them.
    const typed = [...this.unsent].filter(([id, text]) => this.field(id)?.value === text);
    this.unsent.clear();
    keepingFocus(() => this.element.replaceChildren(content));
    for (const [id, text] of typed) {
      const field = this.field(id);
      if (!field) continue;
      field.value = text;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }

  private field(id: string): HTMLInputElement | HTMLTextAreaElement | undefined {
    const found = this.element.querySelector(`#${CSS.escape(id)}`);
    return isTextField(found) ? found : undefined;
  }
}

function isTextField(target: unknown): target is HTMLInputElement | HTMLTextAreaElement {
  const isInput = target instanceof HTMLInputElement && target.type !== "checkbox";
  return isInput || target instanceof HTMLTextAreaElement;
}
