// Cards, formulas and alarms on simulators in manual time, with settings that can change.
import { afterEach, expect } from "@jest/globals";
import { Formulas } from "../../server/app/formulas.js";
import { Signals } from "../../server/app/signals.js";
import { settingsSchema } from "../../server/config/schema/settings.js";
import { State } from "../../server/device/state.js";
import { addCardPoints } from "../../server/tags/card/card-points.js";
import { Control } from "../../server/tags/control.js";
import { alarmList } from "../alarms/rig.js";
import { openRig } from "../device/rig.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";

const ENGINEER = { name: "anna", role: "engineer", origin: "test" } as const;
/** A volt is 100 units, and 2.5 V and its multiples are whole codes. */
export const HUNDREDFOLD = { volts: [0, 10], to: [0, 1000] };

const closers: (() => Promise<unknown>)[] = [];
afterEach(() => Promise.all(closers.splice(0).map((close) => close())));

export interface Changes {
  card?: { acquisition?: object; [key: string]: unknown };
  calculated?: object[];
  interlocks?: object[];
}

/** A, B and C are inputs 0 to 2. Door and Gate are DI 0 and 1, and Heater and Fan are DO 0 and 1. */
function cardOf({ card = {} }: Changes) {
  const tagged = (key: string, tags: string[]) => tags.map((tag, at) => ({ [key]: at, tag }));
  return {
    ...{ model: "HR", backend: "simulator", inputs: tagged("input", ["A", "B", "C"]) },
    digitalInputs: { lines: tagged("line", ["Door", "Gate"]) },
    ...card,
    digitalOutputs: {
      lines: tagged("line", ["Heater", "Fan"]),
      ...(card.digitalOutputs as object),
    },
    acquisition: { lastInput: 3, scanRateHz: 1000, liveIntervalMs: 40, ...card.acquisition },
  };
}

function settingsOf(changes: Changes) {
  const { calculated, interlocks } = changes;
  return settingsSchema.parse({ cards: [cardOf(changes)], calculated, interlocks });
}

/** `{ Sum: "A + B" }` as the settings' list. */
export function listOf(formulas: Record<string, string>, keys: object = {}): object[] {
  return Object.entries(formulas).map(([tag, formula]) => ({ tag, formula, ...keys }));
}

export async function openPlant(changes: Changes, dataDir = scratchFolder(), realTime = false) {
  const log = memoryLog();
  const { list, stored } = alarmList(dataDir, log);
  const { registry } = list;
  const control = new Control(registry);
  let [signals, formulas] = [] as unknown as [Signals, Formulas];
  /** Each state that the DO pins have had. */
  const words: (number | null)[] = [];
  const rig = await openRig(cardOf(changes), {
    ...{ dataDir, realTime },
    prepare(card) {
      const view = new State(card.settings);
      const inputs = addCardPoints(
        registry.scope("Card0"),
        card,
        { lastCaptureOf() {} } as never,
        view,
      );
      formulas = new Formulas(list, new Map([[card, inputs]]), dataDir, () => list.owner.child());
      const first = formulas.changeTo(settingsOf(changes));
      signals = new Signals(list, new Map([["Card0", view]]), { recordTags() {} }, first);
      card.outputs.digital.watch(
        ({ value }) => value === (words.at(-1) ?? null) || words.push(value),
      );
    },
  });
  await formulas.interlocks.recall();
  formulas.interlocks.start();

  let closing: Promise<void> | undefined;
  async function closeAll(): Promise<void> {
    formulas.interlocks.stop();
    await rig.card.close();
    formulas.end();
    await list.owner.release();
  }
  const close = () => (closing ??= closeAll());
  closers.push(close);

  const point = (path: string) => registry.points.get(path)!;
  const problemsWith = (next: Changes) =>
    formulas
      .changeTo(settingsOf(next))
      .problems()
      .map(({ key, message }) => `${key}: ${message}`);
  return {
    ...{ rig, list, log, dataDir, words, point, close, problemsWith },
    simulator: rig.simulator,
    step: (milliseconds: number) => rig.step(milliseconds),
    value: (path: string) => point(path).reading.value,
    quality: (path: string) => point(path).reading.quality,
    write: (path: string, value: unknown) => control.write(ENGINEER, path, value),
    /** Grows with each reading from now on. */
    record(path: string) {
      const readings: ReturnType<typeof point>["reading"][] = [];
      point(path).changes.subscribe((reading) => readings.push(reading));
      return readings;
    },
    async reload(next: Changes) {
      expect(problemsWith(next)).toEqual([]);
      const settings = settingsOf(next);
      signals.apply(settings.cards, formulas.changeTo(settings));
      await rig.card.reconfigure(settings.cards[0]);
    },
    events: () => stored["#events"].map(({ message }) => message),
  };
}
