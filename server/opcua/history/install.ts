import type { History } from "../../history/history.js";
import type { BuiltSpace } from "../address-space.js";
import { blockSourceOf } from "./block-read.js";
import { describeServer } from "./capabilities.js";
import { HistoryNodes } from "./nodes.js";
import { ReadAhead } from "./read-ahead.js";
import { serveHistory, type ServiceOptions } from "./service.js";

export type { HistorizedNode } from "./read.js";

export interface HistoryOptions extends ServiceOptions {
  readonly history: Pick<
    History,
    "read" | "readBlocks" | "readCaptured" | "readEvents" | "query" | "status" | "oldestOf"
  >;
  readonly built: Pick<BuiltSpace, "variables" | "additions" | "removals">;
}

/** Serves HistoryRead, for the nodes that there are and those that come later. */
export function installHistory(options: HistoryOptions): void {
  const { server, history, built, owner } = options;
  const space = server.engine.addressSpace;
  if (!space) throw new Error("The server has no address space yet");
  describeServer(server, space);
  const nodes = new HistoryNodes(space, built.variables, history);
  nodes.addAll();
  owner.listen(built.additions, (node) => nodes.add(node));
  owner.listen(built.removals, (node) => nodes.remove(node));
  const { variables, notifiers } = nodes;
  const [pages, blocks] = [new ReadAhead(history), blockSourceOf(history)];
  serveHistory(options, { space, history, pages, blocks, variables, notifiers });
}
