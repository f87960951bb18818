import type { History } from "../../history/history.js";
import type { Owner } from "../../common/owner.js";
import type { BuiltSpace } from "../address-space.js";
import type { BoundVariable } from "../binding.js";
import { CARDS_URI } from "../names.js";
import { describeNotifier, describeServer, describeVariable } from "./capabilities.js";
import { notifiersOf } from "../events/recorder.js";
import { ReadAhead } from "./read-ahead.js";
import type { HistorizedNode } from "./read.js";
import { serveHistory, type ServiceOptions } from "./service.js";

export type { HistorizedNode } from "./read.js";

export interface HistoryOptions extends Omit<ServiceOptions, "log"> {
  readonly history: Pick<History, "read" | "readEvents" | "query" | "status" | "oldestOf">;
  readonly built: Pick<BuiltSpace, "variables" | "additions" | "removals">;
  readonly owner: Owner;
}

/**
 * Serves HistoryRead.
 * Call it once every notifier is in the address space, and before the server starts.
 */
export function installHistory(options: HistoryOptions): void {
  const { server, history, built, owner } = options;
  const nodes = [...built.variables.values()]
    .filter(({ point }) => point.options.history)
    .map(historized);
  const space = server.engine.addressSpace;
  if (!space) throw new Error("The server has no address space yet");

  const notifiers = notifiersOf(space);
  describeServer(server, space);
  for (const target of nodes) describeVariable(target, history);
  for (const notifier of notifiers) describeNotifier(notifier, space.getNamespaceIndex(CARDS_URI));
  serveHistory(
    { ...options, log: owner.log },
    {
      space,
      history,
      pages: new ReadAhead(history),
      variables: new Map(nodes.map((target) => [target.node.nodeId.toString(), target])),
      notifiers: new Set(notifiers.map(({ nodeId }) => nodeId.toString())),
    },
  );
}

function historized({ node, point: { path, type, isStepped } }: BoundVariable): HistorizedNode {
  return { node, series: path, type: type as HistorizedNode["type"], stepped: isStepped };
}
