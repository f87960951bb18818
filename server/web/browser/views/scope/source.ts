// Chooses what the scope shows: the live signal, or a stored capture. The choice is in the address.
import type { CaptureFacts, CaptureRow } from "../../../messages/captures.js";
import { get } from "../../api.js";
import { button, el, select } from "../../dom.js";
import { rounded, timeText } from "../../format.js";
import { attempt, tell } from "../../notice.js";
import type { Page } from "../../page.js";
import { parameter, visit } from "../../place.js";
import type { Poller } from "../../poller.js";
import { inputName } from "./inputs.js";

const LIST_PAUSE_MS = 1000;
const LIVE = "";

export class ScopeSource {
  /** The number of the capture, as the address has it; "" for the live signal. */
  capture = parameter("capture") ?? LIVE;
  readonly element: HTMLElement;
  private readonly list = select([], (capture) => this.open(capture));
  private readonly older = button("Older", () => this.step(1), "Older capture");
  private readonly newer = button("Newer", () => this.step(-1), "Newer capture");
  private readonly live = button("Live", () => this.open(LIVE));
  private readonly poller: Poller;
  /** The captures around the one that is open, or else the newest. The newest come first. */
  private rows: CaptureRow[] = [];
  private near: number | undefined;
  private drawn = "";

  constructor(
    private readonly page: Page,
    private readonly onChange: () => void,
  ) {
    Object.assign(this.list, { ariaLabel: "Source", className: "source" });
    const steps = el("div", "group", this.list, this.older, this.newer, this.live);
    this.element = el("div", "toolbar sources", steps, this.timeForm());
    page.onAddress(() => this.follow());
    this.poller = page.poll(this.element, LIST_PAUSE_MS, () => this.load());
    this.draw();
  }

  get isLive(): boolean {
    return this.capture === LIVE;
  }

  open(capture: string | number): void {
    visit({ capture: capture === LIVE ? undefined : capture });
    this.follow();
  }

  /** Lists the captures around the one that has been opened. */
  centreOn({ triggerTime }: CaptureRow): void {
    this.near = triggerTime;
    this.poller.hurry();
  }

  private follow(): void {
    const capture = parameter("capture") ?? LIVE;
    if (capture === this.capture) return;
    this.capture = capture;
    if (this.isLive) this.near = undefined;
    this.draw();
    this.onChange();
  }

  /** From the live signal, the next older is the newest. */
  private neighbour(step: 1 | -1): CaptureRow | undefined {
    const at = this.rows.findIndex(({ id }) => String(id) === this.capture);
    if (this.isLive) return step === 1 ? this.rows[0] : undefined;
    return at < 0 ? undefined : this.rows[at + step];
  }

  private step(step: 1 | -1): void {
    const row = this.neighbour(step);
    if (row) this.open(row.id);
  }

  private timeForm(): HTMLElement {
    const time = el("input", { type: "datetime-local", step: "1", required: true });
    time.ariaLabel = "Go to the capture nearest a time";
    time.title = time.ariaLabel;
    const form = el("form", "group", time, el("button", {}, "Go"));
    form.onsubmit = (event) => {
      event.preventDefault();
      void attempt(() => this.goTo(new Date(time.value).getTime()));
    };
    return form;
  }

  private async goTo(near: number): Promise<void> {
    const { name } = this.page.card;
    const distance = ({ triggerTime }: CaptureRow) => Math.abs(triggerTime - near);
    const rows = await get("captures", { card: name, near });
    const [nearest] = rows.toSorted((a, b) => distance(a) - distance(b));
    if (this.page.signal.aborted) return;
    if (nearest) this.open(nearest.id);
    else tell(`History holds no capture of ${name}.`);
  }

  private async load(): Promise<void> {
    const { near } = this;
    const rows = await get("captures", {
      card: this.page.card.name,
      ...(near !== undefined && { near }),
    });
    if (near !== this.near) return;
    this.rows = rows;
    // New captures would move the rows of a list that has been dropped down.
    if (!isDroppedDown(this.list)) this.draw();
  }

  private draw(): void {
    const { list, capture } = this;
    const choices = new Map([[LIVE, "Live"]]);
    for (const { id, triggerTime } of this.rows)
      choices.set(String(id), `${timeText(triggerTime, 3)} · No. ${id}`);
    if (!choices.has(capture)) choices.set(capture, `Capture ${capture}`);
    const drawn = JSON.stringify([...choices]);
    if (drawn !== this.drawn)
      list.replaceChildren(...[...choices].map(([id, text]) => new Option(text, id)));
    this.drawn = drawn;
    list.value = capture;
    this.live.disabled = this.isLive;
    this.older.disabled = !this.neighbour(1);
    this.newer.disabled = !this.neighbour(-1);
  }
}

function isDroppedDown(list: HTMLSelectElement): boolean {
  return CSS.supports("selector(:open)") ? list.matches(":open") : list.matches(":focus:hover");
}

/** What triggered a capture, and how long it is. */
export function triggerText(facts: CaptureFacts): string {
  const { scansBefore, scansAfter } = facts;
  const scans = scansAfter !== undefined && `${scansBefore ?? 0} scans before, ${scansAfter} after`;
  return [causeOf(facts), scans].filter(Boolean).join(" · ");
}

function causeOf({ trigger, triggerInput, level, inputs }: CaptureFacts): string | undefined {
  if (trigger === "preTrigger") return "Pre-trigger by pin 12";
  if (trigger === "postTrigger") return "Post-trigger by pin 12";
  if (trigger === "manual") return "Triggered by hand";
  if (triggerInput === undefined || !level)
    return trigger && "Triggered by a level, which was not recorded";
  const { tag } = inputs.find(({ input }) => input === triggerInput) ?? {};
  const signal = [inputName(triggerInput), tag].filter(Boolean).join(" ");
  const where = level.isAtPin ? " at the pin" : "";
  return `${signal} ${level.edge} through ${rounded(level.value)} ${level.unit}${where}`;
}
