// The batch that is running, and an operator's means to begin, note and end one.
import { get } from "../../api.js";
import { button, el, panel, setText } from "../../dom.js";
import { attempt, complain } from "../../notice.js";
import type { Page } from "../../page.js";
import { momentText } from "../../charts/time-axis.js";
import { batchTitle, lengthText } from "./text.js";

const [NAME, NOTE] = ["/Server.Batch.Name", "/Server.Batch.Note"];
const NUMBER = "/Server.Batch.Number";

function runningOf(page: Page) {
  const number = Number(page.value(NUMBER));
  const from = Number(page.value("/Server.Batch.StartTime"));
  return number > 0 ? { number, from, name: String(page.value(NAME)) } : undefined;
}

export function runningBatch(page: Page): HTMLElement {
  const [title, since, note] = [el("strong"), el("span", "quiet"), el("p", "written")];
  const mayOperate = page.info(NAME).mayWrite === true;
  page.watch(() => {
    const running = runningOf(page);
    const length = running && lengthText(page.snapshot.time - running.from);
    setText(title, running ? batchTitle(running) : "No batch is running.");
    setText(since, running ? `Since ${momentText(running.from)}, for ${length}` : "");
    setText(note, String(page.value(NOTE) ?? ""));
  });
  const state = el("div", "running", title, since);
  return panel("Running batch", state, mayOperate ? new BatchControls(page).element : note);
}

class BatchControls {
  readonly element: HTMLElement;
  private readonly name = el("input", { required: true, maxLength: 100, autocomplete: "off" });
  private readonly note = el("textarea", { rows: 2, maxLength: 1000 });
  private readonly setNote = button("Set note", () => this.writeNote());
  /** The user has edited the note, and has not yet set or discarded it. */
  private isNoteEdited = false;

  constructor(private readonly page: Page) {
    const { name, note, setNote } = this;
    const end = button("End batch", () => this.end());
    const begin = el("button", {}, "Begin batch");
    begin.onclick = ({ detail }) => detail <= 1;
    const form = el(
      "form",
      {},
      el("label", {}, el("span", "quiet", "Name of the next batch"), name),
      el("div", "group", begin, end),
      el("label", {}, el("span", "quiet", "Note"), note),
      el("div", "group", setNote),
    );
    this.element = form;
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.begin();
    };
    note.oninput = () => this.editNote(true);
    note.onkeydown = ({ key }) => {
      if (key === "Escape") this.editNote(false);
    };
    page.watch(() => {
      // A lost connection must not discard what was typed, so only the buttons are disabled.
      begin.disabled = !page.mayWrite(NAME);
      end.disabled = begin.disabled || !runningOf(page);
      this.editNote(this.isNoteEdited);
    });
  }

  private editNote(isEdited: boolean): void {
    const { page, note } = this;
    const stored = String(page.value(NOTE) ?? "");
    this.isNoteEdited = isEdited;
    if (!isEdited && note.value !== stored) note.value = stored;
    this.setNote.disabled = !isEdited || !page.mayWrite(NOTE);
  }

  private async writeNote(): Promise<void> {
    const text = this.note.value;
    if ((await this.page.write(NOTE, text)) && this.note.value === text) this.isNoteEdited = false;
  }

  /** A note that was typed along with the name is for the new batch. */
  private async begin(): Promise<void> {
    const [name, running] = [this.name.value.trim(), runningOf(this.page)];
    if (name === "" || name === running?.name) {
      complain(
        name ? `${name} is running. End it first, or give another name.` : "Give it a name.",
      );
      return;
    }
    if (running && !confirm(`End batch ${batchTitle(running)}, and begin ${name}?`)) return;
    if (!(await this.isStillRunning(running?.number ?? 0))) return;
    if (!(await this.page.write(NAME, name))) return;
    if (this.name.value.trim() === name) this.name.value = "";
    if (this.isNoteEdited) await this.writeNote();
  }

  /** An ended batch accepts no note, so a note that is still being typed is sent first. */
  private async end(): Promise<void> {
    const running = runningOf(this.page);
    if (!running || !confirm(`End batch ${batchTitle(running)}?`)) return;
    if (!(await this.isStillRunning(running.number))) return;
    if (this.isNoteEdited) await this.writeNote();
    if (!this.isNoteEdited) await this.page.write(NAME, "");
  }

  /** The page is frozen while a confirmation is open, and another client may begin a new batch. */
  private async isStillRunning(number: number): Promise<boolean> {
    const paths = this.page.path(NUMBER);
    let isSame = false;
    await attempt(async () => {
      isSame = (await get("readings", { paths }))[paths]?.[0] === number;
      if (!isSame) complain("Nothing was done, because the running batch has changed meanwhile.");
    });
    return isSame;
  }
}
