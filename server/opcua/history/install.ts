import type { History } from "../../history/history.js";
import { CARDS_URI } from "../model/names.js";
import { describeNotifier, describeServer, describeVariable } from "./capabilities.js";
import { notifiersOf, recordEvents } from "./events/recorder.js";
import { ReadAhead } from "./read-ahead.js";
import type { HistorizedNode } from "./read.js";
import { serveHistory, type ServiceOptions } from "./service.js";

export type { HistorizedNode } from "./read.js";

export interface HistoryOptions extends ServiceOptions {
  readonly history: Pick<
    History,
    "read" | "readEvents" | "query" | "status" | "oldestOf" | "recordEvent"
  >;
  readonly nodes: readonly HistorizedNode[];
}

/**
 * Serves HistoryRead, and records every event that reaches the Server object from now on.
 * Call it once every notifier is in the address space, and before the server starts.
 */
export function installHistory(options: HistoryOptions): void {
  const { server, history, nodes, log } = options;
  const space = server.engine.addressSpace;
  if (!space) throw new Error("The server has no address space yet");

  const notifiers = notifiersOf(space);
  describeServer(server, space);
  for (const target of nodes) describeVariable(target, history);
  for (const notifier of notifiers) describeNotifier(notifier, space.getNamespaceIndex(CARDS_URI));
  recordEvents(space, notifiers, history, log);
  serveHistory(options, {
    space,
    history,
    pages: new ReadAhead(history),
    variables: new Map(nodes.map((target) => [target.node.nodeId.toString(), target])),
    notifiers: new Set(notifiers.map(({ nodeId }) => nodeId.toString())),
  });
}
