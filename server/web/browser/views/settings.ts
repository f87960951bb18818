// What a reload would change, and the button that applies just that.
import type { PreviewResult, ReloadResult } from "../../messages/settings.js";
import { get, post } from "../api.js";
import { button, el, panel, setText } from "../dom.js";
import { timeText } from "../format.js";
import { attempt } from "../notice.js";
import type { Page } from "../page.js";

const ADVICE =
  "Edit the settings file or its I/O list on the server's PC, check what would change, and then reload. Either all changes are applied, or none. A reload does not move any output.";

interface Shown {
  readonly answer: PreviewResult | ReloadResult;
  readonly caption: string;
}

export function settingsView(page: Page): HTMLElement {
  const check = button("Check the files", () => ask("Checked", () => get("reload-preview")));
  const reload = button("Reload settings", apply);
  const when = el("span", "quiet");
  const text = el("pre", { className: "answer", ariaLive: "polite" });
  let shown: Shown | undefined;
  let isWaiting = false;

  /** Only a preview has a fingerprint, so after any reload the user must check the files again. */
  function fingerprint(): string | undefined {
    return shown?.answer.outcome === "ready" ? shown.answer.fingerprint : undefined;
  }

  function apply(): Promise<void> {
    const body = { fingerprint: fingerprint() };
    return ask("Answered", () => post("reload", body) as Promise<ReloadResult>);
  }

  async function ask(verb: string, request: () => Promise<Shown["answer"]>): Promise<void> {
    [shown, isWaiting] = [undefined, true];
    draw();
    await attempt(async () => {
      const answer = await request();
      shown = { answer, caption: `${verb} at ${timeText(page.snapshot.time)}` };
    });
    isWaiting = false;
    draw();
  }

  function draw(): void {
    const outcome = shown?.answer.outcome;
    check.disabled = isWaiting || page.isStale;
    reload.disabled = check.disabled || fingerprint() === undefined;
    setText(when, isWaiting ? "Reading the files…" : (shown?.caption ?? ""));
    setText(text, shown?.answer.lines.join("\n") ?? "");
    text.classList.toggle("bad", outcome === "refused" || outcome === "failed");
  }

  page.watch(draw);
  check.click();
  const toolbar = el("div", "toolbar", check, reload, when);
  return el("div", "stack settings", panel("Settings", el("p", "quiet", ADVICE), toolbar, text));
}
