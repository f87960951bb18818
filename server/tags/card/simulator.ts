import type { Card } from "../../device/card.js";
import type { Simulator } from "../../device/backends/simulator/simulator.js";
import type { Point, PointType, ValueOf } from "../point.js";
import { twoDigits } from "../../config/schema/signals.js";
import type { Scope } from "../registry.js";

const METER_INTERVAL_MS = 250;

export function addSimulatorPoints(parent: Scope, card: Card, simulator: Simulator): void {
  const scope = parent.scope("Simulator");
  addInputPins(scope, simulator);
  addMeter(scope, card, simulator);
  addButton(scope, "Overrun", () => simulator.overrun());
  addKnob(scope, "Unplugged", "Boolean", false, (is) => simulator.setUnplugged(is));
}

function addInputPins(scope: Scope, simulator: Simulator): void {
  const analog = scope.scope("AI");
  for (let input = 0; input < simulator.inputs; input++) {
    const hold = (volts: number): void => simulator.hold(input, volts);
    addKnob(analog, twoDigits(input), "Double", NaN, hold);
  }
  addKnob(scope, "DI", "Int32", 0, (word) => simulator.setDigitalInputs(word));
  addKnob(scope, "EDI", "Int32", 0, (word) => simulator.setExtendedInputs(word));
  addKnob(scope, "EDOInput", "Int32", 0, (word) => simulator.setEdoInputs(word));
  addButton(scope, "Trigger", () => simulator.pulseTrigger());
  addButton(scope, "ExternalEdge", () => simulator.pulseExternal());
  const setClock = (hertz: number): void => simulator.setExternalClock(hertz);
  const { externalClockHz } = simulator;
  const clock = addKnob(scope, "ExternalClockHz", "Double", externalClockHz.value, setClock);
  externalClockHz.watch((hertz) => clock.set(hertz));
}

function addMeter(scope: Scope, card: Card, simulator: Simulator): void {
  const addPins = (name: string, type: "Double" | "Int32") => {
    const level = scope.point(name, type);
    const changes = scope.point(`${name}.Changes`, "Double");
    return (value: number, count: number): void => {
      level.set(value);
      changes.set(count);
    };
  };
  const publishAnalog = addPins("AO", "Double");
  const publishDigital = addPins("DO", "Int32");
  const publishExtended = addPins("EDO", "Int32");
  const misuse = scope.point("Misuse", "Double");
  const misuseKinds = scope.point("Misuse.Kinds", "String");

  function refresh(): void {
    const meter = simulator.meter();
    publishAnalog(meter.analogVolts, meter.analogChanges);
    publishDigital(meter.digital, meter.digitalChanges);
    publishExtended(meter.extended, meter.extendedChanges);
    const counts = Object.entries(simulator.misuse());
    misuse.set(counts.reduce((total, [, count]) => total + count, 0));
    misuseKinds.set(counts.map(([kind, count]) => `${kind}: ${count}`).join(", "));
  }

  // A client that has written an output finds the meter up to date. The timer catches the rest.
  const { analog, digital, extended, extendedMode } = card.outputs;
  for (const output of [analog, digital, extended, extendedMode]) output.watch(refresh);
  let timer: NodeJS.Timeout | undefined;
  card.health.watch(({ status }) => {
    clearInterval(timer);
    if (status !== "closed") timer = setInterval(refresh, METER_INTERVAL_MS).unref();
    refresh();
  });
}

/** A point that holds what was last written to it. */
function addKnob<Type extends PointType>(
  scope: Scope,
  name: string,
  type: Type,
  initial: ValueOf<Type>,
  turn: (value: ValueOf<Type>) => void,
): Point<Type> {
  function apply(value: ValueOf<Type>): void {
    turn(value);
    point.set(value);
  }
  const point = scope.point(name, type, { initial, write: { role: "engineer", apply } });
  return point;
}

/** A point that acts on each write of true, and always reads false. */
function addButton(scope: Scope, name: string, press: () => void): void {
  function apply(isPressed: boolean): void {
    if (isPressed) press();
  }
  scope.point(name, "Boolean", { initial: false, write: { role: "engineer", apply } });
}
