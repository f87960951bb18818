// The inputs, lines and analog output that a card's settings list, as one list.
import type { CardSettings } from "./card.js";
import type { Naming } from "./tags.js";

export const PORTS = {
  DI: "digitalInputs",
  EDI: "extendedInputs",
  DO: "digitalOutputs",
  EDO: "extendedOutputs",
} as const;

export type SignalKind = "AI" | "AO" | keyof typeof PORTS;

export interface ListedSignal extends Naming {
  readonly kind: SignalKind;
  /** Of the input or line. 0 for the analog output. */
  readonly number: number;
  /** Such as `Card0.AI.01`, `Card0.DO.03` or `Card0.AO`. */
  readonly path: string;
  /** Of a line. */
  readonly invert?: boolean;
  /** The keys that lead from the card's settings to this signal's. */
  readonly at: readonly (string | number)[];
}

/** The name of an input or a line in a path: at least two digits. */
export function twoDigits(index: number): string {
  return String(index).padStart(2, "0");
}

export function isOutput({ kind }: Pick<ListedSignal, "kind">): boolean {
  return kind === "AO" || kind === "DO" || kind === "EDO";
}

/** The paths that a signal's alarms would have, keyed by their names below the signal's tag. */
export function alarmPathsOf({ kind, path }: Pick<ListedSignal, "kind" | "path">): {
  Alarm?: string;
  SensorAlarm?: string;
} {
  if (kind === "AI") return { Alarm: `${path}.Alarm`, SensorAlarm: `${path}.SensorAlarm` };
  // A line is a variable, and OPC UA lets no object be part of one.
  return isOutput({ kind }) ? {} : { Alarm: path.replace(/\d+$/, "Alarms.$&") };
}

export function signalsOf(card: CardSettings): ListedSignal[] {
  function listed(
    kind: SignalKind,
    number: number,
    at: ListedSignal["at"],
    naming: Naming & { invert?: boolean },
  ) {
    const { tag, name, description, invert } = naming;
    const path = kind === "AO" ? `${card.name}.AO` : `${card.name}.${kind}.${twoDigits(number)}`;
    return { kind, number, path, at, tag, name, description, invert };
  }
  const linesOf = (kind: keyof typeof PORTS) =>
    card[PORTS[kind]].lines.map((line, index) =>
      listed(kind, line.line, [PORTS[kind], "lines", index], line),
    );
  return [
    ...card.inputs.map((input, index) => listed("AI", input.input, ["inputs", index], input)),
    listed("AO", 0, ["analogOutput"], card.analogOutput),
    ...(["DI", "EDI", "DO", "EDO"] as const).flatMap(linesOf),
  ];
}
