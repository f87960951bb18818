import type { CaptureRow } from "../../protocol.js";
import { download, get } from "../api.js";
import { choiceField, numberField, toggle } from "../controls.js";
import { button, checkbox, el, field, panel, select } from "../dom.js";
import { durationText, timeText } from "../format.js";
import { Lanes, namesOf, spanButtons } from "../lanes.js";
import { attempt } from "../notice.js";
import type { Page } from "../page.js";
import { parameter, remember } from "../place.js";
import type { Span } from "../plot.js";
import type { Poller } from "../poller.js";
import { ScopeLane, traceOf, type Trace } from "../scope-lane.js";

const FRAME_PAUSE_MS = 100;
const CAPTURES_PAUSE_MS = 1000;
const SWEEPS_MS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];
const LEAST_SPAN_SECONDS = 50e-6;
/** A short sweep alone would give a coarse spectrum. */
const SPECTRUM_SAMPLES = 8192;
/** The value of `Capture.Mode` for a trigger on an input's level. */
const LEVEL_MODE = 2;

export function scopeView(page: Page): HTMLElement {
  const scope = new Scope(page);
  return el("div", "stack", scope.toolbar(), scope.lanes.element, capturePanel(page));
}

class Scope {
  readonly lanes: Lanes<ScopeLane>;
  /** The names of the inputs, by number. */
  private readonly inputs: string[];
  private readonly poller: Poller;
  private readonly hold = button("Hold", () => this.setHeld(!this.isHeld));
  private sweepMs: number;
  private isSteady = true;
  private isHeld = false;
  /** The id of the capture on the screen; "" for the live signal. */
  private capture = "";
  /** Whether the traces are of other inputs or another source than those now chosen. */
  private isOutdated = true;
  private traces: Trace[] = [];
  private zero = 0;
  private span: Span = [0, 1];

  constructor(private readonly page: Page) {
    this.sweepMs = firstSweepMs(Number(page.value("Acquisition.ActualScanRateHz")));
    const create = (_: string, title: string) => new ScopeLane(title, (span) => this.zoom(span));
    this.inputs = namesOf("AI", page.card.inputCount);
    this.lanes = new Lanes(page, "inputs", this.inputs, create, () => this.reload());
    this.poller = page.poll(this.lanes.element, FRAME_PAUSE_MS, () => this.load());
  }

  toolbar(): HTMLElement {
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
    const ofLive = el("div", "group", sweep, steady, this.hold);
    const save = button("Export CSV", () => attempt(() => this.exportCapture()));
    save.hidden = true;
    const source = sourceList(this.page, (capture) => {
      this.capture = capture;
      [ofLive.hidden, save.hidden] = [capture !== "", capture === ""];
      this.reload();
    });
    const zoom = spanButtons(
      () => this.span,
      (span) => this.zoom(span),
    );
    return el("div", "toolbar", this.lanes.controls(), source, ofLive, zoom, save);
  }

  private exportCapture(): Promise<void> {
    const [card, id] = [this.page.card.name, this.capture];
    return download("capture.csv", { card, id }, `${card}-capture-${id}.csv`);
  }

  private setHeld(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.hold.ariaPressed = String(isHeld);
  }

  private reload(): void {
    this.isOutdated = true;
    this.setHeld(false);
    this.traces = [];
    this.draw();
    this.poller.hurry();
  }

  private zoom([from, to]: Span): void {
    const [first, last] = extentOf(this.traces).map((time) => time - this.zero) as [number, number];
    const length = Math.min(Math.max(to - from, LEAST_SPAN_SECONDS), last - first);
    const start = Math.min(Math.max(from, first), last - length);
    this.span = [start, start + length];
    this.setHeld(true);
    this.draw();
  }

  private request(): { inputs: string; capture: string } {
    const inputs = [...this.lanes.byName.keys()].map((name) => this.inputs.indexOf(name));
    return { inputs: inputs.join(","), capture: this.capture };
  }

  private isStill(): boolean {
    return this.isHeld || (this.capture !== "" && !this.isOutdated);
  }

  private async load(): Promise<void> {
    const { inputs, capture } = this.request();
    if (inputs === "" || this.isStill()) return;
    const query = { card: this.page.card.name, inputs };
    const waveforms = await (capture === ""
      ? get("scope", { ...query, seconds: this.secondsWanted() })
      : get("capture", { ...query, id: capture }));
    const now = this.request();
    if (now.inputs !== inputs || now.capture !== capture || this.isStill()) return;
    this.isOutdated = false;
    this.traces = waveforms.map(traceOf);
    if (capture === "") this.frameSweep();
    else [this.zero, this.span] = [0, extentOf(this.traces)];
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
    for (const [name, lane] of this.lanes.byName) {
      const trace = this.traces.find(({ input }) => input === this.inputs.indexOf(name));
      lane.draw(trace, this.zero, this.span);
    }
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

/** The live signal, and the stored captures with the newest first. */
function sourceList(page: Page, onChoice: (capture: string) => void): HTMLElement {
  const list = select([["", "Live"]], onChoice);
  list.ariaLabel = "Source";
  function draw(captures: CaptureRow[]): void {
    const ids = new Set(captures.map(({ id }) => String(id)));
    for (const option of [...list.options].slice(1)) {
      if (!ids.delete(option.value) && !option.selected) option.remove();
    }
    for (const { id, triggerTime } of captures.toReversed()) {
      const text = `Capture ${timeText(triggerTime, 3)}`;
      if (ids.has(String(id))) list.add(new Option(text, String(id)), 1);
    }
  }
  page.poll(list, CAPTURES_PAUSE_MS, async () => {
    draw(await get("captures", { card: page.card.name }));
  });
  return list;
}

function capturePanel(page: Page): HTMLElement {
  const ofLevel = [
    numberField(page, "Capture.Input", "Input"),
    numberField(page, "Capture.Level", "Level at the pin", { unit: "V" }),
    choiceField(page, "Capture.Edge", "Edge"),
  ];
  page.watch(() => {
    for (const each of ofLevel) each.hidden = page.value("Capture.Mode") !== LEVEL_MODE;
  });
  return panel(
    "Capture",
    el(
      "div",
      "pins",
      field("Arm", toggle(page, "Capture.Armed", "Arm", { states: ["Disarmed", "Armed"] })),
      field("Re-arm", toggle(page, "Capture.Rearm", "Re-arm")),
      choiceField(page, "Capture.Mode", "Trigger"),
      numberField(page, "Capture.ScansBefore", "Scans before"),
      numberField(page, "Capture.ScansAfter", "Scans after"),
      ...ofLevel,
    ),
    el("p", "quiet", "To see a finished capture, choose it above in place of Live."),
  );
}
