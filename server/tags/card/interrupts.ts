import { FIFO_LEVELS, INT1_SOURCES, INT2_SOURCES, type Card } from "../../device/card.js";
import type { Scope } from "../registry.js";
import { addAction, chosen, bindReading, StatePoints } from "./state-bindings.js";

const role = "engineer";

export function addInterruptPoints(cardScope: Scope, card: Card): void {
  const scope = cardScope.scope("Interrupts");
  const { interrupts } = card;
  const { registers } = interrupts;

  const selectInt1 = (number: number) =>
    interrupts.selectSources({ int1Source: chosen("Int1Source", INT1_SOURCES, number) });
  const selectInt2 = (number: number) =>
    interrupts.selectSources({ int2Source: chosen("Int2Source", INT2_SOURCES, number) });
  const int1 = scope.point("Int1Source", "Int32", { write: { role, apply: selectInt1 } });
  const int2 = scope.point("Int2Source", "Int32", { write: { role, apply: selectInt2 } });
  bindReading(int1, registers, (r) => INT1_SOURCES.indexOf(r.int1Source));
  bindReading(int2, registers, (r) => INT2_SOURCES.indexOf(r.int2Source));
  bindReading(scope.point("Int1Active", "Boolean"), registers, (r) => r.int1Active);
  bindReading(scope.point("Int2Active", "Boolean"), registers, (r) => r.int2Active);
  bindReading(scope.point("TriggerEvent", "Boolean"), registers, (r) => r.triggered);
  bindReading(scope.point("ScanPosition", "Int32"), registers, (r) => r.scanPosition);
  bindReading(scope.point("Fifo", "Int32"), registers, (r) => FIFO_LEVELS.indexOf(r.fifo));
  addAction(scope, "Clear", role, () => interrupts.clear());

  const isSupported = card.capabilities.interrupts;
  const edges = new StatePoints(scope, card, interrupts.edges, { isSupported });
  edges.addSetting("EdgeEvents", "Boolean", "raiseEvents", (on) => interrupts.raiseEdgeEvents(on));
  edges.add("Edges", "Double", ({ count }) => count);
}
