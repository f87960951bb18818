import type { CaptureFacts } from "../../../messages/captures.js";
import type { Answers } from "../../../protocol.js";
import { get, Refused } from "../../api.js";
import { button, checkbox, el, select, setText } from "../../dom.js";
import { exportButton } from "../../export/button.js";
import { durationText, timeText } from "../../format.js";
import { Lanes, spanButtons } from "../../charts/lanes.js";
import type { Page } from "../../page.js";
import { parameter, remember } from "../../place.js";
import type { Span } from "../../charts/plot.js";
import type { Poller } from "../../poller.js";
import { ScopeLane, traceOf, type Annotations, type Trace } from "../../charts/scope-lane.js";
import { inputNumber, inputOffers } from "./inputs.js";
import { ScopeSource, triggerText } from "./source.js";
import { armedLevel, triggerPanel } from "./trigger.js";

const FRAME_PAUSE_MS = 100;
const SWEEPS_MS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];
const LEAST_SPAN_SECONDS = 50e-6;
/** A short sweep alone would give a coarse spectrum. */
const SPECTRUM_SAMPLES = 8192;
/** Asking again would not change these answers. */
const FINAL_STATUSES = [400, 404];

export function scopeView(page: Page): HTMLElement {
  const scope = new Scope(page);
  const trigger = triggerPanel(page, (capture) => scope.source.open(capture));
  return el("div", "stack", ...scope.parts(), trigger);
}

class Scope {
  readonly source: ScopeSource;
  private readonly lanes: Lanes<ScopeLane>;
  private readonly poller: Poller;
  private readonly hold = button("Hold", () => this.setHeld(!this.isHeld));
  private readonly ofLive = el("div", "group");
  private readonly ofCapture = el("div", "group");
  private readonly title = el("b");
  private readonly remark = el("span", "quiet");
  private sweepMs: number;
  private isSteady = true;
  private isHeld = false;
  /** Counts the changes of inputs and source, so that a late answer to an earlier choice is dropped. */
  private choice = 0;
  private traces: Trace[] = [];
  /** When the live frame on the screen came. */
  private frameTime: number | undefined;
  /** The tags that its inputs had then, by the inputs' names. */
  private frameTags = new Map<string, string | undefined>();
  /** Of the capture that is open, once it has come; or why it cannot be shown. */
  private opened: { facts?: CaptureFacts; problem?: string } | undefined;
  private zero = 0;
  private span: Span = [0, 1];

  constructor(private readonly page: Page) {
    this.sweepMs = firstSweepMs(Number(page.value("Acquisition.ActualScanRateHz")));
    const create = (_: string, title: string) => new ScopeLane(title, (span) => this.zoom(span));
    this.source = new ScopeSource(page, () => this.reload());
    this.lanes = new Lanes(
      page,
      "inputs",
      () => inputOffers(page),
      create,
      () => this.reload(),
    );
    this.poller = page.poll(this.lanes.element, FRAME_PAUSE_MS, () => this.load());
    // A held frame or a capture is drawn once, but its notes follow the settings.
    let { description } = page;
    page.watch(() => {
      if (description !== page.description) this.draw();
      ({ description } = page);
    });
  }

  parts(): HTMLElement[] {
    const sweep = select(
      SWEEPS_MS.map((ms) => [ms, durationText(ms)]),
      (ms) => {
        this.sweepMs = Number(ms);
        remember({ sweep: ms });
        this.reload();
      },
    );
    Object.assign(sweep, { value: this.sweepMs, ariaLabel: "Sweep" });
    const steady = checkbox("Steady", true, (isChecked) => (this.isSteady = isChecked));
    this.ofLive.append(sweep, steady, this.hold);
    this.ofCapture.append(this.exporter());
    const zoom = spanButtons(
      () => this.span,
      (span) => this.zoom(span),
    );
    const tools = el("div", "toolbar", this.lanes.controls(), zoom, this.ofLive, this.ofCapture);
    const caption = el(
      "p",
      { className: "caption", ariaLabel: "Shown", role: "note" },
      this.title,
      " ",
      this.remark,
    );
    this.draw();
    return [
      el("div", "stack scope-tools", this.source.element, tools),
      caption,
      this.lanes.element,
    ];
  }

  private exporter(): HTMLElement {
    const card = this.page.card.name;
    const id = () => Number(this.source.capture);
    const requestOf = () =>
      isCaptureNumber(this.source.capture)
        ? ({ kind: "capture", card, id: id() } as const)
        : undefined;
    return exportButton(this.page, "Export", requestOf, () => `${card}-capture-${id()}`);
  }

  private setHeld(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.hold.ariaPressed = String(isHeld);
    this.drawCaption();
  }

  private reload(): void {
    this.choice++;
    [this.traces, this.opened, this.frameTime] = [[], undefined, undefined];
    this.setHeld(false);
    this.draw();
    this.poller.hurry();
  }

  private zoom([from, to]: Span): void {
    if (this.traces.length === 0) return;
    const [first, last] = extentOf(this.traces).map((time) => time - this.zero) as [number, number];
    const length = Math.min(Math.max(to - from, LEAST_SPAN_SECONDS), last - first);
    const start = Math.min(Math.max(from, first), last - length);
    this.span = [start, start + length];
    this.setHeld(true);
    this.draw();
  }

  private async load(): Promise<void> {
    const inputs = [...this.lanes.byName.keys()].map(inputNumber).join(",");
    if (!this.source.isLive) await this.loadCapture(inputs);
    else if (inputs !== "") await this.loadFrame(inputs);
  }

  private async loadFrame(inputs: string): Promise<void> {
    const { page, choice } = this;
    const isWanted = () => choice === this.choice && !(this.isHeld && this.frameTime !== undefined);
    if (!isWanted()) return;
    const waveforms = await get("scope", {
      card: page.card.name,
      inputs,
      seconds: this.secondsWanted(),
    });
    if (!isWanted()) return;
    this.traces = waveforms.map(traceOf);
    this.frameTime = page.snapshot.time;
    const names = [...this.lanes.byName.keys()];
    this.frameTags = new Map(names.map((name) => [name, page.naming(name).tag]));
    this.frameSweep();
    this.draw();
  }

  private async loadCapture(inputs: string): Promise<void> {
    if (this.opened) return;
    const { choice } = this;
    const {
      facts,
      waveforms = [],
      problem,
    } = await fetchCapture(this.page.card.name, this.source.capture, inputs);
    if (choice !== this.choice) return;
    this.opened = { facts, problem };
    this.traces = waveforms.map(traceOf);
    [this.zero, this.span] = [0, extentOf(this.traces)];
    if (facts) this.source.centreOn(facts);
    this.draw();
  }

  /** Twice the sweep leaves room to look for an edge. */
  private secondsWanted(): number {
    const rate = Number(this.page.value("Acquisition.ActualScanRateHz"));
    return Math.max((2 * this.sweepMs) / 1000, Math.min(SPECTRUM_SAMPLES / rate, 2));
  }

  private frameSweep(): void {
    const sweep = this.sweepMs / 1000;
    const [first] = this.traces;
    this.zero = (this.isSteady && first ? lastRise(first, -sweep) : undefined) ?? -sweep;
    this.span = [0, sweep];
  }

  private draw(): void {
    [this.ofLive.hidden, this.ofCapture.hidden] = [!this.source.isLive, this.source.isLive];
    this.drawCaption();
    for (const [name, lane] of this.lanes.byName) {
      const trace = this.traces.find(({ input }) => input === inputNumber(name));
      lane.draw(trace, this.zero, this.span, this.annotationsOf(name, trace));
    }
  }

  private drawCaption(): void {
    const { source, frameTime } = this;
    const { facts, problem } = this.opened ?? {};
    const isHeld = this.isHeld && frameTime !== undefined;
    const ofLive = isHeld ? `Held at ${timeText(frameTime)}` : "Live";
    setText(this.title, source.isLive ? ofLive : `Capture ${source.capture}`);
    const told =
      facts && [timeText(facts.triggerTime, 6), triggerText(facts)].filter(Boolean).join(" · ");
    setText(this.remark, problem ?? told ?? "");
    this.remark.className = problem ? "warn" : "quiet";
  }

  private annotationsOf(name: string, trace: Trace | undefined): Annotations {
    const { page } = this;
    const input = inputNumber(name);
    if (this.source.isLive) {
      // A held frame may be in an earlier unit.
      const isInUnit = trace?.unit === page.info("Capture.ScaledLevel").unit;
      const note = trace && movedNote(page, name, this.frameTags.get(name));
      return { level: isInUnit ? armedLevel(page, input) : undefined, note };
    }
    const { facts } = this.opened ?? {};
    if (!facts) return {};
    const captured = facts.inputs.find((each) => each.input === input);
    if (!captured) return { note: "Not in this capture" };
    const isCause =
      facts.trigger === "level" && facts.triggerInput === input && !facts.level?.isAtPin;
    return {
      hasTrigger: true,
      level: isCause ? facts.level?.value : undefined,
      note: movedNote(page, name, captured.tag),
    };
  }
}

/** A lane's title has the tag that its input has now. */
function movedNote(page: Page, name: string, tagThen: string | undefined): string | undefined {
  const hasMoved = tagThen !== undefined && tagThen !== page.naming(name).tag;
  return hasMoved ? `This input was ${tagThen} at the time of the capture` : undefined;
}

function isCaptureNumber(text: string): boolean {
  return /^[1-9]\d{0,14}$/.test(text);
}

async function fetchCapture(
  card: string,
  id: string,
  inputs: string,
): Promise<Partial<Answers["capture-view"]> & { problem?: string }> {
  if (!isCaptureNumber(id)) return { problem: "That is not the number of a capture." };
  try {
    return await get("capture-view", { card, id, ...(inputs !== "" && { inputs }) });
  } catch (error) {
    if (!(error instanceof Refused) || !FINAL_STATUSES.includes(error.status)) throw error;
    return { problem: error.message };
  }
}

/** The one in the address, or else one that shows some cycles of the mains and enough samples. */
function firstSweepMs(rateHz: number): number {
  const wanted = Number(parameter("sweep")) || Math.max(100, (100 * 1000) / rateHz);
  return SWEEPS_MS.find((ms) => ms >= wanted) ?? Math.max(...SWEEPS_MS);
}

function extentOf(traces: Trace[]): Span {
  const ends = traces.flatMap(({ seconds }) => [seconds[0] ?? 0, seconds.at(-1) ?? 0]);
  const first = ends.length > 0 ? Math.min(...ends) : 0;
  return [first, Math.max(...ends, first + LEAST_SPAN_SECONDS)];
}

/** When the trace last rose through its middle, no later than `latest`. */
function lastRise({ seconds, values }: Trace, latest: number): number | undefined {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const [low, middle] = [least + (most - least) / 4, (least + most) / 2];
  let found: number | undefined;
  let isArmed = false;
  for (let at = 1; (seconds[at] ?? Infinity) <= latest; at++) {
    const [before, value] = [values[at - 1] ?? NaN, values[at] ?? NaN];
    if (before < low) isArmed = true;
    if (!isArmed || value < middle) continue;
    const [start, end] = [seconds[at - 1] ?? 0, seconds[at] ?? 0];
    found = start + ((end - start) * (middle - before)) / (value - before);
    isArmed = false;
  }
  return found;
}
