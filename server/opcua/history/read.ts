// What the kinds of history read have in common.
import type { StatusCode } from "node-opcua";
import type { EncodedPage } from "./encoded-result.js";
import type { SharedRows } from "./shared-rows.js";

/** What a read needs to know of a variable. A read may outlast the node, so it does not hold it. */
export interface HistorizedNode {
  /** Its name in the store: the path of its point. */
  readonly series: string;
  readonly type: "Double" | "Int32" | "Boolean";
  /** True if only changes are recorded, so that a value holds until the next. */
  readonly stepped: boolean;
}

/** An array whose history is the samples of a series, in blocks. */
export interface BlockNode extends Omit<HistorizedNode, "type"> {
  readonly type: "Blocks";
}

export type HistoryTarget = HistorizedNode | BlockNode;

/** The most that one node gets in one response. */
export const MAX_VALUES_PER_PAGE = 50_000;
export const MAX_EVENTS_PER_PAGE = 10_000;

/** What one node may take of a response. */
export interface Allowance {
  readonly bytes: number;
  /** True once the request has had its time, and should be answered with what there is. */
  readonly isLate: () => boolean;
}

export interface ReadPage extends EncodedPage {
  readonly status: StatusCode;
  readonly hasMore: boolean;
}

/** The read of one node, which a continuation point keeps from page to page. */
export interface PagedRead {
  nextPage(allowance: Allowance): Promise<ReadPage>;
  /** Gives a read of the next page alone, which shares its work with others of the request. */
  sharing?(rows: SharedRows): PagedRead;
}

/** Ends the read of one node with a status code. */
export class ReadRefused extends Error {
  constructor(readonly status: StatusCode) {
    super(status.name);
  }
}
