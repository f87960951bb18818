// A card's points, alarms and tags on a simulator in manual time, with settings that can change.
import { afterEach } from "@jest/globals";
import { Signals } from "../../server/app/signals.js";
import { cardSchema } from "../../server/config/schema/card.js";
import { State } from "../../server/device/state.js";
import { addCardPoints } from "../../server/tags/card/card-points.js";
import { Control } from "../../server/tags/control.js";
import { alarmList } from "../alarms/rig.js";
import { openRig } from "../device/rig.js";
import { scratchFolder } from "../support/scratch.js";

const ENGINEER = { name: "anna", role: "engineer", origin: "test" } as const;
/** Forty samples to a live interval. */
const ACQUISITION = { lastInput: 3, scanRateHz: 1000, liveIntervalMs: 40 };

const lists: ReturnType<typeof alarmList>["list"][] = [];
afterEach(() => Promise.all(lists.splice(0).map(({ owner }) => owner.release())));

function settingsOf(changes: object) {
  const card = { model: "HR", backend: "simulator", acquisition: ACQUISITION, ...changes };
  return cardSchema.parse(card);
}

export async function openPlant(changes: object, dataDir = scratchFolder()) {
  const { list, stored } = alarmList(dataDir);
  lists.push(list);
  const { registry } = list;
  const control = new Control(registry);
  let signals!: Signals;
  const rig = await openRig(
    { acquisition: ACQUISITION, ...changes },
    {
      prepare(card) {
        const view = new State(card.settings);
        addCardPoints(
          registry.scope("Card0"),
          card,
          { recordCapture() {}, lastCaptureOf() {} } as never,
          view,
        );
        signals = new Signals(list, new Map([["Card0", view]]), { recordTags() {} });
      },
    },
  );
  const point = (path: string) => registry.points.get(path)!;
  return {
    ...{ rig, list, registry, point, dataDir },
    value: (path: string) => point(path).reading.value,
    write: (path: string, value: unknown) => control.write(ENGINEER, path, value),
    reload: (next: object) => signals.apply([settingsOf(next)]),
    problemsWith: (next: object) => signals.problemsWith([settingsOf(next)]),
    /** The alarms' events that are not routine, each as its alarm's path and its message. */
    events: () => stored["#events"].map(({ fields, message }) => `${fields.Path}: ${message}`),
    stored,

    /** Holds each input at a voltage, for long enough that a whole live interval has it. */
    async hold(volts: Record<number, number>) {
      for (const [input, level] of Object.entries(volts)) rig.simulator.hold(Number(input), level);
      await rig.step(120);
    },

    /** The readings that a subscriber gets from now on. */
    watch(path: string) {
      const readings: { value: unknown; quality: number; time: bigint }[] = [];
      point(path).changes.subscribe((reading) => readings.push(reading));
      return readings;
    },
  };
}

/** A scale that multiplies the volts. */
export const times = (factor: number) => ({ volts: [-10, 10], to: [-10 * factor, 10 * factor] });
