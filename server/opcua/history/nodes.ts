import type { AddressSpace, BaseNode } from "node-opcua";
import { captureSeries } from "../../history/format/records.js";
import type { History } from "../../history/history.js";
import type { Point } from "../../tags/point.js";
import type { BoundVariable } from "../binding.js";
import { isNotifier } from "../events/notifier.js";
import { CARDS_URI } from "../names.js";
import { describeNotifier, describeVariable } from "./capabilities.js";
import type { HistorizedNode, HistoryTarget } from "./read.js";

/** The nodes that have history, by their NodeIds as text. Each is described to clients as it comes. */
export class HistoryNodes {
  readonly variables = new Map<string, HistoryTarget>();
  readonly notifiers = new Set<string>();

  constructor(
    private readonly space: AddressSpace,
    private readonly bound: ReadonlyMap<BaseNode, BoundVariable>,
    private readonly history: Pick<History, "oldestOf">,
  ) {}

  /** Every bound variable, the Server object and the event sources below it. */
  addAll(): void {
    const sources = new Set<BaseNode>([this.space.rootFolder.objects.server]);
    for (const source of sources) {
      for (const child of source.findReferencesExAsObject("HasEventSource")) sources.add(child);
    }
    for (const node of [...this.bound.keys(), ...sources]) this.add(node);
  }

  /** A node may be added again, as when it has become a notifier. */
  add(node: BaseNode): void {
    const key = node.nodeId.toString();
    const variable = this.bound.get(node);
    const target = variable && targetOf(variable.point);
    if (target && !this.variables.has(key)) {
      describeVariable(variable.node, target, this.history);
      this.variables.set(key, target);
    }
    if (isNotifier(node)) {
      describeNotifier(node, this.space.getNamespaceIndex(CARDS_URI));
      this.notifiers.add(key);
    }
  }

  remove(node: BaseNode): void {
    const key = node.nodeId.toString();
    this.notifiers.delete(key);
    this.variables.delete(key);
  }
}

function targetOf({ options, series, type, isStepped, input }: Point): HistoryTarget | undefined {
  const card = options.capturesOf;
  if (card !== undefined) {
    const { info, codes } = captureSeries(card);
    return {
      series: input === undefined ? info : codes,
      type: "Captures",
      stepped: true,
      card,
      input,
    };
  }
  if (options.blocksOf) return { series: options.blocksOf, type: "Blocks", stepped: false };
  if (!options.history) return undefined;
  return { series, type: type as HistorizedNode["type"], stepped: isStepped };
}
