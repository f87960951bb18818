// How the one running export is going. It floats over the page, so nothing moves when it appears.
import { button, el, setText } from "../dom.js";
import type { ExportListener } from "./download.js";

const VISIBLE_MS = 5000;

export class ExportStatus implements ExportListener {
  private readonly title: HTMLElement;
  private readonly bar = el("progress", { max: 1, ariaLabel: "Progress" });
  private readonly amount = el("span", "quiet");
  private readonly meter = el("div", "meter", this.bar, this.amount);
  private readonly warnings = el("ul", { ariaLive: "polite" });
  private readonly action: HTMLButtonElement;
  private readonly element: HTMLElement;

  constructor(
    private readonly name: string,
    cancel: () => void,
  ) {
    this.title = el("p", { ariaLive: "polite" }, `Exporting ${name}`);
    this.action = button("Cancel", cancel);
    // The panel grows upwards, so its button stays under the pointer when a warning comes.
    const foot = el("div", "foot", this.meter, this.action);
    const properties = { className: "export-status", ariaLabel: "Export" };
    this.element = el("section", properties, this.title, this.warnings, foot);
    document.querySelector(".export-status")?.remove();
    document.body.append(this.element);
  }

  progress(part: number, bytes: number): void {
    this.bar.value = part;
    setText(this.amount, `${Math.floor(100 * part)} %, ${(bytes / 1e6).toFixed(1)} MB`);
  }

  warn(message: string): void {
    this.warnings.append(el("li", {}, message));
  }

  /** With a warning, it stays until it is dismissed. */
  succeed(summary: string): void {
    this.end(`Saved ${this.name}: ${summary}.`);
    if (!this.warnings.hasChildNodes()) setTimeout(() => this.close(), VISIBLE_MS);
  }

  fail(reason: string): void {
    this.end(`${reason} Nothing was saved.`);
    this.warnings.replaceChildren();
    this.element.classList.add("failed");
  }

  close(): void {
    this.element.remove();
  }

  private end(text: string): void {
    this.title.textContent = text;
    this.meter.remove();
    this.action.textContent = "Dismiss";
    this.action.onclick = () => this.close();
  }
}
