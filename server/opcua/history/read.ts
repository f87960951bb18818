// What the kinds of history read have in common.
import type { StatusCode } from "node-opcua";
import type { EncodedPage } from "./encoded-result.js";
import type { SharedRows } from "./shared-rows.js";

/** What a read needs to know of a variable. The node may be deleted mid-read, so it is not kept. */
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

/** A variable with an entry for each of a card's captures: an input's waveform, or else its number. */
export interface CaptureNode extends Omit<HistorizedNode, "type"> {
  readonly type: "Captures";
  readonly card: string;
  readonly input: number | undefined;
}

export type HistoryTarget = HistorizedNode | BlockNode | CaptureNode;

/** The most that one node gets in one response. */
export const MAX_VALUES_PER_PAGE = 50_000;
export const MAX_EVENTS_PER_PAGE = 10_000;

/** What one node may take of a response. */
export interface Allowance {
  readonly bytes: number;
  /** The limit for a single value that cannot be split. */
  readonly bytesForOne: number;
  /** That limit if the value were the first in its response. */
  readonly bytesEver: number;
  /** True once the request's time is used up, so it should be answered with what has been read. */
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
