// Writes the aged store, through the store's own recording, expiry and thinning.
// The head of test/browser/stores.ts says what it holds.
import type { AlarmDefinition } from "../../server/alarms/definition.js";
import { alarmEvent } from "../../server/alarms/record.js";
import { quietState, type AlarmState } from "../../server/alarms/state.js";
import { Quality } from "../../server/common/quality.js";
import type { CodeBlock } from "../../server/common/samples.js";
import { msFromTicks, ticksFromMs, type Ticks } from "../../server/common/time.js";
import type { Thinning } from "../../server/history/history.js";
import { formulaSeries } from "../../server/history/tag-series.js";
import { auditEvent, recordOfOutcome } from "../../server/journal/audit-records.js";
import { batchEvent, type Batch } from "../../server/journal/batch-events.js";
import { newEventId, nextEventId } from "../../server/journal/event-id.js";
import { Journal } from "../../server/journal/journal.js";
import { startEvent, systemEvent } from "../../server/journal/system-events.js";
import { Point } from "../../server/tags/point.js";
import { simulatedCard } from "../support/server.js";
import { SAMPLE, SECOND, StoreRig, VOLTS } from "./store-rig.js";

const START = ticksFromMs(Date.UTC(2024, 9, 26, 22));
const MINUTES = 360;
const GAP = { from: 90, to: 100 };
const LIVE_SECONDS = 10;
const DAY_MS = 86_400_000;
const FIVE_VOLTS = 16_384;
const TAGS = {
  "LT-1": "Card0.AI.01",
  "TT-101": "Card0.AI.02",
  "XY-130": "Card0.DO.01",
  "FV-140": "Card0.AO",
  Zone1: formulaSeries("Zone1", "input"),
  Used: formulaSeries("Used", "input"),
};

export const AGED_SETTINGS = {
  cards: [
    simulatedCard({
      inputs: [
        { input: 1, tag: "LT-1", name: "Tank level", unit: "m", scale: scaleTo(5) },
        { input: 2, tag: "TT-101", name: "Zone 1 top", unit: "°C", scale: scaleTo(1000) },
      ],
      digitalOutputs: { lines: [{ line: 1, tag: "XY-130", name: "Heater" }] },
      analogOutput: { tag: "FV-140" },
      simulator: { signals: { 1: { kind: "dc", volts: 2.5 }, 2: { kind: "dc", volts: 1.25 } } },
    }),
  ],
  calculated: [
    { tag: "Zone1", unit: "°C", formula: "2 * TT-101" },
    { tag: "Used", name: "Gas used", unit: "l", formula: "total(LT-1) / 25" },
  ],
};

function scaleTo(top: number) {
  return { volts: [0, 5], to: [0, top] };
}

/** A time in the aged store. */
export function at(minutes: number, seconds = 0): Ticks {
  return START + BigInt(minutes * 60 + seconds) * SECOND;
}

export function msAt(minutes: number, seconds = 0): number {
  return msFromTicks(at(minutes, seconds));
}

/** Returns a data folder. */
export function writeAgedStore(): string {
  const writer = new AgedWriter();
  for (let minute = 0; minute <= MINUTES; minute++) writer.recordMinute(minute);
  return writer.age();
}

class AgedWriter {
  private readonly rig = new StoreRig();
  private readonly journal = new Journal({
    recordEvent: (event, series = "#events") =>
      this.rig.store.record({ kind: "event", series, event }),
    readEvents: () => Promise.resolve([]),
  });
  private readonly series = new Set<string>([SAMPLE]);
  private alarm = quietState("", 500);
  private batch: Batch | undefined;

  constructor() {
    this.rig.now = START;
    this.rig.tags(TAGS);
    this.journal.record(startEvent(START));
  }

  recordMinute(minute: number): void {
    const { rig } = this;
    rig.now = at(minute);
    if (minute === GAP.from || minute === MINUTES) {
      for (const series of this.series) rig.store.record({ kind: "gap", series, time: rig.now });
    }
    this.recordBatches(minute);
    if ((minute >= GAP.from && minute < GAP.to) || minute === MINUTES) return;
    this.recordStates(minute);
    this.recordEvents(minute);
    if (minute > 100 && minute <= 220) this.recordCapture(minute - 100);
    for (let second = 0; second < 60; second += LIVE_SECONDS) this.recordLive(minute, second);
  }

  /** Lets 40 days pass, which is beyond the default `keepSamples` and `thinAfter`. */
  age(): string {
    const { rig } = this;
    rig.close();
    rig.uptime = { ...rig.uptime, milliseconds: 40 * DAY_MS };
    rig.open();
    const oldest = (series: string) => rig.read(series, { to: at(1) }).length;
    const isAged = (series: string) => oldest(series) <= (series === SAMPLE ? 0 : 1);
    while (![...this.series].every(isAged)) rig.commit();
    rig.close();
    return rig.dataDir;
  }

  private recordLive(minute: number, second: number): void {
    this.rig.now = at(minute, second);
    const hasSpike = minute === 30 && second === 20;
    const codes = new Int16Array(LIVE_SECONDS).with(5, hasSpike ? FIVE_VOLTS : 0);
    this.rig.samples(blockOf(0, this.rig.now, Number(SECOND), codes));
    this.recordInput("00", { unit: "V" }, hasSpike ? [0.5, 0, 5] : [0, 0, 0]);

    const [level, unit] = minute < 150 ? [50, "%"] : [2.5, "m"];
    const quality = minute >= 200 && minute < 205 ? Quality.sensorFailure : Quality.good;
    this.recordInput("01", { name: "Tank level", unit }, [level, level, level], quality);

    const degrees = 100 + minute;
    this.recordInput("02", { name: "Zone 1 top", unit: "°C" }, [degrees, degrees - 1, degrees + 1]);
    this.record(TAGS.Zone1, 2 * degrees, { unit: "°C" }, "mean");
    const litres = 6 * (minute < 120 ? minute : minute - 120) + second / 10;
    this.record(TAGS.Used, litres, { name: "Gas used", unit: "l" }, "mean");
  }

  private recordInput(input: string, caption: object, [mean, min, max]: number[], quality = 0) {
    const path = `Card0.AI.${input}`;
    this.record(`${path}.Value`, mean, caption, "mean", quality);
    this.record(`${path}.Min`, min, caption, "min", quality);
    this.record(`${path}.Max`, max, caption, "max", quality);
    this.record(`${path}.Rms`, mean, caption, "rms", quality);
  }

  private recordStates(minute: number): void {
    const isStart = minute === 0 || minute === GAP.to;
    const switchings = [10, 20, 80, 110, 130, 140];
    if (isStart || switchings.includes(minute)) {
      const isOn = switchings.filter((each) => each <= minute).length % 2;
      this.record("Card0.DO.01", isOn, { name: "Heater" });
    }
    if (isStart || minute === 120)
      this.record("Card0.AO.Value", minute < 120 ? 0 : 4, { unit: "V" });
  }

  private record(series: string, value: number, caption: object, thinning?: Thinning, quality = 0) {
    this.series.add(series);
    this.rig.value(series, { value, quality }, thinning, caption);
  }

  private recordEvents(minute: number): void {
    const time = this.rig.now;
    if (minute === 70 || minute === 220) {
      const message = `TT-101 Zone 1 top is above its high limit of 160 °C: ${100 + minute} °C.`;
      const raised = { level: 1, raisedLevel: 1, acknowledged: false, activeTime: time } as const;
      this.recordAlarm({ ...raised, message, eventId: newEventId(), user: "", comment: "" });
    } else if (minute === 72) {
      const remark = { user: "anna", comment: "Door was open", commentTime: time };
      const cause = 'Acknowledged by anna, with "Door was open"';
      this.recordAlarm({ ...remark, acknowledged: true, cause });
    } else if (minute === 75 || minute === 225) {
      this.recordAlarm({ level: 0, activeTime: time, message: "TT-101 Zone 1 top is normal." });
    } else if (minute === 120) {
      this.recordWrite("Used.Reset", true);
    }
  }

  private recordBatches(minute: number): void {
    if (minute !== 0 && minute !== 60 && minute < 240) return;
    const { batch: last, journal } = this;
    const time = this.rig.now;
    if (last) journal.record(batchEvent({ ...last, to: time }, "ended", "anna", time));
    if (minute === MINUTES) return;
    const number = (last?.number ?? 0) + 1;
    const name = number <= 2 ? `Heat ${number + 10}` : `Trial ${number}`;
    const note = number === 2 ? "Gears for order 4711" : "";
    this.batch = { number, name, note, user: "anna", from: time, to: undefined };
    journal.record(batchEvent(this.batch, "began", "anna", time));
    this.recordWrite("Server.Batch.Name", name);
  }

  private recordWrite(path: string, newValue: unknown): void {
    const action = { kind: "write", path, oldValue: null, newValue } as const;
    const actor = { name: "anna", role: "operator", origin: "web 127.0.0.1" } as const;
    const outcome = { action, actor, time: this.rig.now, effect: "other" } as const;
    this.journal.record(auditEvent(recordOfOutcome(outcome)));
  }

  private recordAlarm(changes: Partial<AlarmState>): void {
    const source = TAGS["TT-101"];
    const input = new Point(`${source}.Value`, "Double", {});
    const high = new Point(`${source}.Alarm.HighLimit`, "Double", { initial: 160 });
    const definition: AlarmDefinition = {
      ...{ path: `${source}.Alarm`, source, name: "Zone 1 top", tag: "TT-101", severity: 500 },
      kind: { type: "level", input, limits: { high } },
    };
    const time = this.rig.now;
    const times = { time, severityTime: time, qualityTime: time };
    const eventId = nextEventId(this.alarm.eventId);
    this.alarm = { ...this.alarm, ...times, eventId, cause: "", ...changes };
    this.journal.record(alarmEvent(definition, this.alarm));
  }

  private recordCapture(number: number): void {
    const [time, period] = [this.rig.now, Number(SECOND) / 1000];
    const origin = time - BigInt(20 * period);
    const waveforms = [0, 2].map((input) => {
      const codes = new Int16Array(100).fill(input === 0 ? FIVE_VOLTS : 0, 20);
      const scaling = { conversion: VOLTS, junction: NaN };
      return { block: blockOf(input, origin, period, codes), scaling };
    });
    const details = { mode: "level", scansBefore: 20, scansAfter: 80 };
    const capture = { triggerTime: time, details, waveforms };
    this.rig.store.record({ kind: "capture", card: "Card0", capture });
    const message = `Card0 finished capture ${number}, of 100 scans.`;
    const fields = { CaptureNumber: number };
    this.journal.record(
      systemEvent({ kind: "capture", card: "Card0", time, severity: 200, message, fields }),
    );
  }
}

function blockOf(input: number, origin: Ticks, period: number, codes: Int16Array): CodeBlock {
  return { input, pacing: { origin, period }, first: 0, stride: 1, codes, bits: 16, gain: 1 };
}
