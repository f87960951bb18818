import type { Reading } from "../../common/reading.js";
import { now, TICKS_PER_MS } from "../../common/time.js";
import type { InputLineSettings } from "../../config/schema/lines.js";
import type { Card, Pins } from "../../device/card.js";
import { InputLines, type WordChange } from "../../signals/lines.js";
import { twoDigits, type Scope } from "../registry.js";

/** A change reaches us a little after its pin moved, so debounce is judged that much later. */
const DELIVERY_MARGIN_MS = 10;

export function addDigitalInputPoints(scope: Scope, card: Card): void {
  const { digitalInputs, extendedInputs } = card.settings;
  addPort(scope.scope("DI"), 16, digitalInputs.lines, card.digitalInputs.di);
  addPort(scope.scope("EDI"), 4, extendedInputs.lines, card.digitalInputs.edi);
}

function addPort(scope: Scope, count: number, settings: InputLineSettings[], pins: Pins): void {
  const word = scope.point("Word", "Int32", { history: "values" });
  const lines = Array.from({ length: count }, (_, line) => {
    const { name: label, states } = settings.find((each) => each.line === line) ?? {};
    const name = twoDigits(line);
    return {
      level: scope.point(name, "Boolean", { history: "values", semantics: { label, states } }),
      edges: scope.point(`${name}.RisingEdges`, "Double", { initial: 0 }),
    };
  });
  const debounced = new InputLines(count, settings);
  let timer: NodeJS.Timeout | undefined;

  function publish(changes: WordChange[]): void {
    for (const change of changes) {
      word.set(change.word, change.time);
      lines.forEach(({ level, edges }, line) => {
        level.set((change.word & (1 << line)) !== 0, change.time);
        edges.set(debounced.risingEdges[line] ?? 0, change.time);
      });
    }
    awaitDebounce();
  }

  function awaitDebounce(): void {
    clearTimeout(timer);
    const due = debounced.nextDue;
    if (due === undefined) return;
    // Through setImmediate, so that changes held up by a stalled event loop are seen first.
    const settle = (): void => publish(debounced.nextDue === due ? debounced.advance(due) : []);
    const waitMs = Number(due - now()) / TICKS_PER_MS + DELIVERY_MARGIN_MS;
    timer = setTimeout(() => setImmediate(settle), Math.max(waitMs, 0)).unref();
  }

  pins.watch(({ value, quality, time }: Reading<number>) => {
    if (value !== null) {
      publish(debounced.update(value, time));
      return;
    }
    debounced.reset();
    for (const point of [word, ...lines.map(({ level }) => level)]) point.setBad(quality, time);
  });
}
