import type { Card, Counter } from "../../device/card.js";
import type { Scope } from "../registry.js";
import { bindReading, StatePoints } from "./state-bindings.js";

const role = "engineer";

export function addCounterPoints(cardScope: Scope, card: Card): void {
  const scope = cardScope.scope("Counter");
  card.counters.forEach((counter, index) => addCounter(scope.scope(String(index)), card, counter));
}

function addCounter(scope: Scope, card: Card, counter: Counter): void {
  const program = counter.program.bind(counter);
  const start = () => program({});
  const stop = () => counter.stop();

  const isSupported = card.capabilities.counters;
  const points = new StatePoints(scope, card, counter.state, { isSupported, change: program });
  points.addSetting("Mode", "Int32", "mode");
  points.addSetting("Reload", "Int32", "reload");
  points.addSetting("Bcd", "Boolean", "bcd");
  points.addSwitch("Running", "running", ["Start", start], ["Stop", stop]);
  points.add("Held", "Boolean", ({ heldBy }) => heldBy !== null);
  bindReading(scope.point("Count", "Int32"), counter.reading, ({ count }) => count);
  bindReading(scope.point("Output", "Boolean"), counter.reading, ({ output }) => output);
  bindReading(scope.point("Loaded", "Boolean"), counter.reading, ({ loaded }) => loaded);

  scope.command("Program", {
    role,
    inputs: ["Int32", "Int32", "Boolean"],
    run: (mode, reload, bcd) => program({ mode, reload, bcd }),
  });
  scope.command("Read", {
    role,
    inputs: [],
    async run() {
      const { count, output, loaded } = await counter.read();
      return [count, output, loaded];
    },
  });
  scope.command("Latch", { role, inputs: [], run: async () => [await counter.latch()] });
}
