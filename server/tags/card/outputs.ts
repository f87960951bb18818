import { EDO_MODES, type CardSettings } from "../../config/schema/card.js";
import type { Card, Pins } from "../../device/card.js";
import { checkWhole } from "../../device/checks.js";
import { checkPulseLength } from "../../device/outputs/outputs.js";
import { State, type ReadonlyState } from "../../device/state.js";
import { inversionMask } from "../../signals/lines.js";
import { twoDigits } from "../../config/schema/signals.js";
import type { Scope } from "../registry.js";
import { addAnalogOutput } from "./analog-output.js";
import { chosen, bindReading, meaningOfLine, StatePoints } from "./state-bindings.js";

const role = "operator";
const history = "values";
const DEFAULT_PULSE_MS = 500;

type Settings = ReadonlyState<CardSettings>;

export function addOutputPoints(
  scope: Scope,
  card: Card,
  settings: Settings = new State(card.settings),
): void {
  addAnalogOutput(scope.scope("AO"), card, settings);
  addDigitalOutputs(scope.scope("DO"), card, settings);
  addExtendedOutputs(scope.scope("EDO"), card, settings);
  addWatchdog(scope.scope("Watchdog"), card);
}

interface Port {
  readonly count: number;
  readonly section: "digitalOutputs" | "extendedOutputs";
  readonly pins: Pins;
  writePins(word: number, mask: number): Promise<void>;
}

/** Returns the function that writes the port's word. It applies the lines' inversion. */
function addPort(
  scope: Scope,
  port: Port,
  settings: Settings,
): (word: number, mask: number) => Promise<void> {
  const all = 2 ** port.count - 1;
  const lines = () => settings.value[port.section].lines;
  const inverted = (word: number) => word ^ inversionMask(lines());
  const write = (word: number, mask: number) => {
    checkWhole("The word", word, 0, all);
    return port.writePins(inverted(word), mask);
  };
  const word = scope.point("Word", "Int32", {
    history,
    write: { role, apply: (asked) => write(asked, all) },
  });
  settings.watch(bindReading(word, port.pins, inverted));
  for (let line = 0; line < port.count; line++) {
    const bit = 1 << line;
    const point = scope.point(twoDigits(line), "Boolean", {
      history,
      write: { role, apply: (isOn) => write(isOn ? bit : 0, bit) },
    });
    settings.watch(() => point.describe(meaningOfLine(lines(), line)));
    settings.watch(bindReading(point, port.pins, (pins) => (inverted(pins) & bit) !== 0));
  }
  return write;
}

function addDigitalOutputs(scope: Scope, { outputs }: Card, settings: Settings): void {
  const writePins = outputs.writeDigital.bind(outputs);
  const port = { count: 16, section: "digitalOutputs", pins: outputs.digital, writePins } as const;
  const write = addPort(scope, port, settings);
  const allOn = () => 0xffff ^ inversionMask(settings.value.digitalOutputs.lines);
  const pulse = (mask: number, milliseconds: number) =>
    outputs.pulseDigital(allOn(), mask, milliseconds);

  scope.command("WriteMasked", { role, inputs: ["Int32", "Int32"], run: write });
  scope.command("Pulse", { role, inputs: ["Int32", "Double"], run: pulse });

  // Each variable acts on a single write, so two clients cannot mix their arguments.
  const addMask = (name: string, apply: (mask: number) => Promise<void>) =>
    scope.point(name, "Int32", { initial: 0, write: { role, apply } });
  addMask("SetBits", (mask) => write(0xffff, mask));
  addMask("ClearBits", (mask) => write(0, mask));
  let pulseMs = DEFAULT_PULSE_MS;
  addMask("PulseBits", (mask) => pulse(mask, pulseMs));
  const length = scope.point("PulseMs", "Double", {
    initial: pulseMs,
    write: {
      role,
      apply(milliseconds) {
        checkPulseLength(milliseconds);
        pulseMs = milliseconds;
        length.set(milliseconds);
      },
    },
  });
}

function addExtendedOutputs(scope: Scope, { outputs }: Card, settings: Settings): void {
  const writePins = outputs.writeExtended.bind(outputs);
  const port = { count: 4, section: "extendedOutputs", pins: outputs.extended, writePins } as const;
  addPort(scope, port, settings);
  const apply = (number: number) => outputs.setExtendedMode(chosen("Mode", EDO_MODES, number, 1));
  const mode = scope.point("Mode", "Int32", { write: { role: "engineer", apply } });
  bindReading(mode, outputs.extendedMode, (name) => EDO_MODES.indexOf(name) + 1);
}

function addWatchdog(scope: Scope, card: Card): void {
  const { watchdog } = card;
  const points = new StatePoints(scope, card, watchdog.state);
  points.addSetting("TimeoutMs", "Int32", "timeoutMs", (ms) => watchdog.setTimeout(ms));
  points.add("Tripped", "Boolean", ({ tripped }) => tripped);

  // A heartbeat that ends a trip releases the outputs, so it gets its own audit record.
  const isHeartbeat = (): boolean => !watchdog.state.value.tripped;
  scope.command("Feed", { role, isHeartbeat, inputs: [], run: () => watchdog.heartbeat() });
  const heartbeat = scope.point("Heartbeat", "Int32", {
    initial: 0,
    write: {
      role,
      isHeartbeat,
      async apply(value) {
        await watchdog.heartbeat();
        heartbeat.set(value);
      },
    },
  });
}
