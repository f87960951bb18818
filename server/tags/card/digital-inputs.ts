import type { Reading } from "../../common/reading.js";
import {
  steadyNow,
  steadyTimeOf,
  TICKS_PER_MS,
  ticksAtSteady,
  type SteadyTime,
} from "../../common/time.js";
import type { CardSettings } from "../../config/schema/card.js";
import type { Card } from "../../device/card.js";
import { State, type ReadonlyState } from "../../device/state.js";
import { InputLines, type WordChange } from "../../signals/lines.js";
import { twoDigits } from "../../config/schema/signals.js";
import type { Scope } from "../registry.js";
import { meaningOfLine } from "./state-bindings.js";

const PORTS = {
  di: { count: 16, section: "digitalInputs" },
  edi: { count: 4, section: "extendedInputs" },
} as const;

export function addDigitalInputPoints(
  scope: Scope,
  card: Card,
  settings: ReadonlyState<CardSettings> = new State(card.settings),
): void {
  addPort(scope.scope("DI"), card, "di", settings);
  addPort(scope.scope("EDI"), card, "edi", settings);
}

function addPort(
  scope: Scope,
  { digitalInputs: inputs, isBacklogged }: Card,
  port: keyof typeof PORTS,
  settings: ReadonlyState<CardSettings>,
): void {
  const { count, section } = PORTS[port];
  const word = scope.point("Word", "Int32", { history: "values" });
  const lines = Array.from({ length: count }, (_, line) => {
    const name = twoDigits(line);
    return {
      level: scope.point(name, "Boolean", { history: "values", catchUp }),
      edges: scope.point(`${name}.RisingEdges`, "Double", { initial: 0 }),
    };
  });
  // Debouncing uses the monotonic clock, so that a jump of the system clock changes no wait.
  const debounced = new InputLines(count, []);
  let timer: NodeJS.Timeout | undefined;

  function publish(changes: WordChange[]): void {
    for (const change of changes) {
      const time = ticksAtSteady(Number(change.time));
      word.set(change.word, time);
      lines.forEach(({ level, edges }, line) => {
        level.set((change.word & (1 << line)) !== 0, time);
        edges.set(debounced.risingEdges[line] ?? 0, time);
      });
    }
    awaitDebounce();
  }

  function awaitDebounce(): void {
    clearTimeout(timer);
    const due = debounced.nextDue;
    if (due === undefined) return;
    const waitMs = Math.ceil((Number(due) - steadyNow()) / TICKS_PER_MS);
    timer = setTimeout(() => void catchUp(Number(due)), Math.max(waitMs, 0)).unref();
  }

  /** In a backlog, a change that cancels a wait may still be queued. */
  async function catchUp(time: SteadyTime): Promise<void> {
    await inputs.refresh();
    publish(debounced.advance(BigInt(time)));
  }

  const levels = [word, ...lines.map(({ level }) => level)];
  settings.watch(({ [section]: { lines: listed } }) => {
    lines.forEach(({ level }, line) => level.describe(meaningOfLine(listed, line)));
    const inverted = debounced.configure(listed);
    if (inverted !== undefined)
      publish([{ word: inverted, time: BigInt(Math.round(steadyNow())) }]);
  });
  isBacklogged.watch((isLate) => levels.forEach((point) => point.setLate(isLate)));
  inputs[port].watch(({ value, quality, time }: Reading<number>) => {
    if (value !== null) {
      publish(debounced.update(value, BigInt(steadyTimeOf(time))));
      return;
    }
    debounced.reset();
    for (const point of levels) point.setBad(quality, time);
  });
}
