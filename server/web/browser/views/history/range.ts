// The time that the History view shows, and its controls. Each move is a step that Back undoes.
import type { BatchRow } from "../../../messages/batches.js";
import { get } from "../../api.js";
import { button, el } from "../../dom.js";
import { durationText } from "../../format.js";
import { spanButtons } from "../../charts/lanes.js";
import type { Page } from "../../page.js";
import { parameter, visit } from "../../place.js";
import type { Span } from "../../charts/plot.js";
import { countBatchChanges } from "../batches/changes.js";
import { batchNamed, batchTitle } from "../batches/text.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const PRESETS_MS = [MINUTE, 10 * MINUTE, HOUR, DAY, 7 * DAY];
const [SHORTEST_MS, LONGEST_MS] = [0.1, 3650 * DAY];
const LIST_PAUSE_MS = 1000;

export class HistoryRange {
  /** Known once `resolve` has found the one that the address names. */
  batch: BatchRow | undefined;
  private lengthMs = MINUTE;
  /** Undefined while the trend follows the present. */
  private end: number | undefined;
  /** The time that the user jumped to. It is off-centre if the span was cut off at the present. */
  private anchor: number | undefined;
  private readonly presets = new Map(
    PRESETS_MS.map((ms) => [ms, button(durationText(ms), () => this.resize(ms))]),
  );
  private readonly now = button("Now", () => this.move(this.length, undefined));
  private readonly batches = el("select", { ariaLabel: "Batch" });
  private listed: readonly BatchRow[] = [];

  constructor(
    private readonly page: Page,
    private readonly onChange: () => void,
  ) {
    this.readAddress();
    page.onAddress(() => this.follow());
    this.followBatches();
  }

  get span(): Span {
    const { time } = this.page.snapshot;
    if (this.batch) return [this.batch.from, this.batch.to ?? Math.max(time, this.batch.from + 1)];
    const end = this.end ?? time;
    return [Math.max(end - this.lengthMs, 0), end];
  }

  get length(): number {
    return this.batch ? Math.max(this.span[1] - this.span[0], SHORTEST_MS) : this.lengthMs;
  }

  get isFollowing(): boolean {
    return (this.batch ? this.batch.to : this.end) === undefined;
  }

  /** Looks up the batch that the address names, and again while it runs. Throws if there is none. */
  async resolve(): Promise<void> {
    const wanted = parameter("batch");
    if (wanted === undefined || this.batch?.to !== undefined) return;
    const batch = await batchNamed(String(this.batch?.number ?? wanted));
    if (wanted !== parameter("batch")) return;
    const hasChanged = JSON.stringify(batch) !== JSON.stringify(this.batch);
    this.batch = batch;
    if (hasChanged) this.changed();
  }

  zoom([from, to]: Span): void {
    this.move(to - from, to);
  }

  controls(): HTMLElement[] {
    const step = ([from, to]: Span) => {
      const isPan = Math.abs((to - from) / this.length - 1) < 0.5;
      if (isPan) this.move(this.length, to);
      else this.resize(this.length * (to - from > this.length ? 4 : 1 / 4));
    };
    const presets = el("div", "group", ...this.presets.values(), this.now);
    return [presets, spanButtons(() => this.span, step), this.timeForm(), this.batches];
  }

  private timeForm(): HTMLElement {
    const time = el("input", { type: "datetime-local", step: "1", ariaLabel: "Go to a time" });
    time.required = true;
    const form = el("form", "group", time, el("button", {}, "Go"));
    form.onsubmit = (event) => {
      event.preventDefault();
      const middle = Math.max(new Date(time.value).getTime(), 0);
      this.move(this.length, middle + this.length / 2, middle);
    };
    return form;
  }

  /** Keeps the time that the user is looking at: the present, or else the middle. */
  private resize(lengthMs: number): void {
    const [from, to] = this.span;
    const middle = this.anchor ?? (this.isFollowing ? undefined : (from + to) / 2);
    const length = limited(lengthMs);
    this.move(length, middle === undefined ? undefined : middle + length / 2, middle);
  }

  private move(lengthMs: number, end: number | undefined, anchor?: number): void {
    const to = end !== undefined && end < this.page.snapshot.time ? end : undefined;
    visit({ span: limited(lengthMs), to, batch: undefined });
    this.follow();
    this.anchor = anchor;
  }

  private follow(): void {
    this.readAddress();
    this.changed();
  }

  private readAddress(): void {
    const end = Number(parameter("to"));
    this.lengthMs = limited(Number(parameter("span")) || MINUTE);
    // The snapshot is a moment old, and a link may name a time since then.
    this.end = end > 0 && end < this.page.snapshot.time + MINUTE ? end : undefined;
    this.anchor = this.batch = undefined;
    this.draw();
  }

  private changed(): void {
    this.draw();
    this.onChange();
  }

  private draw(): void {
    const { batch, batches, listed } = this;
    for (const [ms, preset] of this.presets)
      preset.ariaPressed = String(!batch && ms === this.lengthMs);
    this.now.ariaPressed = String(this.isFollowing);
    const isListed = !batch || listed.some(({ number }) => number === batch.number);
    const all = isListed ? listed : [...listed, batch];
    const options = all.map((each) => new Option(batchTitle(each), String(each.number)));
    batches.replaceChildren(el("option", { value: "", hidden: true }, "A batch…"), ...options);
    batches.value = String(batch?.number ?? "");
    batches.disabled = all.length === 0;
  }

  private followBatches(): void {
    const { page, batches } = this;
    batches.onchange = () => {
      visit({ batch: batches.value });
      this.follow();
    };
    const changes = countBatchChanges(page);
    let listedFor: number | undefined;
    page.poll(batches, LIST_PAUSE_MS, async () => {
      const count = changes();
      if (count === listedFor) return;
      [this.listed, listedFor] = [(await get("batches")).batches, count];
      this.draw();
    });
  }
}

function limited(lengthMs: number): number {
  return Math.min(Math.max(lengthMs, SHORTEST_MS), LONGEST_MS);
}
