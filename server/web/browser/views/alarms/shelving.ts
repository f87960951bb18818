// Asks which alarm to shelve, and for how long. One that is not active can be shelved before work on it.
import type { AlarmInfo } from "../../../messages/alarms.js";
import { get } from "../../api.js";
import { button, el, select } from "../../dom.js";
import { attempt, complain } from "../../notice.js";
import type { Page } from "../../page.js";

const MINUTE_MS = 60_000;
const ONCE = "once";
const SPANS = [
  [ONCE, "Until it next clears (24 h at most)"],
  ...[5, 15, 30].map((minutes) => [minutes * MINUTE_MS, `For ${minutes} min`] as const),
  ...[1, 2, 4, 8, 12, 24].map((hours) => [hours * 60 * MINUTE_MS, `For ${hours} h`] as const),
] as const;

export class ShelvingDialog {
  /** Not modal, or it would block the login form if the session ended. */
  readonly element = el("dialog", { className: "shelving", ariaLabel: "Shelve an alarm" });
  private readonly alarm = el("select", { required: true });
  private readonly span = select(SPANS, () => undefined);
  private readonly shelve = el("button", {}, "Shelve");
  /** Those in the list, with their titles as the user sees them. */
  private offered: { info: AlarmInfo; title: string }[] = [];

  constructor(private readonly page: Page) {
    const { element, shelve } = this;
    const form = el(
      "form",
      {},
      el("h2", {}, "Shelve an alarm"),
      el(
        "p",
        "quiet",
        "A shelved alarm is still evaluated and recorded, but is left out of the alarm counts.",
      ),
      el("label", {}, "Alarm", this.alarm),
      el("label", {}, "How long", this.span),
      el(
        "div",
        "toolbar",
        shelve,
        button("Cancel", () => element.close()),
      ),
    );
    // The dialog may open under the second click of a double-click.
    shelve.onclick = ({ detail }) => detail <= 1;
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.submit();
    };
    element.onkeydown = ({ key }) => {
      if (key === "Escape") element.close();
    };
    element.append(form);
  }

  async open(path = ""): Promise<void> {
    await attempt(async () => {
      const alarms = await get("alarms");
      this.offered = alarms.map((info) => ({ info, title: titleOf(this.page, info) }));
      const options = this.offered.map(({ info, title }) => new Option(title, info.path));
      this.alarm.replaceChildren(new Option("Choose…", ""), ...options);
      this.alarm.value = path;
      this.element.show();
      (path === "" ? this.alarm : this.span).focus();
    });
  }

  private async submit(): Promise<void> {
    const { alarm, span, shelve } = this;
    const chosen = this.offered.find(({ info }) => info.path === alarm.value);
    // A path names a terminal, which a reload can give to another signal.
    if (chosen && chosen.title !== titleOf(this.page, chosen.info)) {
      await this.open();
      complain(`Nothing was shelved: a reload has changed ${chosen.title}. Choose it again.`);
      return;
    }
    const milliseconds = span.value === ONCE ? undefined : Number(span.value);
    shelve.disabled = true;
    const isDone = await this.page.act("shelve", { path: alarm.value, milliseconds });
    shelve.disabled = false;
    if (isDone) this.element.close();
  }
}

/** The path distinguishes a signal's limit alarm from its sensor alarm. */
function titleOf(page: Page, { path, source }: AlarmInfo): string {
  const label = page.label(`/${source}`);
  return label === "" ? path : `${label} (${path})`;
}
